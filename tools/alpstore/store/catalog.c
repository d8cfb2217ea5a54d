// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "catalog.h"
#include "record.h"
#include "util.h"

#define SELECT_TAPES							\
	"SELECT id, name, created, alp_count, sections, alp_size, block_size," \
	" generation, token, staged_token FROM tapes "

#define SELECT_FILES							\
	"SELECT id, name, generation, created, expires, size, xxh64, hot, damaged, alps" \
	" FROM files WHERE tape = ? AND NOT staged "

#define SELECT_PARTS							\
	"SELECT file, alps, size, end_block, start_fill, end_fill, block, part" \
	" FROM parts WHERE tape = ? "

static void copy_text(struct catalog *catalog, sqlite3_stmt *row, int column, char *to, size_t size)
{
	const char *text = db_text(row, column);
	size_t length = strlen(text);

	if (length >= size) {
		db_corrupt(catalog);
		length = 0;
	}
	memcpy(to, text, length);
	to[length] = '\0';
}

/* Ends a look-up of one row. */
static int found(struct catalog *catalog, sqlite3_stmt *query, bool any)
{
	sqlite3_reset(query);
	return db_check(catalog) ? -1 : any;
}

static int find_tape(struct catalog *catalog, sqlite3_stmt *row, struct known_tape *tape)
{
	struct label *label = &tape->label;

	memset(tape, 0, sizeof(*tape));
	if (!db_row(catalog, row))
		return db_check(catalog);
	label->tape = db_number(row, 0);
	copy_text(catalog, row, 1, label->name, sizeof(label->name));
	label->created = db_number(row, 2);
	label->geometry.alp_count = db_number(row, 3);
	label->geometry.sections = db_number(row, 4);
	label->geometry.alp_size = db_number(row, 5);
	label->geometry.block_size = db_number(row, 6);
	label->generation = db_number(row, 7);
	label->token = db_number(row, 8);
	tape->staged_token = db_number(row, 9);
	if (!geometry_valid(&label->geometry))
		db_corrupt(catalog);
	return found(catalog, row, true);
}

int catalog_find_tape(struct catalog *catalog, uint64_t id, struct known_tape *tape)
{
	return find_tape(catalog, db_query(catalog, SELECT_TAPES "WHERE id = ?", "n", id), tape);
}

int catalog_next_tape(struct catalog *catalog, uint64_t after, struct known_tape *tape)
{
	static const char sql[] = SELECT_TAPES "WHERE id > ? ORDER BY id";

	return find_tape(catalog, db_query(catalog, sql, "n", after), tape);
}

static bool next_entry(struct catalog *catalog, sqlite3_stmt *row, struct entry *entry)
{
	struct file *file = &entry->file;

	if (!db_row(catalog, row))
		return false;
	file->id = db_number(row, 0);
	copy_text(catalog, row, 1, file->name, sizeof(file->name));
	file->generation = db_number(row, 2);
	file->created = db_number(row, 3);
	file->expires = db_number(row, 4);
	file->size = db_number(row, 5);
	copy_text(catalog, row, 6, file->checksum, sizeof(file->checksum));
	file->hot = db_number(row, 7);
	file->damaged = db_number(row, 8);
	copy_text(catalog, row, 9, entry->alps, sizeof(entry->alps));
	return true;
}

int catalog_find_name(struct catalog *catalog, uint64_t tape, const char *name,
		      struct entry *entry)
{
	sqlite3_stmt *query = db_query(catalog, SELECT_FILES "AND name = ?", "ns", tape, name);

	return found(catalog, query, next_entry(catalog, query, entry));
}

int catalog_find_id(struct catalog *catalog, uint64_t tape, uint64_t id, struct entry *entry)
{
	sqlite3_stmt *query = db_query(catalog, SELECT_FILES "AND id = ?", "nn", tape, id);

	return found(catalog, query, next_entry(catalog, query, entry));
}

