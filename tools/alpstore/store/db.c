// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "db.h"
#include "util.h"

#define APPLICATION_ID	1095520339	/* "ALPS" */
#define SCHEMA_VERSION	1
#define BUSY_WAIT_MS	60000

#define TEXT(number)	#number
#define TEXT_OF(macro)	TEXT(macro)

#define WAY_OUT		"move it aside, and run 'alpstore rebuild' for each tape"

struct cached {
	const char *sql;
	sqlite3_stmt *statement;
};

struct catalog {
	sqlite3 *db;
	char *path;
	bool failed;
	struct cached *cache;
	size_t cached;
};

/* Documentation/alpstore-format.rst explains the tables. */
static const char schema[] =
	"CREATE TABLE tapes (id INTEGER PRIMARY KEY, name TEXT NOT NULL, created INT NOT NULL,"
	" alp_count INT NOT NULL, sections INT NOT NULL, alp_size INT NOT NULL,"
	" block_size INT NOT NULL, generation INT NOT NULL, token INT NOT NULL,"
	" staged_token INT NOT NULL);"
	"CREATE TABLE files (tape INT, name TEXT, staged INT, id INT NOT NULL,"
	" generation INT NOT NULL, created INT NOT NULL, expires INT NOT NULL, size INT NOT NULL,"
	" xxh64 TEXT NOT NULL, hot INT NOT NULL, damaged INT NOT NULL, alps TEXT NOT NULL,"
	" PRIMARY KEY (tape, name, staged)) WITHOUT ROWID;"
	"CREATE UNIQUE INDEX files_by_id ON files (tape, id);"
	"CREATE TABLE parts (tape INT, file INT, part INT, alps TEXT NOT NULL, size INT NOT NULL,"
	" end_block INT NOT NULL, start_fill INT NOT NULL, end_fill INT NOT NULL,"
	" block INT NOT NULL, PRIMARY KEY (tape, file, part)) WITHOUT ROWID;"
	"CREATE TABLE changes (tape INT, file INT, added INT NOT NULL,"
	" PRIMARY KEY (tape, file)) WITHOUT ROWID;"
	"PRAGMA application_id = " TEXT_OF(APPLICATION_ID) ";"
	"PRAGMA user_version = " TEXT_OF(SCHEMA_VERSION) ";";

static void report(struct catalog *catalog, const char *why, bool corrupt)
{
	if (!catalog->failed)
		complain("catalog %s: %s%s", catalog->path, why, corrupt ? ": " WAY_OUT : "");
	catalog->failed = true;
}

static void note(struct catalog *catalog, int result)
{
	if (result != SQLITE_OK && result != SQLITE_ROW && result != SQLITE_DONE)
		report(catalog, sqlite3_errmsg(catalog->db),
		       result == SQLITE_CORRUPT || result == SQLITE_NOTADB);
}

void db_corrupt(struct catalog *catalog)
{
	report(catalog, "an entry is damaged", true);
}

int db_check(const struct catalog *catalog)
{
	return catalog->failed ? -1 : 0;
}

static sqlite3_stmt *prepare(struct catalog *catalog, const char *sql)
{
	sqlite3_stmt *statement = NULL;

	for (size_t i = 0; i < catalog->cached; i++)
		if (catalog->cache[i].sql == sql)
			return catalog->cache[i].statement;

	note(catalog, sqlite3_prepare_v2(catalog->db, sql, -1, &statement, NULL));
	catalog->cache = grow(catalog->cache, catalog->cached, sizeof(*catalog->cache));
	catalog->cache[catalog->cached++] = (struct cached){ sql, statement };
	return statement;
}

sqlite3_stmt *db_query(struct catalog *catalog, const char *sql, const char *types, ...)
{
	sqlite3_stmt *statement = catalog->failed ? NULL : prepare(catalog, sql);
	va_list args;

	if (!statement)
		return NULL;
	sqlite3_reset(statement);
	va_start(args, types);
	for (int i = 0; types[i]; i++) {
		if (types[i] == 's')
			note(catalog, sqlite3_bind_text(statement, i + 1, va_arg(args, char *), -1,
							SQLITE_TRANSIENT));
		else
			note(catalog, sqlite3_bind_int64(statement, i + 1,
							 (int64_t)va_arg(args, uint64_t)));
	}
	va_end(args);
	return statement;
}

