/* SPDX-License-Identifier: GPL-2.0 */
/* What the files behind store.h share. Documentation/inside-alpstore.rst is the guide. */
#ifndef ALPSTORE_ENGINE_H
#define ALPSTORE_ENGINE_H

#include "alpstore/store/catalog.h"
#include "alpstore/store/label.h"
#include "alpstore/store/store.h"
#include "alpstore/store/usage.h"
#include "alpstore/util.h"

#define NOT_CUT		UINT64_MAX

/* Hosts that share a tape may disagree by this many seconds. */
#define CLOCK_SLACK	3600

/* More than these in a change's data, or in its labels, point to the drive. */
#define WRITE_ERRORS_MAX	4

/**
 * struct change - what the next commit is to record, beside the tables pending and gone
 * @dirty: there is something to record even if those are empty
 * @whole: pending has all of the tape's files, and the catalog's do not count
 * @cut: for each zone, the first block that was overwritten, or NOT_CUT
 * @run_ended: the tape stands after the filemark that ended the last run
 * @queue_used: the queue has been written, and is kept only for store_select_added()
 * @next_id: the id of the next file to be queued
 * @vacated: zones that take no data, since compaction is emptying them
 */
struct change {
	bool dirty;
	bool whole;
	uint64_t cut[ZONES_MAX];
	bool run_ended;
	bool queue_used;
	uint64_t next_id;
	struct mtalp_set vacated;
};

/**
 * struct store - an open store
 * @options: as given, with the time filled in
 * @db: the catalog, always open
 * @tape: the drive, or NULL if the catalog alone serves
 * @labels: the tape's, or else only the label that the catalog remembers. A
 *	change edits the label here before it is written.
 * @known: what the catalog has of that tape; all zero if nothing
 * @agreement: how the two stand
 * @writable: the tape is open for writing, and no commit has failed
 * @usage: what the tape holds and, during a change, all that the change adds
 * @usage_loaded: @usage is valid
 * @guarded: the zones to keep locked
 * @change: the change in progress
 * @walked: the steps of the walk through the selection
 * @current: what store_next() last gave
 * @found: what store_find() last gave
 * @reader: the file being read
 * @moved: the bytes read and written
 */
struct store {
	struct store_options options;
	struct db *db;
	struct tape *tape;
	struct labels labels;
	struct known_tape known;
	enum agreement agreement;
	bool writable;
	struct usage usage;
	bool usage_loaded;
	struct mtalp_set guarded;
	struct change change;
	uint64_t walked;
	struct kept_file current;
	struct kept_file found;
	struct reader *reader;
	uint64_t moved;
};

static inline uint64_t tape_id(const struct store *store)
{
	return store->labels.label.tape;
}

/* ---- open.c ---- */

/* These open only the catalog, and then the drive with its labels and what is known of them. */
struct store *store_new(const struct store_options *options, bool create);
int store_attach(struct store *store, bool writing);

/* Closes a store and gives NULL if result is not 0. */
struct store *store_unless_failed(struct store *store, int result);

/* Sets the agreement, after bringing the catalog up to a change of its own. */
int store_reconcile(struct store *store);
int fail_out_of_step(const struct store *store);
int fail_unlabelled(void);

/*
 * A cartridge that is out of step may be a copy, even with the label's serial number,
 * unless it has that and a bad label explains the difference. The advice may be "".
 */
bool store_may_be_copy(const struct store *store);
const char *advice_on_copies(const struct store *store);

/* Fails if --tape names more than one of the catalog's tapes. */
int store_check_unique(struct store *store);

/* Checks the drive against the label, and loads the usage and the locks. */
int store_begin_writing(struct store *store);

/* ---- space.c ---- */

/* Loads the usage, with all that is pending, and without what has been overwritten. */
int store_load_usage(struct store *store);
int store_add_pending_usage(struct store *store);

/* The zones that must be locked for this usage */
void guarded_zones(const struct usage *usage, struct mtalp_set *zones);

/* ---- change.c ---- */

void change_reset(struct store *store);
int change_check_open(const struct store *store);

/* Gives 0, or STORE_REFUSED if the file's header would be too long. */
int change_check_header(const struct store *store, const struct file *file);

/* As store_queue(), but it keeps the file's generation, verified and failed. */
int change_queue(struct store *store, struct file *file, const char *origin, bool replace);

/* Notes that a zone is overwritten from a block on, and asks whether that has hit a file. */
void change_cut(struct store *store, unsigned int zone, uint64_t block);
bool change_overwrote(const struct store *store, const struct file *file);

/* Sets a mask. Of the guarded zones, it unlocks only those given. */
int change_arm(struct store *store, const struct mtalp_set *mask, const struct mtalp_set *unlock);

/*
 * Goes to where writing is to start: after a tail, or with NULL at the zone's start.
 * Gives 0, TAPE_BAD, TAPE_MISSING if the tail is not there, or -1.
 */
int change_start_at(struct store *store, unsigned int zone, const struct tail *after);

/* After TAPE_BAD: retires the zone, and makes sure of the cartridge. */
int change_retire_failed_zone(struct store *store);

/* Drops the change's files, but records what it has done to the tape. */
void change_abandon(struct store *store);

/* ---- commit.c and commit-index.c ---- */

/* Must come before data is written: replaces a label that a crash has left behind. */
int commit_mend(struct store *store);

/* The bytes of tape that the index needs beyond what it has, if it grows by so many */
uint64_t commit_reserve(const struct store *store, uint64_t growth);

/* ---- load.c ---- */

/* Makes the tape's files the whole of the pending change. */
int load_files(struct store *store, uint64_t *skipped);

/* Adds the catalog's files of a tape to those, in the place of any with the same id. */
void load_catalogued(struct store *store, uint64_t tape);

/* Gives all but the newest live file of each name another one. */
int load_unique_names(struct store *store);

/* As load_files(), for the files that a scan finds whole. It finds the tape's id too. */
int load_salvaged(struct store *store, uint64_t *skipped);

/* ---- read.c ---- */

/* Reads a file to its end, and gives as store_read_end() does. */
int read_through(struct store *store, const struct file *file);

/* Reads what the change has written, as the selection. Gives the worst enum soundness, or -1. */
int read_back_pending(struct store *store);

/* Whether a header or trailer of the last file was where it should be */
bool read_met_records(const struct store *store);
void reader_free(struct reader *reader);

#endif
