/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Writing files below one directory, and never outside it. A file gets its name
 * only when it is complete. What gives -1 or NULL has complained.
 */
#ifndef ALPSTORE_DISK_WRITER_H
#define ALPSTORE_DISK_WRITER_H

#include "attributes.h"

enum writer_flag {
	WRITER_OVERWRITE	= 1 << 0,
	WRITER_NUMERIC_OWNER	= 1 << 1,
};

enum ending {
	END_DISCARD,
	END_WHOLE,
	END_DAMAGED,	/* kept, but as NAME.partial if the name is taken */
};

struct disk_writer;

/* It changes the current directory, until it is closed. */
struct disk_writer *disk_writer_open(const char *directory, unsigned int flags);

/* Gives the directories their attributes, and waits until all is on the disk. */
int disk_writer_close(struct disk_writer *writer);

/* Each directory must come before those in it. */
int disk_make_directory(struct disk_writer *writer, const char *name, const char *meta);

/* Makes another name for the file that was last ended whole. */
int disk_link(struct disk_writer *writer, const char *name);

/* Starts any file but a directory. If it gives 0, disk_end() must follow. */
int disk_begin(struct disk_writer *writer, const char *name, struct attributes *attributes);
int disk_write(struct disk_writer *writer, const void *data, size_t length, uint64_t offset);
int disk_end(struct disk_writer *writer, enum ending ending);

#endif
