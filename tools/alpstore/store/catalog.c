// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/catalog.h"
#include "alpstore/store/record.h"
#include "alpstore/store/text.h"
#include "alpstore/util.h"

#define SELECT_TAPES	"SELECT label, format, staged_token, highest FROM tapes "

void keep_file(struct kept_file *kept, const struct file *file)
{
	size_t name = strlen(file->name) + 1, meta = strlen(file->meta) + 1;
	size_t parts = strlen(file->parts) + 1;
	char *strings = xmalloc(name + meta + parts);
	struct file copy = *file;

	copy.name = memcpy(strings, file->name, name);
	copy.meta = memcpy(strings + name, file->meta, meta);
	copy.parts = memcpy(strings + name + meta, file->parts, parts);
	free(kept->strings);
	*kept = (struct kept_file){ copy, strings };
}

void kept_file_free(struct kept_file *kept)
{
	free(kept->strings);
	kept->strings = NULL;
}

int catalog_check_writable(struct db *db)
{
	if (!db_is_writable(db))
		db_fail(db, "it or its directory is read-only, so no change could be recorded");
	return db_check(db);
}

static int find_tape(struct db *db, sqlite3_stmt *row, struct known_tape *tape)
{
	struct record record;
	char *text;

	if (!db_row(db, row)) {
		memset(tape, 0, sizeof(*tape));
		return db_check(db);
	}
	text = xstrdup(db_text(row, 0));
	if (record_decode(&record, text, strlen(text)) == RECORD_GOOD &&
	    record.kind == RECORD_LABEL) {
		*tape = (struct known_tape){ record.label, db_number(row, 2), db_number(row, 3) };
		tape->label.format = db_number(row, 1);
	} else {
		db_corrupt(db);
	}
	free(text);
	sqlite3_reset(row);
	return db_check(db) ? -1 : 1;
}

int catalog_find_tape(struct db *db, uint64_t id, struct known_tape *tape)
{
	return find_tape(db, db_query(db, SELECT_TAPES "WHERE id = ?", "n", id), tape);
}

int catalog_next_tape(struct db *db, uint64_t after, struct known_tape *tape)
{
	return find_tape(db, db_query(db, SELECT_TAPES "WHERE id > ? ORDER BY id", "n", after),
			 tape);
}

bool catalog_next_file(struct db *db, sqlite3_stmt *query, struct file *file)
{
	if (!db_row(db, query))
		return false;
	*file = (struct file){
		.id = db_number(query, 0),
		.data = db_number(query, 1),
		.name = db_text(query, 2),
		.meta = db_text(query, 3),
		.generation = db_number(query, 4),
		.created = db_number(query, 5),
		.expires = db_number(query, 6),
		.deleted = db_number(query, 7),
		.freed = db_number(query, 8),
		.verified = db_number(query, 9),
		.size = db_number(query, 10),
		.format = db_number(query, 12),
		.hot = db_number(query, 13),
		.held = db_number(query, 14),
		.lost = db_number(query, 15),
		.failed = db_number(query, 16),
		.parts = db_text(query, 17),
	};
	/* A lost file of version 1 has no checksum. */
	if ((!get_id(db_text(query, 11), &file->checksum) || file->lost) &&
	    strlen(file->name) <= FILE_NAME_MAX && strlen(file->meta) <= META_MAX &&
	    (file->expires <= TIME_MAX || file->expires == NEVER) && file->created <= TIME_MAX &&
	    file->deleted <= TIME_MAX && file->verified <= TIME_MAX)
		return true;
	db_corrupt(db);
	sqlite3_reset(query);
	return false;
}

int catalog_one_file(struct db *db, sqlite3_stmt *query, struct kept_file *kept)
{
	struct file file;

	if (!catalog_next_file(db, query, &file))
		return db_check(db);
	keep_file(kept, &file);
	sqlite3_reset(query);
	return 1;
}

void catalog_insert(struct db *db, const char *sql, const struct file *file)
{
	const char *parts = file->parts;
	char checksum[ID_DIGITS + 1];
	struct part first;

	if (part_next(&parts, &first) <= 0)
		memset(&first, 0, sizeof(first));
	*put_id(checksum, file->checksum) = '\0';
	db_run(db, sql, "nnssnnnnnnnsnnnnnsnn", file->id, file->data, file->name, file->meta,
	       file->generation, file->created, file->expires, file->deleted, file->freed,
	       file->verified, file->size, checksum, file->format, (uint64_t)file->hot,
	       (uint64_t)file->held, (uint64_t)file->lost, (uint64_t)file->failed, file->parts,
	       first.first_zone, first.header_block);
}

void catalog_set_pending(struct db *db, const struct file *file)
{
	catalog_insert(db, "INSERT OR REPLACE INTO pending " FILE_VALUES, file);
}

void catalog_clear_change(struct db *db)
{
	db_run(db, "DELETE FROM pending", "");
	db_run(db, "DELETE FROM gone", "");
}

int catalog_stage(struct db *db, const struct label *next, uint64_t base_token)
{
	struct known_tape known = { 0 };

	db_begin(db);
	if (catalog_find_tape(db, next->tape, &known) > 0 && known.label.token != base_token) {
		/* The drive is ours alone, so this takes a copy of the cartridge in another. */
		if (!db_end(db))
			complain("another run changed this tape's catalog meanwhile; try again");
		return -1;
	}
	db_run(db, "UPDATE tapes SET staged_token = ?, highest = max(highest, ?) WHERE id = ?",
	       "nnn", next->token, next->generation, next->tape);
	return db_end(db);
}

int catalog_unstage(struct db *db, uint64_t tape)
{
	db_run(db, "UPDATE tapes SET staged_token = 0 WHERE id = ?", "n", tape);
	return db_check(db);
}

void catalog_set_label(struct db *db, const struct label *label)
{
	struct record record = { .kind = RECORD_LABEL, .label = *label };
	char text[LABEL_MAX];

	text[record_encode(&record, text)] = '\0';
	db_run(db, "INSERT INTO tapes VALUES (?1, ?2, ?3, ?4, 0, ?5) ON CONFLICT (id) DO UPDATE"
	       " SET name = ?2, format = ?3, label = ?4, staged_token = 0,"
	       " highest = max(highest, ?5)", "nsnsn", label->tape, label->name, label->format,
	       text, label->generation);
}

int catalog_apply(struct db *db, const struct label *label, bool whole)
{
	db_begin(db);
	if (whole)
		db_run(db, "DELETE FROM files WHERE tape = ?", "n", label->tape);
	db_run(db, "INSERT OR REPLACE INTO files (tape, " FILE_COLUMNS ")"
	       " SELECT ?, " FILE_COLUMNS " FROM pending", "n", label->tape);
	db_run(db, "DELETE FROM files WHERE tape = ? AND id IN gone", "n", label->tape);
	catalog_set_label(db, label);
	if (db_end(db))
		return -1;
	catalog_clear_change(db);
	return db_check(db);
}

void catalog_forget(struct db *db, uint64_t tape)
{
	db_run(db, "DELETE FROM files WHERE tape = ?", "n", tape);
	db_run(db, "DELETE FROM tapes WHERE id = ?", "n", tape);
}
