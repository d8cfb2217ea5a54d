/* SPDX-License-Identifier: GPL-2.0 */
/* Where get writes: a file, a device, or a descriptor. What gives -1 has complained. */
#ifndef ALPSTORE_STREAM_OUT_H
#define ALPSTORE_STREAM_OUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * struct stream_out - the output
 * @name: what messages call it
 * @fd: its descriptor
 * @inherited: @fd was open before, and is written as it stands
 * @final: a regular file's path
 * @temporary: where that is written until it has been checked; NULL for any other output
 * @exists: a file has the final name
 * @length: the bytes so far
 */
struct stream_out {
	const char *name;
	int fd;
	bool inherited;
	char *final;
	char *temporary;
	bool exists;
	uint64_t length;
};

/* A null path is standard output. stream_out_close() must follow, whatever this gives. */
int stream_out_open(struct stream_out *out, const char *path);

/* Offsets only grow. A gap is a hole in a regular file, and zeros elsewhere. */
int stream_out_write(struct stream_out *out, const void *data, size_t length, uint64_t offset);

/* Gives a regular file its name. With backup, one that has it moves to NAME.old. */
int stream_out_keep(struct stream_out *out, bool backup);

/* Gives a regular file the name NAME.partial, and says so. */
int stream_out_keep_aside(struct stream_out *out);

/* Removes a regular file that was not kept. */
void stream_out_close(struct stream_out *out);

#endif
