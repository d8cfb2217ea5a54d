/* SPDX-License-Identifier: GPL-2.0 */
/* What the three files of a commit share. */
#ifndef ALPSTORE_COMMIT_H
#define ALPSTORE_COMMIT_H

#include "alpstore/store/engine.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"

#define WAY_OUT	"'alpstore copy --to' takes the files to another tape"

/* Which removed files stay in the index. They give way when it has no room. */
enum memory {
	REMEMBER_ALL,
	REMEMBER_LATEST,	/* those that this change removes */
	REMEMBER_NONE,
};

/**
 * struct commit - a change on its way to the tape
 * @store: whose
 * @label: the store's, which becomes the next
 * @base: the label as it was
 * @index: the next index
 * @usage: what the tape will hold
 * @memory: how much of the past the index keeps
 * @tried: the zones in which a trailing copy has found no room
 * @spared: the zone of a trailing copy that is the only whole one, or 0
 * @begun: the tape may have the change
 * @happened: it is known to have it
 */
struct commit {
	struct store *store;
	struct label *label;
	struct label base;
	struct index index;
	struct usage usage;
	enum memory memory;
	struct mtalp_set tried;
	unsigned int spared;
	bool begun;
	bool happened;
};

/* ---- commit-index.c ---- */

/* Makes the next index and usage, and puts their counts and checksums in the label. */
int build_index(struct commit *commit);

/* Makes the index again, with fewer removed files. Fails if it has none left to drop. */
int forget_more(struct commit *commit);

/* Gives each copy that has zones of its own as many as the index needs, and no retired one. */
int fit_copies(struct commit *commit);

/* ---- commit-copies.c ---- */

/*
 * Notes the label in the catalog, and writes both copies. It sets begun and happened.
 * Gives 0, TAPE_BAD if the change has happened with only a trailing copy, or -1.
 */
int write_copies(struct commit *commit);

#endif
