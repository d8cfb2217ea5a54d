/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the headers and trailers in every volume of a tape, without reading the data. */
#ifndef ALPSTORE_SCAN_H
#define ALPSTORE_SCAN_H

#include "record.h"
#include "alpstore/tape/tape.h"

/**
 * struct scan - a pass over a tape
 * @tape_id: whose records to find; 0 takes the id of the first that is met
 * @alp_count: the tape's ALPs
 * @found: gets each record, perhaps more than once, and the first block of the
 *	unbroken run of blocks that it was found in
 * @context: for @found
 * @written: out: the ALPs that are not known to be blank
 * @skipped: out: the damaged records and unreadable blocks, each reported
 */
struct scan {
	uint64_t tape_id;
	unsigned int alp_count;
	void (*found)(const struct record *record, uint64_t run_start, void *context);
	void *context;
	struct mtalp_set written;
	unsigned int skipped;
};

int scan_tape(struct tape *tape, struct scan *scan);

#endif
