// SPDX-License-Identifier: GPL-2.0
/* Operations that change the tape, the mask or the locks. */
#include "model.h"

static bool mask_lost(void)
{
	return host.state.mask_state == MT_ALP_MASK_STATE_LOST;
}

static int errno_of(enum ending ending)
{
	static const int errnos[] = {
		[OVERFLOW] = ENOSPC, [OUTSIDE_MASK] = EROFS, [ALP0_BLANK] = ENOTCONN,
		[NOT_AT_BOT] = EBADFD, [LOCKED] = EPERM,
	};

	return errnos[ending];
}

/* What comes through st has no errno for a blank ALP 0. */
static int st_errno_of(enum ending ending)
{
	return ending == ALP0_BLANK ? EIO : errno_of(ending);
}

static bool refused_by_driver(int err)
{
	/* A mask that was lost before stops the call before the drive can tell more. */
	if (host.unseen && err == ESTALE) {
		tally("not sent");
		check_status();
		return true;
	}
	if (refused_as_lost(err))
		return true;
	if (mask_lost())
		expect_errno(err, ESTALE);
	return mask_lost();
}

void forget_mask(enum mt_alp_cause cause)
{
	host.state.mask_state = MT_ALP_MASK_STATE_NONE;
	host.state.mask_cause = cause;
	host.saved = false;
	memset(host.mask, 0, sizeof(host.mask));
	host.event = true;
}

/* Count the links that lead somewhere, to name the outcome of a write. */
static unsigned int links_from(int first)
{
	unsigned int links = 0;
	int alp;

	for (alp = first; alp < ALPS; alp++)
		links += drive.tape->alps[alp].next != NO_ALP;
	return links;
}

static bool write_in_model(const struct object *record, int err)
{
	const int alp = drive.alp;
	const bool was_linked = drive.tape->alps[alp].next != NO_ALP;
	const unsigned int links = links_from(0);
	const enum ending ending = drive_write(record->data, record->len);

	if (ending == OVERFLOW) {
		expect("the errno of a record that does not fit", err, ENOSPC);
		tally("overflow");
		/* st now takes any position for the end of the tape, until it moves. */
		op_seek(drive_block());
		return false;
	}
	if (ending != DONE && ending != WARNED) {
		expect_errno(err, st_errno_of(ending));
		return false;
	}

	expect("the errno", err, 0);
	host.writing = true;
	host.wrote = true;
	if (ending == WARNED)
		host.warning = WARNING_DUE;
	else
		host.warning = host.warning ? WARNING_POSSIBLE : NO_WARNING;
	if (drive.alp != alp)
		tally(links_from(0) + was_linked <= links ? "linked over a volume" : "linked");
	else
		tally(ending == WARNED ? "early warning" : was_linked ? "cut a chain" : "success");
	return true;
}

/* Returns true if more may be written. */
bool op_write(void)
{
	const struct object record = choose_record();
	const bool behind = (uintptr_t)record.data & 1;
	ssize_t len;
	int err;

	begin("write", record.len, behind);
	len = write(host.fd, record.data, record.len);
	err = len < 0 ? errno : 0;
	if (!err)
		expect("the length", len, record.len);

	/* st may answer before the drive has spoken. Nothing may reach the tape. */
	if (host.unseen && ((!err && behind) || (err == ENOSPC && host.warning))) {
		tally("not sent");
		check_status();
		return false;
	}
	if (refused_by_driver(err))
		return false;

	if (host.warning == WARNING_DUE ||
	    (host.warning == WARNING_POSSIBLE && err == ENOSPC && drive_fits(record.len))) {
		expect_errno(err, ENOSPC);
		host.warning = WARNING_GIVEN;
		return true;
	}
	if (!write_in_model(&record, err))
		return false;

	/* st would give this early warning to any next call. A status keeps it for the write. */
	if (behind && host.warning == WARNING_DUE)
		check_status();
	return true;
}

void op_filemarks(unsigned int count)
{
	int err;

	begin("filemarks", count, 0);
	err = try_op(host.fd, MTWEOF, count);
	if (refused_by_driver(err))
		return;
	end_writing(false);
	expect_errno(err, st_errno_of(drive_filemarks(count)));
}

void op_erase(bool whole)
{
	int err;

	begin(whole ? "long erase" : "short erase", 0, 0);
	err = try_op(host.fd, MTERASE, whole);
	if (refused_by_driver(err))
		return;
	end_writing(false);
	expect_errno(err, st_errno_of(drive_erase(whole)));
}

/* Set @map, or restore the last mask if it is NULL. */
void op_mask(const uint8_t *map)
{
	struct mt_alp_mask mask = { .flags = map ? MT_ALP_MAP_SET : MT_ALP_MAP_RESTORE };
	int err;

	begin(map ? "mask" : "restore mask", map ? map[0] << 8 | map[1] : 0, 0);
	if (map)
		memcpy(mask.map, map, sizeof(mask.map));
	err = try_ioctl(host.fd, MTALPMASK, &mask);

	if (!map && !host.saved)
		expect_errno(err, ENOENT);
	else if (swapped())
		refused_as_lost(err);
	else
		expect_errno(err, errno_of(drive_set_mask(map ?: host.mask)));
	if (!err) {
		memcpy(host.mask, drive.mask, sizeof(host.mask));
		host.saved = true;
		host.state.mask_state = MT_ALP_MASK_STATE_VALID;
		host.state.mask_cause = MT_ALP_CAUSE_NONE;
	}
	compare_state(&mask.state);
}

void op_locks(const uint8_t *map)
{
	struct mt_alp_locks locks = { .flags = MT_ALP_MAP_SET };
	int err;

	begin("locks", map[0] << 8 | map[1], 0);
	memcpy(locks.map, map, sizeof(locks.map));
	err = try_ioctl(host.fd, MTALPLOCKS, &locks);
	if (!refused_as_lost(err))
		expect_errno(err, errno_of(drive_set_locks(map)));
}

void op_new_volume(int alp)
{
	struct mt_alp_newvol newvol = { .alp = alp };
	int err;

	begin("new volume", alp, 0);
	if (mask_lost()) {
		expect_errno(try_ioctl(host.fd, MTALPNEWVOL, &newvol), ESTALE);
		return;
	}
	err = leave(MTALPNEWVOL, &newvol, true);
	arrive(alp);
	expect_errno(err, errno_of(drive_new_volume()));
}

void op_convert(void)
{
	struct mt_alp_mode mode = { .flags = MT_ALP_MODE_ERASE, .format = MT_ALP_FORMAT_ALP };
	int err;

	begin("convert", 0, 0);
	err = try_ioctl(host.fd, MTALPMODE, &mode);
	if (refused_as_lost(err))
		return;
	expect_errno(err, errno_of(drive_convert()));
	if (!err) {
		forget_mask(MT_ALP_CAUSE_FORMAT);
		arrive(0);
	}
}
