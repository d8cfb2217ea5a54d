// SPDX-License-Identifier: GPL-2.0
/* Errors, numbers, signals, and opening the drive */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdarg.h>

#include "common/advice.h"
#include "common/number.h"
#include "common/progress.h"
#include "run.h"

static volatile sig_atomic_t caught_signal;

int fail(int status, unsigned int reason, const char *format, ...)
{
	char message[2048];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	progress_end();
	complain_as(mtalp_reason_name(reason), "%s", message);
	return status;
}

int fail_library(int status)
{
	progress_end();
	complain_of_drive(NULL);
	return status;
}

int get_number(const char *what, const char *text, uint64_t max, uint64_t *value)
{
	if (text[0] == '0' && text[1] >= '0' && text[1] <= '9')
		return fail_usage("the %s '%s' could be decimal or octal; drop the leading 0",
				  what, text);
	if (parse_number(text, max, value))
		return fail_usage("the %s must be a number from 0 to %" PRIu64 ", not '%s'",
				  what, max, text);
	return EXIT_OK;
}

int get_count(const struct run *run, const char *text, int64_t min, int64_t max, int64_t *count)
{
	const char *name = run->command->name;
	int err = parse_count(text, min, max, count);

	if (err == -ERANGE)
		return fail_usage("%s takes a number from %" PRId64 " to %" PRId64 ", not %s",
				  name, min, max, text);
	if (!err)
		return EXIT_OK;
	/* To mt-st, whatever follows the digits is a unit. */
	return fail(isdigit((unsigned char)*text) ? EXIT_BAD_UNIT : EXIT_USAGE,
		    MT_ALP_BAD_ARGUMENT,
		    "%s takes a number, not '%s'; write it as 12, 0x0c or 014 (octal), with k, M or G for powers of 1024",
		    name, text);
}

const char *device_path(const struct run *run)
{
	return run->option[OPT_DEVICE] ? run->option[OPT_DEVICE] : mtalp_default_path();
}

int open_drive(struct run *run, unsigned int flags)
{
	if (run->option[OPT_WAIT])
		flags |= MTALP_WAIT;
	if (!(flags & MTALP_EMPTY_OK) || (flags & MTALP_WAIT))
		progress_start("waiting for the drive", 0);
	run->tape = mtalp_open(device_path(run), flags);
	progress_end();
	if (run->tape)
		return EXIT_OK;
	/* mt-st can open what is no tape, and fails in the operation. */
	return fail_library(mtalp_error()->errnum == ENOTTY ? EXIT_FAILED : EXIT_USAGE);
}

int open_like_mt(struct run *run, unsigned int flags)
{
	int status = open_drive(run, flags | MTALP_KEEP_MODE);

	if (!status)
		progress_start(run->command->name, 0);
	return status;
}

int close_drive(struct run *run, int status)
{
	int err = mtalp_close(run->tape);

	run->tape = NULL;
	progress_end();
	/* After a failure, closing is apt to fail for the same cause. */
	if (err && (status == EXIT_OK || status == EXIT_NOT_FOUND))
		return fail_library(EXIT_FAILED);
	return status;
}

static void on_signal(int number)
{
	caught_signal = number;
}

void catch_signals(void)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGPIPE };
	struct sigaction action = { .sa_handler = on_signal }, old;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (!sigaction(signals[i], NULL, &old) && old.sa_handler != SIG_IGN)
			sigaction(signals[i], &action, NULL);
}

int stop_signal(void)
{
	return caught_signal;
}
