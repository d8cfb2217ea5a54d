// SPDX-License-Identifier: GPL-2.0
/* Finding and opening a drive */
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "internal.h"

#define OPEN_FLAGS	(MTALP_WRITE | MTALP_NEED_DRIVER | MTALP_EMPTY_OK | \
			 MTALP_KEEP_MODE | MTALP_WAIT | MTALP_PARTITIONS)

/* The bits of st's minor numbers: see st(4) */
#define ST_NO_REWIND	0x80
#define ST_MODE		0x60

const char *mtalp_default_path(void)
{
	const char *path = getenv("TAPE");

	return path && *path ? path : "/dev/tape";
}

static char *sysfs_path(char path[PATH_MAX], dev_t node, const char *name)
{
	snprintf(path, PATH_MAX, "/sys/dev/char/%u:%u/device/%s", major(node), minor(node), name);
	return path;
}

static int read_text(const char *path, char *buf, size_t size)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length;

	if (fd < 0)
		return -1;
	length = read(fd, buf, size - 1);
	close(fd);
	if (length < 0)
		return -1;
	while (length && isspace((unsigned char)buf[length - 1]))
		length--;
	buf[length] = '\0';
	return 0;
}

int mtalp_attribute(struct mtalp *tape, const char *name, char *buf, size_t size)
{
	char path[PATH_MAX];

	if (!size)
		return mtalp__invalid(tape->path, "there is no room for the attribute");
	if (!read_text(sysfs_path(path, tape->node, name), buf, size))
		return 0;
	return mtalp__fail(tape->path, errno, MT_ALP_IO_ERROR, MTALP_DETAIL_NONE,
			   "cannot read %s: %s", path, strerror(errno));
}

/* Finds st_alp's node on the same SCSI device as any node of the drive. */
static bool find_alp_node(dev_t given, char path[PATH_MAX], dev_t *node)
{
	char name[NAME_MAX + 32], text[32], *rest;
	DIR *dir = opendir(sysfs_path(path, given, "scsi_tape_alp"));
	const struct dirent *entry;
	bool found = false;

	if (!dir)
		return false;
	while (!found && (entry = readdir(dir))) {
		unsigned long high;

		snprintf(name, sizeof(name), "scsi_tape_alp/%s/dev", entry->d_name);
		if (entry->d_name[0] == '.' ||
		    read_text(sysfs_path(path, given, name), text, sizeof(text)))
			continue;
		high = strtoul(text, &rest, 10);
		found = *rest == ':';
		if (found) {
			*node = makedev(high, strtoul(rest + 1, NULL, 10));
			snprintf(path, PATH_MAX, "/dev/%s", entry->d_name);
		}
	}
	closedir(dir);
	return found;
}

static int fail_open(const char *path, int errnum)
{
	static const struct {
		int errnum;
		unsigned int detail;
		const char *text;
	} causes[] = {
		{ ENOENT, MTALP_DETAIL_NO_DEVICE, "no such device" },
		{ ENOTTY, MTALP_DETAIL_NOT_A_TAPE, "this is not a tape drive" },
		{ EBUSY, MTALP_DETAIL_IN_USE, "the drive is in use" },
		{ EACCES, MTALP_DETAIL_NO_PERMISSION, "permission denied" },
		{ EROFS, MTALP_DETAIL_PROTECTED, "the cartridge is write-protected" },
	};

	if (errnum == ENOMEDIUM)
		return mtalp__fail(path, errnum, MT_ALP_NO_TAPE, MTALP_DETAIL_NONE,
				   "no cartridge is ready");
	for (size_t i = 0; i < ARRAY_SIZE(causes); i++)
		if (causes[i].errnum == errnum)
			return mtalp__fail(path, errnum, MT_ALP_IO_ERROR, causes[i].detail, "%s",
					   causes[i].text);
	return mtalp__fail(path, errnum, MT_ALP_IO_ERROR, MTALP_DETAIL_NONE, "%s", strerror(errnum));
}

static int fail_stale_node(const char *path, const char *alp_path, dev_t alp_node)
{
	struct mtalp_failure *failure = &mtalp__last()->failure;

	mtalp__fail(path, ENOENT, MT_ALP_UNSUPPORTED, MTALP_DETAIL_STALE_NODE,
		    "its node %s is missing or stale", alp_path);
	snprintf(failure->node, sizeof(failure->node), "%.*s", (int)sizeof(failure->node) - 1,
		 alp_path);
	failure->node_major = major(alp_node);
	failure->node_minor = minor(alp_node);
	return -1;
}

