// SPDX-License-Identifier: GPL-2.0
/*
 * A link leads only upward, and across a gap it winds the tape. Another run costs a
 * rewind and the way back. So the end of each stretch of adjacent zones should link
 * to a start that is near it along the tape, and each start takes only one link. That
 * is the assignment problem, which the Hungarian method solves exactly. It is too short
 * to be worth a library.
 */
#include <limits.h>
#include <stdlib.h>

#include "alpstore/store/route.h"
#include "alpstore/util.h"

#define MOVE_SECONDS	5
#define SECTION_SECONDS	12

/* The flush, and what a reader loses where the files of two runs alternate */
#define RUN_SECONDS	30

/* More than any link takes */
#define LAST_RESORT	10000

#define STRETCHES	(ZONES_MAX + 1)

/**
 * struct matching - the ends of stretches, and the starts that they may link to
 * @geometry: the tape's
 * @run_seconds: what a link saves beside the way to BOT and back
 * @starts: how many there are. They count from 1.
 * @ends: likewise; no fewer. End 0 stands for none.
 * @start: each one's zone
 * @end: likewise
 * @start_price: the method's potentials
 * @end_price: likewise
 * @partner: each end's start, or 0
 * @via: during a search, the end before each on the best way to it
 * @slack: and that way's cost
 * @reached: the ends whose way is settled
 */
struct matching {
	const struct geometry *geometry;
	int run_seconds;
	unsigned int starts;
	unsigned int ends;
	unsigned int start[STRETCHES];
	unsigned int end[STRETCHES];
	int start_price[STRETCHES];
	int end_price[STRETCHES];
	unsigned int partner[STRETCHES];
	unsigned int via[STRETCHES];
	int slack[STRETCHES];
	bool reached[STRETCHES];
};

/* The sections from BOT to a zone's start. The zones run out along the tape, and back. */
static int sections_to(const struct geometry *geometry, unsigned int zone)
{
	unsigned int turn = 2 * geometry->sections;

	return turn ? (int)min_u64(zone % turn, turn - zone % turn) : 0;
}

static unsigned int wind(const struct geometry *geometry, unsigned int from, unsigned int to)
{
	int sections = abs(sections_to(geometry, from) - sections_to(geometry, to));

	return MOVE_SECONDS + SECTION_SECONDS * sections;
}

unsigned int route_out(const struct geometry *geometry, unsigned int zone)
{
	return wind(geometry, 0, zone);
}

unsigned int route_back(const struct geometry *geometry, unsigned int zone)
{
	return wind(geometry, zone + 1, 0);
}

unsigned int route_between(const struct geometry *geometry, unsigned int from, unsigned int to)
{
	if (to <= from)
		return RUN_SECONDS + route_back(geometry, from) + route_out(geometry, to);
	return to == from + 1 ? 0 : wind(geometry, from + 1, to);
}

/* What a link takes beyond another run: less than 0, or 0 if there can be no link */
static int link_cost(const struct matching *matching, unsigned int end, unsigned int start)
{
	const struct geometry *geometry = matching->geometry;
	unsigned int from = matching->end[end], to = matching->start[start];

	if (to <= from)
		return 0;
	return (int)route_between(geometry, from, to) - matching->run_seconds -
	       (int)(route_back(geometry, from) + route_out(geometry, to));
}

/* Goes on from an end through its partner, and gives the cheapest end not yet reached. */
static unsigned int reach_further(struct matching *matching, unsigned int from)
{
	unsigned int start = matching->partner[from], best = 0;
	int least = INT_MAX;

	matching->reached[from] = true;
	for (unsigned int end = 1; end <= matching->ends; end++) {
		int cost;

		if (matching->reached[end])
			continue;
		cost = link_cost(matching, end, start) - matching->start_price[start] -
		       matching->end_price[end];
		if (cost < matching->slack[end]) {
			matching->slack[end] = cost;
			matching->via[end] = from;
		}
		if (matching->slack[end] < least) {
			least = matching->slack[end];
			best = end;
		}
	}
	for (unsigned int end = 0; end <= matching->ends; end++) {
		if (matching->reached[end]) {
			matching->start_price[matching->partner[end]] += least;
			matching->end_price[end] -= least;
		} else {
			matching->slack[end] -= least;
		}
	}
	return best;
}

/* Finds an end for one more start. Others change partners where that is cheaper. */
static void match(struct matching *matching, unsigned int start)
{
	unsigned int end;

	for (end = 0; end <= matching->ends; end++) {
		matching->slack[end] = INT_MAX;
		matching->reached[end] = false;
	}
	matching->partner[0] = start;
	for (end = 0; matching->partner[end];)
		end = reach_further(matching, end);
	for (; end; end = matching->via[end])
		matching->partner[end] = matching->partner[matching->via[end]];
}

static bool goes_on_to(const struct mtalp_set *zones, const struct mtalp_set *starts,
		       unsigned int zone)
{
	return zone && zone < ZONES_MAX && mtalp_set_has(zones, zone - 1) &&
	       mtalp_set_has(zones, zone) && !mtalp_set_has(starts, zone);
}

void route_find(const struct geometry *geometry, const struct mtalp_set *zones,
		const struct mtalp_set *starts, bool few_runs, struct route *route)
{
	struct matching *matching = xcalloc(1, sizeof(*matching));

	*route = (struct route){ 0 };
	matching->geometry = geometry;
	matching->run_seconds = few_runs ? LAST_RESORT : RUN_SECONDS;
	for_each_zone_in(zone, zones) {
		if (goes_on_to(zones, starts, zone + 1))
			route->next[zone] = zone + 1;
		else
			matching->end[++matching->ends] = zone;
		if (goes_on_to(zones, starts, zone))
			continue;
		mtalp_set_add(&route->starts, zone);
		if (!mtalp_set_has(starts, zone))
			matching->start[++matching->starts] = zone;
	}
	for (unsigned int start = 1; start <= matching->starts; start++)
		match(matching, start);
	for (unsigned int end = 1; end <= matching->ends; end++) {
		unsigned int start = matching->partner[end];

		if (!start || !link_cost(matching, end, start))
			continue;
		route->next[matching->end[end]] = matching->start[start];
		mtalp_set_remove(&route->starts, matching->start[start]);
	}
	free(matching);
}

unsigned int route_end(const struct route *route, unsigned int zone)
{
	while (route->next[zone])
		zone = route->next[zone];
	return zone;
}
