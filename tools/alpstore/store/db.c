// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <libgen.h>
#include <pwd.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alpstore/store/db.h"
#include "alpstore/util.h"

#define BUSY_WAIT_MS	600000

struct cached {
	const char *sql;
	sqlite3_stmt *statement;
};

struct db {
	sqlite3 *handle;
	char *path;
	bool writable;
	bool failed;
	struct cached *cache;
	size_t cached;
};

static void report(struct db *db, const char *why, const char *advice)
{
	if (!db->failed)
		complain("catalog %s: %s%s", db->path, why, advice);
	db->failed = true;
}

void db_fail(struct db *db, const char *why)
{
	report(db, why, "");
}

static void report_damage(struct db *db, const char *why)
{
	report(db, why, ": move it aside, and run 'alpstore rebuild' for each tape");
}

void db_corrupt(struct db *db)
{
	report_damage(db, "an entry is damaged");
}

static void note(struct db *db, int result)
{
	if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE)
		return;
	if (result == SQLITE_CORRUPT || result == SQLITE_NOTADB)
		report_damage(db, sqlite3_errmsg(db->handle));
	else
		report(db, sqlite3_errmsg(db->handle),
		       result == SQLITE_FULL ? ": make room there, and in $TMPDIR or /var/tmp" :
		       "");
}

int db_check(const struct db *db)
{
	return db->failed ? -1 : 0;
}

static sqlite3_stmt *prepare(struct db *db, const char *sql)
{
	sqlite3_stmt *statement = NULL;

	for (size_t i = 0; i < db->cached; i++)
		if (db->cache[i].sql == sql)
			return db->cache[i].statement;

	note(db, sqlite3_prepare_v2(db->handle, sql, -1, &statement, NULL));
	db->cache = xgrow(db->cache, db->cached, sizeof(*db->cache));
	db->cache[db->cached++] = (struct cached){ sql, statement };
	return statement;
}

sqlite3_stmt *db_query(struct db *db, const char *sql, const char *types, ...)
{
	sqlite3_stmt *statement = db->failed ? NULL : prepare(db, sql);
	va_list args;

	if (!statement)
		return NULL;
	sqlite3_reset(statement);
	va_start(args, types);
	for (int i = 0; types[i]; i++) {
		if (types[i] == 's')
			note(db, sqlite3_bind_text(statement, i + 1, va_arg(args, char *), -1,
						   SQLITE_TRANSIENT));
		else
			note(db, sqlite3_bind_int64(statement, i + 1,
						    (int64_t)va_arg(args, uint64_t)));
	}
	va_end(args);
	return statement;
}

bool db_row(struct db *db, sqlite3_stmt *statement)
{
	int result = db->failed ? SQLITE_DONE : sqlite3_step(statement);

	if (result == SQLITE_ROW)
		return true;
	note(db, result);
	sqlite3_reset(statement);
	return false;
}

uint64_t db_answer(struct db *db, sqlite3_stmt *statement)
{
	uint64_t answer = db_row(db, statement) ? db_number(statement, 0) : 0;

	sqlite3_reset(statement);
	return answer;
}

uint64_t db_changes(struct db *db)
{
	return db->failed ? 0 : sqlite3_changes(db->handle);
}

uint64_t db_number(sqlite3_stmt *statement, int column)
{
	return sqlite3_column_int64(statement, column);
}

const char *db_text(sqlite3_stmt *statement, int column)
{
	const char *text = (const char *)sqlite3_column_text(statement, column);

	return text ? text : "";
}

void db_execute(struct db *db, const char *sql)
{
	if (!db->failed)
		note(db, sqlite3_exec(db->handle, sql, NULL, NULL, NULL));
}

void db_begin(struct db *db)
{
	db_execute(db, "BEGIN IMMEDIATE");
}

int db_end(struct db *db)
{
	db_execute(db, "COMMIT");
	if (db->failed)
		sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL);
	return db_check(db);
}

