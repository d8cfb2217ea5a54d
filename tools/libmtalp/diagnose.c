// SPDX-License-Identifier: GPL-2.0
/* From an errno, the driver's reason and the sense data to the cause of a failure */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

#define ASC_NOT_READY		0x04
#define ASC_WRITE_PROTECTED	0x27
#define ASC_SECURITY		0x74
#define ASCQ_BECOMING_READY	0x01
#define CODE_WORM		0x300c
#define CODE_APPEND_ONLY	0x5a02

/**
 * struct diagnosis - what is known of a failed call
 * @errnum: its errno
 * @result: the reason and the sense data
 * @detail: one of &enum mtalp_detail
 * @text: the cause in words, or NULL if the fields above give them
 * @room: for a @text that is put together
 * @status: the driver's status after the failure, or zeros
 */
struct diagnosis {
	int errnum;
	struct mt_alp_result result;
	unsigned int detail;
	const char *text;
	char room[200];
	struct mt_alp_status status;
};

/* A reason that is missing here is better told by its sense data. */
static const char *const reason_texts[] = {
	[MT_ALP_UNSUPPORTED]	= "the drive does not have this feature",
	[MT_ALP_NO_CONTROL]	=
		"the layout of this drive's ALP Control page is not known, so nothing was sent",
	[MT_ALP_NOT_ALP_TAPE]	= "the cartridge is a standard one",
	[MT_ALP_NO_TAPE]	= "no cartridge is ready",
	[MT_ALP_BAD_ARGUMENT]	= "an argument is out of range for this drive or cartridge",
	[MT_ALP_READ_ONLY]	= "the drive is not open for writing",
	[MT_ALP_NOT_AT_BOT]	= "the tape is not at its beginning",
	[MT_ALP_ALP0_BLANK]	= "ALP 0 has not been written yet",
	[MT_ALP_LOCKED]		= "the mask names a locked ALP",
	[MT_ALP_NOT_WRITABLE]	=
		"the ALP is not in the writable mask, or the cartridge is protected",
	[MT_ALP_NO_SAVED_MASK]	= "no mask was set since this cartridge was loaded or converted",
	[MT_ALP_MUST_REOPEN]	= "the position was lost while st held buffered blocks",
	[MT_ALP_PAST_END]	= "the block is past the end of the volume, where the tape now is",
	[MT_ALP_BEFORE_START]	=
		"the block is before the start of this partial volume, where the tape now is",
	[MT_ALP_NO_SPACE]	= "the tape, or its last writable ALP, is full",
	[MT_ALP_INTERRUPTED]	= "interrupted by a signal",
	[MT_ALP_BAD_REPLY]	= "the drive's reply is malformed",
	[MT_ALP_DRIVE_GONE]	= "the drive was removed or is offline",
	[MT_ALP_NO_MEMORY]	= "out of memory",
	[MT_ALP_RESERVED]	= "another host has reserved the drive",
	[MT_ALP_ST_MISMATCH]	= "st did what st_alp does not expect of it",
	[MT_ALP_IS_ALP_TAPE]	= "the cartridge is an ALP one, which has no ordinary partitions",
	[MT_ALP_NOT_APPLIED]	= "the drive accepted the change, but reports something else",
};

unsigned int mtalp__reason_of(int errnum)
{
	switch (errnum) {
	case ENOMEDIUM:
		return MT_ALP_NO_TAPE;
	case EINVAL:
		return MT_ALP_BAD_ARGUMENT;
	case EBADF:
		return MT_ALP_READ_ONLY;
	case EACCES:
	case EROFS:
		return MT_ALP_NOT_WRITABLE;
	case ESTALE:
		return MT_ALP_MASK_LOST;
	case ESPIPE:
		return MT_ALP_POSITION_LOST;
	case ENOSPC:
		return MT_ALP_NO_SPACE;
	case EINTR:
		return MT_ALP_INTERRUPTED;
	case ENODEV:
	case ENXIO:
		return MT_ALP_DRIVE_GONE;
	case ENOMEM:
		return MT_ALP_NO_MEMORY;
	default:
		return MT_ALP_IO_ERROR;
	}
}

static void conclude(struct diagnosis *d, unsigned int detail, const char *text)
{
	d->detail = detail;
	d->text = text;
}

/* Where st's errno says more than the reason does */
static void examine_errno(struct diagnosis *d)
{
	switch (d->errnum) {
	case EACCES:
		conclude(d, MTALP_DETAIL_PROTECTED, "the cartridge is write-protected");
		break;
	case EPERM:
		conclude(d, MTALP_DETAIL_NEEDS_ROOT, "only root may do this");
		break;
	case EINVAL:
		conclude(d, MTALP_DETAIL_BLOCK_SIZE,
			 "the size does not suit the drive's limits, or the block size");
		break;
	case ENXIO:
		conclude(d, MTALP_DETAIL_OFFLINE,
			 "the drive is offline, or this mode of st has not been defined");
		break;
	case ENOTTY:
		conclude(d, MTALP_DETAIL_NOT_A_TAPE, "this is not a tape drive");
		break;
	default:
		break;
	}
}

/* st keeps the sense data to itself, but its status often tells the cause. */
static void examine_st(struct mtalp *tape, struct diagnosis *d)
{
	struct mtget st = { 0 };
	bool answered = !ioctl(tape->fd, MTIOCGET, &st);
	char none;

	if (answered && !GMT_ONLINE(st.mt_gstat))
		d->result.reason = MT_ALP_NO_TAPE;
	else if (read(tape->fd, &none, 0) < 0 && errno == EIO)
		conclude(d, MTALP_DETAIL_ST_RESET, "st lost the position to a reset");
	else if (GMT_EOD(st.mt_gstat))
		conclude(d, MTALP_DETAIL_NONE, "the end of the data was met");
	else if (GMT_BOT(st.mt_gstat))
		conclude(d, MTALP_DETAIL_NO_SENSE, "input/output error at the beginning of the tape");
}

