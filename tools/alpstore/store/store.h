/* SPDX-License-Identifier: GPL-2.0 */
/* One tape and its catalog, kept in step through any crash. */
#ifndef ALPSTORE_STORE_H
#define ALPSTORE_STORE_H

#include "catalog.h"
#include "label.h"
#include "alpstore/options.h"

#define TAPE_TITLE	(TAPE_NAME_MAX + 32)

enum store_mode {
	STORE_LOOK,	/* the catalog alone will do */
	STORE_READ,	/* a catalog out of step with the tape is only warned of */
	STORE_WRITE,
};

/**
 * struct store - an open store
 * @catalog: always open
 * @tape: the drive, or NULL if the catalog alone serves
 * @labels: the tape's, or else only the label that the catalog remembers
 * @in_step: the catalog describes exactly what the labels do
 * @usage: loaded for writing, or by store_load_usage()
 * @protected: the ALPs to keep locked
 */
struct store {
	struct catalog *catalog;
	struct tape *tape;
	struct labels labels;
	bool in_step;
	struct usage usage;
	struct mtalp_set protected;
};

/* Opens only the catalog, and then the drive with its labels, for init and rebuild. */
struct store *store_new(const struct options *options, bool create);
int store_attach(struct store *store, const struct options *options, bool writing);

/* Opens a tape that the catalog knows, and settles a change that a crash left open. */
struct store *store_open(const struct options *options, enum store_mode mode);

/* Frees the drive for others, leaving nothing writable. store_close() does so too. */
void store_detach(struct store *store);
void store_close(struct store *store);

/* Finds the catalog's tape of this id or name. */
int store_choose(struct store *store, const char *wanted);

int store_load_usage(struct store *store);

/* Fails, and says which other tape has the name, if this one does not. */
int store_find(struct store *store, const char *name, struct entry *entry);

/* Must come before the first write: brings a label that a crash left behind up to date. */
int store_prepare(struct store *store);

/* Makes a change, all or nothing. Any new file is on the tape already. */
int store_commit(struct store *store, struct change *change);

/* "NAME (ID)", or the id alone */
const char *tape_title(const struct label *label, char title[TAPE_TITLE]);

#endif
