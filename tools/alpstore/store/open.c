// SPDX-License-Identifier: GPL-2.0
/* Opening a store, and holding the tape against the catalog. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/record.h"
#include "common/advice.h"

const char *tape_title(const struct label *label, char title[TAPE_TITLE])
{
	if (*label->name)
		snprintf(title, TAPE_TITLE, "%s (" ID_FORMAT ")", label->name, label->tape);
	else
		snprintf(title, TAPE_TITLE, ID_FORMAT, label->tape);
	return title;
}

static bool is_called(const struct label *label, const char *wanted)
{
	char id[TAPE_TITLE];

	snprintf(id, sizeof(id), ID_FORMAT, label->tape);
	return !wanted || !strcmp(wanted, id) || !strcmp(wanted, label->name);
}

const struct label *store_label(const struct store *store)
{
	return &store->labels.label;
}

enum agreement store_agreement(const struct store *store)
{
	return store->agreement;
}

int store_check_settled(const struct store *store)
{
	char title[TAPE_TITLE];

	if (store->agreement != AGREE_UNSETTLED)
		return 0;
	complain_as("out-of-step",
		    "a change to tape %s is under way or was cut short, so %s: %s",
		    tape_title(&store->labels.label, title), "the catalog may be behind it",
		    "'alpstore ls' with that tape loaded, and no --tape, settles that");
	return -1;
}

uint64_t store_now(const struct store *store)
{
	return store->options.now;
}

uint64_t store_bytes_moved(const struct store *store)
{
	return store->moved;
}

static const char *date_text(uint64_t seconds, char *text, size_t size)
{
	time_t when = (time_t)seconds;
	struct tm parts;

	strftime(text, size, "%F %H:%M UTC", gmtime_r(&when, &parts));
	return text;
}

int store_check_clock(const struct store *store)
{
	uint64_t changed = store->labels.label.changed;
	char now[32], last[32];

	if (store->labels.label.format == FORMAT_FIRST && store->usage_loaded)
		changed = max_u64(changed, store->usage.latest);
	if (store->options.trust_clock || store_now(store) + CLOCK_SLACK >= changed)
		return 0;
	return fail("the clock says %s, but the tape was last changed at %s: %s",
		    date_text(store_now(store), now, sizeof(now)),
		    date_text(changed, last, sizeof(last)),
		    "set the clock, or if it is right now, give --trust-clock");
}

struct store *store_new(const struct store_options *options, bool create)
{
	struct db *db = catalog_open(options->catalog, create);
	struct store *store;

	if (!db)
		return NULL;
	store = xcalloc(1, sizeof(*store));
	store->db = db;
	store->options = *options;
	if (!options->now)
		store->options.now = min_u64(max_u64(time(NULL), 1), TIME_MAX);
	change_reset(store);
	return store;
}

static int find_known(struct store *store)
{
	return catalog_find_tape(store->db, tape_id(store), &store->known) < 0 ? -1 : 0;
}

/* What was found may be a copy that was left behind in a bad zone. */
static bool label_in_doubt(const struct store *store)
{
	const struct labels *labels = &store->labels;

	if (!labels->found)
		return true;
	if (second_copy_trails(&labels->label) ||
	    (labels->label.format == FORMAT_FIRST && !store->known.label.tape))
		return false;
	if (store->known.label.generation > labels->label.generation)
		return true;
	/* A change takes a second generation when a write fails, so a copy may have moved. */
	if (store->known.staged_token && store->known.highest > labels->label.generation + 1 &&
	    !both_copies_whole(labels))
		return true;
	return !(copy_is_current(labels, 0) && copy_is_current(labels, 1)) &&
	       labels->label.token != store->known.label.token &&
	       labels->label.token != store->known.staged_token;
}

/* The second search is long, and only a copy that cannot be read can hide a later one. */
static int search_for_labels(struct store *store)
{
	struct labels *labels = &store->labels;

	if (labels_search(store->tape, labels) || find_known(store))
		return -1;
	if (label_in_doubt(store) && !both_copies_whole(labels) &&
	    (labels_search_further(store->tape, labels) || find_known(store)))
		return -1;
	return tape_unchanged(store->tape);
}

int store_attach(struct store *store, bool writing)
{
	const struct store_options *options = &store->options;
	const struct label *label = &store->labels.label;
	char title[TAPE_TITLE];

	if (writing && catalog_check_writable(store->db))
		return -1;
	store->tape = tape_open(options->device, writing, options->wait);
	if (!store->tape || labels_read(store->tape, &store->labels) || find_known(store))
		return -1;
	if (label_in_doubt(store) && search_for_labels(store))
		return -1;
	if (store->labels.found && !is_called(label, options->tape))
		return fail("the drive holds tape %s, not %s", tape_title(label, title),
			    options->tape);
	return 0;
}

