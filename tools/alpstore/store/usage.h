/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What each zone holds. It follows from the files' parts alone, never from the
 * drive's links, which it can lose.
 */
#ifndef ALPSTORE_USAGE_H
#define ALPSTORE_USAGE_H

#include "alpstore/store/store.h"

/**
 * struct tail - the last of some parts in a zone
 * @data: the id in its trailer, or 0 if no such part ends here
 * @format: the version of that trailer
 * @trailer_block: where it is
 * @fill: an estimate of the zone's bytes up to its end
 * @closed: nothing can be appended without harm: a part runs on, or has filled the zone
 */
struct tail {
	uint64_t data;
	uint64_t format;
	uint64_t trailer_block;
	uint64_t fill;
	bool closed;
};

/**
 * struct zone_use - what one zone holds
 * @files: the live parts that touch it
 * @live: an estimate of their bytes in it
 * @expires: when the last of them is due
 * @tail: the last of them
 * @dead_tail: the last part of a removed file
 * @freed: the latest generation that removed one of those, or 0 if it has none
 */
struct zone_use {
	uint64_t files;
	uint64_t live;
	uint64_t expires;
	struct tail tail;
	struct tail dead_tail;
	uint64_t freed;
};

/**
 * struct usage - what a tape holds
 * @label: its geometry, and the zones that take no files
 * @files: the live files
 * @deleted: the removed ones
 * @live: the live files' bytes
 * @live_check: as in a label
 * @latest: when the last live file was stored
 * @zone: each zone
 */
struct usage {
	const struct label *label;
	uint64_t files;
	uint64_t deleted;
	uint64_t live;
	uint64_t live_check;
	uint64_t latest;
	struct zone_use zone[ZONES_MAX];
};

void usage_init(struct usage *usage, const struct label *label);

/* The data that is counted already, so that hard links count once. All zero is none. */
struct tally {
	uint64_t *slot;
	size_t slots;
	size_t count;
};

void tally_free(struct tally *tally);

/* Fails if the file's entry makes no sense. */
int usage_add_file(struct usage *usage, const struct file *file, struct tally *tally);
void usage_add_part(struct usage *usage, const struct file *file, const struct part *part);

enum zone_state usage_state(const struct usage *usage, unsigned int zone);

/* The bytes that can follow a tail. An empty tail leaves the whole zone. */
uint64_t room_after(const struct usage *usage, unsigned int zone, const struct tail *tail);

/* The bytes that later files can take in a zone */
uint64_t usage_room(const struct usage *usage, unsigned int zone);

/* Whether appending to a zone's live files, or to none, would overwrite a removed file */
bool usage_ends_dead(const struct zone_use *use);

/* The zones of the labels, and those with live files */
void usage_in_use(const struct usage *usage, struct mtalp_set *zones);

#endif
