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

struct catalog;

/* Without create, a missing file is an empty catalog. A null path is the default one. */
struct catalog *catalog_open(const char *path, bool create);
void catalog_close(struct catalog *catalog);
const char *catalog_path(const struct catalog *catalog);

/*
 * Starts a statement. sql must be a constant, by whose address it is cached.
 * Each letter of types binds an argument: n a uint64_t, s a string.
 */
sqlite3_stmt *db_query(struct catalog *catalog, const char *sql, const char *types, ...);

/* Steps to the next row. Who stops before the last calls sqlite3_reset(). */
bool db_row(struct catalog *catalog, sqlite3_stmt *statement);

#define db_run(catalog, ...)	((void)db_row(catalog, db_query(catalog, __VA_ARGS__)))

uint64_t db_number(sqlite3_stmt *statement, int column);
const char *db_text(sqlite3_stmt *statement, int column);

/* Reports a row that makes no sense. */
void db_corrupt(struct catalog *catalog);

/* 0, or -1 after any error */
int db_check(const struct catalog *catalog);

/* db_end() commits, or rolls back after an error, and gives db_check(). */
void db_begin(struct catalog *catalog);
int db_end(struct catalog *catalog);

#endif
