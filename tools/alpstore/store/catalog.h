/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The catalog: an index of what many tapes hold. The tapes are the truth.
 * A function that gives -1 has complained; one that finds gives 1 or 0.
 */
#ifndef ALPSTORE_CATALOG_H
#define ALPSTORE_CATALOG_H

#include "db.h"
#include "plan.h"

/* A tape's last known label, and the token of a change that may have followed */
struct known_tape {
	struct label label;
	uint64_t staged_token;
};

struct entry {
	struct file file;
	char alps[MTALP_SET_TEXT];
};

/* One put or removal: a file to add, if any, and files to remove */
struct change {
	const struct file *file;
	const struct part_list *parts;
	struct id_list removed;
};

int catalog_find_tape(struct catalog *catalog, uint64_t id, struct known_tape *tape);

/* The tape whose id follows after; 0 gives the first. */
int catalog_next_tape(struct catalog *catalog, uint64_t after, struct known_tape *tape);

int catalog_find_name(struct catalog *catalog, uint64_t tape, const char *name,
		      struct entry *entry);
int catalog_find_id(struct catalog *catalog, uint64_t tape, uint64_t id, struct entry *entry);

/*
 * Gives the count of up to room entries whose names follow after. A listing goes
 * by pages, so that a slow reader holds no lock against a put.
 */
int catalog_page(struct catalog *catalog, uint64_t tape, const char *after,
		 struct entry *entries, int room);

int catalog_parts(struct catalog *catalog, const struct label *label, uint64_t file,
		  struct part_list *parts);

/* The files that expire by a time, or all of them by NEVER, in the tape's order */
int catalog_expiring(struct catalog *catalog, uint64_t tape, uint64_t by, struct id_list *ids);

/* What each ALP holds, and the sorted ids of the files that this follows from */
int catalog_usage(struct catalog *catalog, const struct label *label, struct usage *usage,
		  struct id_list *ids);

/*
 * A change is staged before the label next is written. It is then settled by
 * the label that the tape turns out to have: next applies it, any other drops it.
 */
int catalog_stage(struct catalog *catalog, const struct label *next, const struct change *change);
int catalog_settle(struct catalog *catalog, const struct label *label);

/* These three go between db_begin() and db_end(). */
void catalog_forget(struct catalog *catalog, uint64_t tape);
void catalog_add_tape(struct catalog *catalog, const struct label *label);
void catalog_add_file(struct catalog *catalog, uint64_t tape, const struct file *file,
		      const struct part_list *parts);

#endif
