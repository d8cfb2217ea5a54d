// SPDX-License-Identifier: GPL-2.0
/* The catalog's tables, which Documentation/alpstore-format.rst explains, and their migration. */
#include <string.h>

#include "alpstore/store/catalog.h"
#include "alpstore/store/record.h"
#include "alpstore/util.h"

#define APPLICATION_ID	1095520339	/* "ALPS" */
#define SCHEMA_VERSION	2

#define TEXT(number)	#number
#define TEXT_OF(macro)	TEXT(macro)

#define FILE_FIELDS							\
	"data INT, name TEXT, meta TEXT, generation INT, created INT, expires INT, deleted INT," \
	" freed INT, verified INT, size INT, xxh64 TEXT, format INT, hot INT, held INT," \
	" lost INT, failed INT, parts TEXT, zone INT, block INT"

static const char schema[] =
	"CREATE TABLE tapes (id INTEGER PRIMARY KEY, name TEXT NOT NULL, format INT NOT NULL,"
	" label TEXT NOT NULL, staged_token INT NOT NULL, highest INT NOT NULL);"
	"CREATE TABLE files (tape INT, id INT, " FILE_FIELDS ", PRIMARY KEY (tape, id))"
	" WITHOUT ROWID;"
	"CREATE INDEX files_by_name ON files (tape, name);"
	"PRAGMA application_id = " TEXT_OF(APPLICATION_ID) ";"
	"PRAGMA user_version = " TEXT_OF(SCHEMA_VERSION) ";";

/*
 * Each statement is a transaction, whose end visits all dirty pages: so the cache is
 * small. These tables are never used after an error, so they need no journal.
 */
static const char own_tables[] =
	"PRAGMA temp_store = FILE;"
	"CREATE TEMP TABLE chosen (id INTEGER PRIMARY KEY, " FILE_FIELDS ");"
	"CREATE TEMP TABLE pending (id INTEGER PRIMARY KEY, " FILE_FIELDS ");"
	"CREATE INDEX pending_by_name ON pending (name);"
	"CREATE TEMP TABLE queue (turn INTEGER PRIMARY KEY, id INT, " FILE_FIELDS ");"
	"CREATE INDEX queue_by_name ON queue (name);"
	"CREATE TEMP TABLE walk (turn INTEGER PRIMARY KEY, file INT);"
	"CREATE TEMP TABLE gone (id INTEGER PRIMARY KEY);"
	"CREATE TEMP TABLE checked (id INTEGER PRIMARY KEY, failed INT);"
	"CREATE TEMP TABLE moved (data INTEGER PRIMARY KEY, offset INT, new_data INT);"
	"CREATE TEMP TABLE found (id INT, " FILE_FIELDS ", part INT, trailer_block INT,"
	" offset INT, last INT, unbroken INT);"
	"PRAGMA temp.journal_mode = OFF; PRAGMA temp.secure_delete = OFF;"
	"PRAGMA temp.cache_size = -1024;";

/*
 * A file of version 1 that is only staged is left out. If the tape turns out to
 * have the staged token, the catalog catches up from the tape.
 */
static const char migrate_files[] =
	"INSERT INTO files (tape, " FILE_COLUMNS ")"
	" SELECT old.tape, id, id, name, '', generation, created, expires, 0, 0, 0, old.size,"
	"  xxh64, 1, hot, 0, damaged, 0,"
	"  (SELECT group_concat(text, ' ') FROM"
	"   (SELECT printf('%s:%d:%d:%d:%d:%d', alps, block, size, end_block, start_fill,"
	"    end_fill) AS text FROM parts WHERE tape = old.tape AND file = old.id ORDER BY part)),"
	"  CAST(first.alps AS INT), first.block"
	" FROM old_files AS old JOIN parts AS first"
	"  ON first.tape = old.tape AND first.file = old.id AND first.part = 0"
	" WHERE NOT staged;"
	"UPDATE tapes SET staged_token ="
	" (SELECT staged_token FROM old_tapes WHERE old_tapes.id = tapes.id);"
	"DROP TABLE old_tapes; DROP TABLE old_files; DROP TABLE parts; DROP TABLE changes;";

static void migrate_tapes(struct db *db)
{
	static const char sql[] = "SELECT id, name, created, alp_count, sections, alp_size,"
				  " block_size, generation, token FROM old_tapes";
	sqlite3_stmt *row = db_query(db, sql, "");

	while (db_row(db, row)) {
		struct label label = {
			.format = FORMAT_FIRST,
			.tape = db_number(row, 0),
			.created = db_number(row, 2),
			.geometry.zone_count = db_number(row, 3),
			.geometry.sections = db_number(row, 4),
			.geometry.zone_size = db_number(row, 5),
			.geometry.block_size = db_number(row, 6),
			.generation = db_number(row, 7),
			.token = db_number(row, 8),
		};

		snprintf(label.name, sizeof(label.name), "%s", db_text(row, 1));
		label_complete_first_format(&label);
		catalog_set_label(db, &label);
	}
}

static void migrate(struct db *db)
{
	db_execute(db, "ALTER TABLE tapes RENAME TO old_tapes;"
		       "ALTER TABLE files RENAME TO old_files;");
	db_execute(db, schema);
	migrate_tapes(db);
	db_execute(db, migrate_files);
}

static bool is_empty(struct db *db)
{
	return !db_ask(db, "SELECT count(*) FROM sqlite_master", "");
}

static bool is_ours(struct db *db)
{
	return db_ask(db, "PRAGMA application_id", "") == APPLICATION_ID;
}

static uint64_t version(struct db *db)
{
	return db_ask(db, "PRAGMA user_version", "");
}

/* One transaction, so a crash leaves the old catalog or the new. Another run may be first. */
static void bring_up_to_date(struct db *db)
{
	if (!db_is_writable(db))
		db_work_on_copy(db);
	db_begin(db);
	if (is_empty(db))
		db_execute(db, schema);
	else if (version(db) == 1)
		migrate(db);
	db_end(db);
}

struct db *catalog_open(const char *path, bool create)
{
	struct db *db = db_open(path, create);

	if (!db)
		return NULL;
	if (is_empty(db) || (is_ours(db) && version(db) == 1))
		bring_up_to_date(db);
	if (!is_ours(db))
		db_fail(db, "it is another program's database: choose another file");
	if (version(db) != SCHEMA_VERSION)
		db_fail(db, "it has a later format than this alpstore knows: upgrade it");
	db_execute(db, own_tables);
	if (!db_check(db))
		return db;
	db_close(db);
	return NULL;
}

void catalog_work_on_copy(struct db *db)
{
	db_work_on_copy(db);
	db_execute(db, own_tables);
}
