/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Moves data between a descriptor and page-aligned chunks, and sums it, on a
 * thread of its own, so that the tape keeps streaming meanwhile.
 */
#ifndef ALPSTORE_PUMP_H
#define ALPSTORE_PUMP_H

#include "model.h"

/* A multiple of every block size. A shorter chunk is the last. */
#define CHUNK_SIZE	BLOCK_SIZE_MAX

enum pump_direction {
	PUMP_FROM_FD,
	PUMP_TO_FD,
};

struct chunk {
	char *data;
	size_t length;
};

struct pump;

/* name is for messages. Pumping to a descriptor of -1 only sums. */
struct pump *pump_start(enum pump_direction direction, int fd, const char *name);

/*
 * The next chunk, full from a descriptor or empty for one, which pump_pass()
 * hands back. After an I/O error or a signal it complains and gives NULL.
 */
struct chunk *pump_take(struct pump *pump);
void pump_pass(struct pump *pump);

/* After the last chunk was passed: waits for the thread, and gives the checksum. */
int pump_finish(struct pump *pump, char checksum[CHECKSUM_DIGITS + 1]);

/* At any time, and in the end */
void pump_free(struct pump *pump);

#endif
