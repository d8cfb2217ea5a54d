// SPDX-License-Identifier: GPL-2.0
/* The selection, and looking up names. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/engine.h"

/* Replacing a row that is there already makes it count as a match. */
#define CHOOSE	"INSERT OR REPLACE INTO chosen SELECT " FILE_COLUMNS " FROM files AS file "

/* ?2 is whether removed files are wanted, and ?3 whether only the last of each name is. */
#define OF_KIND								\
	"WHERE tape = ?1 AND (deleted != 0) = ?2 AND NOT (?3 AND EXISTS" \
	" (SELECT 1 FROM files INDEXED BY files_by_name WHERE tape = ?1 AND name = file.name" \
	"  AND deleted AND (freed, generation, id) > (file.freed, file.generation, file.id))) "

#define BY_NAME	"INDEXED BY files_by_name "

/* A text that follows every name with this prefix, and precedes all later names */
static char *end_of_prefix(const char *prefix)
{
	size_t length = strlen(prefix);
	char *end = xcalloc(length + FILE_NAME_MAX + 2, 1);

	memset(mempcpy(end, prefix, length), 0xff, FILE_NAME_MAX + 1);
	return end;
}

static uint64_t choose_between(struct store *store, const char *low, const char *high,
			       unsigned int flags)
{
	db_run(store->db, CHOOSE BY_NAME OF_KIND "AND name BETWEEN ?4 AND ?5", "nnnss",
	       tape_id(store), (uint64_t)!!(flags & SELECT_DELETED),
	       (uint64_t)!!(flags & SELECT_LATEST), low, high);
	return db_changes(store->db);
}

static uint64_t choose_prefix(struct store *store, const char *prefix, unsigned int flags)
{
	char *end = end_of_prefix(prefix);
	uint64_t count = choose_between(store, prefix, end, flags);

	free(end);
	return count;
}

static uint64_t choose_tree(struct store *store, const char *name, unsigned int flags)
{
	size_t length = strlen(name);
	bool slash = length && name[length - 1] == '/';
	char *below = xasprintf("%s%s", name, slash ? "" : "/");
	uint64_t count = choose_prefix(store, below, flags);

	below[strlen(below) - 1] = '\0';
	count += choose_between(store, below, below, flags);
	free(below);
	return count;
}

int64_t store_select(struct store *store, const char *name, unsigned int flags)
{
	uint64_t count;

	if (!name || flags & SELECT_GLOB) {
		db_run(store->db, CHOOSE OF_KIND "AND (?4 OR fnmatch(?5, name))", "nnnns",
		       tape_id(store), (uint64_t)!!(flags & SELECT_DELETED),
		       (uint64_t)!!(flags & SELECT_LATEST), (uint64_t)!name, name ? name : "");
		count = db_changes(store->db);
	} else if (flags & SELECT_PREFIX) {
		count = choose_prefix(store, name, flags);
	} else if (flags & SELECT_BELOW) {
		count = choose_tree(store, name, flags);
	} else {
		count = choose_between(store, name, name, flags);
	}
	return db_check(store->db) ? -1 : (int64_t)count;
}

#define LIVE_BETWEEN	"WHERE tape = ?1 AND NOT deleted AND name BETWEEN ?2 AND ?3 "

/*
 * A put or add is known by its time and generation, which its copies keep. A backup
 * of a source that has gone holds no data, and must not displace those that do. Nor
 * must one from a clock that was ahead.
 */
int64_t store_select_expired(struct store *store, const char *prefix, uint64_t keep_last)
{
	static const char sql[] =
		CHOOSE LIVE_BETWEEN "AND expires <= ?4 AND NOT held AND NOT lost"
		" AND (created, generation) NOT IN (SELECT created, generation FROM files "
		LIVE_BETWEEN "AND NOT lost AND NOT failed GROUP BY 1, 2"
		" ORDER BY max(size) > 0 DESC, created <= ?6 DESC, 1 DESC, 2 DESC LIMIT ?5)";
	char *end;

	if (!prefix)
		prefix = "";
	end = end_of_prefix(prefix);
	db_run(store->db, sql, "nssnnn", tape_id(store), prefix, end, store_now(store),
	       min_u64(keep_last, INT64_MAX), store_now(store) + CLOCK_SLACK);
	free(end);
	return db_check(store->db) ? -1 : (int64_t)db_changes(store->db);
}

