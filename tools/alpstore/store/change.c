// SPDX-License-Identifier: GPL-2.0
/* The steps of a change, and what all that writes the tape has in common. */
#include <string.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/record.h"
#include "alpstore/store/text.h"

#define refuse(...)	(complain(__VA_ARGS__), STORE_REFUSED)

void change_reset(struct store *store)
{
	struct change *change = &store->change;

	change->dirty = false;
	change->whole = false;
	change->run_ended = false;
	memset(&change->vacated, 0, sizeof(change->vacated));
	for (unsigned int zone = 0; zone < ZONES_MAX; zone++)
		change->cut[zone] = NOT_CUT;
}

int change_check_open(const struct store *store)
{
	return store->writable ? 0 : fail("the tape is not open for changes");
}

/* Finds the file that has a name as the change stands. Gives 1, 0 or -1. */
static int find_rival(struct store *store, const char *name, uint64_t except,
		      struct kept_file *rival)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS " FROM files INDEXED BY files_by_name"
		" WHERE tape = ?1 AND name = ?2 AND NOT deleted AND id != ?3"
		" AND id NOT IN (SELECT id FROM pending) AND id NOT IN gone"
		" UNION ALL SELECT " FILE_COLUMNS " FROM pending"
		" WHERE name = ?2 AND NOT deleted AND id != ?3";
	sqlite3_stmt *query = db_query(store->db, sql, "nsn", tape_id(store), name, except);

	return catalog_one_file(store->db, query, rival);
}

static int check_name(const char *name)
{
	if (*name && strlen(name) <= FILE_NAME_MAX)
		return 0;
	return refuse("a name must have 1 to %d bytes", FILE_NAME_MAX);
}

static int refuse_held(const struct file *file)
{
	return refuse("'%s' is held: 'alpstore set --release' ends the hold", file->name);
}

int store_remove(struct store *store, const struct file *file)
{
	struct file removed = *file;

	if (change_check_open(store))
		return -1;
	if (file->held)
		return refuse_held(file);
	removed.deleted = store_now(store);
	removed.freed = store->labels.label.generation + 1;
	catalog_set_pending(store->db, &removed);
	return db_check(store->db);
}

int store_update(struct store *store, const struct file *file)
{
	struct kept_file rival = { 0 };
	int found;

	if (change_check_open(store))
		return -1;
	if (check_name(file->name))
		return STORE_REFUSED;
	found = find_rival(store, file->name, file->id, &rival);
	kept_file_free(&rival);
	if (found)
		return found < 0 ? -1 : refuse("'%s' exists on this tape already", file->name);
	catalog_set_pending(store->db, file);
	return db_check(store->db);
}

static int bring_back(struct store *store, const struct file *file, const struct file *rival)
{
	struct file revived = *file;
	int soundness = read_through(store, file);

	if (soundness < 0)
		return -1;
	/* An empty file has only its records to show that it is still there. */
	if (soundness == FILE_DAMAGED || (soundness == FILE_SCRATCHED && !file->size)) {
		set_status(STATUS_DAMAGE);
		return refuse("'%s' cannot come back: it has been overwritten, or is damaged",
			      file->name);
	}
	if (rival) {
		if (store_remove(store, rival))
			return -1;
		remark("the '%s' of %" PRIu64 " byte%s that took its place is removed in turn; %s",
		       rival->name, rival->size, plural(rival->size),
		       "another undelete brings that back");
	}
	revived.deleted = 0;
	revived.freed = 0;
	revived.verified = store_now(store);
	revived.failed = false;
	catalog_set_pending(store->db, &revived);
	return db_check(store->db);
}

int store_undelete(struct store *store, const struct file *file, bool replace)
{
	struct kept_file rival = { 0 };
	int result, found;

	if (change_check_open(store))
		return -1;
	if (check_name(file->name))
		return STORE_REFUSED;
	found = find_rival(store, file->name, file->id, &rival);
	if (found < 0)
		result = -1;
	else if (found && !replace)
		result = refuse("'%s' exists on this tape: rename it first, with 'alpstore set'",
				file->name);
	else if (found && rival.file.held)
		result = refuse_held(&rival.file);
	else
		result = bring_back(store, file, found ? &rival.file : NULL);
	kept_file_free(&rival);
	return result;
}

