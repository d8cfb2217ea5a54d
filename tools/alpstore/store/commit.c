// SPDX-License-Identifier: GPL-2.0
/* Making a change count, on the tape and then in the catalog. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/commit.h"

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

	if (build_index(commit) || fit_copies(commit))
		return -1;
	result = write_copies(commit);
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
		       "the next change tries the other again");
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
		return fail("the tape's labels must be mended before this change can write data");
	if (commit_change(store, false))
		return -1;
	store->change.vacated = vacated;
	return store->writable ? 0 : fail("with only one label, the tape takes no data: " WAY_OUT);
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