static char *default_path(void)
{
	const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
	const struct passwd *user;

	if (data && *data == '/')
		return xasprintf("%s/alpstore/catalog.db", data);
	if (!home || *home != '/') {
		user = getpwuid(getuid());
		if (!user)
			return NULL;
		home = user->pw_dir;
	}
	return xasprintf("%s/.local/share/alpstore/catalog.db", home);
}

/* A failure here shows when the file is created. */
static void make_directories(char *path)
{
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
}

/* SQLite's own GLOB takes names for UTF-8. */
static void match_pattern(sqlite3_context *context, int count, sqlite3_value **values)
{
	const char *pattern = (const char *)sqlite3_value_text(values[0]);
	const char *name = (const char *)sqlite3_value_text(values[1]);

	sqlite3_result_int(context, pattern && name && !fnmatch(pattern, name, 0));
}

static void open_handle(struct db *db, const char *name)
{
	note(db, sqlite3_open_v2(name, &db->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
				 NULL));
	if (db->failed)
		return;
	sqlite3_busy_timeout(db->handle, BUSY_WAIT_MS);
	note(db, sqlite3_create_function(db->handle, "fnmatch", 2, SQLITE_UTF8, NULL,
					 match_pattern, NULL, NULL));
	/* A staged token must be on disk before the tape is told of it. */
	db_execute(db, "PRAGMA synchronous = EXTRA; PRAGMA cache_size = -32768");
}

/* SQLite keeps its journal beside the file. */
static bool may_write(const char *path)
{
	char *real = realpath(path, NULL);
	bool may = real && !euidaccess(real, W_OK) && !euidaccess(dirname(real), W_OK);

	free(real);
	return may;
}

static void open_file(struct db *db, bool create)
{
	int fd = open(db->path, O_RDONLY | O_CLOEXEC | (create ? O_CREAT : 0), 0666);
	char *name;

	if (fd < 0 && (create || errno != ENOENT)) {
		db_fail(db, errno == ENOENT ? "make its directory first" : strerror(errno));
		return;
	}
	if (fd < 0) {
		db->writable = true;
		open_handle(db, ":memory:");
		return;
	}
	close(fd);
	db->writable = may_write(db->path);
	/* SQLite gives a meaning to some names that do not start so. */
	name = xasprintf("%s%s", *db->path == '/' ? "" : "./", db->path);
	open_handle(db, name);
	free(name);
}

struct db *db_open(const char *path, bool create)
{
	struct db *db = xcalloc(1, sizeof(*db));

	db->path = path ? xstrdup(path) : default_path();
	if (!db->path) {
		complain("there is no home directory for the catalog: give --catalog FILE");
		db->failed = true;
	} else {
		if (create && !path)
			make_directories(db->path);
		open_file(db, create);
	}
	if (!db->failed)
		return db;
	db_close(db);
	return NULL;
}

static void forget_statements(struct db *db)
{
	for (size_t i = 0; i < db->cached; i++)
		sqlite3_finalize(db->cache[i].statement);
	free(db->cache);
	db->cache = NULL;
	db->cached = 0;
}

void db_work_on_copy(struct db *db)
{
	sqlite3 *original = db->handle;
	sqlite3_backup *backup;

	if (db->failed)
		return;
	forget_statements(db);
	open_handle(db, "");
	backup = db->failed ? NULL : sqlite3_backup_init(db->handle, "main", original, "main");
	if (backup) {
		sqlite3_backup_step(backup, -1);
		note(db, sqlite3_backup_finish(backup));
	} else {
		db_fail(db, "it cannot be copied");
	}
	sqlite3_close(original);
}

void db_close(struct db *db)
{
	if (!db)
		return;
	forget_statements(db);
	sqlite3_close(db->handle);
	free(db->path);
	free(db);
}

const char *db_path(const struct db *db)
{
	return db->path;
}

bool db_is_writable(const struct db *db)
{
	return db->writable;
}
