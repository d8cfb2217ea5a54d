/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The two copies of a tape's label, each with the index of its files. A change
 * writes one after the other, so that one is always whole.
 */
#ifndef ALPSTORE_LABEL_H
#define ALPSTORE_LABEL_H

#include "alpstore/store/index.h"
#include "alpstore/tape/tape.h"

/**
 * struct labels - what the copies say
 * @found: at least one is whole
 * @label: the newest whole one
 * @holds: the generation that each of its two places holds whole, or 0
 * @source: where it was read
 * @live: in version 1, its sorted list of @label.files ids
 */
struct labels {
	bool found;
	struct label label;
	uint64_t holds[LABEL_COPIES];
	struct label_place source;
	uint64_t *live;
};

/* Whether the second copy has no zone of its own, and follows the data */
static inline bool second_copy_trails(const struct label *label)
{
	return !label->geometry.mirror_zone;
}

static inline bool copy_is_current(const struct labels *labels, unsigned int copy)
{
	return labels->holds[copy] == labels->label.generation;
}

static inline bool both_copies_whole(const struct labels *labels)
{
	return labels->holds[0] && labels->holds[1];
}

/* Reads the copies at BOT. One that trails is far away, and is taken to be current. */
int labels_read(struct tape *tape, struct labels *labels);

/* Reads such a copy after all. */
int labels_check_trailing(struct tape *tape, struct labels *labels);

/* Looks wherever else a copy is likely to be, and then wherever else it can be. */
int labels_search(struct tape *tape, struct labels *labels);
int labels_search_further(struct tape *tape, struct labels *labels);

/* Reads the index of the label that was found. */
int labels_read_index(struct tape *tape, const struct labels *labels, struct index *index);

/* After tape_recover(): fails unless a copy at one of the label's places has its tape's id. */
int label_confirm_tape(struct tape *tape, const struct label *label);

/* Reads the label of the first copy. Gives 1, 0 if that copy is not whole, or -1. */
int label_read_first(struct tape *tape, struct label *label);

void labels_free(struct labels *labels);

/* Writes a copy where the tape is. Gives 0, TAPE_OVERFLOW, TAPE_BAD or -1. */
int label_write(struct tape *tape, const struct label *label, struct index *index);

/* A label for the cartridge in a drive, of generation 0. Fails if alpstore cannot use it. */
int label_create(struct label *label, const struct tape *tape, uint64_t now);

#endif
