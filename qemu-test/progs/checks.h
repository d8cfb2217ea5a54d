/* SPDX-License-Identifier: GPL-2.0 */
/* For programs that test the drivers through raw system calls, without libmtalp. */
#ifndef CHECKS_H
#define CHECKS_H

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <linux/mtio_alp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/mtio.h>
#include <unistd.h>

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof((a)[0]))
#define PAGE		4096
#define NOBODY		65534

/* The same seed gives the same numbers in 32-bit and 64-bit programs. */
static inline uint32_t next_random(uint64_t *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (*state ^ *state >> 22) >> (22 + (*state >> 61));
}

static inline unsigned long parse_number(const char *text)
{
	char *end;
	unsigned long value = strtoul(text, &end, 0);

	if (end == text || *end)
		errx(2, "'%s' is not a number", text);
	return value;
}

/* 0, or the errno */
static inline int try_ioctl(int fd, unsigned long cmd, void *arg)
{
	return ioctl(fd, cmd, arg) < 0 ? errno : 0;
}

static inline int try_op(int fd, short op, int count)
{
	struct mtop mtop = { op, count };

	return try_ioctl(fd, MTIOCTOP, &mtop);
}

static inline const char *errno_name(int err)
{
	return err ? strerrorname_np(err) ?: "an unknown errno" : "success";
}

static inline void must(int err, const char *what)
{
	if (err)
		errx(1, "%s: %s", what, errno_name(err));
}

static inline int must_open(const char *path, int flags)
{
	int fd = open(path, flags);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static inline bool map_has(const uint8_t *map, unsigned int alp)
{
	return map[alp / 8] & 0x80 >> alp % 8;
}

static inline void map_add(uint8_t *map, unsigned int alp)
{
	map[alp / 8] |= 0x80 >> alp % 8;
}

static inline bool all_zero(const void *bytes, size_t len)
{
	const uint8_t *byte = bytes;

	while (len--)
		if (*byte++)
			return false;
	return true;
}

/* Return the end of @pages writable pages, after which any access faults. */
static inline uint8_t *guarded_end(size_t pages)
{
	uint8_t *start = mmap(NULL, (pages + 1) * PAGE, PROT_READ | PROT_WRITE,
			      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (start == MAP_FAILED || mprotect(start + pages * PAGE, PAGE, PROT_NONE))
		err(1, "mmap");
	return start + pages * PAGE;
}

static inline void become_nobody(void)
{
	if (setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY))
		err(1, "cannot give up root");
}

/* The errno that <linux/mtio_alp.h> gives for @reason, or -1 if it is no reason. */
static inline int errno_of_reason(uint32_t reason)
{
	static const int errnos[] = {
		0, EOPNOTSUPP, EOPNOTSUPP, EMEDIUMTYPE, ENOMEDIUM, EINVAL, EBADF, EBADFD,
		ENOTCONN, EPERM, EROFS, ESTALE, ENOENT, ESPIPE, EPIPE, ENODATA, ERANGE, ENOSPC,
		EINTR, EPROTO, ENODEV, ENOMEM, EIO, EIO, EIO, EIO, EIO, EXDEV, EREMOTEIO,
	};

	return reason < ARRAY_SIZE(errnos) ? errnos[reason] : -1;
}

#endif