void store_detach(struct store *store)
{
	if (!store->tape)
		return;
	if (tape_disarm(store->tape, store->labels.found ? &store->guarded : NULL))
		remark("the tape's locks and labels may be out of date until the next change");
	if (tape_park(store->tape))
		remark("the tape was left where another program's write could destroy files");
	tape_close(store->tape);
	store->tape = NULL;
	store->writable = false;
}

void store_close(struct store *store)
{
	if (!store)
		return;
	store_detach(store);
	reader_free(store->reader);
	kept_file_free(&store->current);
	kept_file_free(&store->found);
	labels_free(&store->labels);
	db_close(store->db);
	free(store);
}

struct store *store_unless_failed(struct store *store, int result)
{
	if (!result)
		return store;
	store_close(store);
	return NULL;
}

static void turn_to(struct store *store, const struct known_tape *known)
{
	store->known = *known;
	store->labels.label = known->label;
	store->agreement = known->staged_token ? AGREE_UNSETTLED : AGREE_UNCHECKED;
	store->usage_loaded = false;
	store_select_none(store);
}

/* Gives the count of the catalog's tapes of this id or name, and the last of them; or -1. */
static int count_called(struct store *store, const char *wanted, struct known_tape *match)
{
	struct known_tape known = { 0 };
	int more, count = 0;

	while ((more = catalog_next_tape(store->db, known.label.tape, &known)) > 0) {
		if (is_called(&known.label, wanted)) {
			*match = known;
			count++;
		}
	}
	if (more < 0)
		return -1;
	if (count > 1)
		return fail("%d tapes could be meant: give --tape with an id from 'alpstore tapes'",
			    count);
	return count;
}

int store_check_unique(struct store *store)
{
	struct known_tape match;

	return store->options.tape && count_called(store, store->options.tape, &match) < 0 ? -1 : 0;
}

int store_choose(struct store *store, const char *wanted)
{
	struct known_tape match;
	int count = count_called(store, wanted, &match);

	if (count < 0)
		return -1;
	if (!count)
		return fail("catalog %s has no tape%s%s", db_path(store->db), wanted ? " " : "",
			    wanted ? wanted : "");
	turn_to(store, &match);
	return 0;
}

int store_next_tape(struct store *store)
{
	struct known_tape known;
	int found = catalog_next_tape(store->db, tape_id(store), &known);

	if (found > 0)
		turn_to(store, &known);
	return found;
}

int store_forget(struct store *store)
{
	if (catalog_check_writable(store->db))
		return -1;
	db_begin(store->db);
	catalog_forget(store->db, tape_id(store));
	return db_end(store->db);
}

bool store_may_be_copy(const struct store *store)
{
	return !*store->labels.label.serial || !*tape_serial(store->tape) ||
	       both_copies_whole(&store->labels);
}

const char *advice_on_copies(const struct store *store)
{
	if (!store_may_be_copy(store))
		return "";
	return "if this cartridge is a copy, run 'alpstore relabel --new-id'; otherwise ";
}

static char *describe_disagreement(const struct store *store)
{
	const struct label *label = &store->labels.label;
	const char *how = "has another history than", *advice;
	char title[TAPE_TITLE];

	tape_title(label, title);
	if (store->agreement == AGREE_CLONE)
		return xasprintf("cartridge %s is a copy of tape %s, which is on cartridge %s: %s",
				 tape_serial(store->tape), title, label->serial,
				 "'alpstore relabel --new-id' makes it a tape of its own");
	advice = "'alpstore rebuild' shows what differs";
	if (store->agreement == AGREE_CATALOG_NEWER)
		how = "is newer than";
	if (store->agreement == AGREE_CATALOG_OLDER) {
		how = "is older than";
		advice = "use the current catalog, or run 'alpstore rebuild'";
	}
	return xasprintf("catalog %s %s tape %s (generation %" PRIu64 ", tape %" PRIu64 "): %s%s",
			 db_path(store->db), how, title, store->known.label.generation,
			 label->generation, advice_on_copies(store), advice);
}

int fail_out_of_step(const struct store *store)
{
	char *message = describe_disagreement(store);

	complain_as("out-of-step", "%s", message);
	free(message);
	return -1;
}

static void warn_out_of_step(const struct store *store)
{
	char *message = describe_disagreement(store);

	remark("%s", message);
	free(message);
}

/* The run that made this change died before it could tell the catalog. */
static int catch_up(struct store *store)
{
	uint64_t skipped;

	if (!db_is_writable(store->db))
		catalog_work_on_copy(store->db);
	if (store->labels.label.token != store->known.staged_token)
		return catalog_unstage(store->db, tape_id(store));
	if (load_files(store, &skipped) || catalog_apply(store->db, &store->labels.label, true))
		return -1;
	change_reset(store);
	return find_known(store);
}

