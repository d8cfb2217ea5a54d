// SPDX-License-Identifier: GPL-2.0
/* Bringing the catalog and the tape back into step, and giving a tape another name or id. */
#include <string.h>

#include "alpstore/store/engine.h"

/* Of a long list, so many names are shown. */
#define NAMES_SHOWN	1000

/* The catalog's live files of tape ?1 that the tape lacks, or has with another retention */
#define AT_RISK								\
	"SELECT old.name, new.id IS NULL OR new.deleted FROM files AS old"	\
	" LEFT JOIN pending AS new ON new.id = old.id WHERE old.tape = ?1 AND NOT old.deleted" \
	" AND (new.id IS NULL OR new.deleted OR (?2 AND (new.name != old.name OR" \
	"  new.expires != old.expires OR new.held != old.held)))"

/* Names them, and gives their count. */
static uint64_t name_losses(struct store *store, bool retention_too, const char *drop,
			    const char *revert)
{
	sqlite3_stmt *row = db_query(store->db, AT_RISK, "nn", tape_id(store),
				     (uint64_t)retention_too);
	uint64_t count = 0;

	while (db_row(store->db, row))
		if (count++ < NAMES_SHOWN)
			remark("%s '%s'", db_number(row, 1) ? drop : revert, db_text(row, 0));
	if (count > NAMES_SHOWN)
		remark("and %" PRIu64 " more", count - NAMES_SHOWN);
	return count;
}

/* Whether the catalog may know of changes that the tape's label does not */
static bool catalog_is_ahead(const struct store *store)
{
	return store->agreement == AGREE_CATALOG_NEWER || store->agreement == AGREE_DIVERGED;
}

/* What else an older label undoes. That loses no file, so it needs no flag. */
static void name_revivals(struct store *store)
{
	static const char sql[] = "SELECT old.name FROM pending AS new JOIN files AS old"
				  " ON old.tape = ? AND old.id = new.id"
				  " WHERE old.deleted AND NOT new.deleted LIMIT ?";
	sqlite3_stmt *row = db_query(store->db, sql, "nn", tape_id(store), (uint64_t)NAMES_SHOWN);
	struct mtalp_set retired = store->known.label.retired;

	while (db_row(store->db, row))
		remark("'%s' was removed, but the tape still lists it: verify it", db_text(row, 0));
	mtalp_set_subtract(&retired, &store->labels.label.retired);
	for_each_zone_in(zone, &retired)
		remark("the tape does not know that %s %d was retired: retire it again",
		       zone_noun(&store->labels.label.geometry), zone);
}

static int follow_tape(struct store *store, unsigned int flags, struct rebuild_report *report)
{
	bool ahead = catalog_is_ahead(store);

	if (ahead && !(flags & REBUILD_DROP) &&
	    name_losses(store, true, "would drop", "would revert the name or retention of")) {
		complain_as("out-of-step",
			    "the catalog has changes that the tape's label lacks, so nothing was done: %s%s",
			    advice_on_copies(store),
			    "'alpstore rebuild --keep' checks those files and lists them on the tape again");
		return -1;
	}
	if (ahead)
		name_revivals(store);
	report->dropped = name_losses(store, ahead, ahead ? "dropping" : "the tape no longer has",
				      "reverting the name or retention of");
	if (store_load_usage(store) || catalog_apply(store->db, &store->labels.label, true))
		return -1;
	change_reset(store);
	return 0;
}

/*
 * Checks the selection, and notes in each pending file whether it is whole.
 * any_here is whether the cartridge has a trace of any that the catalog lists.
 */
static int check_selected(struct store *store, uint64_t *damaged, bool *any_here)
{
	struct file file;
	int more;

	store_walk(store, ORDER_TAPE);
	while ((more = store_next(store, &file)) > 0) {
		int soundness = read_through(store, &file);

		if (soundness < 0)
			return -1;
		*damaged += soundness == FILE_DAMAGED;
		if (db_ask(store->db, "SELECT 1 FROM files WHERE tape = ? AND id = ?", "nn",
			   tape_id(store), file.id))
			*any_here |= soundness != FILE_DAMAGED || read_met_records(store);
		db_run(store->db, "UPDATE pending SET verified = ?, failed = ? WHERE id = ?", "nnn",
		       store_now(store), (uint64_t)(soundness == FILE_DAMAGED), file.id);
		if (soundness != FILE_DAMAGED)
			remark("keeping '%s'", file.name);
	}
	return more;
}

