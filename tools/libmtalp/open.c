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
			 MTALP_KEEP_MODE | MTALP_WAIT)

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
		return mtalp__invalid("there is no room for the attribute");
	if (!read_text(sysfs_path(path, tape->node, name), buf, size))
		return 0;
	return mtalp__fail(errno, MT_ALP_IO_ERROR, "%s: cannot read %s: %m", tape->path, path);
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
	const char *why;

	switch (errnum) {
	case ENOENT:
		why = "no such device; name a drive with -f or $TAPE ('ls /dev/nst?' lists them)";
		break;
	case ENOTTY:
		why = "this is not a tape drive; name one such as /dev/nst0";
		break;
	case EBUSY:
		why = "the drive is in use; wait for the program that has it open";
		break;
	case EACCES:
		why = "permission denied; run as root, or join the node's group";
		break;
	case EROFS:
		why = "the cartridge is write-protected; move its switch";
		break;
	case ENOMEDIUM:
		return mtalp__fail_at(path, errnum, MT_ALP_NO_TAPE,
				      "no cartridge is ready; insert one, or run 'mt-alp load'");
	default:
		why = strerror(errnum);
	}
	return mtalp__fail(errnum, MT_ALP_IO_ERROR, "%s: %s", path, why);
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
			return mtalp__fail(ENOENT, MT_ALP_UNSUPPORTED,
					   "%s: its node %s is missing or stale; create it with 'mknod %s c %u %u'",
					   path, alp_path, alp_path, major(alp_node),
					   minor(alp_node));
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
		mtalp__invalid("%s: unknown open flags %#x", path, flags & ~OPEN_FLAGS);
		return NULL;
	}
	tape = calloc(1, sizeof(*tape));
	if (!tape) {
		fail_open(path, ENOMEM);
		return NULL;
	}
	choose_node(tape, path, flags);
	if (!tape->path || open_node(tape, flags)) {
		release(tape);
		return NULL;
	}
	return tape;
}

static int fail_close(const struct mtalp *tape, int errnum)
{
	unsigned int reason = errnum == ESPIPE ? MT_ALP_POSITION_LOST :
			      errnum == ESTALE ? MT_ALP_MASK_LOST :
			      errnum == EROFS ? MT_ALP_NOT_WRITABLE :
			      errnum == ENOSPC ? MT_ALP_NO_SPACE :
			      errnum == ENODEV ? MT_ALP_DRIVE_GONE : MT_ALP_IO_ERROR;

	return mtalp__fail_at(tape->path, errnum, reason,
			      "closing failed (%s), so the last data or filemark may be missing; 'mt-alp status' shows the drive's state",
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
