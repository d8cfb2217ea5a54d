// SPDX-License-Identifier: GPL-2.0
/* Making a new tape, and telling what that would erase. */
#include <string.h>

#include "alpstore/store/engine.h"

/* Where a first block shows its kind */
#define ANSI_LABEL	80
#define LTFS_OFFSET	24
#define TAR_OFFSET	257

static bool has_at(const char *block, size_t length, size_t offset, const char *word)
{
	return length >= offset + strlen(word) && !memcmp(block + offset, word, strlen(word));
}

static const char *kind_of_data(const char *block, size_t length)
{
	if (length == ANSI_LABEL && has_at(block, length, 0, "VOL1"))
		return has_at(block, length, LTFS_OFFSET, "LTFS") ? "an LTFS volume" :
								    "a volume with an ANSI label";
	if (has_at(block, length, TAR_OFFSET, "ustar"))
		return "a tar archive";
	if (has_at(block, length, 0, "ALPSTORE "))
		return "alpstore's files (see 'alpstore rebuild --salvage')";
	return "another program's data";
}

/*
 * Sets what to NULL if a zone is empty. What cannot be read counts as data. Gives 1,
 * 0 if there is no such zone, or -1.
 */
static int look_into(struct tape *tape, unsigned int zone, const char **what)
{
	int object = tape_locate_zone(tape, zone);
	size_t length = 0;

	if (object == TAPE_MISSING && zone)
		return 0;
	if (!object)
		object = tape_read(tape, &length);
	if (object == MTALP_EOD)
		*what = NULL;
	else if (object == TAPE_UNREADABLE || object == TAPE_MISSING)
		*what = "something that cannot be read";
	else
		*what = kind_of_data(tape->buffer, length);
	return object < 0 ? -1 : 1;
}

static int check_blank(struct store *store)
{
	const struct label *label = &store->labels.label;
	struct tape *tape = store->tape;
	struct geometry geometry;
	struct mtalp_links links;
	char title[TAPE_TITLE];
	const char *what = NULL;
	int known;

	if (store->labels.found)
		return fail("the tape holds data: it is alpstore tape %s, with %" PRIu64 " file%s; %s",
			    tape_title(label, title), label->files, plural(label->files),
			    "add --force to erase it");
	known = tape_links(tape, &links);
	if (known < 0)
		return -1;
	tape_geometry(tape, &geometry);
	for (unsigned int zone = 0; !zone || zone < geometry.zone_count; zone++) {
		int exists;

		if (known && links.next[zone] == MT_ALP_LINK_BLANK)
			continue;
		exists = look_into(tape, zone, &what);
		if (exists < 0)
			return -1;
		if (!exists)
			break;
		if (what && !zone)
			return fail("the tape holds data: %s; add --force to erase it", what);
		if (what)
			return fail("the tape holds data: %s in %s %u; add --force to erase it",
				    what, zone_noun(&geometry), zone);
	}
	if (tape->layout.count > 1)
		return fail("the tape holds data or partitions: it has %u partitions; %s",
			    tape->layout.count, "add --force to erase it");
	return 0;
}

static int make_new(struct store *store, const char *name, unsigned int partitions)
{
	uint64_t erased = store->labels.found ? tape_id(store) : 0;
	struct label *label = &store->labels.label;
	char title[TAPE_TITLE];

	/* The catalog's entries may be those of another cartridge, of which this is a copy. */
	if (erased && store->known.label.tape && store_reconcile(store))
		return -1;
	if (erased)
		remark("erasing tape %s, with %" PRIu64 " file%s", tape_title(label, title),
		       label->files, plural(label->files));
	if (store->agreement != AGREE_IN_STEP && store->agreement != AGREE_CATALOG_OLDER)
		erased = 0;

	/* A catalog that cannot be written must show before the tape is erased. */
	db_begin(store->db);
	if (db_end(store->db) || tape_format(store->tape, partitions))
		return -1;
	labels_free(&store->labels);
	memset(&store->labels, 0, sizeof(store->labels));
	memset(&store->known, 0, sizeof(store->known));
	store->agreement = AGREE_UNCHECKED;
	db_begin(store->db);
	catalog_forget(store->db, erased);
	if (db_end(store->db) || label_create(label, store->tape, store_now(store)))
		return -1;
	snprintf(label->name, sizeof(label->name), "%s", name ? name : "");
	store->change.whole = true;
	return store_begin_writing(store) ? -1 : store_commit(store, NULL);
}

static int initialise(struct store *store, const char *name, unsigned int partitions, bool force)
{
	const char *wanted = store->options.tape;

	if (store_check_unique(store))
		return -1;
	/* Forced, it also erases labels that it cannot understand. */
	if (store_attach(store, true)) {
		if (!store->tape || !force || wanted)
			return -1;
		store->labels.found = false;
	}
	if (wanted && !store->labels.found)
		return fail("the tape has no alpstore label, so it is not %s", wanted);
	if (tape_check_format(store->tape, partitions) || (!force && check_blank(store)))
		return -1;
	if (interrupted())
		return fail("interrupted, so the tape was not erased");
	return make_new(store, name, partitions);
}

struct store *store_init(const struct store_options *options, const char *name,
			 unsigned int partitions, bool force)
{
	struct store *store = store_new(options, true);

	if (!store)
		return NULL;
	return store_unless_failed(store, initialise(store, name, partitions, force));
}
