/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The quickest way to write some linked zones. Times are estimates in seconds, and
 * nothing's safety depends on them.
 */
#ifndef ALPSTORE_ROUTE_H
#define ALPSTORE_ROUTE_H

#include "alpstore/tape/geometry.h"

/* From BOT, where each mask is set, to a zone's start; and back from its end */
unsigned int route_out(const struct geometry *geometry, unsigned int zone);
unsigned int route_back(const struct geometry *geometry, unsigned int zone);

/* From the end of one zone to the start of another: by a link, or if that is lower by a new run */
unsigned int route_between(const struct geometry *geometry, unsigned int from, unsigned int to);

/**
 * struct route - some zones, shared out among runs
 * @starts: the first zone of each run
 * @next: for each zone the next of its run, or 0
 */
struct route {
	struct mtalp_set starts;
	unsigned int next[ZONES_MAX];
};

/*
 * No run links into those of the zones that are also in starts. If few_runs is set,
 * there are as few runs as can be, whatever the links then take.
 */
void route_find(const struct geometry *geometry, const struct mtalp_set *zones,
		const struct mtalp_set *starts, bool few_runs, struct route *route);

/* The last zone of the run that this one is in */
unsigned int route_end(const struct route *route, unsigned int zone);

#endif
