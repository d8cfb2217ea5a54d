/* SPDX-License-Identifier: GPL-2.0 */
/* What is shared in turning a seed into a sequence. */
#ifndef CHOOSE_H
#define CHOOSE_H

#include "step.h"

#define LIST(...)	((const int []) { __VA_ARGS__ })
#define PICK(c, ...)	(LIST(__VA_ARGS__)[below(c, ARRAY_SIZE(LIST(__VA_ARGS__)))])

struct chooser {
	uint64_t random;
	struct sequence *sequence;
	bool with_faults;
	unsigned int faults;	/* a bit for each of faults[] that this sequence arms */
	unsigned int endings;	/* and for each way in which it goes on after a fault */
	int zone;		/* the last that a step named */
};

static inline int below(struct chooser *c, size_t limit)
{
	return limit ? next_random(&c->random) % limit : 0;
}

static inline bool one_in(struct chooser *c, int n)
{
	return !below(c, n);
}

/* choose.c */
void add(struct chooser *c, enum kind what, int first, int second, int third);
int any_zone(struct chooser *c);
int any_option(struct chooser *c);
int any_options(struct chooser *c);
void add_mt(struct chooser *c, int op);
void add_transfer(struct chooser *c, enum kind kind);
void add_default(struct chooser *c);
void add_sg(struct chooser *c, enum kind kind);
void add_mask(struct chooser *c);
void add_locate(struct chooser *c);

/* scenes.c */
void choose_scenes(struct chooser *c);
void add_opening(struct chooser *c);
void add_prelude(struct chooser *c);
void add_fault(struct chooser *c);
void add_link_loss(struct chooser *c);
void add_aftermath(struct chooser *c);
void add_round_trip(struct chooser *c);
void add_way_back(struct chooser *c);

#endif
