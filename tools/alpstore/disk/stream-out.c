// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/util.h"
#include "common/number.h"
#include "io.h"
#include "stream-out.h"

static int fail_to_write(const struct stream_out *out)
{
	return fail("cannot write %s: %s", out->name, strerror(errno));
}

static int open_temporary(struct stream_out *out, const struct stat *old)
{
	char *directory, *temporary;

	out->exists = old;
	out->final = old ? realpath(out->name, NULL) : xstrdup(out->name);
	if (!out->final || (old && access(out->name, W_OK)))
		return fail_to_write(out);
	directory = xstrdup(out->final);
	temporary = xasprintf("%s/.alpstore-" ID_FORMAT, dirname(directory), random_id());
	free(directory);

	out->fd = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, old ? 0600 : 0666);
	if (out->fd < 0) {
		free(temporary);
		return fail_to_write(out);
	}
	out->temporary = temporary;
	/* A file that cannot keep its owner stays private. */
	if (old && !fchown(out->fd, old->st_uid, old->st_gid))
		fchmod(out->fd, old->st_mode & 0777);
	return 0;
}

/* Opening such a path anew would lose the descriptor's offset, and its O_APPEND. */
static int descriptor_named(const char *path)
{
	static const char * const directories[] = { "/dev/fd/", "/proc/self/fd/" };
	uint64_t fd;

	if (!strcmp(path, "/dev/stdout"))
		return STDOUT_FILENO;
	if (!strcmp(path, "/dev/stderr"))
		return STDERR_FILENO;
	for (size_t i = 0; i < ARRAY_SIZE(directories); i++) {
		size_t length = strlen(directories[i]);

		if (!strncmp(path, directories[i], length) &&
		    !parse_number(path + length, INT_MAX, &fd))
			return (int)fd;
	}
	return -1;
}

int stream_out_open(struct stream_out *out, const char *path)
{
	struct stat old;

	*out = (struct stream_out){
		.name = path ? path : "standard output",
		.fd = path ? descriptor_named(path) : STDOUT_FILENO,
	};
	out->inherited = out->fd >= 0;
	if (!path || out->inherited)
		return fcntl(out->fd, F_GETFD) < 0 ? fail_to_write(out) : 0;
	if (!*path)
		return fail("the name of the file to write is empty");
	if (stat(path, &old))
		return open_temporary(out, NULL);
	if (S_ISREG(old.st_mode))
		return open_temporary(out, &old);
	out->fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
	return out->fd < 0 ? fail_to_write(out) : 0;
}

static int skip_to(struct stream_out *out, uint64_t offset)
{
	static char zeros[64 << 10];

	if (out->temporary) {
		if (ftruncate(out->fd, (off_t)offset) || lseek(out->fd, 0, SEEK_END) < 0)
			return -1;
		return 0;
	}
	for (uint64_t at = out->length; at < offset; at += sizeof(zeros))
		if (write_all(out->fd, zeros, min_u64(offset - at, sizeof(zeros))))
			return -1;
	return 0;
}

int stream_out_write(struct stream_out *out, const void *data, size_t length, uint64_t offset)
{
	if ((offset > out->length && skip_to(out, offset)) || write_all(out->fd, data, length))
		return fail_to_write(out);
	out->length = offset + length;
	return 0;
}

static int flush(struct stream_out *out)
{
	int fd = out->fd;

	if (out->inherited)
		return 0;
	if (out->temporary && fsync(fd))
		return fail_to_write(out);
	out->fd = -1;
	return close(fd) ? fail_to_write(out) : 0;
}

/* Renames a file to FINAL.SUFFIX, or if that is taken to FINAL.SUFFIX.2 and so on. */
static int move_aside(const struct stream_out *out, const char *from, const char *suffix,
		      const char *what)
{
	char *to = xasprintf("%s.%s", out->final, suffix);
	int result = rename_anew(AT_FDCWD, from, to);

	for (unsigned int n = 2; result && errno == EEXIST; n++) {
		free(to);
		to = xasprintf("%s.%s.%u", out->final, suffix, n);
		result = rename_anew(AT_FDCWD, from, to);
	}
	if (result)
		complain("cannot write %s: %s", to, strerror(errno));
	else
		remark("%s is in %s", what, to);
	free(to);
	return result;
}

int stream_out_keep(struct stream_out *out, bool backup)
{
	if (flush(out))
		return -1;
	if (!out->temporary)
		return 0;
	if (backup && out->exists && move_aside(out, out->final, "old", "what the file held"))
		return -1;
	return rename(out->temporary, out->final) ? fail_to_write(out) : 0;
}

int stream_out_keep_aside(struct stream_out *out)
{
	if (flush(out))
		return -1;
	return move_aside(out, out->temporary, "partial", "what could be read");
}

void stream_out_close(struct stream_out *out)
{
	if (out->fd >= 0 && !out->inherited)
		close(out->fd);
	if (out->temporary)
		unlink(out->temporary);
	free(out->temporary);
	free(out->final);
}
