/* SPDX-License-Identifier: GPL-2.0 */
/* Reading files of any type from the disk, one at a time. What gives -1 has complained. */
#ifndef ALPSTORE_DISK_READER_H
#define ALPSTORE_DISK_READER_H

#include <sys/stat.h>

#include "attributes.h"

/**
 * struct disk_reader - the file being read
 * @archive: libarchive's reader, which remembers the names of users and groups
 * @path: the file
 * @fd: its descriptor, or -1 if it has no data
 * @stat: the file as it was opened
 * @attributes: its attributes
 * @meta: the same as text
 * @incomplete: some attributes could not be read or kept, which was complained of
 * @cursor: how far it has been read
 */
struct disk_reader {
	struct archive *archive;
	char *path;
	int fd;
	struct stat stat;
	struct attributes attributes;
	char *meta;
	bool incomplete;
	struct cursor cursor;
};

void disk_reader_init(struct disk_reader *reader);
void disk_reader_free(struct disk_reader *reader);

/* Closes the file before. Follows no symbolic link, and opens only a regular file. */
int disk_open(struct disk_reader *reader, const char *path);

/* Gives the bytes to store. In place of their end it gives -1 if the file has changed. */
ssize_t disk_read(struct disk_reader *reader, void *buffer, size_t size);

#endif
