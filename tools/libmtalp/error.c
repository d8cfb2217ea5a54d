// SPDX-License-Identifier: GPL-2.0
/* The thread's last error, and the messages that explain the driver's reasons */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

static _Thread_local struct mtalp_error last;

const struct mtalp_error *mtalp_error(void)
{
	return &last;
}

const char *mtalp_strerror(void)
{
	return last.message;
}

int mtalp__fail_again(const struct mtalp_error *error)
{
	last = *error;
	errno = last.errnum;
	return -1;
}

int mtalp__fail(int errnum, unsigned int reason, const char *format, ...)
{
	struct mtalp_error error = { .errnum = errnum, .result.reason = reason };
	va_list args;

	va_start(args, format);
	vsnprintf(error.message, sizeof(error.message), format, args);
	va_end(args);
	return mtalp__fail_again(&error);
}

/* A command that the message suggests gets the path, lest it go to another drive. */
int mtalp__fail_at(const char *path, int errnum, unsigned int reason, const char *format, ...)
{
	static const char command[] = "'mt-alp ";
	char text[sizeof(last.message)];
	const char *rest = text, *next;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	mtalp__fail(errnum, reason, "%s: ", path);
	for (; (next = strstr(rest, command)); rest = next + strlen(command))
		mtalp__fail(errnum, reason, "%s%.*s%s-f %s ", last.message, (int)(next - rest),
			    rest, command, path);
	return mtalp__fail(errnum, reason, "%s%s", last.message, rest);
}

int mtalp__fail_no_driver(const char *path)
{
	bool loaded = !access("/sys/class/scsi_tape_alp", F_OK);

	return mtalp__fail(EOPNOTSUPP, MT_ALP_UNSUPPORTED, "%s: %s", path, loaded ?
			   "st_alp has no node for this device; name a tape drive, such as /dev/nst0" :
			   "this needs the st_alp driver; load it with 'modprobe st_alp'");
}

/* The cause and the way out, for the reasons that need nothing more */
static const char *const advice[] = {
	[MT_ALP_UNSUPPORTED] =
		"the drive does not have this feature; 'mt-alp alp-status' shows what it has",
	[MT_ALP_NO_CONTROL] =
		"the layout of this drive's ALP Control page is not known, so nothing was sent; locate, position, new volume and search work, and 'mt-alp alp-probe' shows the page",
	[MT_ALP_NOT_ALP_TAPE] =
		"the cartridge is a standard one; if its data is not needed, 'mt-alp alp-format --yes' ERASES and converts it",
	[MT_ALP_NO_TAPE] =
		"no cartridge is ready; insert one, or run 'mt-alp load'",
	[MT_ALP_BAD_ARGUMENT] =
		"an argument is out of range for this drive or cartridge; 'mt-alp alp-status' shows the ALP count",
	[MT_ALP_READ_ONLY] =
		"the drive is not open for writing",
	[MT_ALP_NOT_AT_BOT] =
		"the tape is not at its beginning; run 'mt-alp rewind' first, or add --rewind",
	[MT_ALP_ALP0_BLANK] =
		"ALP 0 has not been written yet; rewind, set a mask that has ALP 0, and write a label or a filemark there",
	[MT_ALP_LOCKED] =
		"the mask names a locked ALP; leave it out, or unlock it with 'mt-alp alp-locks'",
	[MT_ALP_NOT_WRITABLE] =
		"the ALP is not in the writable mask, or the cartridge is protected; 'mt-alp alp-mask' shows the mask, and 'mt-alp alp-mask --rewind LIST' sets one",
	[MT_ALP_NO_SAVED_MASK] =
		"no mask was set since this cartridge was loaded or converted; set one with 'mt-alp alp-mask --rewind LIST'",
	[MT_ALP_MUST_REOPEN] =
		"the position was lost while st held buffered blocks; close the drive, which discards them, and open it again",
	[MT_ALP_PAST_END] =
		"the block is past the end of the volume, where the tape now is; 'mt-alp alp-links' shows the volumes",
	[MT_ALP_BEFORE_START] =
		"the block is before the start of this partial volume, where the tape now is; 'mt-alp alp-links' shows the volumes",
	[MT_ALP_NO_SPACE] =
		"the tape, or its last writable ALP, is full",
	[MT_ALP_INTERRUPTED] =
		"interrupted by a signal",
	[MT_ALP_BAD_REPLY] =
		"the drive's reply is malformed; 'mt-alp alp-probe' shows what it sends",
	[MT_ALP_DRIVE_GONE] =
		"the drive was removed or is offline; check its cable and power, and the kernel log",
	[MT_ALP_NO_MEMORY] =
		"out of memory",
};

