/* SPDX-License-Identifier: GPL-2.0 */
/* The index that follows a label: a line for each file. On the host it lies in a nameless file. */
#ifndef ALPSTORE_INDEX_H
#define ALPSTORE_INDEX_H

#include <stdio.h>
#include <xxhash.h>

#include "alpstore/store/model.h"

/* About what a line takes beside its name and meta */
#define INDEX_LINE_BASE	144

/* An index on its way to or from the tape. All zero is one that is not started. */
struct index {
	FILE *spool;
	XXH64_state_t *sum;
	uint64_t size;
	char *line;
	size_t room;
};

/* A nameless file in this directory, or with NULL in the one for temporary files; or -1 */
int spool_open(const char *directory);

/* Empties the index. Each of these gives 0, or complains and gives -1. */
int index_start(struct index *index);
int index_add_file(struct index *index, const struct file *file);
int index_add_bytes(struct index *index, const void *bytes, size_t length);

/* Goes back to the start, for reading. */
int index_rewind(struct index *index);
int index_read(struct index *index, void *bytes, size_t length);

/* Gives 1, 0 at the end, or -1. */
int index_next_file(struct index *index, const struct geometry *geometry, struct file *file);

uint64_t index_checksum(const struct index *index);
void index_free(struct index *index);

/* What a live file adds to the live_check of a label of this format */
uint64_t live_check_of(uint64_t format, uint64_t id, const char *parts);

#endif
