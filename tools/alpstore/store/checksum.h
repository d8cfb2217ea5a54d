/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The XXH64, with seed 0, of a file's data as it passes. A long file is summed by a
 * thread, while the caller goes on to the next block. That thread does nothing else.
 */
#ifndef ALPSTORE_CHECKSUM_H
#define ALPSTORE_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

struct checksum;

/* The checksum of nothing */
struct checksum *checksum_new(void);
void checksum_free(struct checksum *sum);
void checksum_reset(struct checksum *sum);

/*
 * Adds the start of a buffer from xalloc_pages(BLOCK_SIZE_MAX). So that nothing is
 * copied, it may keep that buffer and leave another in its place. Either way the
 * caller may read the data at its old address, until it next fills *buffer.
 */
void checksum_add(struct checksum *sum, char **buffer, size_t length);

/* Waits for all that was added. */
uint64_t checksum_value(struct checksum *sum);

#endif
