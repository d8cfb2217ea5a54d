// SPDX-License-Identifier: GPL-2.0
/* Making and reading cartridge files, without the module. */
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tool.h"

static int cartridge_read(struct ts_image *img, void *buf, size_t len, u64 offset)
{
	const struct cartridge *cart = (const struct cartridge *)img;
	ssize_t got = pread(cart->fd, buf, len, (off_t)offset);

	if (got < 0)
		return -errno;
	return (size_t)got == len ? 0 : -EIO;
}

int cartridge_parse(struct cartridge *cart)
{
	struct stat st;

	if (fstat(cart->fd, &st) || !S_ISREG(st.st_mode))
		return ts_refuse(cart->img.why, -EMEDIUMTYPE, "a cartridge must be a regular file");
	cart->img.read = cartridge_read;
	return ts_image_parse(&cart->img, st.st_size);
}

static int write_all(int fd, const u8 *buf, size_t len)
{
	while (len) {
		ssize_t done = write(fd, buf, len);

		if (done < 0)
			return -1;
		buf += done;
		len -= done;
	}
	return 0;
}

/* Without this a crash could lose the file's name, and all written to it since. */
static int sync_directory(const char *path)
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

static int create_file(const char *path, const u8 *buf, size_t len)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666), err;

	if (fd < 0) {
		complain("%s: %s", path, errno == EEXIST ?
			 "the file exists, and mkcart never overwrites one" : strerror(errno));
		return STATUS_FAILED;
	}
	err = write_all(fd, buf, len) || fsync(fd) ? errno : sync_directory(path);
	if (close(fd) && !err)
		err = errno;
	if (!err)
		return 0;
	complain("%s: %s", path, strerror(err));
	unlink(path);
	return STATUS_FAILED;
}

static int choose_media(const struct options *opt, struct ts_blank *blank)
{
	const char *model = opt->model ? opt->model : "t10000c";
	const struct ts_media *own = ts_media_get(ts_media_find(model));

	if (!own || !own->model || strcmp(model, own->model) != 0) {
		complain("the models are t10000b, t10000c, t10000d and ultrium960");
		return -1;
	}
	blank->media = ts_media_find(opt->media ? opt->media : model);
	if (opt->model && ts_media_get(blank->media)->alps != own->alps) {
		complain("a %s drive cannot read a %s cartridge", model, opt->media);
		return -1;
	}
	return 0;
}

int cmd_mkcart(const struct options *opt, char *const *args)
{
	static struct ts_image img;
	struct ts_blank blank = opt->blank;
	size_t len;
	int status;
	u8 *buf;

	if (choose_media(opt, &blank))
		return STATUS_USAGE;
	if (getentropy(blank.id, sizeof(blank.id))) {
		complain("cannot choose an identity: %s", strerror(errno));
		return STATUS_FAILED;
	}
	if (ts_image_blank(&img, &blank)) {
		complain("%s", img.why);
		return STATUS_USAGE;
	}
	len = ts_copy_offset(&img, 2);
	buf = calloc(1, len);
	if (!buf) {
		complain("out of memory");
		return STATUS_FAILED;
	}
	ts_image_encode(&img, buf);
	status = create_file(args[0], buf, len);
	free(buf);
	return status;
}
