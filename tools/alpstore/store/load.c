// SPDX-License-Identifier: GPL-2.0
/* Learning a tape's files: from its index, or without one from their headers and trailers. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/scan.h"
#include "alpstore/store/text.h"

/**
 * struct finder - what a scan finds, which lies in the table found
 * @store: whose tape
 * @salvage: no list says which files live
 * @scan: the scan
 * @tape: the tape's id in the record of the highest generation
 * @generation: that generation
 * @inner: the zones that a whole part runs through from end to end
 */
struct finder {
	struct store *store;
	bool salvage;
	struct scan scan;
	uint64_t tape;
	uint64_t generation;
	struct mtalp_set inner;
};

static int compare_ids(const void *a, const void *b)
{
	return compare_u64(*(const uint64_t *)a, *(const uint64_t *)b);
}

static void keep_record(const struct record *record, bool unbroken, void *context)
{
	struct finder *finder = context;
	const struct labels *labels = &finder->store->labels;
	struct db *db = finder->store->db;
	struct file file = record->file;
	char part[PART_TEXT] = "";

	/* The list alone says which files live: a removed one leaves its records behind. */
	if (!finder->salvage &&
	    !bsearch(&file.id, labels->live, labels->label.files, sizeof(file.id), compare_ids))
		return;
	if (file.generation >= finder->generation) {
		finder->generation = file.generation;
		finder->tape = record->label.tape;
	}
	if (record->kind == RECORD_TRAILER)
		*put_part(part, &record->part) = '\0';
	file.parts = part;
	catalog_insert(db, "INSERT INTO found " FILE_VALUES, &file);
	db_run(db,
	       "UPDATE found SET part = ?, trailer_block = ?, offset = ?, last = ?, unbroken = ?"
	       " WHERE rowid = last_insert_rowid()", "nnnnn", record->index,
	       record->part.trailer_block, record->offset, (uint64_t)record->last,
	       (uint64_t)unbroken);
}

static int find_records(struct finder *finder)
{
	struct store *store = finder->store;

	finder->scan = (struct scan){
		.geometry = &store->labels.label.geometry,
		.by_filemarks = !finder->salvage,
		.found = keep_record,
		.context = finder,
	};
	db_execute(store->db, "DELETE FROM found;"
			      "CREATE INDEX IF NOT EXISTS found_by_id ON found (id, part)");
	return scan_tape(store->tape, &finder->scan) ? -1 : db_check(store->db);
}

/* Appends the part of this number to parts. Gives false unless it follows offset bytes. */
static bool join_part(struct finder *finder, uint64_t id, uint64_t index, struct kept_file *joined,
		      bool *last)
{
	/* Of several trailers, the last counts. */
	static const char sql[] =
		"SELECT " FILE_COLUMNS ", offset, last, unbroken FROM found"
		" WHERE id = ? AND part = ? AND trailer_block"
		" ORDER BY trailer_block DESC, unbroken DESC";
	struct db *db = finder->store->db;
	sqlite3_stmt *row = db_query(db, sql, "nn", id, index);
	uint64_t offset = index ? joined->file.size : 0;
	const char *text;
	struct part part;
	struct file file;
	bool follows;

	if (!catalog_next_file(db, row, &file))
		return false;
	text = file.parts;
	*last = db_number(row, FILE_COLUMN_COUNT + 1);
	follows = db_number(row, FILE_COLUMN_COUNT) == offset && part_next(&text, &part) > 0 &&
		  (db_number(row, FILE_COLUMN_COUNT + 2) || !finder->salvage);
	if (follows) {
		char *parts = xasprintf("%s%s%s", index ? joined->file.parts : "", index ? " " : "",
					file.parts);

		file.parts = parts;
		file.size = offset + part.size;
		keep_file(joined, &file);
		free(parts);
	}
	sqlite3_reset(row);
	return follows;
}

static void note_inner_zones(struct finder *finder, const struct file *file)
{
	const char *parts = file->parts;
	struct part part;

	while (part_next(&parts, &part) > 0) {
		mtalp_set_remove(&part.zones, part.first_zone);
		mtalp_set_remove(&part.zones, part.last_zone);
		mtalp_set_union(&finder->inner, &part.zones);
	}
}

/* Adds a file to the change if all of its parts were found. */
static bool assemble(struct finder *finder, uint64_t id)
{
	static const char header_sql[] = "SELECT " FILE_COLUMNS " FROM found"
					 " WHERE id = ? AND NOT trailer_block ORDER BY part";
	struct kept_file joined = { 0 }, header = { 0 };
	struct db *db = finder->store->db;
	bool whole = true, last = false;

	for (uint64_t index = 0; whole && !last; index++)
		whole = join_part(finder, id, index, &joined, &last);
	if (whole) {
		if (catalog_one_file(db, db_query(db, header_sql, "n", id), &header) > 0)
			joined.file.meta = header.file.meta;
		else
			remark("'%s': skipping a damaged header", joined.file.name);
		catalog_set_pending(db, &joined.file);
		note_inner_zones(finder, &joined.file);
	}
	kept_file_free(&joined);
	kept_file_free(&header);
	return whole;
}

/* A file of version 1 never moves, so what the old catalog says of it still holds. */
static bool remember(struct finder *finder, uint64_t id)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS " FROM files WHERE tape = ? AND id = ? AND NOT lost";
	struct store *store = finder->store;
	struct kept_file old = { 0 };

	if (catalog_one_file(store->db, db_query(store->db, sql, "nn", tape_id(store), id),
			     &old) <= 0)
		return false;
	remark("'%s': a trailer is damaged, so its old entry is kept", old.file.name);
	catalog_set_pending(store->db, &old.file);
	note_inner_zones(finder, &old.file);
	kept_file_free(&old);
	return true;
}

