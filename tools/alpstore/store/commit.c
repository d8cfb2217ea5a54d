// SPDX-License-Identifier: GPL-2.0
/* Making a change count: the next index, room for it, and the label's two copies. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"

/* Which removed files stay in the index. They give way when it has no room. */
enum memory {
	REMEMBER_ALL,
	REMEMBER_LATEST,	/* those that this change removes */
	REMEMBER_NONE,
};

/**
 * struct commit - a change on its way to the tape
 * @store: whose
 * @label: the store's, which becomes the next
 * @base: the label as it was
 * @index: the next index
 * @usage: what the tape will hold
 * @memory: how much of the past the index keeps
 * @tried: the zones in which a trailing copy has found no room
 * @begun: the tape may have the change
 * @happened: it is known to have it
 */
struct commit {
	struct store *store;
	struct label *label;
	struct label base;
	struct index index;
	struct usage usage;
	enum memory memory;
	struct mtalp_set tried;
	bool begun;
	bool happened;
};

static bool is_forgotten(const struct commit *commit, const struct file *file)
{
	if (!file->deleted)
		return false;
	return file->lost || commit->memory == REMEMBER_NONE ||
	       (commit->memory == REMEMBER_LATEST && file->freed <= commit->base.generation) ||
	       change_overwrote(commit->store, file);
}

static int build_index(struct commit *commit)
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

static int forget_more(struct commit *commit)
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
		room += excess(zone_size(geometry, zone), plan_block_size(zone_size(geometry, zone)));
		margin = plan_margin(geometry, zone);
	}
	return excess(room, margin + LABEL_MAX);
}

uint64_t commit_reserve(const struct store *store, uint64_t growth)
{
	const struct label *label = &store->labels.label;
	const struct geometry *geometry = &label->geometry;
	uint64_t size = label->index_size + growth, room = index_room(geometry, &label->place[0].own);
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

/* A copy leaves a retired zone. It starts in one that labels_search() looks in. */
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
		return fail("no %s is free to take the label from %" PRIu64 ": %s",
			    zone_noun(&label->geometry), place->zone,
			    "'alpstore copy --to' takes the files to another tape");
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
		int zone = geometry->linked ? plan_free_zone(&commit->store->usage, place->zone, 1) :
					      -1;

		if (zone < 0 ? forget_more(commit) : take_zone(commit, place, zone))
			return -1;
	}
	return 0;
}

