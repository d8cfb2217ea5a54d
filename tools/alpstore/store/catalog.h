/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The catalog: a copy of the labels and indexes of many tapes. The tapes are the
 * truth. Beside it, each run has tables of its own, so that no count of files
 * needs memory, and no long job holds a lock on the catalog:
 *
 *   chosen   the selection
 *   walk     its ids, in the order of a walk
 *   queue    the files to write, in order, each with its origin in the place of its parts
 *   pending  the files that the change adds or alters, by id
 *   gone     the ids that it drops
 *   checked  the results of verification
 *   moved    where compaction has spooled each file's data, and its new id
 *   found    the records that a scan has met
 *
 * A function that gives -1 has complained; one that finds gives 1 or 0.
 */
#ifndef ALPSTORE_CATALOG_H
#define ALPSTORE_CATALOG_H

#include "alpstore/store/db.h"
#include "alpstore/store/model.h"

/* Every table of files has these columns. zone and block say where the first part is. */
#define FILE_COLUMNS							\
	"id, data, name, meta, generation, created, expires, deleted, freed, verified, size," \
	" xxh64, format, hot, held, lost, failed, parts, zone, block"
#define FILE_COLUMN_COUNT	20
#define FILE_VALUES	"(" FILE_COLUMNS ") VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)"

/* The files of tape ?1 as the change leaves them */
#define NEXT_FILES							\
	"(SELECT " FILE_COLUMNS " FROM files WHERE tape = ?1"		\
	" AND id NOT IN (SELECT id FROM pending) AND id NOT IN gone"	\
	" UNION ALL SELECT " FILE_COLUMNS " FROM pending WHERE id NOT IN gone)"

/**
 * struct known_tape - what the catalog remembers of a tape
 * @label: its last known label
 * @staged_token: the token of a change that may have followed, or 0
 * @highest: the highest generation that was ever begun on it
 */
struct known_tape {
	struct label label;
	uint64_t staged_token;
	uint64_t highest;
};

/* A file with its own copy of its strings. All zero is an empty one. */
struct kept_file {
	struct file file;
	char *strings;
};

void keep_file(struct kept_file *kept, const struct file *file);
void kept_file_free(struct kept_file *kept);

/* Opens it, and brings one of an earlier version up to date. */
struct db *catalog_open(const char *path, bool create);

/* Goes on with a private copy, in which the run's own tables start empty. */
void catalog_work_on_copy(struct db *db);
/* Fails if a change could not be recorded. */
int catalog_check_writable(struct db *db);

int catalog_find_tape(struct db *db, uint64_t id, struct known_tape *tape);

/* The tape whose id follows after; 0 gives the first. */
int catalog_next_tape(struct db *db, uint64_t after, struct known_tape *tape);

/* Steps a query of FILE_COLUMNS. The strings last until the next step. */
bool catalog_next_file(struct db *db, sqlite3_stmt *query, struct file *file);

/* Takes the first row of such a query, and ends it. */
int catalog_one_file(struct db *db, sqlite3_stmt *query, struct kept_file *kept);

/* Runs a constant statement that ends in FILE_VALUES. */
void catalog_insert(struct db *db, const char *sql, const struct file *file);

/* Adds a file to the change, in the place of any other with its id. */
void catalog_set_pending(struct db *db, const struct file *file);
void catalog_clear_change(struct db *db);

/* Notes a label before it is written. Fails if the catalog has left base_token meanwhile. */
int catalog_stage(struct db *db, const struct label *next, uint64_t base_token);
int catalog_unstage(struct db *db, uint64_t tape);

/* Makes the change, and stores its label. With whole, no other file of the tape stays. */
int catalog_apply(struct db *db, const struct label *label, bool whole);

/* These two go between db_begin() and db_end(). */
void catalog_set_label(struct db *db, const struct label *label);
void catalog_forget(struct db *db, uint64_t tape);

#endif
