/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The catalog's SQLite file. The first error is reported and then sticks: later
 * statements do nothing and give no rows, so a caller checks once, at the end.
 */
#ifndef ALPSTORE_DB_H
#define ALPSTORE_DB_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

struct db;

/* Without create, a missing file is an empty database. A null path is the default one. */
struct db *db_open(const char *path, bool create);
void db_close(struct db *db);
const char *db_path(const struct db *db);

/* Whether the file and its directory may be written */
bool db_is_writable(const struct db *db);

/* Goes on with a private copy, which is lost at the end. */
void db_work_on_copy(struct db *db);

/*
 * Starts a statement. sql must be a constant, by whose address it is cached.
 * Each letter of types binds an argument: n a uint64_t, s a string.
 */
sqlite3_stmt *db_query(struct db *db, const char *sql, const char *types, ...);

/* Steps to the next row. Who stops before the last calls sqlite3_reset(). */
bool db_row(struct db *db, sqlite3_stmt *statement);

/* The first column of the first row, or 0 */
uint64_t db_answer(struct db *db, sqlite3_stmt *statement);

#define db_run(db, ...)	((void)db_row(db, db_query(db, __VA_ARGS__)))
#define db_ask(db, ...)	db_answer(db, db_query(db, __VA_ARGS__))

/* Runs any number of statements that have no arguments. */
void db_execute(struct db *db, const char *sql);

/* The rows that the last statement changed */
uint64_t db_changes(struct db *db);

uint64_t db_number(sqlite3_stmt *statement, int column);
const char *db_text(sqlite3_stmt *statement, int column);

/* Report an error, and a row that makes no sense. */
void db_fail(struct db *db, const char *why);
void db_corrupt(struct db *db);

/* 0, or -1 after any error */
int db_check(const struct db *db);

/* db_end() commits, or rolls back after an error, and gives db_check(). */
void db_begin(struct db *db);
int db_end(struct db *db);

#endif
