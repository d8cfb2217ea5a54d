// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "store.h"
#include "util.h"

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

struct store *store_new(const struct options *options, bool create)
{
	struct catalog *catalog = catalog_open(options->catalog, create);
	struct store *store;

	if (!catalog)
		return NULL;
	store = must(calloc(1, sizeof(*store)));
	store->catalog = catalog;
	return store;
}

int store_attach(struct store *store, const struct options *options, bool writing)
{
	const struct label *label = &store->labels.label;
	char title[TAPE_TITLE];

	store->tape = tape_open(options->device, writing);
	if (!store->tape || labels_read(store->tape, &store->labels))
		return -1;
	if (store->labels.found && !is_called(label, options->tape))
		return fail("the drive holds tape %s, not %s", tape_title(label, title),
			    options->tape);
	return 0;
}

void store_detach(struct store *store)
{
	if (store->tape && tape_disarm(store->tape, &store->protected))
		complain("the tape's locks may be out of date until the next put, rm or expire");
	tape_close(store->tape);
	store->tape = NULL;
}

void store_close(struct store *store)
{
	if (!store)
		return;
	store_detach(store);
	catalog_close(store->catalog);
	id_list_free(&store->labels.live);
	free(store);
}

int store_choose(struct store *store, const char *wanted)
{
	const char *path = catalog_path(store->catalog);
	struct known_tape known = { 0 };
	unsigned int matches = 0;
	int more;

	while ((more = catalog_next_tape(store->catalog, known.label.tape, &known)) > 0) {
		if (is_called(&known.label, wanted)) {
			store->labels.label = known.label;
			matches++;
		}
	}
	if (more < 0)
		return -1;
	if (matches > 1)
		return fail("%u tapes could be meant: give --tape with an id from 'alpstore tapes'",
			    matches);
	if (!matches)
		return fail("catalog %s has no tape%s%s", path, wanted ? " " : "", wanted ?: "");
	return 0;
}

static int out_of_step(const struct store *store, const struct label *known, bool writing)
{
	const struct label *label = &store->labels.label;
	const char *how = "has another history than";
	char title[TAPE_TITLE];

	if (known->generation != label->generation)
		how = known->generation < label->generation ? "is older than" : "is newer than";
	complain("catalog %s %s tape %s (generation %" PRIu64 ", tape %" PRIu64 "): %s",
		 catalog_path(store->catalog), how, tape_title(label, title), known->generation,
		 label->generation, "use the current catalog, or run 'alpstore rebuild'");
	return writing ? -1 : 0;
}

static int reconcile(struct store *store, bool writing)
{
	const struct label *label = &store->labels.label;
	struct known_tape known;
	char title[TAPE_TITLE];
	int found = catalog_find_tape(store->catalog, label->tape, &known);

	if (found < 0)
		return -1;
	if (!found)
		return fail("tape %s is not in catalog %s: %s", tape_title(label, title),
			    catalog_path(store->catalog),
			    "load another tape, or run 'alpstore rebuild' to add this one");
	if (label->token != known.label.token && label->token != known.staged_token)
		return out_of_step(store, &known.label, writing);

	store->in_step = true;
	return known.staged_token ? catalog_settle(store->catalog, label) : 0;
}

int store_load_usage(struct store *store)
{
	struct id_list ids = { 0 };
	int result = catalog_usage(store->catalog, &store->labels.label, &store->usage, &ids);

	/* A file that the catalog has lost would make its ALPs look free. */
	if (!result && store->in_step && !id_list_equal(&ids, &store->labels.live))
		result = fail("catalog %s does not list the files that the tape's label does: %s",
			      catalog_path(store->catalog), "run 'alpstore rebuild'");
	if (!result)
		usage_protected(&store->usage, &store->protected);
	id_list_free(&ids);
	return result;
}

static int open_unlabelled(struct store *store, const struct options *options, enum store_mode mode)
{
	/* Each file's own header and checksum still show whether this is the tape. */
	if (mode == STORE_READ && options->tape) {
		complain("the tape has no readable label; taking it for %s", options->tape);
		return store_choose(store, options->tape);
	}
	return fail("the tape has no alpstore label: %s; %s", "'alpstore init' prepares a new tape",
		    "if both labels are damaged, see 'rebuild --salvage' in alpstore(1)");
}