static unsigned int zones_for_files(const struct label *label, const struct mtalp_set *retired)
{
	struct mtalp_set left = *retired;

	mtalp_set_union(&left, &label->place[0].own);
	mtalp_set_union(&left, &label->place[1].own);
	mtalp_set_complement(&left, label->geometry.zone_count);
	return mtalp_set_count(&left);
}

int store_retire(struct store *store, const struct mtalp_set *zones)
{
	struct label *label = &store->labels.label;
	const char *noun = zone_noun(&label->geometry);
	struct mtalp_set retired = label->retired;

	if (change_check_open(store))
		return -1;
	if (mtalp_set_next(zones, label->geometry.zone_count) >= 0)
		return refuse("the tape's %ss are 0 to %" PRIu64, noun,
			      label->geometry.zone_count - 1);
	mtalp_set_union(&retired, zones);
	if (second_copy_trails(label) && mtalp_set_has(zones, 0))
		return refuse("%s 0 holds the label, which cannot move: %s", noun,
			      "'alpstore copy --to' takes the files to another tape");
	if (second_copy_trails(label) && !zones_for_files(label, &retired))
		return refuse("one %s must stay for the label's second copy: %s", noun,
			      "'alpstore copy --to' takes the files to another tape");
	if (!second_copy_trails(label) && mtalp_set_has(zones, label->place[0].zone) &&
	    mtalp_set_has(zones, label->place[1].zone))
		return refuse("%ss %" PRIu64 " and %" PRIu64
			      " hold the labels: retire one at a time",
			      noun, label->place[0].zone, label->place[1].zone);
	store->change.dirty |= !mtalp_set_equal(&retired, &label->retired);
	label->retired = retired;
	return 0;
}

/* A header must fit between early warning and the end, together with its trailer. */
int change_check_header(const struct store *store, const struct file *file)
{
	uint64_t limit = store->labels.label.geometry.zone_size / 16;

	if (strlen(file->meta) <= META_MAX &&
	    2 * (HEADER_BASE + escaped_length(file->name)) + escaped_length(file->meta) <= limit)
		return 0;
	return refuse("'%s': its name and attributes exceed this tape's limit of %" PRIu64 " bytes",
		      file->name, min_u64(limit, META_MAX));
}

static int check_replaceable(struct store *store, const char *name, bool replace)
{
	struct kept_file rival = { 0 };
	int result = find_rival(store, name, 0, &rival);

	if (result > 0 && !replace)
		result = refuse("'%s' exists on this tape already: give --replace to replace it",
				name);
	else if (result > 0)
		result = rival.file.held ? refuse_held(&rival.file) : 0;
	kept_file_free(&rival);
	return result;
}

int change_queue(struct store *store, struct file *file, const char *origin, bool replace)
{
	struct change *change = &store->change;
	struct file queued = *file;
	int result;

	if (change_check_open(store))
		return -1;
	if (change->queue_used)
		db_run(store->db, "DELETE FROM queue", "");
	change->queue_used = false;
	if (!queued.meta)
		queued.meta = "";
	if (check_name(file->name) || change_check_header(store, &queued))
		return STORE_REFUSED;
	if (file->hot && !store->labels.label.geometry.sections)
		return refuse("this cartridge has no sections, so --hot cannot work: leave it out");
	if (db_ask(store->db, "SELECT 1 FROM queue WHERE name = ?", "s", file->name))
		return refuse("'%s' is given twice", file->name);
	result = check_replaceable(store, file->name, replace);
	if (result)
		return result;

	/* Neighbouring ids keep the catalog's rows of one change together. */
	if (!change->next_id)
		change->next_id = random_id() / 2 + 1;
	file->id = change->next_id++;
	queued.id = file->id;
	if (!queued.data)
		queued.data = queued.id;
	queued.deleted = 0;
	queued.freed = 0;
	queued.lost = false;
	queued.format = FORMAT_CURRENT;
	queued.parts = origin ? origin : "";
	catalog_insert(store->db, "INSERT INTO queue " FILE_VALUES, &queued);
	return db_check(store->db);
}

int store_queue(struct store *store, struct file *file, const char *origin, bool replace)
{
	file->generation = store->labels.label.generation;
	file->verified = 0;
	file->failed = false;
	return change_queue(store, file, origin, replace);
}

