/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The two copies of a tape's label. Each holds the list of live files, and each
 * change rewrites one after the other, so that one is always whole.
 */
#ifndef ALPSTORE_LABEL_H
#define ALPSTORE_LABEL_H

#include "alpstore/tape/tape.h"

/**
 * struct labels - what the two copies say
 * @found: at least one is whole
 * @label: the newer whole one
 * @live: its list, sorted
 * @current: for each copy, whether it is whole and equal to @label
 */
struct labels {
	bool found;
	struct label label;
	struct id_list live;
	bool current[LABEL_COPIES];
};

int labels_read(struct tape *tape, struct labels *labels);

/* Rewrites one copy. The rest of protected, if given, is locked. */
int label_write(struct tape *tape, unsigned int copy, const struct label *label,
		const struct id_list *live, const struct mtalp_set *protected);

/* Makes label the next generation, with this list. */
void label_advance(struct label *label, const struct id_list *live);

/* The first label for the cartridge in a drive. Fails if alpstore cannot use it. */
int label_create(struct label *label, const struct tape *tape);

#endif