/* Where both sides have a file, the catalog's entry counts. */
static void name_overruled(struct store *store)
{
	static const char sql[] =
		"SELECT new.name, old.deleted FROM pending AS new JOIN files AS old"
		" ON old.tape = ? AND old.id = new.id WHERE NOT new.deleted AND (old.deleted OR"
		"  new.name != old.name OR new.expires != old.expires OR new.held != old.held)";
	sqlite3_stmt *row = db_query(store->db, sql, "n", tape_id(store));
	uint64_t count = 0;

	while (db_row(store->db, row))
		if (count++ < NAMES_SHOWN)
			remark("'%s' %s, as the catalog has it", db_text(row, 0),
			       db_number(row, 1) ? "is removed" : "gets another name or retention");
	if (count > NAMES_SHOWN)
		remark("and %" PRIu64 " more", count - NAMES_SHOWN);
}

/* What either side has live stays, unless the catalog knows that it was removed. */
static int keep_both(struct store *store, struct rebuild_report *report)
{
	struct label *label = &store->labels.label;
	const struct label *known = &store->known.label;
	uint64_t bytes, damaged = 0;
	bool any_here = false;

	db_run(store->db, "INSERT INTO chosen SELECT " FILE_COLUMNS " FROM files WHERE tape = ?1"
	       " AND NOT deleted AND id NOT IN (SELECT id FROM pending WHERE NOT deleted)"
	       " UNION ALL SELECT " FILE_COLUMNS " FROM pending WHERE NOT deleted"
	       " AND NOT EXISTS (SELECT 1 FROM files WHERE tape = ?1 AND id = pending.id)", "n",
	       label->tape);
	name_overruled(store);
	load_catalogued(store, label->tape);
	if (store_selected(store, &report->kept, &bytes) ||
	    check_selected(store, &damaged, &any_here))
		return -1;
	/* What the catalog has forgotten, and is no longer whole, was removed and overwritten. */
	db_run(store->db, "DELETE FROM pending WHERE failed AND id IN (SELECT id FROM chosen)"
	       " AND NOT EXISTS (SELECT 1 FROM files WHERE tape = ? AND id = pending.id)", "n",
	       label->tape);
	report->dropped = db_changes(store->db);
	if (damaged > report->dropped && !any_here && store_may_be_copy(store))
		return fail("%s, so nothing was done: %s; %s",
			    "none of the catalog's later files is on this cartridge",
			    "if it is a copy, run 'alpstore relabel --new-id'",
			    "if they are lost for good, 'alpstore rebuild --drop' forgets them");
	if (damaged > report->dropped) {
		set_status(STATUS_DAMAGE);
		remark("keeping %" PRIu64 " damaged file%s of the catalog's, listed as such",
		       damaged - report->dropped, plural(damaged - report->dropped));
	}
	report->kept -= report->dropped;
	mtalp_set_union(&label->retired, &known->retired);
	label->changed = max_u64(label->changed, known->changed);
	if (load_unique_names(store) || store_begin_writing(store))
		return -1;
	return store_commit(store, NULL);
}

static enum label_state judge_label(const struct store *store)
{
	if (catalog_is_ahead(store))
		return LABEL_STALE;
	if (store->agreement == AGREE_IN_STEP || both_copies_whole(&store->labels))
		return LABEL_CURRENT;
	remark("only one of the two labels can be read, and it may lack the last change");
	return LABEL_UNCONFIRMED;
}

static int restore(struct store *store, unsigned int flags, struct rebuild_report *report)
{
	if (!store->labels.found)
		return fail_unlabelled();
	if (store->known.label.tape && store_reconcile(store))
		return -1;
	if (store->agreement == AGREE_CLONE)
		return fail_out_of_step(store);
	if (load_files(store, &report->skipped))
		return -1;
	if (interrupted())
		return fail("interrupted, so nothing was rebuilt");
	report->label = judge_label(store);
	if (flags & REBUILD_KEEP && catalog_is_ahead(store))
		return keep_both(store, report);
	return follow_tape(store, flags, report);
}

/* The catalog knows renames, retention and removals, which the headers do not. */
static void prefer_catalog(struct store *store)
{
	struct label *label = &store->labels.label;
	uint64_t generation = label->generation;

	*label = store->known.label;
	label->generation = max_u64(label->generation, generation);
	db_run(store->db,
	       "DELETE FROM pending WHERE data IN (SELECT data FROM files WHERE tape = ?)",
	       "n", label->tape);
	load_catalogued(store, label->tape);
	remark("the catalog knows this tape, so its names, retention and removals hold");
}

/* A file that is due by its header may since have been held, or been given longer. */
static void distrust_expiry(struct store *store)
{
	db_run(store->db, "UPDATE pending SET expires = ?1 WHERE expires <= ?2 AND data NOT IN"
	       " (SELECT data FROM files WHERE tape = ?3)", "nnn", NEVER, store_now(store),
	       store->known.label.tape);
	if (db_changes(store->db))
		remark("%" PRIu64 " file%s that the headers call due will now never expire",
		       db_changes(store->db), plural(db_changes(store->db)));
}