static void shrink_copy(const struct commit *commit, struct label_place *place)
{
	for (unsigned int zone = commit->label->geometry.zone_count - 1; zone > place->zone; zone--) {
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

static int fit_copies(struct commit *commit)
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

/*
 * From here on, the tape may turn out to have either label. Only what both have
 * in use stays locked, so that any other lock can be told to be an operator's.
 */
static int stage(struct commit *commit)
{
	struct store *store = commit->store;
	struct mtalp_set next;

	if (catalog_stage(store->db, commit->label, store->known.label.token))
		return -1;
	guarded_zones(&commit->usage, &next);
	mtalp_set_intersect(&store->guarded, &next);
	return 0;
}

static int write_here(struct commit *commit, unsigned int copy)
{
	struct labels *labels = &commit->store->labels;
	int result;

	commit->begun = true;
	labels->holds[copy] = 0;
	result = label_write(commit->store->tape, commit->label, &commit->index);
	if (!result) {
		labels->holds[copy] = commit->label->generation;
		labels->found = true;
	}
	return result;
}

/*
 * A copy that is far from filling a zone cannot link into the other's, so one mask
 * can serve for both. That saves a rewind.
 */
static bool can_share_mask(const struct commit *commit)
{
	const struct label *label = commit->label;

	return !second_copy_trails(label) && commit->store->labels.found &&
	       commit->index.size + LABEL_MAX <= label->geometry.zone_size / 4;
}

/* Gives 0, TAPE_BAD or -1. mask is the one in force. */
static int write_own_copy(struct commit *commit, unsigned int copy, struct mtalp_set *mask)
{
	const struct label_place *place = commit->label->place;
	struct mtalp_set wanted = place[copy].own;
	struct store *store = commit->store;
	int result;

	if (can_share_mask(commit)) {
		memset(&wanted, 0, sizeof(wanted));
		mtalp_set_add(&wanted, place[0].zone);
		mtalp_set_add(&wanted, place[1].zone);
	}
	if (!mtalp_set_equal(mask, &wanted) && change_arm(store, &wanted, &wanted))
		return -1;
	*mask = wanted;
	commit->begun = true;
	store->labels.holds[copy] = 0;
	result = tape_start_zone(store->tape, place[copy].zone);
	if (!result)
		result = write_here(commit, copy);
	return result == TAPE_OVERFLOW ? fail("the index does not fit where it should") : result;
}

/* Each new content of the label has a generation of its own, under the one token. */
static int restage(struct commit *commit)
{
	commit->label->generation++;
	return fit_copies(commit) ? -1 : stage(commit);
}

/* The copy that is further behind goes first, so the best whole one is overwritten last. */
static int write_own_copies(struct commit *commit)
{
	struct labels *labels = &commit->store->labels;
	struct mtalp_set mask = { 0 };

	while (!copy_is_current(labels, 0) || !copy_is_current(labels, 1)) {
		unsigned int copy = labels->holds[1] < labels->holds[0];
		int result = write_own_copy(commit, copy, &mask);

		if (result < 0)
			return -1;
		/* A copy that has moved is found only once the other names its place. */
		if (!result && commit->label->place[copy].zone == commit->base.place[copy].zone)
			commit->happened = true;
		if (!result)
			continue;
		memset(&mask, 0, sizeof(mask));
		if (change_retire_failed_zone(commit->store) || restage(commit))
			return -1;
	}
	return 0;
}

/* What a trailing copy would follow in a zone, if it spares the removed files there or not */
static const struct tail *tail_to_follow(const struct zone_use *use, bool sparing)
{
	if (sparing && usage_ends_dead(use))
		return &use->dead_tail;
	return use->files ? &use->tail : NULL;
}

static bool can_trail(const struct commit *commit, unsigned int zone, bool sparing)
{
	const struct geometry *geometry = &commit->label->geometry;
	const struct usage *usage = &commit->store->usage;
	const struct tail *tail = tail_to_follow(&usage->zone[zone], sparing);
	enum zone_state state = usage_state(usage, zone);
	uint64_t room = zone_size(geometry, zone);

	if ((state != ZONE_FREE && state != ZONE_OPEN && state != ZONE_FULL) ||
	    mtalp_set_has(&commit->tried, zone) || (tail && !tail->data))
		return false;
	/* A full zone still has some of the room after early warning. */
	if (tail)
		room = max_u64(excess(room, tail->fill), plan_margin(geometry, zone) / 2);
	return !sparing || commit->index.size + HEADER_BASE <= room;
}

/* Its old zone is preferred, since that leaves no old copy behind. Gives -1 if none is left. */
static int choose_trailing_zone(const struct commit *commit, bool sparing)
{
	if (can_trail(commit, commit->label->place[1].zone, sparing))
		return (int)commit->label->place[1].zone;
	for (unsigned int zone = 1; zone < commit->label->geometry.zone_count; zone++)
		if (can_trail(commit, zone, sparing))
			return (int)zone;
	return -1;
}

static int write_trailing_here(struct commit *commit)
{
	struct tape *tape = commit->store->tape;

	commit->label->place[1].zone = tape->zone;
	commit->label->place[1].block = tape->block;
	return write_here(commit, 1);
}

/* Gives 0, TAPE_MISSING, TAPE_OVERFLOW, TAPE_BAD or -1. */
static int write_trailing_in(struct commit *commit, unsigned int zone, bool sparing)
{
	struct store *store = commit->store;
	const struct zone_use *use = &store->usage.zone[zone];
	bool overwrites = !sparing && usage_ends_dead(use);
	struct mtalp_set mask = { 0 };
	int result;

	mtalp_set_add(&mask, zone);
	if (change_arm(store, &mask, &mask))
		return -1;
	result = change_start_at(store, zone, tail_to_follow(use, sparing));
	if (!result && overwrites)
		result = build_index(commit);
	if (!result)
		result = tape_write_filemark(store->tape);
	return result ? result : write_trailing_here(commit);
}

/* Tries where the last run ended, then where it harms no removed file, and then anywhere. */
static int write_trailing_copy(struct commit *commit)
{
	struct store *store = commit->store;
	int result = store->change.run_ended ? write_trailing_here(commit) : TAPE_MISSING;
	bool sparing = true;

	while (result > 0) {
		int zone;

		if (result == TAPE_BAD && change_retire_failed_zone(store))
			return -1;
		zone = choose_trailing_zone(commit, sparing);
		if (zone >= 0) {
			mtalp_set_add(&commit->tried, zone);
			result = write_trailing_in(commit, zone, sparing);
			continue;
		}
		if (!sparing && forget_more(commit))
			return -1;
		memset(&commit->tried, 0, sizeof(commit->tried));
		sparing = false;
		result = TAPE_MISSING;
	}
	return result;
}

static int write_first_copy(struct commit *commit)
{
	const struct tape *tape = commit->store->tape;
	struct mtalp_set mask = { 0 };
	int result = write_own_copy(commit, 0, &mask);

	commit->store->change.run_ended = false;
	if (result == TAPE_BAD)
		return fail("the label cannot be written (%s): %s", tape->error,
			    "'alpstore copy --to' takes the files to another tape");
	commit->happened |= !result;
	return result;
}

/*
 * The trailing copy is looked for only if the first is not whole. So it is written
 * first, unless it is the only whole one, and the change happens with the other.
 */
static int write_trailing_copies(struct commit *commit)
{
	if (!commit->store->labels.holds[0] && commit->store->labels.found &&
	    (write_first_copy(commit) || restage(commit)))
		return -1;
	return write_trailing_copy(commit) ? -1 : write_first_copy(commit);
}

static void advance_label(struct commit *commit, bool stamp)
{
	const struct store *store = commit->store;
	struct label *label = commit->label;

	if (label->format == FORMAT_FIRST)
		label->changed = max_u64(label->changed, store->usage.latest);
	if (stamp && (store->options.trust_clock || store_now(store) > label->changed))
		label->changed = store_now(store);
	if (!*label->serial)
		snprintf(label->serial, sizeof(label->serial), "%s", tape_serial(store->tape));
	label->format = FORMAT_CURRENT;
	label->generation = max_u64(label->generation, store->known.highest) + 1;
	label->token = random_id();
}

static int write_labels(struct commit *commit)
{
	int result;

	if (build_index(commit) || fit_copies(commit) || stage(commit))
		return -1;
	if (second_copy_trails(commit->label))
		result = write_trailing_copies(commit);
	else
		result = write_own_copies(commit);
	if (result && !commit->happened && commit->begun)
		return fail("the change has happened either wholly or not at all: %s",
			    "'alpstore ls' with this tape loaded shows which");
	return result;
}

/* It has happened, and the next run can mend whatever has failed since. */
static void conclude(struct commit *commit, bool both_written)
{
	struct store *store = commit->store;

	store->usage = commit->usage;
	store->agreement = AGREE_IN_STEP;
	if (!both_written)
		remark("the change is made, but only one of the two labels records it: %s",
		       "'alpstore expire' or any other change tries the other again");
	else
		guarded_zones(&store->usage, &store->guarded);
	if (catalog_apply(store->db, commit->label, store->change.whole)) {
		remark("the change is made, and the next run will bring the catalog up to date");
		both_written = false;
	}
	store->known.label = *commit->label;
	store->known.highest = commit->label->generation;
	store->writable = both_written;
	change_reset(store);
}

static int commit_change(struct store *store, bool stamp)
{
	struct commit *commit = xcalloc(1, sizeof(*commit));
	int result;

	commit->store = store;
	commit->label = &store->labels.label;
	commit->base = *commit->label;
	advance_label(commit, stamp);
	result = write_labels(commit);
	if (!result || commit->happened) {
		conclude(commit, !result);
		result = 0;
	} else {
		store->writable = false;
		store->usage_loaded = false;
		store->agreement = AGREE_UNCHECKED;
	}
	index_free(&commit->index);
	free(commit);
	return result;
}

/* A trailing copy of a change that never happened may be lying in any zone. */
static bool needs_mending(const struct store *store)
{
	const struct labels *labels = &store->labels;

	if (second_copy_trails(&labels->label) && store->known.highest > labels->label.generation)
		return true;
	return !copy_is_current(labels, 0) || !copy_is_current(labels, 1);
}

/*
 * An older copy may list a file whose zones are now free, and an unreadable one
 * anything at all. Neither may outlive the reuse of those zones.
 */
int commit_mend(struct store *store)
{
	struct mtalp_set vacated = store->change.vacated;

	if (!needs_mending(store))
		return 0;
	if (db_ask(store->db, "SELECT 1 FROM pending UNION ALL SELECT 1 FROM gone", ""))
		return fail("the tape's labels must be mended first: run 'alpstore expire'");
	if (commit_change(store, false))
		return -1;
	store->change.vacated = vacated;
	return store->writable ? 0 : fail("with only one label, the tape takes no data");
}

static int relock(struct store *store)
{
	static const struct mtalp_set none;

	return change_arm(store, &none, &none);
}

int store_commit(struct store *store, struct mtalp_set *freed)
{
	struct mtalp_set before = store->guarded, after;
	bool changed;
	int result;

	if (freed)
		memset(freed, 0, sizeof(*freed));
	if (change_check_open(store) || store_add_pending_usage(store))
		return -1;
	changed = store->change.dirty || store->change.whole ||
		  db_ask(store->db, "SELECT 1 FROM pending UNION ALL SELECT 1 FROM gone", "");
	if (db_check(store->db) || (!changed && labels_check_trailing(store->tape, &store->labels)))
		return -1;
	result = changed || needs_mending(store) ? commit_change(store, changed) : relock(store);
	if (result || !freed)
		return result;
	guarded_zones(&store->usage, &after);
	mtalp_set_subtract(&before, &after);
	*freed = before;
	return 0;
}