/* The causes that several reasons can stand for, and that only the drive can tell apart */
static unsigned int detail_of_sense(const struct mt_alp_result *result)
{
	struct mtalp_sense sense;
	unsigned int code;

	if (!mtalp_sense_decode(result->sense, result->sense_len, &sense))
		return MTALP_DETAIL_NONE;
	code = sense.asc << 8 | sense.ascq;
	if (sense.key == MTALP_KEY_NOT_READY && sense.asc == ASC_NOT_READY &&
	    sense.ascq == ASCQ_BECOMING_READY)
		return MTALP_DETAIL_LOADING;
	if (sense.key != MTALP_KEY_DATA_PROTECT || result->reason == MT_ALP_LOCKED)
		return MTALP_DETAIL_NONE;
	if (code == CODE_WORM)
		return MTALP_DETAIL_WORM;
	if (code == CODE_APPEND_ONLY)
		return MTALP_DETAIL_APPEND_ONLY;
	if (sense.asc == ASC_SECURITY)
		return MTALP_DETAIL_ENCRYPTION;
	return sense.asc == ASC_WRITE_PROTECTED ? MTALP_DETAIL_PROTECTED : MTALP_DETAIL_NONE;
}

static bool is_loss(unsigned int reason)
{
	return reason == MT_ALP_MASK_LOST || reason == MT_ALP_POSITION_LOST;
}

static const char *loss_text(struct diagnosis *d)
{
	const struct mt_alp_state *state = &d->status.state;

	if (d->result.reason == MT_ALP_MASK_LOST)
		snprintf(d->room, sizeof(d->room), "the writable mask was lost to %s",
			 mtalp_cause_text(state->mask_cause));
	else
		snprintf(d->room, sizeof(d->room), "the position was lost to %s",
			 mtalp_cause_text(state->position_cause));
	return d->room;
}

static const char *sense_text(struct diagnosis *d)
{
	return mtalp_sense_text(d->result.sense, d->result.sense_len, d->room, sizeof(d->room));
}

/* Settles on a cause, from the most telling evidence to the least. */
static void diagnose(struct diagnosis *d)
{
	const struct mt_alp_result *result = &d->result;
	unsigned int reason = result->reason, detail = detail_of_sense(result);

	if (is_loss(reason))
		conclude(d, MTALP_DETAIL_NONE, loss_text(d));
	else if (detail != MTALP_DETAIL_NONE)
		conclude(d, detail, sense_text(d));
	else if (d->text)
		return;
	else if (reason == MT_ALP_NOT_WRITABLE && (d->status.info & MT_ALP_INFO_PARTITION_MASK))
		conclude(d, MTALP_DETAIL_PARTITION_MASK, "a partition is not in the writable mask");
	else if (reason < ARRAY_SIZE(reason_texts) && reason_texts[reason])
		d->text = reason_texts[reason];
	else if (result->sense_len)
		d->text = sense_text(d);
	else if (d->errnum == EIO)
		conclude(d, MTALP_DETAIL_NO_SENSE, "input/output error");
	else
		d->text = strerror(d->errnum);
}

static int report(struct mtalp *tape, struct diagnosis *d, const char *what)
{
	struct mtalp__last *last = mtalp__last();

	diagnose(d);
	mtalp__fail(tape->path, d->errnum, d->result.reason, d->detail, "cannot %s: %s", what,
		    d->text);
	last->error.result = d->result;
	last->failure.info = d->status.info;
	last->failure.state = d->status.state;
	return -1;
}

int mtalp__fail_alp(struct mtalp *tape, int errnum, const struct mt_alp_result *result,
		    const char *what)
{
	struct diagnosis d = { .errnum = errnum, .result = *result };

	/* A driver that knows the call gives a reason. Otherwise st gets it, and refuses. */
	if (result->reason == MT_ALP_OK && (errnum == ENOTTY || errnum == EINVAL))
		return mtalp__fail(tape->path, EOPNOTSUPP, MT_ALP_UNSUPPORTED,
				   MTALP_DETAIL_OLD_DRIVER,
				   "cannot %s: the st_alp that is loaded is too old for this", what);
	if (result->reason == MT_ALP_OK)
		d.result.reason = mtalp__reason_of(errnum);
	if (is_loss(d.result.reason) || d.result.reason == MT_ALP_NOT_WRITABLE)
		ioctl(tape->fd, MTALPSTATUS, &d.status);
	return report(tape, &d, what);
}

static int fail_st(struct mtalp *tape, int errnum, bool recorded, const char *what)
{
	struct diagnosis d = { .errnum = errnum, .result.reason = mtalp__reason_of(errnum) };

	examine_errno(&d);
	if (tape->has_driver && !ioctl(tape->fd, MTALPSTATUS, &d.status) && recorded &&
	    d.status.last.reason != MT_ALP_OK)
		d.result = d.status.last;
	if (d.result.reason == MT_ALP_IO_ERROR && errnum == EIO && !d.result.sense_len)
		examine_st(tape, &d);
	return report(tape, &d, what);
}

int mtalp__fail_tape(struct mtalp *tape, int errnum, const char *what)
{
	return fail_st(tape, errnum, true, what);
}

int mtalp__fail_query(struct mtalp *tape, int errnum, const char *what)
{
	return fail_st(tape, errnum, false, what);
}