int64_t store_select_added(struct store *store)
{
	db_run(store->db, CHOOSE "WHERE tape = ? AND id IN (SELECT id FROM queue)", "n",
	       tape_id(store));
	return db_check(store->db) ? -1 : (int64_t)db_changes(store->db);
}

void store_select_none(struct store *store)
{
	db_run(store->db, "DELETE FROM chosen", "");
}

int store_selected(struct store *store, uint64_t *files, uint64_t *bytes)
{
	*files = db_ask(store->db, "SELECT count(*) FROM chosen", "");
	*bytes = db_ask(store->db, "SELECT sum(size) FROM chosen", "");
	return db_check(store->db);
}

/* While any statement is open, SQLite keeps each lock that it takes. So a walk leaves none open. */
void store_walk(struct store *store, enum order order)
{
	static const char by_name[] = "INSERT INTO walk (file) SELECT id FROM chosen"
				      " ORDER BY name, freed";
	static const char by_place[] = "INSERT INTO walk (file) SELECT id FROM chosen"
				       " ORDER BY zone, block, data, id";

	db_run(store->db, "DELETE FROM walk", "");
	db_run(store->db, order == ORDER_NAME ? by_name : by_place, "");
	store->walked = 0;
}

int store_next(struct store *store, struct file *file)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS " FROM walk JOIN chosen ON id = file WHERE turn = ?";
	int found = catalog_one_file(store->db, db_query(store->db, sql, "n", ++store->walked),
				     &store->current);

	if (found > 0) {
		*file = store->current.file;
		file->tape = tape_id(store);
	}
	return found;
}

int store_find(struct store *store, const char *name, struct file *file)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM files " BY_NAME
				  "WHERE tape = ? AND name = ? AND NOT deleted";
	int found = catalog_one_file(store->db,
				     db_query(store->db, sql, "ns", tape_id(store), name),
				     &store->found);

	if (found > 0) {
		*file = store->found.file;
		file->tape = tape_id(store);
	}
	return found;
}

static bool tape_has(struct store *store, uint64_t tape, const char *name, bool deleted)
{
	return db_ask(store->db, "SELECT 1 FROM files " BY_NAME
		      "WHERE tape = ? AND name = ? AND (deleted != 0) = ?", "nsn", tape, name,
		      (uint64_t)deleted);
}

int store_missing(struct store *store, const char *name)
{
	bool unsettled = store->agreement == AGREE_UNSETTLED;
	struct known_tape other = { 0 };
	char title[TAPE_TITLE];

	/* Loading the usage holds the catalog's files against the label. */
	if (store->agreement == AGREE_IN_STEP && !store->usage_loaded && store_load_usage(store))
		store->agreement = AGREE_DIVERGED;
	if (store->agreement != AGREE_IN_STEP && store->agreement != AGREE_UNCHECKED) {
		set_status(STATUS_FAILED);
		complain_as("out-of-step",
			    "'%s' is not in the catalog, which %s the tape: it may be there", name,
			    unsettled ? "may be behind" : "disagrees with");
		return -1;
	}
	if (tape_has(store, tape_id(store), name, true))
		return fail_as(STATUS_NO_FILE, "'%s' is not on this tape: it was removed, %s", name,
			       "and 'alpstore undelete' may bring it back");
	while (catalog_next_tape(store->db, other.label.tape, &other) > 0)
		if (other.label.tape != tape_id(store) &&
		    tape_has(store, other.label.tape, name, false))
			return fail_as(STATUS_NO_FILE, "'%s' is not on this tape, but on tape %s",
				       name, tape_title(&other.label, title));
	if (db_check(store->db))
		return -1;
	return fail_as(STATUS_NO_FILE, "'%s' is not on this tape", name);
}
