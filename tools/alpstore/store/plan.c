// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/plan.h"
#include "alpstore/store/route.h"
#include "alpstore/util.h"

#define BLOCK_SIZE_BEST	(256 << 10)
#define MARGIN_MAX	(2ULL << 30)
#define DAY		86400

/* Free zones are expected to need no more than one run for each so many. */
#define RUN_ZONES	10

/* A part's header and trailer, with a name of ordinary length */
#define PART_OVERHEAD	1024

/* The kinds of space, in the order in which they are used */
enum tier {
	TIER_SHARED,	/* after files that expire at about the same time */
	TIER_CLEAN,	/* a free zone with nothing to undelete */
	TIER_AFTER,	/* after removed files, which stay */
	TIER_RESERVED,	/* as the last two, in the last free zones of section 0 */
	TIER_FREED,	/* over removed files, those longest gone first */
	TIER_MIXED,	/* after files that expire at another time */
};

/**
 * struct offer - the best way to write in one zone
 * @zone: which
 * @after: the tail to follow, or NULL for the whole zone
 * @room: the bytes that it gives
 * @tier: the first part of its rank
 * @freed: the second: the generation whose removed files it overwrites, or 0
 * @hot: the third: it is better left to hot files
 * @order: what decides within a rank
 * @chosen: the request needs it
 */
struct offer {
	unsigned int zone;
	const struct tail *after;
	uint64_t room;
	enum tier tier;
	uint64_t freed;
	bool hot;
	uint64_t order;
	bool chosen;
};

/* tight is set if the request needs so much that no space may be spared. */
struct planner {
	const struct usage *usage;
	const struct geometry *geometry;
	const struct request *request;
	bool tight;
	struct mtalp_set reserved;
	struct offer offer[ZONES_MAX];
	size_t count;
};

/* A block never spans zones, so each zone may waste one. */
uint64_t plan_block_size(uint64_t zone_bytes)
{
	uint64_t size = BLOCK_SIZE_BEST;

	while (size > BLOCK_SIZE_MIN && size > zone_bytes / 32)
		size /= 2;
	return size;
}

uint64_t plan_margin(const struct geometry *geometry, unsigned int zone)
{
	return min_u64(zone_size(geometry, zone) / 8, MARGIN_MAX);
}

bool expire_together(uint64_t a, uint64_t b, uint64_t now)
{
	uint64_t early = min_u64(a, b), late = max_u64(a, b);

	if (late == NEVER)
		return early == NEVER;
	return late <= now || late - early <= DAY || late - early <= (late - now) / 4;
}

static bool is_hot(const struct geometry *geometry, unsigned int zone)
{
	return geometry->sections && !mtalp_section_of(zone, geometry->sections);
}

/* A move to such a zone from a label, and back, is the shortest there is. */
static bool starts_at_bot(const struct geometry *geometry, unsigned int zone)
{
	return geometry->sections && zone % (2 * geometry->sections) == 0;
}

/* The data that so much room is sure to take, if a run ends in it */
static uint64_t end_room(const struct geometry *geometry, unsigned int zone, uint64_t room)
{
	return excess(room, plan_margin(geometry, zone) + PART_OVERHEAD);
}

uint64_t plan_available(const struct usage *usage, bool hot)
{
	const struct geometry *geometry = &usage->label->geometry;
	uint64_t ends = 0, chain = 0;

	for (unsigned int zone = 0; zone < geometry->zone_count; zone++) {
		uint64_t room = usage_room(usage, zone);

		if (hot && !is_hot(geometry, zone))
			continue;
		if (geometry->linked && !usage->zone[zone].files)
			chain += excess(room, geometry->block_size);
		else
			ends += end_room(geometry, zone, room);
	}
	/* A long chain may be written in several runs: see route_find(). */
	chain -= chain / geometry->zone_size / RUN_ZONES * plan_margin(geometry, 1);
	return ends + end_room(geometry, geometry->zone_count - 1, chain);
}

