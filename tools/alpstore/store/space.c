// SPDX-License-Identifier: GPL-2.0
/* What the tape holds, from the catalog, and the reports of it. */
#include <string.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"

static int add_rows(struct store *store, sqlite3_stmt *rows)
{
	struct tally tally = { 0 };
	struct file file;

	while (catalog_next_file(store->db, rows, &file)) {
		if (file.deleted && change_overwrote(store, &file))
			continue;
		if (usage_add_file(&store->usage, &file, &tally))
			db_corrupt(store->db);
	}
	tally_free(&tally);
	return db_check(store->db);
}

int store_add_pending_usage(struct store *store)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM pending WHERE NOT deleted";

	return add_rows(store, db_query(store->db, sql, ""));
}

int store_load_usage(struct store *store)
{
	static const char stored[] = "SELECT " FILE_COLUMNS " FROM files WHERE tape = ?";
	static const char pending[] = "SELECT " FILE_COLUMNS " FROM pending";
	const struct label *label = &store->labels.label;
	struct usage *usage = &store->usage;

	usage_init(usage, label);
	store->usage_loaded = false;
	if (store->change.whole) {
		if (add_rows(store, db_query(store->db, pending, "")))
			return -1;
		store->usage_loaded = true;
		return 0;
	}
	if (add_rows(store, db_query(store->db, stored, "n", label->tape)))
		return -1;
	/* A file that the catalog has lost would make its zones look free. */
	if (store->agreement == AGREE_IN_STEP &&
	    (usage->files != label->files || usage->live_check != label->live_check))
		return fail("catalog %s does not list the files that the tape's label does: %s",
			    db_path(store->db), "run 'alpstore rebuild'");
	if (store_add_pending_usage(store))
		return -1;
	store->usage_loaded = true;
	return 0;
}

void guarded_zones(const struct usage *usage, struct mtalp_set *zones)
{
	usage_in_use(usage, zones);
	mtalp_set_union(zones, &usage->label->retired);
	mtalp_set_union(zones, &usage->label->locked);
}

void store_zone(const struct store *store, unsigned int zone, struct zone_report *report)
{
	const struct usage *usage = &store->usage;
	const struct zone_use *use = &usage->zone[zone];

	*report = (struct zone_report){
		.state = usage_state(usage, zone),
		.size = zone_size(&usage->label->geometry, zone),
		.files = use->files,
		.free = usage_room(usage, zone),
		.expires = use->files ? use->expires : NEVER,
	};
	if (report->state == ZONE_LABEL)
		return;
	report->live = min_u64(use->live, report->size - report->free);
	report->stranded = report->size - report->free - report->live;
}

static void add_zone(struct space *space, const struct zone_report *zone)
{
	space->capacity += zone->size;
	space->occupied += zone->live;
	space->free += zone->free;
	space->stranded += zone->stranded;
	space->free_zones += zone->state == ZONE_FREE;
	if (zone->state == ZONE_RETIRED || zone->expires == NEVER ||
	    zone->expires > space->next_time)
		return;
	if (zone->expires < space->next_time)
		space->next_bytes = 0;
	space->next_time = zone->expires;
	space->next_bytes += zone->size - zone->free;
}

int store_space(struct store *store, struct space *space)
{
	const struct usage *usage = &store->usage;
	struct zone_report report;
	uint64_t reserve;

	if (!store->usage_loaded && store_load_usage(store))
		return -1;
	/* What one file with a long name needs beside its data */
	reserve = commit_reserve(store, INDEX_LINE_BASE + TAPE_NAME_MAX) + 4 * HEADER_BASE;
	*space = (struct space){
		.files = usage->files,
		.deleted = usage->deleted,
		.max_files = FILES_MAX,
		.live = usage->live,
		.available = excess(plan_available(usage, false), reserve),
		.available_hot = excess(plan_available(usage, true), reserve),
		.next_time = NEVER,
	};
	for (unsigned int zone = 0; zone < usage->label->geometry.zone_count; zone++) {
		store_zone(store, zone, &report);
		if (report.state != ZONE_LABEL)
			add_zone(space, &report);
	}
	return 0;
}

int store_links(struct store *store, struct mtalp_links *links, struct mtalp_set *locked)
{
	int known = store->tape ? tape_links(store->tape, links) : 0;

	return known > 0 ? tape_locks(store->tape, locked) : known;
}

/* What a crash can leave behind is noted, but is not damage: the next change mends it. */
int store_check_guards(struct store *store, bool *labels_current, bool *locked)
{
	const struct label *label = &store->labels.label;
	struct mtalp_set locks, unlocked;
	char text[MTALP_SET_TEXT];
	int known;

	if ((!store->usage_loaded && store_load_usage(store)) ||
	    labels_check_trailing(store->tape, &store->labels))
		return -1;
	*labels_current = true;
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++) {
		if (copy_is_current(&store->labels, copy))
			continue;
		*labels_current = false;
		remark("note: the label in %s %" PRIu64
		       " is torn or old; the next change rewrites it",
		       zone_noun(&label->geometry), label->place[copy].zone);
	}

	*locked = false;
	known = tape_locks(store->tape, &locks);
	if (known <= 0)
		return known;
	usage_in_use(&store->usage, &unlocked);
	mtalp_set_subtract(&unlocked, &locks);
	*locked = mtalp_set_is_empty(&unlocked);
	mtalp_set_format(&unlocked, text, sizeof(text));
	if (!*locked)
		remark("note: ALPs %s are in use but not locked; the next change locks them", text);
	return 0;
}
