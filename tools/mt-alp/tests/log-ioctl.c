// SPDX-License-Identifier: GPL-2.0
/*
 * Preloaded into mt-st and mt-alp, this stands in for st. It prints each
 * operation and how the device was opened, and answers from the environment.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mtio.h>

static long setting(const char *name)
{
	const char *text = getenv(name);

	return text ? (long)strtoul(text, NULL, 0) : 0;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);

	if (setting("ST_ERRNO")) {
		errno = (int)setting("ST_ERRNO");
		return -1;
	}
	if (request == MTIOCTOP) {
		const struct mtop *op = arg;

		printf("op %d count %#x access %d\n", op->mt_op, (unsigned int)op->mt_count,
		       fcntl(fd, F_GETFL) & O_ACCMODE);
	} else if (request == MTIOCGET) {
		*(struct mtget *)arg = (struct mtget){
			.mt_type = MT_ISSCSI2 - setting("ST_SCSI1"), .mt_resid = 1,
			.mt_dsreg = setting("ST_DSREG"), .mt_gstat = setting("ST_GSTAT"),
			.mt_erreg = 3, .mt_fileno = 2, .mt_blkno = -1,
		};
	} else if (request == MTIOCPOS) {
		((struct mtpos *)arg)->mt_blkno = 123456;
	}
	return 0;
}