static unsigned int reason_of_errno(int errnum)
{
	switch (errnum) {
	case ENOMEDIUM:
		return MT_ALP_NO_TAPE;
	case EINVAL:
		return MT_ALP_BAD_ARGUMENT;
	case EBADF:
		return MT_ALP_READ_ONLY;
	case EACCES:
		return MT_ALP_NOT_WRITABLE;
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

/* Where st's errno says more than the reason does */
static const char *errno_advice(int errnum)
{
	switch (errnum) {
	case EACCES:
		return "the cartridge is write-protected; move its switch";
	case EPERM:
		return "only root may do this";
	case EINVAL:
		return "the size does not suit the drive's limits, or the block size that 'mt-alp status' shows";
	case ENXIO:
		return "the drive is offline, or this mode of st has not been defined with 'mt-alp stoptions'";
	case ENOTTY:
		return "this is not a tape drive; name one such as /dev/nst0";
	default:
		return NULL;
	}
}

static void explain_loss(char *buf, size_t size, unsigned int reason,
			 const struct mt_alp_status *status)
{
	const char *mask = status->info & MT_ALP_INFO_MASK_SAVED ?
		"if the cartridge is still the same, 'mt-alp alp-mask --rewind restore' sets it again" :
		"set one with 'mt-alp alp-mask --rewind LIST'";
	bool both = status->state.mask_state == MT_ALP_MASK_STATE_LOST;

	if (reason == MT_ALP_MASK_LOST)
		snprintf(buf, size, "the writable mask was lost to %s; %s",
			 mtalp_cause_text(status->state.mask_cause), mask);
	else
		snprintf(buf, size,
			 "the position was lost to %s; use 'mt-alp rewind' or alp-locate first%s%s",
			 mtalp_cause_text(status->state.position_cause),
			 both ? ". The writable mask is lost too: " : "", both ? mask : "");
}

static int fail_result(struct mtalp *tape, int errnum, const struct mt_alp_result *result,
		       const struct mt_alp_status *status, const char *why, const char *what)
{
	unsigned int reason = result->reason;
	char buf[400];

	if (reason == MT_ALP_MASK_LOST || reason == MT_ALP_POSITION_LOST) {
		explain_loss(buf, sizeof(buf), reason, status);
		why = buf;
	} else if (!why && reason < ARRAY_SIZE(advice) && advice[reason]) {
		why = advice[reason];
	} else if (!why && result->sense_len) {
		why = mtalp_sense_text(result->sense, result->sense_len, buf, sizeof(buf));
	} else if (!why) {
		why = errnum == EIO ? "input/output error; the kernel log may say more" :
				      strerror(errnum);
	}
	mtalp__fail_at(tape->path, errnum, reason, "cannot %s: %s", what, why);
	last.result = *result;
	return -1;
}

int mtalp__fail_alp(struct mtalp *tape, int errnum, const struct mt_alp_result *result,
		    const char *what)
{
	struct mt_alp_result known = *result;
	struct mt_alp_status status = { 0 };

	if (known.reason == MT_ALP_OK)
		known.reason = reason_of_errno(errnum);
	if (known.reason == MT_ALP_MASK_LOST || known.reason == MT_ALP_POSITION_LOST)
		ioctl(tape->fd, MTALPSTATUS, &status);
	return fail_result(tape, errnum, &known, &status, NULL, what);
}

/* st keeps the sense data to itself, but its status often tells the cause. */
static const char *st_advice(struct mtalp *tape, struct mt_alp_result *result)
{
	struct mtget st = { 0 };
	bool answered = !ioctl(tape->fd, MTIOCGET, &st);
	char none;

	if (answered && !GMT_ONLINE(st.mt_gstat)) {
		result->reason = MT_ALP_NO_TAPE;
		return NULL;
	}
	if (read(tape->fd, &none, 0) < 0 && errno == EIO)
		return "st lost the position to a reset; use 'mt-alp rewind', seek or eod first";
	if (GMT_EOD(st.mt_gstat))
		return "the end of the data was met";
	if (GMT_BOT(st.mt_gstat))
		return "input/output error at the beginning of the tape; the kernel log may say more";
	return NULL;
}

int mtalp__fail_tape(struct mtalp *tape, int errnum, const char *what)
{
	struct mt_alp_result result = { .reason = reason_of_errno(errnum) };
	struct mt_alp_status status = { 0 };
	const char *why = errno_advice(errnum);

	if (tape->has_driver && !ioctl(tape->fd, MTALPSTATUS, &status) && status.last.reason)
		result = status.last;
	if (result.reason == MT_ALP_IO_ERROR && errnum == EIO && !result.sense_len)
		why = st_advice(tape, &result);
	return fail_result(tape, errnum, &result, &status, why, what);
}
