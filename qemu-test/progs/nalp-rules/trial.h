/* SPDX-License-Identifier: GPL-2.0 */
/* One run of a sequence, by either test. */
#ifndef TRIAL_H
#define TRIAL_H

#include "rig.h"

#define MAX_DIFFERENCES	32

/* What the sequences so far have done. A test that overwrote nothing has shown nothing. */
struct tally {
	unsigned long sequences;
	unsigned long operations;	/* calls on /dev/nalpN, and events */
	unsigned long failed_calls;
	unsigned long writes;		/* that were accepted */
	unsigned long overwrites;	/* as the program had asked */
	unsigned long faults;		/* events, and armed faults that fired */
	unsigned long lost_writes;	/* of which a call had told */
	unsigned long comparisons;	/* of the twins' tapes */
	unsigned long parted;		/* sequences that a deliberate difference ended */
	unsigned long differences[MAX_DIFFERENCES];
};

struct trial {
	const struct sequence *sequence;
	bool verbose;
	struct tally *tally;
	int step;		/* the one that runs, or that failed */
	const char *failure;	/* its kind, in a word; NULL while all is well */
	char message[400];
};

/* trial.c */
__attribute__((format(printf, 3, 4)))
void trial_fail(struct trial *trial, const char *failure, const char *format, ...);
void trial_count_call(struct trial *trial, const struct step *step, const struct result *result);
bool step_before(const struct step *step, bool is_open, struct step *before);
void shrink(struct sequence *sequence, const char *failure, void (*run)(struct trial *trial));

/* differential.c */
void run_differential(struct trial *trial);

/* safety.c */
void run_safety(struct trial *trial);

#endif