/* A quarter of section 0 is kept for hot files while other room is as good. */
static void reserve_for_hot(struct planner *planner)
{
	const struct geometry *geometry = planner->geometry;
	unsigned int wanted;

	if (!geometry->sections || planner->request->hot)
		return;
	wanted = (geometry->zone_count / geometry->sections + 3) / 4;
	for (unsigned int zone = geometry->zone_count; wanted && zone--;) {
		if (is_hot(geometry, zone) && usage_state(planner->usage, zone) == ZONE_FREE) {
			mtalp_set_add(&planner->reserved, zone);
			wanted--;
		}
	}
}

/*
 * Writing after removed files keeps them, but strands their space for as long as
 * the new files live. That is worth it if they are small, or if what comes is
 * known to fit and most of the zone is still empty.
 */
static bool worth_sparing(const struct planner *planner, unsigned int zone)
{
	const struct zone_use *use = &planner->usage->zone[zone];
	uint64_t room = room_after(planner->usage, zone, &use->dead_tail);
	uint64_t dead = excess(use->dead_tail.fill, use->tail.fill);
	uint64_t sure = end_room(planner->geometry, zone, room);

	if (planner->tight || !sure)
		return false;
	return dead <= zone_size(planner->geometry, zone) / 8 ||
	       (dead <= room && planner->request->size <= sure);
}

static void rank_offer(const struct planner *planner, struct offer *offer)
{
	const struct zone_use *use = &planner->usage->zone[offer->zone];
	const struct request *request = planner->request;
	uint64_t little = zone_size(planner->geometry, offer->zone) / 8;
	bool reserved = mtalp_set_has(&planner->reserved, offer->zone);

	offer->after = use->files ? &use->tail : NULL;
	offer->tier = use->files ? TIER_SHARED : TIER_CLEAN;
	if (usage_ends_dead(use) && worth_sparing(planner, offer->zone)) {
		offer->after = &use->dead_tail;
		if (!use->files || excess(use->dead_tail.fill, use->tail.fill) > little)
			offer->tier = TIER_AFTER;
	} else if (usage_ends_dead(use)) {
		offer->tier = TIER_FREED;
		offer->freed = use->freed;
	}
	if (offer->tier == TIER_FREED)
		offer->hot = reserved;
	else if (reserved)
		offer->tier = TIER_RESERVED;
	else
		offer->hot = !request->hot && !offer->after && is_hot(planner->geometry, offer->zone);
	if (use->files && !expire_together(use->expires, request->expires, request->now))
		offer->tier = TIER_MIXED;
}

static void make_offer(struct planner *planner, unsigned int zone)
{
	const struct geometry *geometry = planner->geometry;
	const struct request *request = planner->request;
	struct offer *offer = &planner->offer[planner->count];
	uint64_t expires = planner->usage->zone[zone].expires;

	if (!usage_room(planner->usage, zone) || (request->hot && !is_hot(geometry, zone)))
		return;
	*offer = (struct offer){ .zone = zone, .order = ZONES_MAX };
	rank_offer(planner, offer);
	offer->room = offer->after ? room_after(planner->usage, zone, offer->after) :
				     zone_size(geometry, zone);
	if (!end_room(geometry, zone, offer->room) && !geometry->linked)
		return;

	if (offer->tier == TIER_MIXED) {
		/* It is better to be outlived by a zone than to keep it from coming free. */
		offer->order = expires >= request->expires ? expires - request->expires :
							     UINT64_MAX - expires;
	} else if (offer->tier == TIER_SHARED) {
		/* The tightest that holds it all, or else the roomiest */
		offer->order = request->size <= offer->room ? offer->room :
			       UINT64_MAX - offer->room;
	} else if (offer->tier == TIER_CLEAN && starts_at_bot(geometry, zone) &&
		   request->size <= geometry->zone_size / 8) {
		/* For so little data, the moves are all that counts. */
		offer->hot = false;
		offer->order = 0;
	}
	planner->count++;
}

static int compare_ranks(const struct offer *a, const struct offer *b)
{
	if (a->tier != b->tier)
		return compare_u64(a->tier, b->tier);
	if (a->freed != b->freed)
		return compare_u64(a->freed, b->freed);
	return compare_u64(a->hot, b->hot);
}