int catalog_page(struct catalog *catalog, uint64_t tape, const char *after,
		 struct entry *entries, int room)
{
	static const char sql[] = SELECT_FILES "AND name > ? ORDER BY name";
	sqlite3_stmt *query = db_query(catalog, sql, "ns", tape, after);
	int count = 0;

	while (count < room && next_entry(catalog, query, &entries[count]))
		count++;
	sqlite3_reset(query);
	return db_check(catalog) ?: count;
}

/* Reads what planning needs of a part. */
static bool next_part(struct catalog *catalog, sqlite3_stmt *row, const struct label *label,
		      struct part *part)
{
	if (!db_row(catalog, row))
		return false;
	if (alps_decode(part, db_text(row, 1)) || part->last_alp >= label->geometry.alp_count) {
		db_corrupt(catalog);
		sqlite3_reset(row);
		return false;
	}
	part->size = db_number(row, 2);
	part->trailer_block = db_number(row, 3);
	part->start_fill = db_number(row, 4);
	part->end_fill = db_number(row, 5);
	return true;
}

int catalog_parts(struct catalog *catalog, const struct label *label, uint64_t file,
		  struct part_list *parts)
{
	static const char sql[] = SELECT_PARTS "AND file = ? ORDER BY part";
	sqlite3_stmt *row = db_query(catalog, sql, "nn", label->tape, file);
	struct part part = { 0 };

	while (next_part(catalog, row, label, &part)) {
		part.header_block = db_number(row, 6);
		part.index = db_number(row, 7);
		part_list_add(parts, &part);
		part.offset += part.size;
	}
	return db_check(catalog);
}

int catalog_expiring(struct catalog *catalog, uint64_t tape, uint64_t by, struct id_list *ids)
{
	static const char sql[] =
		"SELECT id FROM files LEFT JOIN parts"
		" ON parts.tape = files.tape AND file = id AND part = 0"
		" WHERE files.tape = ? AND NOT staged AND expires <= ?"
		" ORDER BY CAST(parts.alps AS INT), block";
	sqlite3_stmt *row = db_query(catalog, sql, "nn", tape, by);

	while (db_row(catalog, row))
		id_list_add(ids, db_number(row, 0));
	return db_check(catalog);
}

int catalog_usage(struct catalog *catalog, const struct label *label, struct usage *usage,
		  struct id_list *ids)
{
	sqlite3_stmt *row = db_query(catalog, SELECT_PARTS "ORDER BY file", "n", label->tape);
	struct entry entry;
	struct part part;

	usage_init(usage, &label->geometry);
	while (next_part(catalog, row, label, &part)) {
		uint64_t file = db_number(row, 0);

		usage_add(usage, file, &part);
		if (!ids->count || ids->id[ids->count - 1] != file)
			id_list_add(ids, file);
	}
	usage->files = ids->count;
	for (unsigned int alp = 0; alp < label->geometry.alp_count; alp++) {
		struct tail *tail = &usage->alp[alp].tail;

		if (usage_state(usage, alp) == ALP_OPEN &&
		    catalog_find_id(catalog, label->tape, tail->file, &entry) > 0)
			tail->expires = entry.file.expires;
	}
	return db_check(catalog);
}

static void insert_file(struct catalog *catalog, uint64_t tape, const struct file *file,
			const struct part_list *parts, uint64_t staged)
{
	struct mtalp_set all = { 0 };
	char alps[MTALP_SET_TEXT];

	for (size_t i = 0; i < parts->count; i++) {
		const struct part *part = &parts->part[i];

		set_merge(&all, &part->alps);
		mtalp_set_format(&part->alps, alps, sizeof(alps));
		db_run(catalog, "INSERT INTO parts VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", "nnnsnnnnn",
		       tape, file->id, part->index, alps, part->size, part->trailer_block,
		       part->start_fill, part->end_fill, part->header_block);
	}
	mtalp_set_format(&all, alps, sizeof(alps));
	db_run(catalog, "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
	       "nsnnnnnnsnns", tape, file->name, staged, file->id, file->generation, file->created,
	       file->expires, file->size, file->checksum, (uint64_t)file->hot,
	       (uint64_t)file->damaged, alps);
}