static int access_mode(unsigned int flags)
{
	return flags & MTALP_WRITE ? R_OK | W_OK : R_OK;
}

/* Sets the handle's node and has_driver, and its path only on success. */
static int choose_node(struct mtalp *tape, const char *path, unsigned int flags)
{
	bool plain, keep = flags & MTALP_KEEP_MODE;
	char alp_path[PATH_MAX];
	struct stat given, other;
	dev_t alp_node;

	if (stat(path, &given))
		return fail_open(path, errno);
	if (!S_ISCHR(given.st_mode) || major(given.st_rdev) == SCSI_GENERIC_MAJOR)
		return fail_open(path, ENOTTY);
	tape->node = given.st_rdev;
	plain = (minor(tape->node) & (ST_NO_REWIND | ST_MODE)) == ST_NO_REWIND;

	if (!find_alp_node(tape->node, alp_path, &alp_node)) {
		if (flags & MTALP_NEED_DRIVER)
			return mtalp__fail_no_driver(path);
	} else if (alp_node == tape->node) {
		tape->has_driver = true;
	} else if (stat(alp_path, &other) || other.st_rdev != alp_node) {
		if (flags & MTALP_NEED_DRIVER)
			return fail_stale_node(path, alp_path, alp_node);
	} else if (!keep || (flags & MTALP_NEED_DRIVER) ||
		   (plain && !eaccess(alp_path, access_mode(flags)))) {
		tape->has_driver = true;
		tape->node = alp_node;
		path = alp_path;
	}
	tape->path = strdup(path);
	return tape->path ? 0 : fail_open(path, ENOMEM);
}

static int open_node(struct mtalp *tape, unsigned int flags)
{
	int mode = (flags & MTALP_WRITE ? O_RDWR : O_RDONLY) | O_CLOEXEC | O_NOCTTY;
	struct mtget st;
	char none;

	tape->fd = open(tape->path, flags & MTALP_WAIT ? mode : mode | O_NONBLOCK);
	if (tape->fd < 0)
		return fail_open(tape->path, errno);
	if (flags & (MTALP_EMPTY_OK | MTALP_WAIT))
		return 0;

	/* An empty read spares MTIOCGET, which would clear st's soft error count. */
	if (!read(tape->fd, &none, 0) || ioctl(tape->fd, MTIOCGET, &st) ||
	    GMT_ONLINE(st.mt_gstat)) {
		/* Calls are to wait for the error handler, not to fail while it runs. */
		fcntl(tape->fd, F_SETFL, 0);
		return 0;
	}
	close(tape->fd);
	if (GMT_DR_OPEN(st.mt_gstat))
		return fail_open(tape->path, ENOMEDIUM);
	tape->fd = open(tape->path, mode);
	return tape->fd < 0 ? fail_open(tape->path, errno == EIO ? ENOMEDIUM : errno) : 0;
}

static void release(struct mtalp *tape)
{
	int errnum = errno;

	free(tape->block);
	free(tape->path);
	free(tape);
	errno = errnum;
}

struct mtalp *mtalp_open(const char *path, unsigned int flags)
{
	struct mtalp *tape;

	if (!path)
		path = mtalp_default_path();
	if (flags & ~OPEN_FLAGS) {
		mtalp__invalid(path, "unknown open flags %#x", flags & ~OPEN_FLAGS);
		return NULL;
	}
	tape = calloc(1, sizeof(*tape));
	if (!tape) {
		fail_open(path, ENOMEM);
		return NULL;
	}
	tape->partitions = flags & MTALP_PARTITIONS;
	choose_node(tape, path, flags);
	if (!tape->path || open_node(tape, flags)) {
		release(tape);
		return NULL;
	}
	return tape;
}

static int fail_close(const struct mtalp *tape, int errnum)
{
	unsigned int reason = mtalp__reason_of(errnum);

	return mtalp__fail(tape->path, errnum, reason, MTALP_DETAIL_CLOSE,
			   "closing failed (%s), so the last data or filemark may be missing",
			   mtalp_reason_name(reason));
}

int mtalp_close(struct mtalp *tape)
{
	int err;

	if (!tape)
		return 0;
	err = close(tape->fd) ? fail_close(tape, errno) : 0;
	release(tape);
	return err;
}

int mtalp_fd(const struct mtalp *tape)
{
	return tape->fd;
}

const char *mtalp_path(const struct mtalp *tape)
{
	return tape->path;
}

bool mtalp_has_driver(const struct mtalp *tape)
{
	return tape->has_driver;
}