static int compare_offers(const void *left, const void *right)
{
	const struct offer *a = left, *b = right;
	int rank = compare_ranks(a, b);

	if (rank)
		return rank;
	if (a->order != b->order)
		return compare_u64(a->order, b->order);
	return compare_u64(a->zone, b->zone);
}

/*
 * Where zones are linked, a tail costs a run of its own: a rewind for the mask,
 * and a move back. That is more than its room takes to fill, so it is used only
 * where a run starts anyway, or where the free zones do not suffice.
 */
static bool worth_a_run(const struct planner *planner, const struct offer *offer, uint64_t left,
			bool first)
{
	return !offer->after || !planner->geometry->linked || (first && planner->request->first) ||
	       (first && left <= end_room(planner->geometry, offer->zone, offer->room));
}

/* The adjacent whole zones of one rank, from this offer on */
static size_t stretch_from(const struct planner *planner, size_t first)
{
	const struct offer *offer = &planner->offer[first];
	size_t length = 1;

	while (first + length < planner->count && !offer[length].after &&
	       offer[length].zone == offer->zone + length && !compare_ranks(offer, &offer[length]))
		length++;
	return length;
}

/*
 * Of whole zones that rank alike, prefers the stretches with the least winding for each
 * zone that is needed. Clean zones are taken in order, unless the run starts at a tail.
 */
static void order_by_winding(struct planner *planner)
{
	const struct geometry *geometry = planner->geometry;
	const struct offer *tail = planner->offer;
	uint64_t left = planner->request->size, needed;

	if (!planner->count || !geometry->linked || left == SIZE_UNKNOWN)
		return;
	if (tail->after && worth_a_run(planner, tail, left, true))
		left = excess(left, tail->room);
	else
		tail = NULL;
	needed = left / geometry->zone_size + 1;
	for (size_t i = 0, length; i < planner->count; i += length) {
		struct offer *offer = &planner->offer[i];
		uint64_t used, seconds;

		length = 1;
		if (offer->after || (!offer->freed && !tail))
			continue;
		length = stretch_from(planner, i);
		used = min_u64(length, needed);
		seconds = route_back(geometry, offer->zone + used - 1) +
			  (tail ? route_between(geometry, tail->zone, offer->zone) :
				  route_out(geometry, offer->zone));
		for (size_t j = 0; j < length; j++)
			offer[j].order = ZONES_MAX + seconds * ZONES_MAX / used;
	}
	qsort(planner->offer, planner->count, sizeof(*planner->offer), compare_offers);
}

/* Marks an offer as chosen, and gives what is then left to place. */
static uint64_t take(const struct planner *planner, struct offer *offer, uint64_t left)
{
	offer->chosen = true;
	if (left == SIZE_UNKNOWN || !planner->geometry->linked)
		return 0;
	if (offer->after)
		return excess(left, end_room(planner->geometry, offer->zone, offer->room));
	return excess(left, offer->room - planner->geometry->block_size);
}

/* The tail that gives the most room for the time that its run adds */
static struct offer *best_tail_left(struct planner *planner)
{
	struct offer *best = NULL;
	uint64_t most = 0;

	for (size_t i = 0; i < planner->count; i++) {
		struct offer *offer = &planner->offer[i];
		uint64_t worth = offer->room /
				 route_between(planner->geometry, offer->zone, offer->zone);

		if (!offer->chosen && (!best || worth > most)) {
			best = offer;
			most = worth;
		}
	}
	return best;
}

/* Chooses the best offers until the request is met. Returns the first, or NULL. */
static const struct offer *choose(struct planner *planner)
{
	uint64_t left = max_u64(planner->request->size, 1);
	struct offer *first = NULL, *offer;

	for (size_t i = 0; i < planner->count && left; i++) {
		offer = &planner->offer[i];
		if (!worth_a_run(planner, offer, left, !first))
			continue;
		/* Less may be needed than it seems, and the zones are not written in this order. */
		if (first && planner->request->compressed && offer->freed != first->freed)
			return first;
		left = take(planner, offer, left);
		if (!first)
			first = offer;
	}
	while (left && (offer = best_tail_left(planner))) {
		left = take(planner, offer, left);
		if (!first)
			first = offer;
	}
	return first;
}

