// SPDX-License-Identifier: GPL-2.0
/*
 * libarchive creates each file and sets its attributes. It checks a path for links
 * and then uses it, which leaves a gap. So we open each directory on the way
 * ourselves, never through a link, and give libarchive only the last component.
 */
#include <archive.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "alpstore/input/spelling.h"
#include "alpstore/util.h"
#include "io.h"
#include "writer.h"

#define DIRECTORY_FLAGS	(O_PATH | O_DIRECTORY | O_CLOEXEC)
#define TEMPORARY_TEXT	32
#define TEMPORARY_START	".alpstore-"
#define ACCESS_ACL	"system.posix_acl_access"
#define DEFAULT_ACL	"system.posix_acl_default"

/**
 * struct disk_writer - an extraction
 * @flags: enum writer_flag
 * @home: the directory that was current before
 * @umask: the process's, from before
 * @top: the directory to write below
 * @archive: libarchive's writer
 * @parent: the current directory, from @top; or NULL if it is unknown
 * @name: the file being written, from @top
 * @base: its last component
 * @temporary: its name until it is complete
 * @attributes: its attributes
 * @replacing: a file of its name exists
 * @last: the file that was last ended whole, from @top
 */
struct disk_writer {
	unsigned int flags;
	int home;
	mode_t umask;
	int top;
	struct archive *archive;
	char *parent;
	char *name;
	const char *base;
	char temporary[TEMPORARY_TEXT];
	const struct attributes *attributes;
	bool replacing;
	char *last;
};

static struct archive *new_archive(const struct disk_writer *writer)
{
	struct archive *archive = xcheck(archive_write_disk_new());

	if (!(writer->flags & WRITER_NUMERIC_OWNER))
		archive_write_disk_set_standard_lookup(archive);
	return archive;
}

/* Like the owner, the other extended attributes are only root's to set. */
static void keep_user_xattrs(struct archive_entry *entry)
{
	struct archive_entry *all = xcheck(archive_entry_clone(entry));
	const void *value;
	const char *name;
	size_t size;

	archive_entry_xattr_clear(entry);
	archive_entry_xattr_reset(all);
	while (archive_entry_xattr_next(all, &name, &value, &size) == ARCHIVE_OK)
		if (!strncmp(name, "user.", strlen("user.")))
			archive_entry_xattr_add_entry(entry, name, value, size);
	archive_entry_free(all);
}

/* A stream from put has none, and is made like any new file. */
static bool has_attributes(struct archive_entry *entry)
{
	return archive_entry_mtime_is_set(entry);
}

static int start_entry(struct archive *archive, struct archive_entry *entry, const char *name)
{
	int options = ARCHIVE_EXTRACT_SECURE_SYMLINKS;

	if (has_attributes(entry))
		options |= ARCHIVE_EXTRACT_PERM | ARCHIVE_EXTRACT_TIME | ARCHIVE_EXTRACT_ACL |
			   ARCHIVE_EXTRACT_XATTR | (geteuid() ? 0 : ARCHIVE_EXTRACT_OWNER);
	else
		archive_entry_set_perm(entry, 0666);
	if (archive_entry_xattr_count(entry) && geteuid())
		keep_user_xattrs(entry);
	archive_write_disk_set_options(archive, options);
	archive_entry_copy_pathname(entry, name);
	return archive_write_header(archive, entry);
}

static int fail_with_errno(const struct disk_writer *writer)
{
	return fail("cannot write %s: %s", writer->name, strerror(errno));
}

/* libarchive's own words name the temporary file, and mostly add nothing to errno. */
static int fail_with_archive(const struct disk_writer *writer)
{
	const char *why = archive_error_string(writer->archive);
	int error = archive_errno(writer->archive);

	if (error > 0)
		why = strerror(error);
	return fail("cannot write %s: %s", writer->name, why ? why : "failed");
}

static int incomplete(const struct disk_writer *writer, const char *why, int error)
{
	const char *temporary = strstr(why, " for " TEMPORARY_START);

	complain("%s is written, but without all its attributes: %.*s%s%s", writer->name,
		 (int)(temporary ? (size_t)(temporary - why) : strlen(why)), why,
		 error > 0 ? ": " : "", error > 0 ? strerror(error) : "");
	return DISK_INCOMPLETE;
}

