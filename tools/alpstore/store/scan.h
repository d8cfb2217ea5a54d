/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the headers and trailers on a tape, for when there is no index. */
#ifndef ALPSTORE_SCAN_H
#define ALPSTORE_SCAN_H

#include "alpstore/store/record.h"
#include "alpstore/tape/tape.h"

/**
 * struct scan - a search of the whole tape
 * @geometry: its zones
 * @by_filemarks: it has only records of version 1, each of which follows a filemark
 * @found: gets each record that lies where it says, perhaps more than once. It is
 *	unbroken if nothing has been cut between it and its part's header.
 * @context: for @found
 * @written: receives the zones that are not known to be blank
 * @skipped: counts the damaged records and unreadable blocks
 */
struct scan {
	const struct geometry *geometry;
	bool by_filemarks;
	void (*found)(const struct record *record, bool unbroken, void *context);
	void *context;
	struct mtalp_set written;
	uint64_t skipped;
};

int scan_tape(struct tape *tape, struct scan *scan);

#endif