/* A file that was not found could be in any written zone that no other runs through. */
static void hold_for_lost(struct finder *finder, uint64_t id)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM found WHERE id = ?";
	struct part held = { .zones = finder->scan.written, .end_fill = ZONE_SIZE_MAX };
	char parts[PART_TEXT], name[sizeof("lost-") + ID_DIGITS];
	struct file file = { .id = id, .data = id, .name = name, .meta = "", .expires = NEVER,
			     .format = FORMAT_FIRST };
	struct db *db = finder->store->db;
	struct kept_file trace = { 0 };

	snprintf(name, sizeof(name), "lost-" ID_FORMAT, id);
	if (catalog_one_file(db, db_query(db, sql, "n", id), &trace) > 0)
		file = trace.file;
	mtalp_set_subtract(&held.zones, &finder->inner);
	/* An entry needs a zone, also on a tape that has been wiped. */
	if (mtalp_set_is_empty(&held.zones))
		mtalp_set_add(&held.zones, 0);
	*put_part(parts, &held) = '\0';
	file.parts = parts;
	file.size = 0;
	file.lost = true;
	catalog_set_pending(db, &file);
	kept_file_free(&trace);
}

/* Version 1 has no index, but only a list of ids. */
static int load_listed(struct store *store, uint64_t *skipped)
{
	const struct labels *labels = &store->labels;
	struct finder finder = { .store = store };

	if (find_records(&finder))
		return -1;
	*skipped = finder.scan.skipped;
	for (uint64_t i = 0; i < labels->label.files; i++)
		if (!assemble(&finder, labels->live[i]))
			remember(&finder, labels->live[i]);
	for (uint64_t i = 0; i < labels->label.files; i++)
		if (!db_ask(store->db, "SELECT 1 FROM pending WHERE id = ?", "n", labels->live[i]))
			hold_for_lost(&finder, labels->live[i]);
	return load_unique_names(store);
}

static int load_index(struct store *store)
{
	struct index index = { 0 };
	struct file file;
	int more = labels_read_index(store->tape, &store->labels, &index) ? -1 : 1;

	while (more > 0) {
		more = index_next_file(&index, &store->labels.label.geometry, &file);
		if (more > 0)
			catalog_set_pending(store->db, &file);
	}
	index_free(&index);
	return more < 0 ? -1 : db_check(store->db);
}

int load_files(struct store *store, uint64_t *skipped)
{
	int result;

	*skipped = 0;
	catalog_clear_change(store->db);
	store->change.whole = true;
	if (store->labels.label.format == FORMAT_FIRST)
		result = load_listed(store, skipped);
	else
		result = load_index(store);
	if (result)
		return -1;
	/* A verification reaches the tape only with the next change. */
	db_run(store->db, "UPDATE pending SET verified = old.verified, failed = old.failed"
	       " FROM files AS old WHERE old.tape = ? AND old.id = pending.id"
	       " AND old.verified > pending.verified", "n", tape_id(store));
	return db_check(store->db);
}

void load_catalogued(struct store *store, uint64_t tape)
{
	db_run(store->db, "INSERT OR REPLACE INTO pending SELECT " FILE_COLUMNS
	       " FROM files WHERE tape = ?", "n", tape);
}

/* What the catalog has keeps its name: a file that was only found may be an older one. */
int load_unique_names(struct store *store)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS " FROM pending AS file WHERE id > ?2 AND NOT deleted"
		" AND EXISTS (SELECT 1 FROM pending AS other WHERE name = file.name AND NOT deleted"
		"  AND (EXISTS (SELECT 1 FROM files WHERE tape = ?1 AND id = other.id),"
		"       generation, id) >"
		"      (EXISTS (SELECT 1 FROM files WHERE tape = ?1 AND id = file.id),"
		"       file.generation, file.id)) ORDER BY id";
	char name[sizeof("replaced-") + ID_DIGITS];
	struct kept_file older = { 0 };

	while (catalog_one_file(store->db, db_query(store->db, sql, "nn", tape_id(store),
						    older.file.id), &older) > 0) {
		snprintf(name, sizeof(name), "replaced-" ID_FORMAT, older.file.id);
		remark("an older '%s' is listed as '%s'", older.file.name, name);
		older.file.name = name;
		catalog_set_pending(store->db, &older.file);
	}
	kept_file_free(&older);
	return db_check(store->db);
}

static void name_remnant(struct db *db, uint64_t id)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM found WHERE id = ?";
	struct kept_file trace = { 0 };

	if (catalog_one_file(db, db_query(db, sql, "n", id), &trace) > 0)
		remark("a file '%s' was not found whole", trace.file.name);
	kept_file_free(&trace);
}

int load_salvaged(struct store *store, uint64_t *skipped)
{
	struct finder finder = { .store = store, .salvage = true };
	struct label *label = &store->labels.label;
	uint64_t id = 0;

	catalog_clear_change(store->db);
	store->change.whole = true;
	if (find_records(&finder))
		return -1;
	*skipped = finder.scan.skipped;
	while ((id = db_ask(store->db, "SELECT id FROM found WHERE id > ? ORDER BY id", "n", id)))
		if (!assemble(&finder, id))
			name_remnant(store->db, id);
	if (!db_ask(store->db, "SELECT 1 FROM pending", "") && !db_check(store->db))
		return fail("the tape holds no whole alpstore file; nothing was changed");
	label->tape = finder.tape;
	label->generation = finder.generation;
	return db_check(store->db);
}