static int incomplete_by_archive(const struct disk_writer *writer, struct archive *archive)
{
	const char *why = archive_error_string(archive);

	return incomplete(writer, why ? why : "failed", archive_errno(archive));
}

static bool lacks_acl(const char *path, struct archive_entry *entry, int type, const char *xattr)
{
	return archive_entry_acl_types(entry) & type && lgetxattr(path, xattr, NULL, 0) < 0;
}

/*
 * libarchive is silent where a file system has no ACLs. It also trusts the mode
 * that it made a file with, which the directory's default ACL may have narrowed.
 */
static int settle_permissions(const struct disk_writer *writer, const char *path,
			      const struct attributes *attributes)
{
	struct archive_entry *entry = attributes->entry;
	mode_t mode = archive_entry_mode(entry);
	struct stat made;

	if (!has_attributes(entry) || S_ISLNK(mode))
		return 0;
	if (lacks_acl(path, entry, ARCHIVE_ENTRY_ACL_TYPE_ACCESS, ACCESS_ACL) ||
	    lacks_acl(path, entry, ARCHIVE_ENTRY_ACL_TYPE_DEFAULT, DEFAULT_ACL))
		return incomplete(writer, "cannot set its ACL", errno);
	if (archive_entry_acl_types(entry) & ARCHIVE_ENTRY_ACL_TYPE_ACCESS)
		return 0;
	if (lstat(path, &made) ||
	    ((made.st_mode ^ mode) & ACCESSPERMS &&
	     fchmodat(AT_FDCWD, path, (made.st_mode & ALLPERMS & ~ACCESSPERMS) |
		      (mode & ACCESSPERMS), AT_SYMLINK_NOFOLLOW)))
		return incomplete(writer, "cannot set its mode", errno);
	return attributes->acl_lost ? incomplete(writer, "its stored ACL is not readable", 0) : 0;
}

/* As "mkdir -p", and then opens it. Sets errno. */
static int make_top(const char *directory)
{
	char *path = xasprintf("%s/", directory);
	int error = 0, top;

	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		if (mkdir(path, 0777) && errno != EEXIST && !error)
			error = errno;
		*slash = '/';
	}
	free(path);
	top = open(directory, DIRECTORY_FLAGS);
	if (top < 0 && error)
		errno = error;
	return top;
}

struct disk_writer *disk_writer_open(const char *directory, unsigned int flags)
{
	int top = open(directory, DIRECTORY_FLAGS);
	struct disk_writer *writer;
	mode_t mask = umask(0);

	/* No umask may shut us out of the directories that we make. */
	umask(mask & ~0700);
	if (top < 0 && errno == ENOENT)
		top = make_top(directory);
	if (top < 0) {
		complain("cannot extract into %s: %s", directory, strerror(errno));
		umask(mask);
		return NULL;
	}
	writer = xcalloc(1, sizeof(*writer));
	writer->flags = flags;
	writer->umask = mask;
	writer->top = top;
	writer->home = open(".", DIRECTORY_FLAGS);
	writer->archive = new_archive(writer);
	return writer;
}

/* Opens the directory that holds name, and makes those that are missing. Sets errno. */
static int open_parent(const struct disk_writer *writer, const char *name)
{
	char *components = xstrdup(name), *rest = components;
	int fd = fcntl(writer->top, F_DUPFD_CLOEXEC, 0);

	while (fd >= 0 && strchr(rest, '/')) {
		const char *component = strsep(&rest, "/");
		int next = openat(fd, component, DIRECTORY_FLAGS | O_NOFOLLOW);

		if (next < 0 && errno == ENOENT &&
		    (!mkdirat(fd, component, 0777) || errno == EEXIST))
			next = openat(fd, component, DIRECTORY_FLAGS | O_NOFOLLOW);
		close(fd);
		fd = next;
	}
	free(components);
	return fd;
}

static const char *last_component(const char *name)
{
	const char *slash = strrchr(name, '/');

	return slash ? slash + 1 : name;
}

