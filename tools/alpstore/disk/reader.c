// SPDX-License-Identifier: GPL-2.0
#include <archive.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/store/model.h"
#include "alpstore/util.h"
#include "io.h"
#include "reader.h"

/* Their text takes at most three quarters of META_MAX. */
#define EXTENTS_MAX	2000

void disk_reader_init(struct disk_reader *reader)
{
	*reader = (struct disk_reader){ .archive = xcheck(archive_read_disk_new()), .fd = -1 };
	archive_read_disk_set_standard_lookup(reader->archive);
	archive_read_disk_set_symlink_physical(reader->archive);
	/* libarchive's list of extents has no limit on its length. */
	archive_read_disk_set_behavior(reader->archive,
				       ARCHIVE_READDISK_NO_FFLAGS | ARCHIVE_READDISK_NO_SPARSE);
}

static void close_file(struct disk_reader *reader)
{
	if (reader->fd >= 0)
		close(reader->fd);
	attributes_free(&reader->attributes);
	free(reader->path);
	free(reader->meta);
	*reader = (struct disk_reader){ .archive = reader->archive, .fd = -1 };
}

void disk_reader_free(struct disk_reader *reader)
{
	close_file(reader);
	archive_read_free(reader->archive);
}

/* From now on, holes shorter than this are stored as zeros. */
static void fill_holes(struct attributes *attributes, uint64_t shortest)
{
	struct extent *last = attributes->extents;

	for (size_t i = 1; i < attributes->extent_count; i++) {
		struct extent next = attributes->extents[i];

		if (next.offset - (last->offset + last->length) < shortest)
			last->length = next.offset + next.length - last->offset;
		else
			*++last = next;
	}
	attributes->extent_count = last + 1 - attributes->extents;
}

/* Gives false if the file system does not tell. */
static bool find_extents(struct disk_reader *reader)
{
	struct attributes *attributes = &reader->attributes;
	off_t size = reader->stat.st_size, end = 0;
	uint64_t shortest_hole = 4096;

	while (end < size) {
		off_t start = lseek(reader->fd, end, SEEK_DATA);

		if (start < 0 || start >= size)
			return start >= 0 || errno == ENXIO;
		end = lseek(reader->fd, start, SEEK_HOLE);
		if (end <= start)
			return false;
		attributes_add_extent(attributes, start, min_u64(end, size) - start);
		for (; attributes->extent_count > EXTENTS_MAX; shortest_hole *= 2)
			fill_holes(attributes, shortest_hole);
	}
	return true;
}

static void find_holes(struct disk_reader *reader)
{
	off_t hole = lseek(reader->fd, 0, SEEK_HOLE);

	if (hole < 0 || hole >= reader->stat.st_size)
		return;
	reader->attributes.sparse = find_extents(reader);
	if (!reader->attributes.sparse)
		reader->attributes.extent_count = 0;
}

static int open_regular(struct disk_reader *reader)
{
	reader->fd = open_unnoticed(reader->path, O_NONBLOCK | O_NOCTTY);
	if (reader->fd < 0 || fstat(reader->fd, &reader->stat))
		return fail("cannot read %s: %s", reader->path, strerror(errno));
	if (!S_ISREG(reader->stat.st_mode))
		return fail("%s changed while it was opened", reader->path);
	find_holes(reader);
	return 0;
}

static int read_attributes(struct disk_reader *reader)
{
	struct archive_entry *entry = reader->attributes.entry;
	struct stat stat = reader->stat;
	int result;

	/* libarchive cuts a link's target to this size, which some file systems understate. */
	if (S_ISLNK(stat.st_mode))
		stat.st_size = PATH_MAX;
	archive_entry_copy_sourcepath(entry, reader->path);
	result = archive_read_disk_entry_from_file(reader->archive, entry, reader->fd, &stat);
	if (result != ARCHIVE_OK)
		complain("cannot read the attributes of %s: %s", reader->path,
			 strerror(archive_errno(reader->archive)));
	if (result < ARCHIVE_WARN || S_ISSOCK(reader->stat.st_mode))
		return fail("%s is left out", reader->path);
	reader->incomplete = result != ARCHIVE_OK;

	reader->meta = attributes_encode(&reader->attributes);
	if (strlen(reader->meta) < META_MAX)
		return 0;
	complain("%s is stored without its extended attributes and ACLs, which are too large",
		 reader->path);
	reader->incomplete = true;
	archive_entry_xattr_clear(entry);
	archive_entry_acl_clear(entry);
	free(reader->meta);
	reader->meta = attributes_encode(&reader->attributes);
	return 0;
}

int disk_open(struct disk_reader *reader, const char *path)
{
	close_file(reader);
	reader->path = xstrdup(path);
	attributes_init(&reader->attributes);
	if (lstat(path, &reader->stat))
		return fail("cannot read %s: %s", path, strerror(errno));
	if (S_ISREG(reader->stat.st_mode) && open_regular(reader))
		return -1;
	return read_attributes(reader);
}

static int report_change(const struct disk_reader *reader)
{
	return fail("%s changed while it was read, and is not stored", reader->path);
}

static int check_unchanged(const struct disk_reader *reader, uint64_t end)
{
	struct stat after;

	if (fstat(reader->fd, &after))
		return fail("cannot read %s: %s", reader->path, strerror(errno));
	if (end != (uint64_t)reader->stat.st_size || file_changed(&reader->stat, &after))
		return report_change(reader);
	return 0;
}

ssize_t disk_read(struct disk_reader *reader, void *buffer, size_t size)
{
	struct extent next = cursor_peek(&reader->cursor, &reader->attributes, size);
	ssize_t got = 0;

	if (reader->fd < 0)
		return 0;
	if (next.length)
		got = TEMP_FAILURE_RETRY(pread(reader->fd, buffer, next.length, next.offset));
	if (got < 0)
		return fail("cannot read %s: %s", reader->path, strerror(errno));
	if (!got)
		return check_unchanged(reader, next.offset);
	/* A file that grows as fast as it is read would fill the tape. */
	if (next.offset + got > (uint64_t)reader->stat.st_size)
		return report_change(reader);
	reader->cursor.done += got;
	return got;
}
