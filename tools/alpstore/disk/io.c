// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "alpstore/util.h"
#include "io.h"

static bool worth_repeating(int fd, short events)
{
	struct pollfd wait = { .fd = fd, .events = events };

	if (errno == EAGAIN && poll(&wait, 1, -1) >= 0)
		return true;
	return errno == EINTR;
}

ssize_t read_some(int fd, void *buffer, size_t size)
{
	while (!interrupted()) {
		ssize_t got = read(fd, buffer, size);

		if (got >= 0 || !worth_repeating(fd, POLLIN))
			return got;
	}
	errno = EINTR;
	return -1;
}

int write_all(int fd, const void *data, size_t size)
{
	size_t done = 0;

	while (done < size && !interrupted()) {
		ssize_t put = write(fd, (const char *)data + done, size - done);

		if (put < 0 && !worth_repeating(fd, POLLOUT))
			return -1;
		if (put > 0)
			done += put;
	}
	if (done == size)
		return 0;
	errno = EINTR;
	return -1;
}

int open_unnoticed(const char *path, int flags)
{
	int fd;

	flags |= O_RDONLY | O_NOFOLLOW | O_CLOEXEC;
	fd = open(path, flags | O_NOATIME);
	return fd < 0 && errno == EPERM ? open(path, flags) : fd;
}

static bool same_time(const struct timespec *a, const struct timespec *b)
{
	return a->tv_sec == b->tv_sec && a->tv_nsec == b->tv_nsec;
}

/* A writer can set mtime back, but not ctime. Gaining or losing a name moves ctime too. */
bool file_changed(const struct stat *before, const struct stat *after)
{
	if (before->st_size != after->st_size || !same_time(&before->st_mtim, &after->st_mtim))
		return true;
	return before->st_nlink == after->st_nlink && !same_time(&before->st_ctim, &after->st_ctim);
}

int rename_anew(int directory, const char *from, const char *to)
{
	struct stat stat;

	if (!renameat2(directory, from, directory, to, RENAME_NOREPLACE))
		return 0;
	if (errno != EINVAL)
		return -1;
	/* NFS does not know the flag. */
	if (!fstatat(directory, to, &stat, AT_SYMLINK_NOFOLLOW)) {
		errno = EEXIST;
		return -1;
	}
	return renameat(directory, from, directory, to);
}
