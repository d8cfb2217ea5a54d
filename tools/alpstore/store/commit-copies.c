// SPDX-License-Identifier: GPL-2.0
/* Writing the label's two copies, so that one is always whole. */
#include <string.h>

#include "alpstore/store/commit.h"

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

/* If both old copies outlast their zones' failure, nothing would lead a reader to the new. */
static int check_old_copies(struct commit *commit)
{
	const struct label *base = &commit->base;
	struct labels old;
	bool counts;
	int result;

	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++)
		if (!mtalp_set_has(&commit->label->retired, base->place[copy].zone))
			return 0;
	result = labels_read(commit->store->tape, &old);
	counts = old.found && old.label.token == base->token &&
		 copy_is_current(&old, 0) && copy_is_current(&old, 1);
	labels_free(&old);
	if (result || !counts)
		return result;
	commit->begun = false;
	return fail("ALPs %" PRIu64 " and %" PRIu64 " still have the old labels, %s; %s, " WAY_OUT,
		    base->place[0].zone, base->place[1].zone,
		    "which count, so nothing was changed or retired",
		    "if a clean drive fails too");
}

/* Each try destroys the removed files of another zone, so a bad drive gets only a few. */
static int move_failed_copy(struct commit *commit, unsigned int errors)
{
	if (change_retire_failed_zone(commit->store) || check_old_copies(commit))
		return -1;
	if (errors < WRITE_ERRORS_MAX)
		return restage(commit);
	return fail("writing a label has failed in %u places, %s: %s", errors,
		    "so the tape may not list them as retired",
		    "clean the drive, or use another; if that fails too, 'alpstore retire' them");
}

/* The copy that is further behind goes first, so the best whole one is overwritten last. */
static int write_own_copies(struct commit *commit)
{
	struct labels *labels = &commit->store->labels;
	struct mtalp_set mask = { 0 };
	unsigned int errors = 0;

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
		if (move_failed_copy(commit, ++errors))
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
	    mtalp_set_has(&commit->tried, zone) || zone == commit->spared || (tail && !tail->data))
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
		if (result == TAPE_BAD && commit->spared &&
		    label_confirm_tape(store->tape, &commit->base))
			return -1;
		zone = choose_trailing_zone(commit, sparing);
		if (zone >= 0) {
			mtalp_set_add(&commit->tried, zone);
			result = write_trailing_in(commit, zone, sparing);
			continue;
		}
		if (!sparing && commit->spared)
			return fail("partition 0 has failed, and no other partition can take %s: "
				    WAY_OUT, "a label while the last one stays whole");
		if (!sparing && forget_more(commit))
			return -1;
		memset(&commit->tried, 0, sizeof(commit->tried));
		sparing = false;
		result = TAPE_MISSING;
	}
	return result;
}

/* Gives 0, TAPE_BAD or -1. After TAPE_BAD, the tape is known to have the trailing copy still. */
static int write_first_copy(struct commit *commit)
{
	struct tape *tape = commit->store->tape;
	struct mtalp_set mask = { 0 };
	int result = write_own_copy(commit, 0, &mask);

	commit->store->change.run_ended = false;
	commit->happened |= !result;
	if (result != TAPE_BAD)
		return result;
	remark("partition 0 failed a write (%s), and without it the tape takes no data: " WAY_OUT,
	       tape->error);
	return tape_recover(tape) || label_confirm_tape(tape, commit->label) ? -1 : TAPE_BAD;
}

/* The trailing copy counts if the failed write has at least destroyed the old first one. */
static int do_without_first_copy(struct commit *commit)
{
	struct tape *tape = commit->store->tape;
	struct label first;
	int whole;

	if (!commit->base.generation)
		return fail("a new tape needs its partition 0: use another cartridge");
	whole = label_read_first(tape, &first);
	if (whole < 0 || tape_unchanged(tape))
		return -1;
	if (whole && first.token != commit->label->token) {
		commit->begun = false;
		return fail("partition 0 still has the old label, which counts, %s",
			    "so nothing was changed");
	}
	commit->happened = true;
	return TAPE_BAD;
}

/* The only whole copy must outlast the writing of the next, so that goes to another zone. */
static int write_second_trailing_copy(struct commit *commit)
{
	commit->spared = commit->label->place[1].zone;
	if (restage(commit) || write_trailing_copy(commit))
		return -1;
	return do_without_first_copy(commit);
}

/*
 * The trailing copy is looked for only if the first is not whole. So it is written
 * first, unless it is the only whole one, and the change happens with the other.
 */
static int write_trailing_copies(struct commit *commit)
{
	int result;

	if (!commit->store->labels.holds[0] && commit->store->labels.found) {
		result = write_first_copy(commit);
		if (result == TAPE_BAD)
			return write_second_trailing_copy(commit);
		if (result || restage(commit))
			return -1;
	}
	result = write_trailing_copy(commit) ? -1 : write_first_copy(commit);
	return result == TAPE_BAD ? do_without_first_copy(commit) : result;
}

int write_copies(struct commit *commit)
{
	if (stage(commit))
		return -1;
	if (second_copy_trails(commit->label))
		return write_trailing_copies(commit);
	return write_own_copies(commit);
}