bool db_row(struct catalog *catalog, sqlite3_stmt *statement)
{
	int result = catalog->failed ? SQLITE_DONE : sqlite3_step(statement);

	if (result == SQLITE_ROW)
		return true;
	note(catalog, result);
	sqlite3_reset(statement);
	return false;
}

uint64_t db_number(sqlite3_stmt *statement, int column)
{
	return sqlite3_column_int64(statement, column);
}

const char *db_text(sqlite3_stmt *statement, int column)
{
	return (const char *)sqlite3_column_text(statement, column) ?: "";
}

static void execute(struct catalog *catalog, const char *sql)
{
	if (!catalog->failed)
		note(catalog, sqlite3_exec(catalog->db, sql, NULL, NULL, NULL));
}

void db_begin(struct catalog *catalog)
{
	execute(catalog, "BEGIN IMMEDIATE");
}

int db_end(struct catalog *catalog)
{
	execute(catalog, "COMMIT");
	if (catalog->failed)
		sqlite3_exec(catalog->db, "ROLLBACK", NULL, NULL, NULL);
	return db_check(catalog);
}

static uint64_t ask(struct catalog *catalog, const char *sql)
{
	sqlite3_stmt *statement = db_query(catalog, sql, "");
	uint64_t answer = db_row(catalog, statement) ? db_number(statement, 0) : 0;

	sqlite3_reset(statement);
	return answer;
}

static bool is_empty(struct catalog *catalog)
{
	return !ask(catalog, "SELECT count(*) FROM sqlite_master");
}

static void set_up(struct catalog *catalog)
{
	sqlite3_busy_timeout(catalog->db, BUSY_WAIT_MS);
	/* A staged change must be on disk before the tape is told of it. */
	execute(catalog, "PRAGMA synchronous = EXTRA");
	if (is_empty(catalog)) {
		db_begin(catalog);
		if (is_empty(catalog))
			execute(catalog, schema);
		db_end(catalog);
	}
	if (ask(catalog, "PRAGMA application_id") != APPLICATION_ID)
		report(catalog, "it is another program's database: choose another file", false);
	if (ask(catalog, "PRAGMA user_version") != SCHEMA_VERSION)
		report(catalog, "it has a later format than this alpstore knows: upgrade it",
		       false);
}

static char *join(const char *head, const char *tail)
{
	char *path;

	return must(asprintf(&path, "%s%s", head, tail) < 0 ? NULL : path);
}

static char *default_path(void)
{
	const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
	const struct passwd *user;

	if (data && *data == '/')
		return join(data, "/alpstore/catalog.db");
	if (!home || *home != '/') {
		user = getpwuid(getuid());
		if (!user)
			return NULL;
		home = user->pw_dir;
	}
	return join(home, "/.local/share/alpstore/catalog.db");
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

static void open_file(struct catalog *catalog, bool create)
{
	int fd = open(catalog->path, O_RDONLY | O_CLOEXEC | (create ? O_CREAT : 0), 0666);
	char *name;

	if (fd < 0 && (create || errno != ENOENT)) {
		report(catalog, strerror(errno), false);
		return;
	}
	if (fd < 0) {
		name = join(":memory:", "");
	} else {
		close(fd);
		/* SQLite gives a meaning to some names that do not start so. */
		name = join(*catalog->path == '/' ? "" : "./", catalog->path);
	}
	note(catalog, sqlite3_open_v2(name, &catalog->db,
				      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL));
	free(name);
	if (!catalog->failed)
		set_up(catalog);
}

struct catalog *catalog_open(const char *path, bool create)
{
	struct catalog *catalog = must(calloc(1, sizeof(*catalog)));

	catalog->path = path ? join(path, "") : default_path();
	if (!catalog->path) {
		complain("there is no home directory for the catalog: give --catalog FILE");
		catalog->failed = true;
	} else {
		if (create && !path)
			make_directories(catalog->path);
		open_file(catalog, create);
	}
	if (!catalog->failed)
		return catalog;
	catalog_close(catalog);
	return NULL;
}

void catalog_close(struct catalog *catalog)
{
	if (!catalog)
		return;
	for (size_t i = 0; i < catalog->cached; i++)
		sqlite3_finalize(catalog->cache[i].statement);
	sqlite3_close(catalog->db);
	free(catalog->cache);
	free(catalog->path);
	free(catalog);
}

const char *catalog_path(const struct catalog *catalog)
{
	return catalog->path;
}
