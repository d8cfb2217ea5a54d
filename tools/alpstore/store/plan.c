// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "plan.h"
#include "record.h"
#include "util.h"

#define BLOCK_SIZE_BEST	(256 << 10)
#define DAY		86400

/* A part's header and trailer, with a name of ordinary length */
#define PART_OVERHEAD	1024

/* Where a file may go. Section 0 is kept for hot files while there is other room. */
enum zone {
	ZONE_HOT,
	ZONE_COLD,
	ZONE_ANY,
};

/* A block never spans ALPs, so each ALP may waste one. */
uint64_t plan_block_size(uint64_t alp_size)
{
	uint64_t size = BLOCK_SIZE_BEST;

	while (size > BLOCK_SIZE_MIN && size > alp_size / 32)
		size /= 2;
	return size;
}

/* What a part is expected to leave unused after early warning, in its mask's last ALP */
static uint64_t warning_margin(const struct usage *usage)
{
	return usage->geometry.alp_size / 8;
}

void usage_init(struct usage *usage, const struct geometry *geometry)
{
	memset(usage, 0, sizeof(*usage));
	usage->geometry = *geometry;
}

void usage_add(struct usage *usage, uint64_t file, const struct part *part)
{
	uint64_t room = excess(usage->geometry.alp_size, part->start_fill);
	struct alp_use *last = &usage->alp[part->last_alp];
	uint64_t left = part->size;

	usage->live += part->size;
	for (unsigned int alp = part->first_alp; alp < part->last_alp; alp++) {
		if (!mtalp_set_has(&part->alps, alp))
			continue;
		usage->alp[alp].parts++;
		usage->alp[alp].closed = true;
		usage->alp[alp].live += min_u64(left, room);
		left = excess(left, room);
		room = usage->geometry.alp_size;
	}

	last->live += left;
	if (part->end_fill >= usage->geometry.alp_size)
		last->closed = true;
	if (!last->parts++ || part->trailer_block > last->tail.trailer_block)
		last->tail = (struct tail){
			.file = file,
			.trailer_block = part->trailer_block,
			.fill = part->end_fill,
			.expires = NEVER,
		};
}

uint64_t usage_room(const struct usage *usage, unsigned int alp)
{
	const struct alp_use *use = &usage->alp[alp];
	uint64_t room = excess(usage->geometry.alp_size, use->tail.fill);

	if (is_label_alp(alp) || use->closed)
		return 0;
	return room < 2 * usage->geometry.block_size ? 0 : room;
}

enum alp_state usage_state(const struct usage *usage, unsigned int alp)
{
	if (is_label_alp(alp))
		return ALP_LABEL;
	if (!usage->alp[alp].parts)
		return ALP_FREE;
	return usage_room(usage, alp) ? ALP_OPEN : ALP_FULL;
}

void usage_protected(const struct usage *usage, struct mtalp_set *set)
{
	memset(set, 0, sizeof(*set));
	for (unsigned int alp = 0; alp < usage->geometry.alp_count; alp++)
		if (usage_state(usage, alp) != ALP_FREE)
			mtalp_set_add(set, alp);
}

static bool in_zone(const struct usage *usage, unsigned int alp, enum zone zone)
{
	unsigned int sections = usage->geometry.sections;
	bool hot = sections && !mtalp_section_of(alp, sections);

	return zone == ZONE_ANY || hot == (zone == ZONE_HOT);
}

/* The lowest ALP of a zone and state that is not below from, or -1 */
static int next_alp(const struct usage *usage, enum zone zone, enum alp_state state, int from)
{
	for (int alp = from; alp < (int)usage->geometry.alp_count; alp++)
		if (usage_state(usage, alp) == state && in_zone(usage, alp, zone))
			return alp;
	return -1;
}

#define for_each_alp(alp, usage, zone, state)					\
	for (int alp = next_alp(usage, zone, state, 0); alp >= 0;		\
	     alp = next_alp(usage, zone, state, alp + 1))

void usage_space(const struct usage *usage, bool hot, struct space *space)
{
	memset(space, 0, sizeof(*space));
	for (unsigned int alp = 0; alp < usage->geometry.alp_count; alp++) {
		if (is_label_alp(alp) || !in_zone(usage, alp, hot ? ZONE_HOT : ZONE_ANY))
			continue;
		space->capacity += usage->geometry.alp_size;
		space->live += usage->alp[alp].live;
		space->free += usage_room(usage, alp);
		space->free_alps += usage_state(usage, alp) == ALP_FREE;
	}
	space->stranded = excess(space->capacity, space->live + space->free);
}

/* The data that an ALP is sure to take in the middle of a mask, and at its end */
static uint64_t middle_room(const struct usage *usage, unsigned int alp)
{
	return excess(usage_room(usage, alp), usage->geometry.block_size);
}

static uint64_t end_room(const struct usage *usage, unsigned int alp)
{
	return excess(usage_room(usage, alp), warning_margin(usage) + RECORD_MAX);
}

