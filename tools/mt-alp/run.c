// SPDX-License-Identifier: GPL-2.0
/* What every command needs: errors, numbers, and the drive */
#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>

#include "common/number.h"
#include "common/progress.h"
#include "mt-alp.h"

static void report_error(struct run *run, const struct mt_alp_result *result, const char *message)
{
	struct json_object *error;

	progress_end();
	complain("%s", message);
	if (!run->report || json_object_object_get(run->report, "error"))
		return;
	error = jo_object(run->report, "error");
	jo_string(error, "reason", mtalp_reason_name(result->reason));
	jo_string(error, "message", message);
	if (result->sense_len && result->sense_len <= sizeof(result->sense))
		jo_hex(error, "sense", result->sense, result->sense_len);
}

int fail(struct run *run, int status, unsigned int reason, const char *format, ...)
{
	struct mt_alp_result result = { .reason = reason };
	char message[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	report_error(run, &result, message);
	return status;
}

int fail_library(struct run *run, int status)
{
	report_error(run, &mtalp_error()->result, mtalp_strerror());
	return status;
}

int get_number(struct run *run, const char *what, const char *text, uint64_t max, uint64_t *value)
{
	if (text[0] == '0' && text[1] >= '0' && text[1] <= '9')
		return fail_usage(run, "the %s '%s' could be decimal or octal; drop the leading 0",
				  what, text);
	if (parse_number(text, max, value))
		return fail_usage(run, "the %s must be a number from 0 to %" PRIu64 ", not '%s'",
				  what, max, text);
	return EXIT_OK;
}

const char *device_path(const struct run *run)
{
	return run->option[OPT_DEVICE] ? run->option[OPT_DEVICE] : mtalp_default_path();
}

int open_drive(struct run *run, unsigned int more_flags)
{
	unsigned int flags = run->command->open | more_flags;

	if (run->option[OPT_WAIT])
		flags |= MTALP_WAIT;
	if (!(flags & MTALP_EMPTY_OK) || (flags & MTALP_WAIT))
		progress_start("waiting for the drive", 0);
	run->tape = mtalp_open(device_path(run), flags);
	progress_end();
	if (run->tape)
		return EXIT_OK;
	/* mt-st can open what is no tape, and fails in the operation. */
	return fail_library(run, mtalp_error()->errnum == ENOTTY ? EXIT_FAILED : EXIT_USAGE);
}

int close_drive(struct run *run, int status)
{
	int err = mtalp_close(run->tape);

	run->tape = NULL;
	progress_end();
	/* After a failure, closing is apt to fail for the same cause. */
	if (err && (status == EXIT_OK || status == EXIT_NOT_FOUND))
		return fail_library(run, EXIT_FAILED);
	return status;
}
