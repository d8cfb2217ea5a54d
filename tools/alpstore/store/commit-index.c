// SPDX-License-Identifier: GPL-2.0
/* The next index, and room for it. */
#include "alpstore/store/commit.h"

static bool is_forgotten(const struct commit *commit, const struct file *file)
{
	if (!file->deleted)
		return false;
	return file->lost || commit->memory == REMEMBER_NONE ||
	       (commit->memory == REMEMBER_LATEST && file->freed <= commit->base.generation) ||
	       change_overwrote(commit->store, file);
}

int build_index(struct commit *commit)
{
	struct store *store = commit->store;
	struct label *label = commit->label;
	struct tally tally = { 0 };
	sqlite3_stmt *rows;
	struct file file;
	int result = 0;

	if (index_start(&commit->index))
		return -1;
	usage_init(&commit->usage, label);
	rows = db_query(store->db, "SELECT * FROM " NEXT_FILES, "n",
			store->change.whole ? 0 : label->tape);
	while (!result && catalog_next_file(store->db, rows, &file)) {
		if (is_forgotten(commit, &file))
			db_run(store->db, "INSERT INTO gone VALUES (?)", "n", file.id);
		else if (usage_add_file(&commit->usage, &file, &tally))
			db_corrupt(store->db);
		else
			result = index_add_file(&commit->index, &file);
	}
	sqlite3_reset(rows);
	tally_free(&tally);
	label->files = commit->usage.files;
	label->live_check = commit->usage.live_check;
	label->index_size = commit->index.size;
	label->index_check = index_checksum(&commit->index);
	return result ? result : db_check(store->db);
}

int forget_more(struct commit *commit)
{
	if (commit->memory == REMEMBER_NONE)
		return fail_as(STATUS_FULL, "the tape has no room for its index: %s",
			       "use another tape, or remove files that you no longer need");
	if (commit->usage.deleted)
		remark("note: the index is short of room, so it forgets %s",
		       commit->memory == REMEMBER_ALL ? "what was removed before" :
							"what is removed now");
	commit->memory++;
	return build_index(commit);
}

/* The bytes of index that are sure to fit a copy's own zones */
static uint64_t index_room(const struct geometry *geometry, const struct mtalp_set *own)
{
	uint64_t room = 0, margin = 0;

	for_each_zone_in(zone, own) {
		room += excess(zone_size(geometry, zone),
			       plan_block_size(zone_size(geometry, zone)));
		margin = plan_margin(geometry, zone);
	}
	return excess(room, margin + LABEL_MAX);
}

uint64_t commit_reserve(const struct store *store, uint64_t growth)
{
	const struct label *label = &store->labels.label;
	const struct geometry *geometry = &label->geometry;
	uint64_t size = label->index_size + growth;
	uint64_t room = index_room(geometry, &label->place[0].own);
	uint64_t each = geometry->zone_size - geometry->block_size;

	if (label->format == FORMAT_FIRST)
		size += store->usage.files * (INDEX_LINE_BASE + TAPE_NAME_MAX);
	if (!second_copy_trails(label))
		return (excess(size, room) + each - 1) / each * LABEL_COPIES * geometry->zone_size;
	/* The entries of removed files can make way, and are no longer than their share. */
	if (excess(size, store->usage.deleted * INDEX_LINE_BASE) > room)
		return SIZE_UNKNOWN;
	return excess(size, plan_margin(geometry, 1) / 2);
}

/* Takes a free zone for a copy. The removed files that it held leave the index. */
static int take_zone(struct commit *commit, struct label_place *place, unsigned int zone)
{
	bool held_any = commit->store->usage.zone[zone].freed;

	mtalp_set_add(&place->own, zone);
	change_cut(commit->store, zone, 0);
	return held_any ? build_index(commit) : 0;
}

/* A copy leaves a retired zone. It starts in one that labels_search() looks in, if any is free. */
static int leave_retired(struct commit *commit, unsigned int copy)
{
	struct label *label = commit->label;
	struct label_place *place = &label->place[copy];
	int zone;

	mtalp_set_subtract(&place->own, &label->retired);
	if (mtalp_set_has(&place->own, place->zone))
		return 0;
	zone = plan_free_zone(&commit->store->usage, label->geometry.mirror_zone,
			      label->geometry.mirror_zone);
	if (zone < 0)
		zone = plan_free_zone(&commit->store->usage, 0, 1);
	if (zone < 0)
		return fail("no ALP is free to take the label from %" PRIu64 ", %s: " WAY_OUT,
			    place->zone, "and with one label no change is safe from a crash");
	/* Links lead only upward. */
	for_each_zone_in(lower, &place->own)
		if (lower < zone)
			mtalp_set_remove(&place->own, lower);
	place->zone = zone;
	commit->store->labels.holds[copy] = 0;
	return take_zone(commit, place, zone);
}

static int grow_copy(struct commit *commit, struct label_place *place)
{
	const struct geometry *geometry = &commit->label->geometry;

	while (commit->index.size > index_room(geometry, &place->own)) {
		const struct usage *usage = &commit->store->usage;
		int zone = geometry->linked ? plan_free_zone(usage, place->zone, 1) : -1;

		if (zone < 0 ? forget_more(commit) : take_zone(commit, place, zone))
			return -1;
	}
	return 0;
}

static void shrink_copy(const struct commit *commit, struct label_place *place)
{
	for (unsigned int zone = commit->label->geometry.zone_count - 1; zone > place->zone;
	     zone--) {
		struct mtalp_set fewer = place->own;

		if (!mtalp_set_has(&fewer, zone))
			continue;
		mtalp_set_remove(&fewer, zone);
		if (commit->index.size + commit->index.size / 4 >
		    index_room(&commit->label->geometry, &fewer))
			return;
		place->own = fewer;
	}
}

/* A zone that a copy gives up still holds that copy, so the other must not take it yet. */
static void shield_own_zones(struct commit *commit)
{
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++)
		for_each_zone_in(zone, &commit->label->place[copy].own)
			commit->store->usage.zone[zone].files++;
}

int fit_copies(struct commit *commit)
{
	struct label *label = commit->label;
	unsigned int copies = second_copy_trails(label) ? 1 : LABEL_COPIES;

	shield_own_zones(commit);
	for (unsigned int copy = 0; copy < copies; copy++) {
		if (leave_retired(commit, copy) || grow_copy(commit, &label->place[copy]))
			return -1;
		shrink_copy(commit, &label->place[copy]);
	}
	return 0;
}
