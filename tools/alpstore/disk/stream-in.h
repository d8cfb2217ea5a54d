/* SPDX-License-Identifier: GPL-2.0 */
/* What put reads: a file, standard input, or a command's output. What gives -1 has complained. */
#ifndef ALPSTORE_STREAM_IN_H
#define ALPSTORE_STREAM_IN_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/types.h>

/**
 * struct stream_in - the input
 * @name: what messages call it
 * @named: the user named it as a file
 * @command: the command that writes it, or NULL
 * @child: that command while it runs, or 0
 * @fd: its descriptor
 * @stat: as it was at the start
 * @start: the offset of its first byte, or -1 if it cannot be read twice
 * @size: its bytes, or SIZE_UNKNOWN
 * @touched: it has been read from
 */
struct stream_in {
	const char *name;
	bool named;
	char * const *command;
	pid_t child;
	int fd;
	struct stat stat;
	off_t start;
	uint64_t size;
	bool touched;
};

/* A null path is standard input. */
int stream_in_open(struct stream_in *in, const char *path);

/* The command runs only from stream_in_start(). */
void stream_in_command(struct stream_in *in, char * const *command);

/* Goes to the first byte, also for a second time if the input allows. */
int stream_in_start(struct stream_in *in);
ssize_t stream_in_read(struct stream_in *in, void *buffer, size_t size);

/* After its end: fails if the file has changed, or the command did not exit with 0. */
int stream_in_check(struct stream_in *in);

/* Also ends a command that still runs. */
void stream_in_close(struct stream_in *in);

#endif