/* The data that fits one volume through all the free ALPs of a zone */
static uint64_t free_room(const struct usage *usage, enum zone zone)
{
	uint64_t room = 0;

	for_each_alp(alp, usage, zone, ALP_FREE)
		room += middle_room(usage, alp);
	return excess(room, warning_margin(usage) + RECORD_MAX);
}

uint64_t usage_available(const struct usage *usage, bool hot)
{
	enum zone zone = hot ? ZONE_HOT : ZONE_ANY;
	uint64_t room = free_room(usage, hot ? ZONE_HOT : ZONE_COLD);

	if (!hot)
		room += free_room(usage, ZONE_HOT);
	for_each_alp(alp, usage, zone, ALP_OPEN)
		room += end_room(usage, alp);
	return room;
}

/* An ALP is free only when its last file has gone, so neighbours should go together. */
static bool expire_together(uint64_t a, uint64_t b, uint64_t now)
{
	uint64_t early = min_u64(a, b), late = a == early ? b : a;

	if (late == NEVER)
		return early == NEVER;
	return late <= now || late - early <= DAY || late - early <= (late - now) / 4;
}

/*
 * The tail to share: the tightest that holds the whole file, or else the
 * roomiest from which the file can run on into the lowest free ALP. A stream
 * may well be short, so it also takes a tail that is half empty.
 */
static int choose_tail(const struct usage *usage, const struct request *request, enum zone zone)
{
	int lowest_free = next_alp(usage, zone, ALP_FREE, 0);
	int highest_free = -1, tightest = -1, roomiest = -1;
	bool stream = request->size == SIZE_UNKNOWN;

	for_each_alp(alp, usage, zone, ALP_FREE)
		highest_free = alp;
	for_each_alp(alp, usage, zone, ALP_OPEN) {
		uint64_t room = usage_room(usage, alp);
		uint64_t sure = alp < highest_free ? room - PART_OVERHEAD : end_room(usage, alp);

		if (!sure ||
		    !expire_together(usage->alp[alp].tail.expires, request->expires, request->now))
			continue;
		if (request->size <= sure) {
			if (tightest < 0 || room < usage_room(usage, tightest))
				tightest = alp;
		} else if (alp < lowest_free || (stream && room >= usage->geometry.alp_size / 2)) {
			if (roomiest < 0 || room > usage_room(usage, roomiest))
				roomiest = alp;
		}
	}
	return tightest >= 0 ? tightest : roomiest;
}

/*
 * The drive links to the next ALP of the mask and overwrites it, so only the
 * first may hold live data. A tail gets one ALP behind it if there is any,
 * since its room is an estimate.
 */
static void build_mask(const struct usage *usage, uint64_t size, enum zone zone,
		       struct placement *placement)
{
	int alp = (int)placement->alp;
	bool spare = placement->append;

	memset(&placement->mask, 0, sizeof(placement->mask));
	while (alp >= 0) {
		mtalp_set_add(&placement->mask, alp);
		if (size <= end_room(usage, alp) && !spare)
			break;
		spare = false;
		if (size != SIZE_UNKNOWN)
			size = excess(size, middle_room(usage, alp));
		alp = next_alp(usage, zone, ALP_FREE, alp + 1);
	}
}

static bool plan_in_zone(const struct usage *usage, const struct request *request,
			 enum zone zone, struct placement *placement)
{
	int lowest_free = next_alp(usage, zone, ALP_FREE, 0);
	int tail = choose_tail(usage, request, zone);
	uint64_t size = request->size;

	if (tail < 0 && lowest_free < 0)
		return false;
	/* Rather than split a file at the end of the cold zone, let it through both. */
	if (zone == ZONE_COLD && size != SIZE_UNKNOWN &&
	    size > free_room(usage, zone) + (tail < 0 ? 0 : usage_room(usage, tail)))
		return false;

	placement->append = tail >= 0;
	placement->alp = placement->append ? tail : lowest_free;
	/* A stream that outgrows a high tail goes on at the lowest free ALP. */
	if (size == SIZE_UNKNOWN && tail > lowest_free)
		size = 0;
	build_mask(usage, size, zone, placement);
	return true;
}

/* With no free ALP left, any tail will do. */
static bool plan_last_room(const struct usage *usage, enum zone zone, struct placement *placement)
{
	uint64_t most = 0;

	for_each_alp(alp, usage, zone, ALP_OPEN) {
		if (end_room(usage, alp) > most) {
			most = end_room(usage, alp);
			placement->alp = alp;
		}
	}
	if (!most)
		return false;
	placement->append = true;
	build_mask(usage, 0, zone, placement);
	return true;
}

bool plan_part(const struct usage *usage, const struct request *request,
	       struct placement *placement)
{
	if (request->hot)
		return plan_in_zone(usage, request, ZONE_HOT, placement) ||
		       plan_last_room(usage, ZONE_HOT, placement);
	return plan_in_zone(usage, request, ZONE_COLD, placement) ||
	       plan_in_zone(usage, request, ZONE_ANY, placement) ||
	       plan_last_room(usage, ZONE_ANY, placement);
}
