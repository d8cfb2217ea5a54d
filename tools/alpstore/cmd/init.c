// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/store/record.h"
#include "space.h"
#include "alpstore/store/util.h"

static int has_block(struct tape *tape)
{
	size_t length;
	int object = tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);

	return object < 0 ? -1 : object != MTALP_EOD;
}

/* Gives 1, 0 or -1. What cannot be read counts as data. */
static int holds_data(struct tape *tape)
{
	struct mtalp_links links;
	int found = 0;

	if (!tape_is(tape, MT_ALP_INFO_ALP_TAPE))
		return has_block(tape) ?: tape_partitioned(tape);
	if (tape_links(tape, tape->status.alp_count, &links))
		return -1;
	for (unsigned int alp = 0; !found && alp < links.alp_count; alp++)
		if (links.next[alp] != MT_ALP_LINK_BLANK)
			found = tape_locate(tape, alp) ?: has_block(tape);
	return found;
}

static int check_blank(struct store *store)
{
	const struct label *label = &store->labels.label;
	char title[TAPE_TITLE];
	int found;

	if (store->labels.found)
		return fail("the tape holds data: it is alpstore tape %s, with %" PRIu64 " %s",
			    tape_title(label, title), label->files,
			    "files; add --force to erase it");
	found = holds_data(store->tape);
	return found > 0 ? fail("the tape holds data or partitions: add --force to erase it") :
			   found;
}

static int initialise(struct store *store, const char *name)
{
	uint64_t erased = store->labels.found ? store->labels.label.tape : 0;
	struct labels *labels = &store->labels;

	/* A catalog that cannot be written must show before the tape is erased. */
	db_begin(store->catalog);
	if (db_end(store->catalog) || tape_convert(store->tape))
		return -1;
	id_list_free(&labels->live);
	memset(labels, 0, sizeof(*labels));
	if (label_create(&labels->label, store->tape))
		return -1;
	snprintf(labels->label.name, sizeof(labels->label.name), "%s", name ?: "");
	label_advance(&labels->label, &labels->live);

	db_begin(store->catalog);
	catalog_forget(store->catalog, erased);
	catalog_add_tape(store->catalog, &labels->label);
	if (db_end(store->catalog) || store_load_usage(store))
		return -1;

	/* The drive takes no locks until ALP 0 is written. */
	if (label_write(store->tape, 0, &labels->label, &labels->live, NULL))
		return -1;
	labels->current[0] = true;
	return store_prepare(store);
}

int cmd_init(const struct options *options)
{
	struct store *store;
	int result;

	if (!options->yes)
		return fail_as(STATUS_USAGE, "init converts the cartridge, which erases it: %s",
			       "add --yes to go on");
	if (options->name && !name_valid(options->name, TAPE_NAME_MAX))
		return fail_as(STATUS_USAGE, "a tape's name must be 1 to %d bytes of UTF-8",
			       TAPE_NAME_MAX);
	store = store_new(options, true);
	if (!store)
		return -1;

	/* Forced, it also erases labels that it cannot understand. */
	result = store_attach(store, options, true);
	if (result && store->tape && options->force && !options->tape) {
		store->labels.found = false;
		result = 0;
	}
	if (!result && options->tape && !store->labels.found)
		result = fail("the tape has no alpstore label, so it is not %s", options->tape);
	if (!result && !options->force)
		result = check_blank(store);
	result = result ?: initialise(store, options->name);
	store_detach(store);
	if (!result)
		print_space(store, options->json);
	store_close(store);
	return result;
}