void change_cut(struct store *store, unsigned int zone, uint64_t block)
{
	struct zone_use *use = &store->usage.zone[zone];

	store->change.cut[zone] = min_u64(store->change.cut[zone], block);
	if (!use->freed || (block > use->dead_tail.trailer_block && !use->dead_tail.closed))
		return;
	memset(&use->dead_tail, 0, sizeof(use->dead_tail));
	use->freed = 0;
	store->change.dirty = true;
}

bool change_overwrote(const struct store *store, const struct file *file)
{
	const uint64_t *cut = store->change.cut;
	const char *parts = file->parts;
	struct part part;

	while (part_next(&parts, &part) > 0) {
		if (cut[part.last_zone] <= part.trailer_block)
			return true;
		for (unsigned int zone = part.first_zone; zone < part.last_zone; zone++)
			if (cut[zone] != NOT_CUT && mtalp_set_has(&part.zones, zone))
				return true;
	}
	return false;
}

/* The locks do not follow from the mask, so they also catch a wrong one. */
int change_arm(struct store *store, const struct mtalp_set *mask, const struct mtalp_set *unlock)
{
	struct mtalp_set locks = store->guarded;

	mtalp_set_subtract(&locks, unlock);
	/* The drive takes no locks until ALP 0 is written. */
	return tape_arm(store->tape, mask, store->labels.found ? &locks : NULL);
}

/* Passes a tail's trailer, since a write any earlier would destroy it. */
static int pass_trailer(struct tape *tape, unsigned int zone, const struct tail *tail, bool live)
{
	int result = tape_locate(tape, zone, tail->trailer_block);
	struct record record;
	size_t length;

	if (result)
		return result < 0 ? -1 : TAPE_MISSING;
	result = tape_read(tape, &length);
	/* Nothing has overwritten a live file, so its block numbers hold. */
	if (result == TAPE_UNREADABLE && live) {
		result = tape_locate(tape, zone, tail->trailer_block + 1);
		return result > 0 ? TAPE_MISSING : result;
	}
	if (result != MTALP_BLOCK)
		return result < 0 ? -1 : TAPE_MISSING;
	if (record_decode(&record, tape->buffer, length) != RECORD_GOOD ||
	    record.kind != RECORD_TRAILER || record.file.data != tail->data ||
	    record.part.trailer_block != tail->trailer_block)
		return TAPE_MISSING;
	return 0;
}

static int seek_tail(struct tape *tape, unsigned int zone, const struct tail *tail, bool live)
{
	uint64_t end = tail->trailer_block + 1;
	int result = pass_trailer(tape, zone, tail, live);
	size_t length;

	if (result)
		return result;
	/* In version 1, the filemark after a trailer belongs to the part. */
	if (tail->format == FORMAT_FIRST) {
		result = tape_read(tape, &length);
		if (result != MTALP_FILEMARK)
			return result < 0 ? -1 : TAPE_MISSING;
		end++;
	}
	result = tape_tell(tape);
	if (result)
		return result;
	return tape->zone == zone && tape->block == end ? 0 : TAPE_MISSING;
}

int change_start_at(struct store *store, unsigned int zone, const struct tail *after)
{
	struct tape *tape = store->tape;
	int result;

	store->change.run_ended = false;
	if (after) {
		result = seek_tail(tape, zone, after, after == &store->usage.zone[zone].tail);
		if (result)
			return result;
	}
	if (second_copy_trails(&store->labels.label))
		store->labels.holds[1] = 0;
	change_cut(store, zone, after ? tape->block : 0);
	return after ? tape_start_here(tape) : tape_start_zone(tape, zone);
}

int change_retire_failed_zone(struct store *store)
{
	struct label *label = &store->labels.label;
	struct tape *tape = store->tape;

	remark("%s %u failed a write (%s), and is retired", zone_noun(&label->geometry), tape->zone,
	       tape->error);
	mtalp_set_add(&label->retired, tape->zone);
	store->change.dirty = true;
	store->change.run_ended = false;
	if (tape_recover(tape))
		return -1;
	if (store->labels.holds[0] || store->labels.holds[1])
		return label_confirm_tape(tape, label);
	return tape_unchanged(tape);
}

void change_abandon(struct store *store)
{
	catalog_clear_change(store->db);
	if (!store->writable || db_check(store->db))
		return;
	if ((store->change.dirty || !copy_is_current(&store->labels, 1)) &&
	    !store_load_usage(store)) {
		store->change.run_ended = false;
		store_commit(store, NULL);
	}
	store->usage_loaded = false;
	store->writable = false;
}
