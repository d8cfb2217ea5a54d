/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which ALPs are free, and where the next part goes. Both follow from the live
 * parts alone, never from the drive's links, which it can lose.
 */
#ifndef ALPSTORE_PLAN_H
#define ALPSTORE_PLAN_H

#include "model.h"

#define SIZE_UNKNOWN	UINT64_MAX

/* The last live part in an ALP. Whatever follows it there is dead. */
struct tail {
	uint64_t file;
	uint64_t trailer_block;
	uint64_t fill;
	uint64_t expires;
};

/**
 * struct alp_use - what one ALP holds
 * @parts: the live parts that touch it
 * @live: an estimate of their bytes in it
 * @closed: nothing may be appended, mostly because a live part runs on from it
 * @tail: where to append otherwise
 */
struct alp_use {
	uint64_t parts;
	uint64_t live;
	bool closed;
	struct tail tail;
};

struct usage {
	struct geometry geometry;
	uint64_t files;
	uint64_t live;
	struct alp_use alp[MT_ALP_MAX];
};

enum alp_state {
	ALP_FREE,
	ALP_OPEN,
	ALP_FULL,
	ALP_LABEL,
};

/* In bytes, capacity = live + free + stranded, unless the drive compresses. */
struct space {
	uint64_t capacity;
	uint64_t live;
	uint64_t free;
	uint64_t stranded;
	unsigned int free_alps;
};

struct request {
	uint64_t size;		/* what is left of the file, or SIZE_UNKNOWN */
	uint64_t expires;
	uint64_t now;
	bool hot;
};

/* Where a part starts, and all that it may write */
struct placement {
	unsigned int alp;
	bool append;		/* after the ALP's tail, not as a new volume */
	struct mtalp_set mask;
};

uint64_t plan_block_size(uint64_t alp_size);

void usage_init(struct usage *usage, const struct geometry *geometry);
void usage_add(struct usage *usage, uint64_t file, const struct part *part);
enum alp_state usage_state(const struct usage *usage, unsigned int alp);

/* The bytes that later puts can write in an ALP */
uint64_t usage_room(const struct usage *usage, unsigned int alp);

/* The labels' ALPs and those with live data */
void usage_protected(const struct usage *usage, struct mtalp_set *set);

/* Of the whole tape, or of section 0 alone */
void usage_space(const struct usage *usage, bool hot, struct space *space);

/* The size of a file that will fit, allowing for records and early warnings */
uint64_t usage_available(const struct usage *usage, bool hot);

/* Returns false if no ALP has room. */
bool plan_part(const struct usage *usage, const struct request *request,
	       struct placement *placement);

#endif
