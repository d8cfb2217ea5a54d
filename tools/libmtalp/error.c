// SPDX-License-Identifier: GPL-2.0
/* The thread's last failure */
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "internal.h"

static _Thread_local struct mtalp__last last;

const struct mtalp_error *mtalp_error(void)
{
	return &last.error;
}

const char *mtalp_strerror(void)
{
	return last.error.message;
}

const struct mtalp_failure *mtalp_failure(void)
{
	return &last.failure;
}

struct mtalp__last *mtalp__last(void)
{
	return &last;
}

int mtalp__fail_again(const struct mtalp__last *saved)
{
	last = *saved;
	errno = last.error.errnum;
	return -1;
}

int mtalp__fail(const char *path, int errnum, unsigned int reason, unsigned int detail,
		const char *format, ...)
{
	/* Built apart, since an argument may point into the last failure. */
	struct mtalp__last new = {
		.error = { .errnum = errnum, .result.reason = reason },
		.failure = { .reason = reason, .detail = detail },
	};
	char *message = new.error.message;
	int used = 0;
	va_list args;

	if (path) {
		snprintf(new.failure.path, sizeof(new.failure.path), "%s", path);
		used = snprintf(message, sizeof(new.error.message), "%s: ", new.failure.path);
	}
	va_start(args, format);
	vsnprintf(message + used, sizeof(new.error.message) - (size_t)used, format, args);
	va_end(args);
	return mtalp__fail_again(&new);
}

int mtalp__fail_no_driver(const char *path)
{
	if (access("/sys/class/scsi_tape_alp", F_OK))
		return mtalp__fail(path, EOPNOTSUPP, MT_ALP_UNSUPPORTED, MTALP_DETAIL_NO_DRIVER,
				   "this needs the st_alp driver");
	return mtalp__fail(path, EOPNOTSUPP, MT_ALP_UNSUPPORTED, MTALP_DETAIL_NO_NODE,
			   "st_alp has no node for this device");
}
