// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <scsi/scsi.h>
#include <scsi/sg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>

#include "tape.h"
#include "alpstore/store/util.h"

/* The library's advice on masks and positions is not for our users: we set both. */
static int drive_failed(const char *action)
{
	switch (mtalp_error()->result.reason) {
	case MT_ALP_MASK_LOST:
	case MT_ALP_POSITION_LOST:
		return fail("cannot %s: the drive lost its state, as after a reset; try again",
			    action);
	default:
		return fail("%s", mtalp_strerror());
	}
}

static int sense_key(void)
{
	const struct mt_alp_result *result = &mtalp_error()->result;
	bool descriptor_format = (result->sense[0] & 0x7e) == 0x72;

	return result->sense_len < 3 ? -1 : result->sense[descriptor_format ? 1 : 2] & 0x0f;
}

bool tape_is(const struct tape *tape, enum mt_alp_info info)
{
	return tape->status.info & info;
}

bool tape_available(const char *path)
{
	struct mtalp *drive = mtalp_open(path, MTALP_NEED_DRIVER);

	if (!drive)
		return false;
	mtalp_close(drive);
	return true;
}

static int read_status(struct tape *tape, struct mt_alp_status *status)
{
	if (mtalp_status(tape->drive, status))
		return drive_failed("read the drive's status");
	if (status->result.reason || status->info & MT_ALP_INFO_BUSY)
		return fail("the drive did not report its status; try again");
	return 0;
}

static int check_drive(const struct tape *tape, bool writing)
{
	const char *path = mtalp_path(tape->drive);

	if (!tape_is(tape, MT_ALP_INFO_ALP))
		return fail("%s has no ALP support, which alpstore needs: use a T10000 drive",
			    path);
	if (writing && !tape_is(tape, MT_ALP_INFO_CONTROL))
		return fail("%s can read but not write ALP tapes: %s", path,
			    "st_alp does not know this drive's page for setting the mask");
	return 0;
}

static int set_up_drive(struct tape *tape, bool writing)
{
	struct mtget get;

	if (ioctl(mtalp_fd(tape->drive), MTIOCGET, &get))
		return fail("cannot read the drive's status: %s", strerror(errno));
	if (writing && GMT_WR_PROT(get.mt_gstat))
		return fail("the cartridge is write-protected: move its switch");
	tape->fixed_size = (get.mt_dsreg & MT_ST_BLKSIZE_MASK) >> MT_ST_BLKSIZE_SHIFT;
	if (tape->fixed_size && mtalp_set_block_size(tape->drive, 0))
		return drive_failed("select variable blocks");
	return 0;
}

static int rewind_tape(struct tape *tape)
{
	return mtalp_rewind(tape->drive) ? drive_failed("rewind") : 0;
}

struct tape *tape_open(const char *path, bool writing)
{
	struct mtalp *drive = mtalp_open(path, MTALP_NEED_DRIVER | (writing ? MTALP_WRITE : 0));
	struct tape *tape;

	if (!drive) {
		set_status(errno == EBUSY ? STATUS_BUSY : STATUS_FAILED);
		complain("%s", mtalp_strerror());
		return NULL;
	}
	tape = must(calloc(1, sizeof(*tape)));
	tape->drive = drive;
	tape->buffer = alloc_pages(BLOCK_SIZE_MAX);
	if (rewind_tape(tape) || set_up_drive(tape, writing) || read_status(tape, &tape->status) ||
	    check_drive(tape, writing)) {
		tape_close(tape);
		return NULL;
	}
	return tape;
}

/* Whatever counts was made safe by a filemark, so closing has nothing to lose. */
void tape_close(struct tape *tape)
{
	if (!tape)
		return;
	if (tape->fixed_size)
		mtalp_set_block_size(tape->drive, tape->fixed_size);
	mtalp_close(tape->drive);
	free(tape->buffer);
	free(tape);
}

int tape_unchanged(struct tape *tape)
{
	struct mt_alp_status status;

	if (read_status(tape, &status))
		return -1;
	if (status.state.events != tape->status.state.events)
		return fail("the drive was reset or reloaded after the label was read; try again");
	return 0;
}

int tape_partitioned(struct tape *tape)
{
	enum { HEADER = 4, PAGE = 0x11, NO_DESCRIPTORS = 0x08, ADDITIONAL_DEFINED = 3 };
	uint8_t reply[HEADER + ADDITIONAL_DEFINED + 1] = { 0 };
	uint8_t cdb[6] = { MODE_SENSE, NO_DESCRIPTORS, PAGE, 0, sizeof(reply), 0 };
	struct sg_io_hdr io = {
		.interface_id = 'S',
		.dxfer_direction = SG_DXFER_FROM_DEV,
		.cmd_len = sizeof(cdb),
		.dxfer_len = sizeof(reply),
		.dxferp = reply,
		.cmdp = cdb,
	};
	int result = ioctl(mtalp_fd(tape->drive), SG_IO, &io);

	if (result && errno == EPERM)
		return fail("asking whether the tape has partitions needs root: %s",
			    "run init as root, then 'alpstore rebuild' as yourself");
	if (result || io.info & SG_INFO_CHECK || (reply[HEADER] & 0x3f) != PAGE)
		return fail("the drive does not say whether the tape has partitions: %s",
			    "add --force to erase it anyway");
	return reply[HEADER + ADDITIONAL_DEFINED] > 0;
}