/* Shares the chosen zones out among runs. The drive overwrites all but a run's first. */
static void route_chosen(const struct planner *planner, struct route *route)
{
	struct mtalp_set zones = { 0 }, tails = { 0 };

	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (offer->chosen)
			mtalp_set_add(&zones, offer->zone);
		if (offer->chosen && offer->after)
			mtalp_set_add(&tails, offer->zone);
	}
	/* With compression, each run ends at an early warning, which wastes room. */
	route_find(planner->geometry, &zones, &tails,
		   planner->tight && planner->request->compressed, route);
}

/* The run that ends lowest goes first, so that add_stop() finds a zone above each but the last. */
static const struct offer *first_run(const struct planner *planner, const struct route *route)
{
	const struct offer *best = NULL;

	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (mtalp_set_has(&route->starts, offer->zone) &&
		    (!best || route_end(route, offer->zone) < route_end(route, best->zone)))
			best = offer;
	}
	return best;
}

/* Sizes are estimates, so the last run may go on through the best of the zones that are left. */
static void add_followers(const struct planner *planner, unsigned int last, struct mtalp_set *mask)
{
	struct mtalp_set zones = { 0 }, start = { 0 };
	const struct offer *best = NULL;
	struct route route;

	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (offer->chosen || offer->after)
			continue;
		if (!best)
			best = offer;
		if (offer->zone > last && !compare_ranks(offer, best))
			mtalp_set_add(&zones, offer->zone);
	}
	mtalp_set_add(&zones, last);
	mtalp_set_add(&start, last);
	route_find(planner->geometry, &zones, &start, false, &route);
	for (unsigned int zone = last; zone; zone = route.next[zone])
		mtalp_set_add(mask, zone);
}

static void add_stop(const struct planner *planner, unsigned int last, struct placement *placement)
{
	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (offer->chosen && !offer->after && offer->zone > last) {
			mtalp_set_add(&placement->mask, offer->zone);
			placement->stop_zone = last;
			return;
		}
	}
}

static bool place(struct planner *planner, struct placement *placement)
{
	const struct offer *start = choose(planner);
	struct route route;

	if (!start)
		return false;
	route_chosen(planner, &route);
	/* The next file joins those that expire with it. */
	if (start->tier != TIER_SHARED)
		start = first_run(planner, &route);

	*placement = (struct placement){ .zone = start->zone, .after = start->after };
	for (unsigned int zone = start->zone; zone; zone = route.next[zone])
		mtalp_set_add(&placement->mask, zone);
	if (mtalp_set_count(&route.starts) > 1)
		add_stop(planner, route_end(&route, start->zone), placement);
	else if (planner->geometry->linked)
		add_followers(planner, route_end(&route, start->zone), &placement->mask);
	return true;
}

bool plan_run(const struct usage *usage, const struct request *request,
	      struct placement *placement)
{
	struct planner *planner = xcalloc(1, sizeof(*planner));
	bool found;

	planner->usage = usage;
	planner->geometry = &usage->label->geometry;
	planner->request = request;
	planner->tight = request->size != SIZE_UNKNOWN &&
			 request->size > plan_available(usage, request->hot) / 8 * 7;
	reserve_for_hot(planner);
	for (unsigned int zone = 0; zone < planner->geometry->zone_count; zone++)
		make_offer(planner, zone);
	qsort(planner->offer, planner->count, sizeof(*planner->offer), compare_offers);
	order_by_winding(planner);
	found = place(planner, placement);
	free(planner);
	return found;
}

int plan_free_zone(const struct usage *usage, unsigned int above, unsigned int step)
{
	int best = -1;

	for (unsigned int zone = above + 1; zone < usage->label->geometry.zone_count; zone++)
		if (zone % step == 0 && usage_state(usage, zone) == ZONE_FREE &&
		    (best < 0 || usage->zone[zone].freed < usage->zone[best].freed))
			best = (int)zone;
	return best;
}
