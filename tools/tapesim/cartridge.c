// SPDX-License-Identifier: GPL-2.0
/* Reading and making cartridge files, without the module. */
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tool.h"

/* Returns 0 or a negative errno, and does not complain. */
int cartridge_read(struct ts_image *img, void *buf, size_t len, u64 offset)
{
	const struct cartridge *cart = (const struct cartridge *)img;
	ssize_t got = pread(cart->fd, buf, len, (off_t)offset);

	if (got < 0)
		return -errno;
	return (size_t)got == len ? 0 : -EIO;
}

/* Opens the file, and reads nothing yet. */
int cartridge_open(struct cartridge *cart, const char *path)
{
	struct stat st;

	cart->fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (cart->fd < 0) {
		complain("%s: %s", path, strerror(errno));
		return -1;
	}
	if (fstat(cart->fd, &st) || !S_ISREG(st.st_mode)) {
		complain("%s: a cartridge must be a regular file", path);
		close(cart->fd);
		return -1;
	}
	cart->size = st.st_size;
	cart->img.read = cartridge_read;
	return 0;
}

/* Returns the descriptor of a new, empty file. */
int cartridge_create(const char *path, unsigned int mode)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);

	if (fd < 0)
		complain("%s: %s", path, errno == EEXIST ?
			 "the file exists, and tapesim never overwrites one" : strerror(errno));
	return fd;
}

/* Returns 0 or an errno, and does not complain. */
int cartridge_write(int fd, const void *buf, size_t len, u64 offset)
{
	for (size_t done = 0; done < len;) {
		ssize_t put = pwrite(fd, (const u8 *)buf + done, len - done, (off_t)(offset + done));

		if (put < 0)
			return errno;
		done += put;
	}
	return 0;
}

/* Without this a crash could lose the file's name, and all written to it since. */
int sync_directory(const char *path)
{
	char copy[PATH_MAX];
	int fd, err;

	snprintf(copy, sizeof(copy), "%s", path);
	fd = open(dirname(copy), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return 0;
	err = fsync(fd) && errno != EINVAL ? errno : 0;
	close(fd);
	return err;
}

/* The label comes after all else is durable, so half a file is never a cartridge. */
static int write_directory(int fd, struct ts_image *img)
{
	size_t len = ts_copy_offset(img, 2);
	u8 *buf = xcalloc(1, len);
	int err;

	ts_image_encode(img, buf);
	err = fsync(fd) ? errno : cartridge_write(fd, buf, len, 0);
	free(buf);
	if (!err && fsync(fd))
		err = errno;
	return err;
}

/* Writes the label and the directory, and closes the file. A failure removes it. */
int cartridge_finish(int fd, const char *path, struct ts_image *img)
{
	int err = write_directory(fd, img);

	if (!err)
		err = sync_directory(path);
	if (close(fd) && !err)
		err = errno;
	if (!err)
		return 0;
	complain("%s: %s", path, strerror(err));
	unlink(path);
	return -1;
}

/* Makes a blank cartridge with a new identity. Returns an exit status. */
int cartridge_make(const char *path, struct ts_blank *blank)
{
	static struct ts_image img;
	int fd;

	if (getentropy(blank->id, sizeof(blank->id))) {
		complain("cannot choose an identity: %s", strerror(errno));
		return STATUS_FAILED;
	}
	memset(&img, 0, sizeof(img));
	if (ts_image_blank(&img, blank)) {
		complain("%s", img.why);
		return STATUS_USAGE;
	}
	fd = cartridge_create(path, 0666);
	return fd < 0 || cartridge_finish(fd, path, &img) ? STATUS_FAILED : 0;
}