static bool is_clone(const struct store *store)
{
	const char *written_on = store->labels.label.serial, *loaded = tape_serial(store->tape);

	return *written_on && *loaded && strcmp(written_on, loaded);
}

int store_reconcile(struct store *store)
{
	const struct label *label = &store->labels.label, *known = &store->known.label;

	if (is_clone(store)) {
		store->agreement = AGREE_CLONE;
		return 0;
	}
	if (label->token == known->token || label->token == store->known.staged_token) {
		store->agreement = AGREE_IN_STEP;
		return store->known.staged_token ? catch_up(store) : 0;
	}
	/* A generation that this catalog began may be that of a change that never happened. */
	if (known->generation <= label->generation && label->generation <= store->known.highest)
		store->agreement = AGREE_DIVERGED;
	else if (known->generation < label->generation)
		store->agreement = AGREE_CATALOG_OLDER;
	else
		store->agreement = AGREE_CATALOG_NEWER;
	return 0;
}

/* alpstore never locks a zone that its label does not have in use, so others are an operator's. */
static int load_locks(struct store *store)
{
	struct label *label = &store->labels.label;
	struct mtalp_set locks, in_use;
	int known = tape_locks(store->tape, &locks);

	if (known < 0)
		return -1;
	if (known) {
		usage_in_use(&store->usage, &in_use);
		mtalp_set_subtract(&locks, &in_use);
		mtalp_set_subtract(&locks, &label->retired);
		label->locked = locks;
	}
	guarded_zones(&store->usage, &store->guarded);
	return 0;
}

int store_heed_locks(struct store *store)
{
	if (!store->tape || store->agreement != AGREE_IN_STEP)
		return 0;
	return store_load_usage(store) ? -1 : load_locks(store);
}

int store_begin_writing(struct store *store)
{
	const struct geometry *labelled = &store->labels.label.geometry;
	struct geometry actual;

	if (tape_check_writable(store->tape))
		return -1;
	tape_geometry(store->tape, &actual);
	if (labelled->zone_count != actual.zone_count || labelled->linked != actual.linked)
		return fail("the label is for %" PRIu64 " %ss, but the drive reports %" PRIu64
			    " %ss",
			    labelled->zone_count, zone_noun(labelled), actual.zone_count,
			    zone_noun(&actual));
	if (store_load_usage(store) || load_locks(store))
		return -1;
	store->writable = true;
	return 0;
}

int fail_unlabelled(void)
{
	return fail("the tape has no alpstore label: %s; %s",
		    "if it had one, 'alpstore rebuild --salvage' finds its files",
		    "only a new tape needs 'alpstore init'");
}

static int open_unlabelled(struct store *store, enum store_mode mode)
{
	const char *wanted = store->options.tape;

	/* Each file's own header and checksum still show whether this is the tape. */
	if (mode != STORE_READ || !wanted)
		return fail_unlabelled();
	remark("the tape has no readable label; taking it for %s", wanted);
	return store_choose(store, wanted);
}

static int open_catalog_alone(struct store *store)
{
	struct known_tape only;
	char title[TAPE_TITLE];

	if (db_ask(store->db, "SELECT count(*) FROM tapes", "") != 1) {
		if (mtalp_error()->errnum == EBUSY)
			set_status(STATUS_BUSY);
		complain_of_drive(NULL);
		return store_choose(store, NULL);
	}
	if (catalog_next_tape(store->db, 0, &only) <= 0)
		return -1;
	turn_to(store, &only);
	remark("%s", mtalp_strerror());
	remark("showing the catalog's only tape, %s", tape_title(&only.label, title));
	return 0;
}

static int open_tape(struct store *store, enum store_mode mode)
{
	const struct store_options *options = &store->options;
	char title[TAPE_TITLE];

	if (mode == STORE_CATALOG)
		return 0;
	if (mode == STORE_LOOK && options->tape)
		return store_choose(store, options->tape);
	if (mode == STORE_LOOK && !tape_available(options->device, options->wait))
		return open_catalog_alone(store);

	if (store_attach(store, mode == STORE_WRITE))
		return -1;
	if (!store->labels.found)
		return open_unlabelled(store, mode);
	if (!store->known.label.tape)
		return fail("tape %s is not in catalog %s: %s",
			    tape_title(&store->labels.label, title), db_path(store->db),
			    "load another tape, or run 'alpstore rebuild' to add this one");
	if (store_reconcile(store))
		return -1;
	if (store->agreement != AGREE_IN_STEP && mode == STORE_WRITE)
		return fail_out_of_step(store);
	if (store->agreement != AGREE_IN_STEP)
		warn_out_of_step(store);
	return mode == STORE_WRITE ? store_begin_writing(store) : 0;
}

struct store *store_open(const struct store_options *options, enum store_mode mode)
{
	struct store *store = store_new(options, false);

	return store ? store_unless_failed(store, open_tape(store, mode)) : NULL;
}