/* Makes the file's directory the current one, and sets name, base and temporary. */
static int go_to(struct disk_writer *writer, const char *name)
{
	size_t length;
	int fd, result;

	free(writer->name);
	writer->name = name_of_path(name);
	if (name_climbs(name) || !*writer->name)
		return fail("'%s' names no file below the directory: read it with 'alpstore get'",
			    name);
	writer->base = last_component(writer->name);
	snprintf(writer->temporary, sizeof(writer->temporary), TEMPORARY_START ID_FORMAT,
		 random_id());

	length = writer->base - writer->name;
	if (writer->parent && strlen(writer->parent) == length &&
	    !strncmp(writer->parent, writer->name, length))
		return 0;
	fd = open_parent(writer, writer->name);
	if (fd < 0 && errno == ENOTDIR)
		return fail("cannot write %s: a file or a symbolic link is in its path; %s", name,
			    "extract it by itself, elsewhere with -C");
	if (fd < 0)
		return fail_with_errno(writer);
	result = fchdir(fd) ? fail_with_errno(writer) : 0;
	close(fd);
	free(writer->parent);
	writer->parent = result ? NULL : xcheck(strndup(writer->name, length));
	return result;
}

static int refuse_existing(const struct disk_writer *writer)
{
	return fail("%s exists, and is left as it is: extract elsewhere with -C, %s", writer->name,
		    "or give --overwrite to replace it");
}

int disk_make_directory(struct disk_writer *writer, const char *name)
{
	bool overwrite = writer->flags & WRITER_OVERWRITE, exists;
	struct stat old;

	if (go_to(writer, name))
		return -1;
	exists = !lstat(writer->base, &old);
	if (exists && !overwrite)
		return S_ISDIR(old.st_mode) ? DISK_LEFT : refuse_existing(writer);
	if (exists && !S_ISDIR(old.st_mode)) {
		if (unlink(writer->base))
			return fail_with_errno(writer);
		exists = false;
	}
	/* Until the end it is ours to write in, and nobody else's to read. */
	if (!exists && mkdir(writer->base, 0700))
		return fail_with_errno(writer);
	if (exists && old.st_uid == geteuid() && (old.st_mode & 0700) != 0700 &&
	    fchmodat(AT_FDCWD, writer->base, (old.st_mode & 07777) | 0700, AT_SYMLINK_NOFOLLOW))
		return fail_with_errno(writer);
	return 0;
}

static int make_way(struct disk_writer *writer, const char *name)
{
	struct stat old;

	if (go_to(writer, name))
		return -1;
	writer->replacing = !lstat(writer->base, &old);
	if (!writer->replacing)
		return errno == ENOENT ? 0 : fail_with_errno(writer);
	if (S_ISDIR(old.st_mode))
		return fail("cannot write %s: a directory has its name; %s", name,
			    "extract it by itself, elsewhere with -C");
	return writer->flags & WRITER_OVERWRITE ? 0 : refuse_existing(writer);
}

