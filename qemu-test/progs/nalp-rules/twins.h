/* SPDX-License-Identifier: GPL-2.0 */
/* Two equal drives: one used through /dev/nstN, the other through /dev/nalpN. */
#ifndef TWINS_H
#define TWINS_H

#include "trial.h"

struct twin {
	struct drive drive;
	struct cartridge cartridge;
	struct program program;
	struct result result;	/* of the step that runs */
};

/* What the calls so far have done, as far as a deliberate difference depends on it */
struct history {
	struct place from;	/* st's tape before the step */
	struct place to;	/* and after it */
	bool read_only;		/* this descriptor */
	uint32_t last_tag;	/* of the last write that was accepted */
	long last_bytes;
	unsigned int left_open;	/* partitions that were left while a filemark was due */
	bool filemark_due;	/* st would end the file at close */
	bool switching;		/* an MTSETPART may still have to move the tape */
	int partition;		/* of the last MTSETPART */
	bool bypassed;		/* SG_IO has named a partition */
	bool lost_since;	/* and the driver has given the position up since */
	int default_size;	/* st's default block size, or 0 */
	bool half_block;	/* this descriptor wrote what is no multiple of that */
	bool reloaded;		/* from a partition other than 0 */
	bool untold;		/* and st could not be told of it */
	bool no_wait;		/* st's option */
	bool failed_later;	/* a command that it made immediate */
};

struct twins {
	struct twin st;
	struct twin alp;
	const struct step *step;
	struct history history;
	bool arisen[MAX_DIFFERENCES];
	bool parted;		/* by a deliberate difference, so the sequence ends */
};

/*
 * A way in which /dev/nalpN is meant to differ from /dev/nstN. Each function
 * returns whether it applies to the step, and each can be missing.
 */
struct difference {
	const char *name;	/* as in st_alp(4) */
	/* After /dev/nalpN's call: act on st in place of that call, and set its result. */
	bool (*replaces)(struct twins *twins);
	/* After both calls: the twins can differ from here on. */
	bool (*arises)(const struct twins *twins);
	/* They do differ, and this difference is the cause. Without it, arising is enough. */
	bool (*explains)(struct twins *twins);
	/* What it explains leaves the twins unlike each other. */
	bool parts;
};

/* differences.c. The list ends with an entry that has no name. */
extern const struct difference differences[];
bool history_needs_place(const struct twins *twins);
void history_follow(struct twins *twins);

#endif
