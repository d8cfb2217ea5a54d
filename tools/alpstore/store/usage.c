// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/index.h"
#include "alpstore/store/usage.h"
#include "alpstore/util.h"

void usage_init(struct usage *usage, const struct label *label)
{
	memset(usage, 0, sizeof(*usage));
	usage->label = label;
}

static void extend_tail(struct tail *tail, const struct file *file, const struct part *part,
			bool ends_here, uint64_t zone_bytes)
{
	if (!ends_here || part->end_fill >= zone_bytes)
		tail->closed = true;
	if (!ends_here || (tail->data && part->trailer_block <= tail->trailer_block))
		return;
	tail->data = file->data;
	tail->format = file->format;
	tail->trailer_block = part->trailer_block;
	tail->fill = part->end_fill;
}

/* Adds an id to a hash table that has room. Returns false if it was there. */
static bool tally_insert(struct tally *tally, uint64_t id)
{
	size_t at = (id * 0x9e3779b97f4a7c15ULL >> 32) % tally->slots;

	for (; tally->slot[at]; at = (at + 1) % tally->slots)
		if (tally->slot[at] == id)
			return false;
	tally->slot[at] = id;
	tally->count++;
	return true;
}

static bool tally_add(struct tally *tally, uint64_t id)
{
	if (tally->count >= tally->slots / 4 * 3) {
		struct tally old = *tally;

		*tally = (struct tally){ .slots = max_u64(2 * old.slots, 64) };
		tally->slot = xcalloc(tally->slots, sizeof(*tally->slot));
		for (size_t i = 0; i < old.slots; i++)
			if (old.slot[i])
				tally_insert(tally, old.slot[i]);
		tally_free(&old);
	}
	return tally_insert(tally, id);
}

void tally_free(struct tally *tally)
{
	free(tally->slot);
}

void usage_add_part(struct usage *usage, const struct file *file, const struct part *part)
{
	uint64_t left = part->size, before = part->start_fill;

	for (unsigned int zone = part->first_zone; zone <= part->last_zone; zone++) {
		uint64_t bytes = zone_size(&usage->label->geometry, zone), here;
		struct zone_use *use = &usage->zone[zone];
		bool last = zone == part->last_zone;

		if (!mtalp_set_has(&part->zones, zone))
			continue;
		if (file->deleted) {
			extend_tail(&use->dead_tail, file, part, last, bytes);
			use->freed = max_u64(use->freed, max_u64(file->freed, 1));
			continue;
		}
		extend_tail(&use->tail, file, part, last, bytes);
		here = min_u64(left, excess(last ? part->end_fill : bytes, before));
		use->files++;
		use->live += here;
		use->expires = max_u64(use->expires,
				       file->held || file->lost ? NEVER : file->expires);
		left -= here;
		before = 0;
	}
}

int usage_add_file(struct usage *usage, const struct file *file, struct tally *tally)
{
	bool counts = file->deleted || tally_add(tally, file->data);
	const char *parts = file->parts;
	uint64_t size = 0;
	struct part part;
	int more;

	while ((more = part_next(&parts, &part)) > 0) {
		if (part.last_zone >= usage->label->geometry.zone_count)
			return -1;
		size += part.size;
		if (!counts)
			part.size = 0;
		usage_add_part(usage, file, &part);
	}
	if (more || !*file->parts || !*file->name || size != file->size)
		return -1;
	if (file->deleted) {
		usage->deleted++;
		return 0;
	}
	usage->files++;
	usage->live += counts ? file->size : 0;
	usage->live_check += live_check_of(usage->label->format, file->id, file->parts);
	usage->latest = max_u64(usage->latest, file->created);
	return 0;
}

uint64_t room_after(const struct usage *usage, unsigned int zone, const struct tail *tail)
{
	const struct geometry *geometry = &usage->label->geometry;
	uint64_t room = excess(zone_size(geometry, zone), tail->fill);

	return tail->closed || room < 2 * geometry->block_size ? 0 : room;
}

static bool holds_label(const struct label *label, unsigned int zone)
{
	return mtalp_set_has(&label->place[0].own, zone) ||
	       mtalp_set_has(&label->place[1].own, zone);
}

enum zone_state usage_state(const struct usage *usage, unsigned int zone)
{
	const struct zone_use *use = &usage->zone[zone];

	if (holds_label(usage->label, zone))
		return ZONE_LABEL;
	if (mtalp_set_has(&usage->label->retired, zone))
		return ZONE_RETIRED;
	if (mtalp_set_has(&usage->label->locked, zone))
		return ZONE_LOCKED;
	if (!use->files)
		return ZONE_FREE;
	return room_after(usage, zone, &use->tail) ? ZONE_OPEN : ZONE_FULL;
}

uint64_t usage_room(const struct usage *usage, unsigned int zone)
{
	enum zone_state state = usage_state(usage, zone);

	if (state != ZONE_FREE && state != ZONE_OPEN)
		return 0;
	return room_after(usage, zone, &usage->zone[zone].tail);
}

bool usage_ends_dead(const struct zone_use *use)
{
	if (!use->freed)
		return false;
	return !use->files || use->dead_tail.closed ||
	       use->dead_tail.trailer_block > use->tail.trailer_block;
}

void usage_in_use(const struct usage *usage, struct mtalp_set *zones)
{
	memset(zones, 0, sizeof(*zones));
	for (unsigned int zone = 0; zone < usage->label->geometry.zone_count; zone++)
		if (usage->zone[zone].files || holds_label(usage->label, zone))
			mtalp_set_add(zones, zone);
}
