// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <time.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "alpstore/store/store.h"
#include "alpstore/store/util.h"

/* The files to remove, and their names for the report */
struct removal {
	struct change change;
	struct json_object *report;
	struct json_object *names;
};

typedef int (*chooser)(struct store *store, const struct options *options, struct removal *removal);

static int choose_named(struct store *store, const struct options *options, struct removal *removal)
{
	struct entry entry;
	int result = 0;

	for (int i = 0; i < options->arg_count; i++) {
		if (store_find(store, options->args[i], &entry)) {
			result = -1;
			continue;
		}
		id_list_add(&removal->change.removed, entry.file.id);
		jo_string(removal->names, NULL, entry.file.name);
	}
	return result && options->arg_count > 1 ? fail("nothing was removed") : result;
}

static int choose_expired(struct store *store, const struct options *options,
			  struct removal *removal)
{
	struct id_list *ids = &removal->change.removed;
	uint64_t tape = store->labels.label.tape;
	struct entry entry;

	if (catalog_expiring(store->catalog, tape, time(NULL), ids))
		return -1;
	for (size_t i = 0; i < ids->count; i++)
		if (catalog_find_id(store->catalog, tape, ids->id[i], &entry) > 0)
			jo_string(removal->names, NULL, entry.file.name);
	return db_check(store->catalog);
}

/* With nothing to remove, it still mends the labels and locks after a crash. */
static int carry_out(struct store *store, struct change *change)
{
	static const struct mtalp_set none;

	catch_signals();
	if (change->removed.count)
		return store_commit(store, change);
	return store_prepare(store) ?: tape_arm(store->tape, &none, &store->protected);
}

static void print_json(struct removal *removal, const struct mtalp_set *freed, bool dry_run)
{
	struct json_object *alps = jo_array(removal->report, "freed_alps");

	for (int alp = mtalp_set_next(freed, 0); alp >= 0; alp = mtalp_set_next(freed, alp + 1))
		jo_int(alps, NULL, alp);
	jo_bool(removal->report, "dry_run", dry_run);
	jo_print(json_object_get(removal->report));
}

static void print_text(const struct removal *removal, const struct mtalp_set *freed, bool dry_run)
{
	char alps[MTALP_SET_TEXT];

	for (size_t i = 0; i < json_object_array_length(removal->names); i++) {
		struct json_object *item = json_object_array_get_idx(removal->names, i);
		const char *name = json_object_get_string(item);

		fputs(dry_run ? "would remove " : "removed ", stdout);
		escape_print(stdout, name, strlen(name));
		putchar('\n');
	}
	mtalp_set_format(freed, alps, sizeof(alps));
	if (!dry_run && removal->change.removed.count)
		printf("ALPs freed: %s\n", alps);
}

static int remove_files(const struct options *options, chooser choose)
{
	struct store *store = store_open(options, options->dry_run ? STORE_LOOK : STORE_WRITE);
	struct removal removal = { 0 };
	struct mtalp_set freed;
	int result;

	if (!store)
		return -1;
	removal.report = jo_new();
	removal.names = jo_array(removal.report, "removed");
	freed = store->protected;
	result = choose(store, options, &removal);
	if (!result && !options->dry_run)
		result = carry_out(store, &removal.change);
	set_subtract(&freed, &store->protected);
	store_close(store);

	if (!result && options->json)
		print_json(&removal, &freed, options->dry_run);
	else if (!result)
		print_text(&removal, &freed, options->dry_run);
	json_object_put(removal.report);
	id_list_free(&removal.change.removed);
	return result;
}

int cmd_rm(const struct options *options)
{
	return remove_files(options, choose_named);
}

int cmd_expire(const struct options *options)
{
	return remove_files(options, choose_expired);
}
