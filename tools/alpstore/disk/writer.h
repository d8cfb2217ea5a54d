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

/* What some steps give, beside 0 and -1 */
enum {
	DISK_INCOMPLETE = 1,	/* it is written without some attribute, which was complained of */
	DISK_LEFT,		/* the directory was there, and keeps its attributes */
};

struct disk_writer;

/* It changes the current directory and the umask, until it is closed. */
struct disk_writer *disk_writer_open(const char *directory, unsigned int flags);

/* Waits until all is on the disk. */
int disk_writer_close(struct disk_writer *writer);

/*
 * A directory is made before all that is in it. If that gives 0, it is finished
 * after all that is in it, and then gets its attributes.
 */
int disk_make_directory(struct disk_writer *writer, const char *name);
int disk_finish_directory(struct disk_writer *writer, const char *name, const char *meta);

/* Makes another name for the file that was last ended whole. */
int disk_link(struct disk_writer *writer, const char *name);

/*
 * Starts any file but a directory. If it gives 0, disk_end() must follow before
 * the attributes are freed.
 */
int disk_begin(struct disk_writer *writer, const char *name, struct attributes *attributes);
int disk_write(struct disk_writer *writer, const void *data, size_t length, uint64_t offset);
int disk_end(struct disk_writer *writer, enum ending ending);

#endif