void catalog_add_file(struct catalog *catalog, uint64_t tape, const struct file *file,
		      const struct part_list *parts)
{
	insert_file(catalog, tape, file, parts, false);
}

void catalog_add_tape(struct catalog *catalog, const struct label *label)
{
	const struct geometry *geometry = &label->geometry;

	db_run(catalog, "INSERT INTO tapes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 0)", "nsnnnnnnn",
	       label->tape, label->name, label->created, geometry->alp_count, geometry->sections,
	       geometry->alp_size, geometry->block_size, label->generation, label->token);
}

void catalog_forget(struct catalog *catalog, uint64_t tape)
{
	db_run(catalog, "DELETE FROM changes WHERE tape = ?", "n", tape);
	db_run(catalog, "DELETE FROM parts WHERE tape = ?", "n", tape);
	db_run(catalog, "DELETE FROM files WHERE tape = ?", "n", tape);
	db_run(catalog, "DELETE FROM tapes WHERE id = ?", "n", tape);
}

static void note_change(struct catalog *catalog, uint64_t tape, uint64_t file, uint64_t added)
{
	db_run(catalog, "INSERT OR IGNORE INTO changes VALUES (?, ?, ?)", "nnn", tape, file, added);
}

int catalog_stage(struct catalog *catalog, const struct label *next, const struct change *change)
{
	struct known_tape known;

	db_begin(catalog);
	if (catalog_find_tape(catalog, next->tape, &known) <= 0 || known.staged_token ||
	    known.label.generation + 1 != next->generation) {
		/* The drive is ours alone, so this takes a copy of the cartridge in another. */
		if (!db_end(catalog))
			complain("another run changed this tape's catalog meanwhile; try again");
		return -1;
	}
	db_run(catalog, "UPDATE tapes SET staged_token = ? WHERE id = ?", "nn", next->token,
	       next->tape);
	if (change->file) {
		insert_file(catalog, next->tape, change->file, change->parts, true);
		note_change(catalog, next->tape, change->file->id, true);
	}
	for (size_t i = 0; i < change->removed.count; i++)
		note_change(catalog, next->tape, change->removed.id[i], false);
	return db_end(catalog);
}

#define CHANGED		"(SELECT file FROM changes WHERE tape = ?1 AND added = ?2)"

static void settle(struct catalog *catalog, const struct label *label, bool apply)
{
	uint64_t tape = label->tape, added = !apply;

	/* What goes is the removed files if the change happened, and the added one if not. */
	db_run(catalog, "DELETE FROM parts WHERE tape = ?1 AND file IN " CHANGED, "nn", tape,
	       added);
	db_run(catalog, "DELETE FROM files INDEXED BY files_by_id WHERE tape = ?1 AND id IN "
	       CHANGED, "nn", tape, added);
	if (apply) {
		db_run(catalog, "UPDATE files INDEXED BY files_by_id SET staged = 0"
		       " WHERE tape = ?1 AND id IN " CHANGED, "nn", tape, (uint64_t)true);
		db_run(catalog, "UPDATE tapes SET generation = ?, token = ? WHERE id = ?", "nnn",
		       label->generation, label->token, tape);
	}
	db_run(catalog, "DELETE FROM changes WHERE tape = ?", "n", tape);
	db_run(catalog, "UPDATE tapes SET staged_token = 0 WHERE id = ?", "n", tape);
}

int catalog_settle(struct catalog *catalog, const struct label *label)
{
	struct known_tape known;

	db_begin(catalog);
	if (catalog_find_tape(catalog, label->tape, &known) > 0 && known.staged_token)
		settle(catalog, label, known.staged_token == label->token);
	return db_end(catalog);
}
