/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The judge of the safety test. It is told each call with its result and any
 * fault that hit it. It reads the cartridge and the drive's true position, and
 * never asks the driver what it believes.
 */
#ifndef ORACLE_H
#define ORACLE_H

#include "trial.h"

#define ANY_ZONE	(-2)

/* A step that has run */
struct deed {
	const struct step *step;
	struct result result;
	const struct fault *fault;	/* that fired meanwhile, or NULL */
	struct place from;
	struct place to;
};

/* Where the program has put the tape, as far as its calls and their results say */
struct intent {
	struct place place;	/* its zone is NOWHERE if the program cannot know */
	int64_t floor;		/* the block; less if st has read ahead */
	int home;		/* a zone of the volume that block numbers count in */
	bool home_unnamed;	/* but the program never named that one, so another may be meant */
	int next_partition;	/* of an MTSETPART that is still to happen, or NOWHERE */
	int fresh;		/* the ALP of a new volume, until it is written, or NOWHERE */
	bool swapped;		/* the cartridge changed, and was not positioned since */
	bool swap_untold;	/* and no call has failed on the descriptor that was open */
};

struct mask {
	bool in_force;
	bool tied;
	unsigned int zones;
	unsigned int untied;	/* those of @zones that may outlast the descriptor */
	unsigned int saved;
};

/* A write that succeeded, by its tag */
struct accepted {
	long bytes;
	long on_tape;
	bool excused;		/* a call failed before all of it was on the tape */
};

struct oracle {
	struct trial *trial;
	const struct cartridge *cartridge;
	bool alp;
	struct contents *contents;	/* before the step */
	struct contents *next;		/* after it; the same if nothing changed */
	struct intent intent;
	struct mask mask;
	bool is_open;
	bool has_written;		/* on this descriptor */
	int64_t wrote_at[MAX_ZONES];	/* its last write's block in each zone, or INT64_MAX */
	uint32_t first_tag;		/* of this descriptor */
	uint32_t last_tag;
	struct accepted writes[MAX_STEPS + 1];
};

static inline bool succeeded(const struct deed *deed)
{
	return !deed->result.error && !deed->result.refused;
}

static inline bool asks_to_write(const struct step *step)
{
	return step->kind == WRITE || is_mt(step, MTWEOF) || is_mt(step, MTWEOFI) ||
	       is_mt(step, MTERASE);
}

/* intent.c */
int volume_of(const struct contents *contents, int zone);
void intent_start(struct intent *intent);
void intent_follow_call(struct oracle *oracle, const struct deed *deed);
void intent_follow_swap(struct oracle *oracle, bool was_loaded);
void intent_miss_news(struct intent *intent);

/* oracle.c */
void oracle_start(struct oracle *oracle, struct trial *trial, const struct cartridge *cartridge);
void oracle_judge(struct oracle *oracle, const struct deed *deed, uint32_t tag);
void oracle_swap(struct oracle *oracle, const struct cartridge *cartridge, bool was_loaded);
void oracle_finish(struct oracle *oracle);

#endif
