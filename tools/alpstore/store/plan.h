/* SPDX-License-Identifier: GPL-2.0 */
/* Where the next run goes: a run is all that is written with one mask. No I/O happens here. */
#ifndef ALPSTORE_PLAN_H
#define ALPSTORE_PLAN_H

#include "alpstore/store/usage.h"

/**
 * struct request - what is left to write
 * @size: its bytes, records included, or SIZE_UNKNOWN
 * @expires: when the next file is due
 * @now: the time
 * @hot: it must lie in section 0
 * @first: this is the change's first run
 * @compressed: the drive compresses, so it may take less than @size
 */
struct request {
	uint64_t size;
	uint64_t expires;
	uint64_t now;
	bool hot;
	bool first;
	bool compressed;
};

/**
 * struct placement - where a run goes
 * @zone: where it starts
 * @after: the tail that it follows there, or NULL for the zone's start
 * @mask: all that it may write
 * @stop_zone: if not 0, it should end with this zone. The mask has one more, so that
 *	no early warning comes, and this zone can be filled.
 */
struct placement {
	unsigned int zone;
	const struct tail *after;
	struct mtalp_set mask;
	unsigned int stop_zone;
};

uint64_t plan_block_size(uint64_t zone_bytes);

/* What a run is expected to leave unused after early warning, in its last zone */
uint64_t plan_margin(const struct geometry *geometry, unsigned int zone);

/* A zone is free only when its last file has gone, so neighbours should go together. */
bool expire_together(uint64_t a, uint64_t b, uint64_t now);

/* The bytes that are sure to fit, allowing for early warnings */
uint64_t plan_available(const struct usage *usage, bool hot);

/* Returns false if no zone has room. */
bool plan_run(const struct usage *usage, const struct request *request,
	      struct placement *placement);

/* The free zone above a given one that is best to use next, among every step-th; or -1 */
int plan_free_zone(const struct usage *usage, unsigned int above, unsigned int step);

#endif