int tape_convert(struct tape *tape)
{
	if (rewind_tape(tape) || tape_unchanged(tape))
		return -1;
	if (mtalp_set_mode(tape->drive, MT_ALP_FORMAT_ALP, MT_ALP_MODE_ERASE))
		return drive_failed("convert the cartridge");
	return read_status(tape, &tape->status);
}

int tape_arm(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks)
{
	if (rewind_tape(tape) || tape_unchanged(tape))
		return -1;
	tape->armed = true;
	if (locks && mtalp_set_locks(tape->drive, locks))
		return drive_failed("set the locks");
	if (mtalp_set_mask(tape->drive, mask))
		return drive_failed("set the writable mask");
	/* An event from here on loses the mask, and the driver refuses to write. */
	return tape_unchanged(tape);
}

int tape_disarm(struct tape *tape, const struct mtalp_set *protected)
{
	static const struct mtalp_set none;
	struct mt_alp_status status;

	if (!tape->armed)
		return 0;
	/* A reset has cleared the mask, and the cartridge may not be ours to lock. */
	if (!mtalp_status(tape->drive, &status) && status.state.events != tape->status.state.events)
		return -1;
	if (tape_arm(tape, &none, protected))
		return -1;
	tape->armed = false;
	return 0;
}

int tape_locks(struct tape *tape, struct mtalp_set *locks)
{
	return mtalp_get_locks(tape->drive, locks) ? drive_failed("read the locks") : 0;
}

int tape_links(struct tape *tape, unsigned int alp_count, struct mtalp_links *links)
{
	if (tape_is(tape, MT_ALP_INFO_CONTROL))
		return mtalp_get_links(tape->drive, links) ? drive_failed("read the links") : 0;

	links->alp_count = alp_count;
	for (unsigned int alp = 0; alp < MT_ALP_MAX; alp++)
		links->next[alp] = alp < alp_count ? MT_ALP_LINK_UNKNOWN : MT_ALP_LINK_UNUSED;
	return 0;
}

int tape_tell(struct tape *tape, struct mt_alp_position *position)
{
	const unsigned int both = MT_ALP_POS_ALP | MT_ALP_POS_BLOCK;

	if (mtalp_tell(tape->drive, position))
		return drive_failed("read the position");
	if ((position->flags & both) != both || position->alp >= MT_ALP_MAX)
		return fail("the drive does not report its ALP and block");
	return 0;
}

/* The driver counts a locate or search that fails as an event, but the cartridge is the same. */
static int move_failed(struct tape *tape, const char *action)
{
	struct mt_alp_status status;

	if (sense_key() != MEDIUM_ERROR)
		return drive_failed(action);
	if (read_status(tape, &status))
		return -1;
	if (status.state.events == tape->status.state.events + 1 &&
	    status.state.position_cause == MT_ALP_CAUSE_MISPLACED)
		tape->status.state.events++;
	return TAPE_UNREADABLE;
}

int tape_locate(struct tape *tape, unsigned int alp)
{
	return mtalp_locate(tape->drive, alp, NULL) ? move_failed(tape, "locate") : 0;
}

int tape_locate_block(struct tape *tape, unsigned int alp, uint64_t block)
{
	if (!mtalp_locate_block(tape->drive, alp, block, NULL))
		return 0;
	if (errno == ENODATA || errno == ERANGE)
		return TAPE_MISSING;
	return move_failed(tape, "locate");
}

int tape_read(struct tape *tape, void *block, size_t size, size_t *length)
{
	int object = mtalp_read(tape->drive, block, size, length);

	if (object >= 0)
		return object;
	if (errno == EOVERFLOW || sense_key() == MEDIUM_ERROR)
		return TAPE_UNREADABLE;
	return drive_failed("read the tape");
}

int tape_skip_file(struct tape *tape)
{
	if (!mtalp_space_filemarks(tape->drive, 1))
		return MTALP_FILEMARK;
	switch (sense_key()) {
	case BLANK_CHECK:
		return MTALP_EOD;
	case MEDIUM_ERROR:
		return TAPE_UNREADABLE;
	default:
		return drive_failed("space the tape");
	}
}

int tape_find(struct tape *tape, const char *prefix, size_t length)
{
	struct mtalp_query query = {
		.pattern = prefix,
		.length = length,
		.flags = MTALP_SEARCH_AT_OFFSET,
		.engine = MTALP_ENGINE_DRIVE,
	};
	struct mtalp_match match;
	int found = mtalp_search(tape->drive, &query, &match);

	if (found >= 0)
		return found ? MTALP_BLOCK : MTALP_EOD;
	return move_failed(tape, "search the tape");
}

int tape_new_volume(struct tape *tape, unsigned int alp)
{
	return mtalp_new_volume(tape->drive, alp) ? drive_failed("start a volume") : 0;
}

int tape_write_data(struct tape *tape, const void *block, size_t length)
{
	if (!mtalp_write(tape->drive, block, length))
		return 0;
	return errno == ENOSPC ? TAPE_FULL : drive_failed("write the tape");
}

int tape_write_record(struct tape *tape, size_t length)
{
	int result = tape_write_data(tape, tape->buffer, length);

	/* Past early warning, st refuses every other write. */
	if (result == TAPE_FULL)
		result = tape_write_data(tape, tape->buffer, length);
	if (result == TAPE_FULL)
		return fail("the drive's early warning came too late to end the file");
	return result;
}

int tape_write_filemark(struct tape *tape)
{
	return mtalp_write_filemarks(tape->drive, 1) ? drive_failed("write a filemark") : 0;
}