static int open_catalog_alone(struct store *store)
{
	char title[TAPE_TITLE];

	/* The status counts only if the catalog cannot answer either. */
	if (mtalp_error()->errnum == EBUSY)
		set_status(STATUS_BUSY);
	complain("%s", mtalp_strerror());
	if (store_choose(store, NULL))
		return -1;
	complain("showing the catalog's only tape, %s", tape_title(&store->labels.label, title));
	return 0;
}

static int open_tape(struct store *store, const struct options *options, enum store_mode mode)
{
	const struct geometry *geometry = &store->labels.label.geometry;
	bool writing = mode == STORE_WRITE;

	if (mode == STORE_LOOK && options->tape)
		return store_choose(store, options->tape);
	if (mode == STORE_LOOK && !tape_available(options->device))
		return open_catalog_alone(store);

	if (store_attach(store, options, writing))
		return -1;
	if (!store->labels.found)
		return open_unlabelled(store, options, mode);
	if (reconcile(store, writing))
		return -1;
	if (!writing)
		return 0;
	if (geometry->alp_count != store->tape->status.alp_count)
		return fail("the label is for %" PRIu64 " ALPs, but the drive reports %u",
			    geometry->alp_count, store->tape->status.alp_count);
	return store_load_usage(store);
}

struct store *store_open(const struct options *options, enum store_mode mode)
{
	struct store *store = store_new(options, false);

	if (store && open_tape(store, options, mode)) {
		store_close(store);
		return NULL;
	}
	return store;
}

int store_find(struct store *store, const char *name, struct entry *entry)
{
	struct known_tape other = { 0 };
	char title[TAPE_TITLE];
	int found = catalog_find_name(store->catalog, store->labels.label.tape, name, entry);

	if (found)
		return found < 0 ? -1 : 0;
	while (catalog_next_tape(store->catalog, other.label.tape, &other) > 0)
		if (catalog_find_name(store->catalog, other.label.tape, name, entry) > 0)
			return fail_as(STATUS_NO_FILE, "'%s' is not on this tape, but on tape %s",
				       name, tape_title(&other.label, title));
	return fail_as(STATUS_NO_FILE, "'%s' is not on this tape", name);
}

static int write_copy(struct store *store, unsigned int copy)
{
	struct labels *labels = &store->labels;

	if (label_write(store->tape, copy, &labels->label, &labels->live, &store->protected))
		return -1;
	labels->current[copy] = true;
	return 0;
}

/*
 * An older copy may list a file whose ALPs are now free, and an unreadable one
 * anything at all. Neither may outlive the reuse of those ALPs.
 */
int store_prepare(struct store *store)
{
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++)
		if (!store->labels.current[copy] && write_copy(store, copy))
			return -1;
	return 0;
}

static void next_labels(const struct labels *labels, struct change *change, struct labels *next)
{
	uint64_t added = change->file ? change->file->id : 0;

	*next = (struct labels){ .found = true, .label = labels->label };
	id_list_sort(&change->removed);
	for (size_t i = 0; i < labels->live.count; i++) {
		uint64_t id = labels->live.id[i];

		if (added && added < id) {
			id_list_add(&next->live, added);
			added = 0;
		}
		if (!id_list_has(&change->removed, id))
			id_list_add(&next->live, id);
	}
	if (added)
		id_list_add(&next->live, added);
	label_advance(&next->label, &next->live);
}

int store_commit(struct store *store, struct change *change)
{
	struct labels next;

	if (store_prepare(store))
		return -1;
	next_labels(&store->labels, change, &next);
	id_list_free(&store->labels.live);
	store->labels = next;
	if (catalog_stage(store->catalog, &next.label, change))
		return -1;

	/* Until the outcome is known, the ALPs of both outcomes stay locked. */
	for (size_t i = 0; change->file && i < change->parts->count; i++)
		set_merge(&store->protected, &change->parts->part[i].alps);
	if (write_copy(store, 0))
		return fail("the change has happened either wholly or not at all: %s",
			    "'alpstore ls' with this tape loaded shows which");

	/* It has happened, and the next run can mend whatever fails from here on. */
	if (write_copy(store, 1))
		complain("the change is made, but only the first of the two labels records it");
	if (catalog_settle(store->catalog, &next.label) || store_load_usage(store))
		complain("the change is made, and the next run will bring the catalog up to date");
	return 0;
}
