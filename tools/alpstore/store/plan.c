// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/plan.h"
#include "alpstore/util.h"

#define BLOCK_SIZE_BEST	(256 << 10)
#define MARGIN_MAX	(2ULL << 30)
#define DAY		86400

/* So many links across gaps cost more than another run does. */
#define MANY_GAPS	10

/* A part's header and trailer, with a name of ordinary length */
#define PART_OVERHEAD	1024

/* The kinds of space, in the order in which they are used */
enum tier {
	TIER_SHARED,	/* after files that expire at about the same time */
	TIER_CLEAN,	/* a free zone with nothing to undelete */
	TIER_AFTER,	/* after removed files, which stay */
	TIER_FREED,	/* over removed files, those longest gone first */
	TIER_RESERVED,	/* the last free zones of section 0 */
	TIER_MIXED,	/* after files that expire at another time */
};

/**
 * struct offer - the best way to write in one zone
 * @zone: which
 * @after: the tail to follow, or NULL for the whole zone
 * @room: the bytes that it gives
 * @tier: the first part of its rank
 * @freed: the second: the generation whose removed files it overwrites, or 0
 * @hot: the third: it is in section 0, and need not be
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
	/* A long chain may be written in several runs: see extend_mask(). */
	chain -= chain / geometry->zone_size / MANY_GAPS * plan_margin(geometry, 1);
	return ends + end_room(geometry, geometry->zone_count - 1, chain);
}

/* A quarter of section 0 is kept for hot files while there is any other room. */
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
	if (mtalp_set_has(&planner->reserved, offer->zone))
		offer->tier = TIER_RESERVED;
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
	offer->hot = !request->hot && !offer->after && is_hot(geometry, zone);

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

static struct offer *roomiest_left(struct planner *planner)
{
	struct offer *best = NULL;

	for (size_t i = 0; i < planner->count; i++)
		if (!planner->offer[i].chosen && (!best || planner->offer[i].room > best->room))
			best = &planner->offer[i];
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
		left = take(planner, offer, left);
		if (!first)
			first = offer;
	}
	while (left && (offer = roomiest_left(planner))) {
		left = take(planner, offer, left);
		if (!first)
			first = offer;
	}
	return first;
}

/*
 * The free zones that a run may go on through. Sizes are estimates, so these are the
 * chosen ones, and others that are as good as the best that is left.
 */
static void find_followers(const struct planner *planner, const struct offer *start,
			   struct mtalp_set *zones)
{
	const struct offer *first = NULL, *spare = NULL;
	unsigned int last_chosen = start->zone;
	bool anywhere;

	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (offer->chosen)
			last_chosen = max_u64(last_chosen, offer->zone);
		if (!first && !offer->after)
			first = offer;
		if (!spare && !offer->after && !offer->chosen)
			spare = offer;
	}
	anywhere = spare && !compare_ranks(first, spare);
	memset(zones, 0, sizeof(*zones));
	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (offer->after || offer->zone <= start->zone)
			continue;
		if (offer->chosen || (spare && !compare_ranks(offer, spare) &&
				      (anywhere || offer->zone > last_chosen)))
			mtalp_set_add(zones, offer->zone);
	}
}

/* A tail that is to be used gets a run of its own, and keeps the zones right after it. */
static void leave_to_tails(const struct planner *planner, const struct offer *start,
			   struct mtalp_set *zones)
{
	for (size_t i = 0; i < planner->count; i++) {
		const struct offer *offer = &planner->offer[i];

		if (!offer->chosen || !offer->after || offer == start)
			continue;
		for (unsigned int zone = offer->zone + 1; mtalp_set_has(zones, zone); zone++)
			mtalp_set_remove(zones, zone);
	}
}

/* The sections from BOT to a zone's start. The zones run out along the tape, and back. */
static unsigned int sections_to(const struct geometry *geometry, unsigned int zone)
{
	unsigned int turn = 2 * geometry->sections;

	return turn ? min_u64(zone % turn, turn - zone % turn) : 0;
}

/* The lowest of the later zones whose start is nearest to this one's end, or -1 */
static int nearest_follower(const struct geometry *geometry, const struct mtalp_set *zones,
			    unsigned int from)
{
	int end = (int)sections_to(geometry, from + 1), best = -1, least = 0;

	for (int zone = mtalp_set_next(zones, from + 1); zone >= 0 && (best < 0 || least);
	     zone = mtalp_set_next(zones, zone + 1)) {
		int distance = abs((int)sections_to(geometry, zone) - end);

		if (best < 0 || distance < least) {
			best = zone;
			least = distance;
		}
	}
	return best;
}

/*
 * The drive links to the next zone of the mask and overwrites it, so only the first
 * may hold live data. A link across a gap winds the tape. Where gaps are many, it is
 * quicker to link only to near zones, and to leave the others to another run.
 */
static void extend_mask(const struct planner *planner, const struct offer *start,
			struct mtalp_set *mask)
{
	struct mtalp_set zones;
	unsigned int gaps = 0;

	find_followers(planner, start, &zones);
	leave_to_tails(planner, start, &zones);
	for_each_zone_in(zone, &zones)
		gaps += !mtalp_set_has(&zones, zone - 1);
	if (gaps < MANY_GAPS) {
		mtalp_set_union(mask, &zones);
		return;
	}
	for (int zone = (int)start->zone; zone >= 0;
	     zone = nearest_follower(planner->geometry, &zones, zone))
		mtalp_set_add(mask, zone);
}

static void add_spare(const struct planner *planner, struct placement *placement)
{
	unsigned int last = 0;

	for_each_zone_in(zone, &placement->mask)
		last = zone;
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
	bool shared;

	if (!start)
		return false;
	/* Links lead upward, so a run through several zones starts at the lowest. */
	shared = start->tier == TIER_SHARED;
	for (size_t i = 0; !shared && i < planner->count; i++)
		if (planner->offer[i].chosen && planner->offer[i].zone < start->zone)
			start = &planner->offer[i];

	*placement = (struct placement){ .zone = start->zone, .after = start->after };
	mtalp_set_add(&placement->mask, start->zone);
	if (planner->geometry->linked) {
		extend_mask(planner, start, &placement->mask);
		add_spare(planner, placement);
	}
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