/* The old file may go only when the new one would survive a power cut. */
static int sync_temporary(const struct disk_writer *writer)
{
	struct stat new;
	int fd, result;

	if (lstat(writer->temporary, &new) || !S_ISREG(new.st_mode))
		return 0;
	fd = open(writer->temporary, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
	if (fd < 0) {
		sync();
		return 0;
	}
	result = fsync(fd);
	close(fd);
	return result;
}

static int take_name(struct disk_writer *writer)
{
	if (!writer->replacing)
		return rename_anew(AT_FDCWD, writer->temporary, writer->base);
	if (sync_temporary(writer))
		return -1;
	return rename(writer->temporary, writer->base);
}

static int take_other_name(struct disk_writer *writer)
{
	char *other = xasprintf("%s.partial", writer->base);
	int result = rename_anew(AT_FDCWD, writer->temporary, other);

	if (!result)
		remark("%s is left as it is; what could be read is in %s.partial", writer->name,
		       writer->name);
	free(other);
	return result;
}

int disk_link(struct disk_writer *writer, const char *name)
{
	int from, result = 0;

	if (make_way(writer, name))
		return -1;
	from = open_parent(writer, writer->last);
	if (from < 0)
		return fail_with_errno(writer);
	if (linkat(from, last_component(writer->last), AT_FDCWD, writer->temporary, 0) ||
	    take_name(writer))
		result = fail("cannot link %s to %s: %s; extract it by itself", name, writer->last,
			      strerror(errno));
	unlink(writer->temporary);
	close(from);
	return result;
}

int disk_begin(struct disk_writer *writer, const char *name, struct attributes *attributes)
{
	if (make_way(writer, name))
		return -1;
	writer->attributes = attributes;
	if (start_entry(writer->archive, attributes->entry, writer->temporary) != ARCHIVE_OK) {
		fail_with_archive(writer);
		disk_end(writer, END_DISCARD);
		return -1;
	}
	/* An ACL from its directory would admit those whom the stored file did not. */
	if (has_attributes(attributes->entry))
		lremovexattr(writer->temporary, ACCESS_ACL);
	return 0;
}

int disk_write(struct disk_writer *writer, const void *data, size_t length, uint64_t offset)
{
	if (archive_write_data_block(writer->archive, data, length, (int64_t)offset) < 0)
		return fail_with_archive(writer);
	return 0;
}

static void discard(struct disk_writer *writer)
{
	unlink(writer->temporary);
	/* After some errors, libarchive's writer refuses all further work. */
	archive_write_free(writer->archive);
	writer->archive = new_archive(writer);
}

int disk_end(struct disk_writer *writer, enum ending ending)
{
	int finished = archive_write_finish_entry(writer->archive), result;
	bool aside = ending == END_DAMAGED && writer->replacing;

	if (ending == END_DISCARD || finished < ARCHIVE_WARN) {
		result = ending == END_DISCARD ? 0 : fail_with_archive(writer);
		discard(writer);
		return result;
	}
	result = settle_permissions(writer, writer->temporary, writer->attributes);
	if (finished != ARCHIVE_OK)
		result = incomplete_by_archive(writer, writer->archive);
	if (aside ? take_other_name(writer) : take_name(writer)) {
		result = fail_with_errno(writer);
		unlink(writer->temporary);
	} else if (ending == END_WHOLE) {
		free(writer->last);
		writer->last = xstrdup(writer->name);
	}
	return result;
}

/* libarchive 3.6 sets a directory's default ACL only if it also has to change its mode. */
static void provoke_mode_change(const char *path, struct archive_entry *entry)
{
	mode_t other = archive_entry_perm(entry) == 0700 ? 01700 : 0700;

	if (archive_entry_acl_types(entry) & ARCHIVE_ENTRY_ACL_TYPE_DEFAULT)
		fchmodat(AT_FDCWD, path, other, AT_SYMLINK_NOFOLLOW);
}

/* libarchive sets some attributes of a directory when its writer closes, so each gets its own. */
static int set_directory(struct disk_writer *writer, struct attributes *attributes)
{
	struct archive *archive = new_archive(writer);
	int result;

	lremovexattr(writer->base, ACCESS_ACL);
	lremovexattr(writer->base, DEFAULT_ACL);
	provoke_mode_change(writer->base, attributes->entry);
	if (start_entry(archive, attributes->entry, writer->base) != ARCHIVE_OK ||
	    archive_write_close(archive) != ARCHIVE_OK)
		result = incomplete_by_archive(writer, archive);
	else
		result = settle_permissions(writer, writer->base, attributes);
	archive_write_free(archive);
	return result;
}

int disk_finish_directory(struct disk_writer *writer, const char *name, const char *meta)
{
	struct attributes attributes;
	int result;

	if (go_to(writer, name))
		return -1;
	if (attributes_decode(&attributes, meta, 0))
		result = set_directory(writer, &attributes);
	else
		result = fail("the attributes of %s are damaged", name);
	attributes_free(&attributes);
	return result;
}

static int sync_all(const struct disk_writer *writer)
{
	int fd = openat(writer->top, ".", O_RDONLY | O_CLOEXEC), result = 0;

	if (fd < 0) {
		sync();
		return 0;
	}
	if (syncfs(fd))
		result = fail("cannot write the files to the disk: %s", strerror(errno));
	close(fd);
	return result;
}

int disk_writer_close(struct disk_writer *writer)
{
	int result = 0;

	archive_write_free(writer->archive);
	if (writer->name && sync_all(writer))
		result = -1;
	if (writer->home >= 0) {
		if (fchdir(writer->home))
			result = fail("cannot return to the first directory: %s", strerror(errno));
		close(writer->home);
	}
	close(writer->top);
	umask(writer->umask);
	free(writer->parent);
	free(writer->name);
	free(writer->last);
	free(writer);
	return result;
}
