// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/store/index.h"
#include "alpstore/store/record.h"
#include "alpstore/store/text.h"
#include "alpstore/util.h"

/* The columns of a line, between tabs. A reader ignores any that follow. */
enum column {
	COLUMN_NAME,
	COLUMN_DELETED,
	COLUMN_SIZE,
	COLUMN_CHECKSUM,
	COLUMN_PARTS,
	COLUMN_ID,
	COLUMN_DATA,
	COLUMN_FORMAT,
	COLUMN_GENERATION,
	COLUMN_CREATED,
	COLUMN_EXPIRES,
	COLUMN_FREED,
	COLUMN_VERIFIED,
	COLUMN_FLAGS,
	COLUMN_META,
	COLUMNS,
};

/* The room for any column that is a number */
#define NUMBER_TEXT	24

static const char *temporary_directory(void)
{
	const char *directory = getenv("TMPDIR");

	if (directory && *directory)
		return directory;
	return access("/var/tmp", W_OK | X_OK) ? "/tmp" : "/var/tmp";
}

int spool_open(const char *directory)
{
	char *path;
	int fd;

	if (!directory)
		directory = temporary_directory();
	path = xasprintf("%s/alpstore-XXXXXX", directory);
	fd = mkostemp(path, O_CLOEXEC);
	if (fd < 0)
		complain("cannot make a temporary file in %s: %s", directory, strerror(errno));
	else
		unlink(path);
	free(path);
	return fd;
}

static int spool_failed(void)
{
	return fail("cannot keep the index in %s: %s; set TMPDIR to a directory with room",
		    temporary_directory(), strerror(errno));
}

int index_start(struct index *index)
{
	int fd;

	index_free(index);
	fd = spool_open(NULL);
	if (fd < 0)
		return -1;
	index->spool = xcheck(fdopen(fd, "w+"));
	index->sum = xcheck(XXH64_createState());
	XXH64_reset(index->sum, 0);
	return 0;
}

void index_free(struct index *index)
{
	if (index->spool)
		fclose(index->spool);
	XXH64_freeState(index->sum);
	free(index->line);
	memset(index, 0, sizeof(*index));
}

int index_add_bytes(struct index *index, const void *bytes, size_t length)
{
	XXH64_update(index->sum, bytes, length);
	index->size += length;
	return fwrite(bytes, 1, length, index->spool) == length ? 0 : spool_failed();
}

static char *put_flags(char *out, const struct file *file)
{
	if (file->hot)
		*out++ = 'h';
	if (file->held)
		*out++ = 'k';
	if (file->lost)
		*out++ = 'l';
	if (file->failed)
		*out++ = 'f';
	return out;
}

static char *tab(char *out)
{
	*out = '\t';
	return out + 1;
}

int index_add_file(struct index *index, const struct file *file)
{
	size_t room = 3 * (strlen(file->name) + strlen(file->meta)) + strlen(file->parts) +
		      (size_t)COLUMNS * NUMBER_TEXT;
	char *out;

	if (room > index->room) {
		index->line = xreallocarray(index->line, room, 1);
		index->room = room;
	}
	out = tab(put_escaped(index->line, file->name));
	out = tab(put_number(out, file->deleted));
	out = tab(put_number(out, file->size));
	out = tab(put_id(out, file->checksum));
	out = tab(stpcpy(out, file->parts));
	out = tab(put_id(out, file->id));
	out = tab(file->data == file->id ? out : put_id(out, file->data));
	out = tab(put_number(out, file->format));
	out = tab(put_number(out, file->generation));
	out = tab(put_number(out, file->created));
	out = tab(put_expiry(out, file->expires));
	out = tab(put_number(out, file->freed));
	out = tab(put_number(out, file->verified));
	out = tab(put_flags(out, file));
	out = put_escaped(out, file->meta);
	*out++ = '\n';
	return index_add_bytes(index, index->line, out - index->line);
}

int index_rewind(struct index *index)
{
	return fflush(index->spool) || fseeko(index->spool, 0, SEEK_SET) ? spool_failed() : 0;
}

int index_read(struct index *index, void *bytes, size_t length)
{
	return fread(bytes, 1, length, index->spool) == length ? 0 : spool_failed();
}

static bool decode_line(char *line, struct file *file)
{
	char *column[COLUMNS];

	for (size_t i = 0; i < COLUMNS; i++) {
		column[i] = strsep(&line, "\t\n");
		if (!line)
			return false;
	}
	*file = (struct file){
		.name = column[COLUMN_NAME],
		.meta = column[COLUMN_META],
		.parts = column[COLUMN_PARTS],
		.hot = strchr(column[COLUMN_FLAGS], 'h'),
		.held = strchr(column[COLUMN_FLAGS], 'k'),
		.lost = strchr(column[COLUMN_FLAGS], 'l'),
		.failed = strchr(column[COLUMN_FLAGS], 'f'),
	};
	return !unescape(column[COLUMN_NAME], FILE_NAME_MAX) &&
	       !unescape(column[COLUMN_META], META_MAX) &&
	       !get_number(column[COLUMN_DELETED], TIME_MAX, &file->deleted) &&
	       !get_number(column[COLUMN_SIZE], INT64_MAX, &file->size) &&
	       !get_id(column[COLUMN_CHECKSUM], &file->checksum) &&
	       !get_id(column[COLUMN_ID], &file->id) &&
	       !get_id(column[*column[COLUMN_DATA] ? COLUMN_DATA : COLUMN_ID], &file->data) &&
	       !get_number(column[COLUMN_FORMAT], FORMAT_CURRENT, &file->format) &&
	       !get_number(column[COLUMN_GENERATION], INT64_MAX, &file->generation) &&
	       !get_number(column[COLUMN_CREATED], TIME_MAX, &file->created) &&
	       !get_expiry(column[COLUMN_EXPIRES], &file->expires) &&
	       !get_number(column[COLUMN_FREED], INT64_MAX, &file->freed) &&
	       !get_number(column[COLUMN_VERIFIED], TIME_MAX, &file->verified);
}

int index_next_file(struct index *index, const struct geometry *geometry, struct file *file)
{
	if (getline(&index->line, &index->room, index->spool) < 0)
		return ferror(index->spool) ? spool_failed() : 0;
	if (!decode_line(index->line, file) || !file_is_sound(file, geometry))
		return fail("the tape's index has a line that this alpstore cannot read: %s",
			    "upgrade it");
	return 1;
}

uint64_t index_checksum(const struct index *index)
{
	return XXH64_digest(index->sum);
}

uint64_t live_check_of(uint64_t format, uint64_t id, const char *parts)
{
	return XXH64(parts, format == FORMAT_FIRST ? 0 : strlen(parts), id);
}