/* A copy of a cartridge with a new id has the same headers as its original. */
static bool found_on_several_tapes(struct store *store)
{
	return db_ask(store->db, "SELECT count(DISTINCT tape) FROM files"
		      " WHERE data IN (SELECT data FROM pending)", "") > 1;
}

static int salvage_files(struct store *store, struct rebuild_report *report)
{
	struct label *label = &store->labels.label;
	const char *serial = tape_serial(store->tape);
	struct geometry geometry;

	if (store->labels.found)
		return fail("the tape has a readable label: rebuild without --salvage");
	if (tape_check_writable(store->tape))
		return -1;
	tape_geometry(store->tape, &geometry);
	if (!geometry.zone_count)
		return fail("this cartridge has no ALPs or partitions, so no alpstore files");
	if (label_create(label, store->tape, store_now(store)) ||
	    load_salvaged(store, &report->skipped))
		return -1;
	/* A tape that was given a new id still has the old one in its older headers. */
	if (store->options.tape) {
		struct label found = *label;

		if (store_choose(store, store->options.tape))
			return -1;
		if (!db_ask(store->db, "SELECT 1 FROM files WHERE tape = ?"
			    " AND data IN (SELECT data FROM pending)", "n", tape_id(store)))
			return fail("the cartridge has no file of tape %s", store->options.tape);
		label->generation = found.generation;
	} else if (found_on_several_tapes(store)) {
		return fail("several tapes of the catalog have these files, %s",
			    "so nothing was done: give --tape with this one's id or name");
	} else if (catalog_find_tape(store->db, label->tape, &store->known) < 0) {
		return -1;
	}
	if (*serial && *store->known.label.serial && strcmp(serial, store->known.label.serial)) {
		remark("the catalog's tape of this id is another cartridge, so this gets a new id");
		memset(&store->known, 0, sizeof(store->known));
		label->tape = random_id();
	}
	report->label = LABEL_NONE;
	distrust_expiry(store);
	if (store->known.label.tape)
		prefer_catalog(store);
	else
		remark("headers know no later hold, name, expiry or removal, and no hard link: %s",
		       "look through 'alpstore ls' before the next expire");
	/* No copy is whole, but ALP 0 has been written, so the drive takes locks. */
	store->labels.found = !second_copy_trails(label);
	if (load_unique_names(store) || store_begin_writing(store))
		return -1;
	return store_commit(store, NULL);
}

static int count_restored(struct store *store, struct rebuild_report *report)
{
	store->agreement = AGREE_IN_STEP;
	store_select_none(store);
	db_run(store->db, "INSERT INTO chosen SELECT " FILE_COLUMNS " FROM files"
	       " WHERE tape = ? AND lost AND NOT deleted", "n", tape_id(store));
	report->lost = db_changes(store->db);
	report->restored = store->usage.files;
	return db_check(store->db);
}

struct store *store_rebuild(const struct store_options *options, unsigned int flags,
			    struct rebuild_report *report)
{
	struct store *store = store_new(options, true);
	int result;

	memset(report, 0, sizeof(*report));
	if (!store)
		return NULL;
	if (catalog_check_writable(store->db) ||
	    store_attach(store, flags & (REBUILD_SALVAGE | REBUILD_KEEP)))
		result = -1;
	else if (flags & REBUILD_SALVAGE)
		result = salvage_files(store, report);
	else
		result = restore(store, flags, report);
	return store_unless_failed(store, result || count_restored(store, report));
}

/* The files come from the tape, since the catalog's may be the original's. */
static int give_new_id(struct store *store)
{
	struct label *label = &store->labels.label;
	char title[TAPE_TITLE];
	uint64_t skipped;

	if (load_files(store, &skipped))
		return -1;
	if (store->known.label.tape)
		remark("the catalog keeps tape %s, for the original cartridge",
		       tape_title(&store->known.label, title));
	label->tape = random_id();
	label->serial[0] = '\0';
	memset(&store->known, 0, sizeof(store->known));
	store->agreement = AGREE_UNCHECKED;
	return store_begin_writing(store);
}

static int relabel(struct store *store, const char *name, bool new_id)
{
	struct label *label = &store->labels.label;

	if (!store->labels.found)
		return fail_unlabelled();
	if (new_id && give_new_id(store))
		return -1;
	if (name)
		snprintf(label->name, sizeof(label->name), "%s", name);
	store->change.dirty = true;
	return store_commit(store, NULL);
}

struct store *store_relabel(const struct store_options *options, const char *name, bool new_id)
{
	struct store *store = new_id ? store_new(options, true) : store_open(options, STORE_WRITE);

	if (!store)
		return NULL;
	return store_unless_failed(store, (new_id && store_attach(store, true)) ||
					  relabel(store, name, new_id));
}
