// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "common/number.h"
#include "common/progress.h"
#include "alpstore/store/reader.h"
#include "alpstore/store/util.h"

struct verification {
	struct json_object *report;
	struct json_object *damaged;
	struct json_object *scratched;
	struct destination sink;
	size_t files;
	bool labels_whole;
	bool locked;
};

/* What a crash can leave behind is noted, but is not damage: the next change mends it. */
static int check_guards(struct store *store, struct verification *verification)
{
	struct mtalp_set locks, unlocked = store->protected;
	char text[MTALP_SET_TEXT];

	verification->labels_whole = true;
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++) {
		if (store->labels.current[copy])
			continue;
		verification->labels_whole = false;
		complain("note: the label in ALP %u is torn or old; the next change rewrites it",
			 LABEL_ALP(copy));
	}
	if (!tape_is(store->tape, MT_ALP_INFO_CONTROL))
		return 0;
	if (tape_locks(store->tape, &locks))
		return -1;
	set_subtract(&unlocked, &locks);
	verification->locked = !mtalp_set_count(&unlocked);
	mtalp_set_format(&unlocked, text, sizeof(text));
	if (!verification->locked)
		complain("note: ALPs %s are in use but not locked; the next change locks them",
			 text);
	return 0;
}

static int choose_files(struct store *store, const struct options *options, struct id_list *ids,
			uint64_t *bytes)
{
	struct entry entry;

	*bytes = options->arg_count ? 0 : store->usage.live;
	if (!options->arg_count)
		return catalog_expiring(store->catalog, store->labels.label.tape, NEVER, ids);
	for (int i = 0; i < options->arg_count; i++) {
		if (store_find(store, options->args[i], &entry))
			return -1;
		id_list_add(ids, entry.file.id);
		*bytes += entry.file.size;
	}
	return 0;
}

static int check_files(struct store *store, const struct id_list *ids,
		       struct verification *verification)
{
	struct entry entry;
	int result;

	for (size_t i = 0; i < ids->count; i++) {
		if (catalog_find_id(store->catalog, store->labels.label.tape, ids->id[i],
				    &entry) <= 0)
			return fail("the catalog changed during the verification");
		result = read_file(store, &entry.file, &verification->sink);
		if (result < 0)
			return -1;
		if (result != FILE_SOUND)
			jo_string(result == FILE_DAMAGED ? verification->damaged :
				  verification->scratched, NULL, entry.file.name);
		verification->files++;
	}
	return 0;
}

static void print_names(const char *title, struct json_object *names)
{
	for (size_t i = 0; i < json_object_array_length(names); i++) {
		const char *name = json_object_get_string(json_object_array_get_idx(names, i));

		printf("%s: ", title);
		escape_print(stdout, name, strlen(name));
		putchar('\n');
	}
}

static int conclude(const struct store *store, struct verification *verification, bool json)
{
	size_t damaged = json_object_array_length(verification->damaged);
	size_t scratched = json_object_array_length(verification->scratched);
	bool ok = !damaged && !scratched && store->in_step;
	struct json_object *report = verification->report;
	char size[SIZE_TEXT];

	if (json) {
		jo_bool(report, "ok", ok);
		jo_uint(report, "checked", verification->files);
		jo_uint(report, "bytes", verification->sink.done);
		jo_bool(report, "catalog_current", store->in_step);
		jo_bool(report, "labels_current", verification->labels_whole);
		jo_bool(report, "locked", verification->locked);
		jo_print(json_object_get(report));
	} else {
		print_names("damaged", verification->damaged);
		print_names("readable, but put it again", verification->scratched);
		printf("%zu files checked, %s read, %zu damaged\n", verification->files,
		       format_size(verification->sink.done, size), damaged + scratched);
	}
	if (!ok)
		set_status(damaged || scratched ? STATUS_DAMAGE : STATUS_FAILED);
	return ok ? 0 : -1;
}

int cmd_verify(const struct options *options)
{
	struct store *store = store_open(options, STORE_READ);
	struct verification verification = { .sink.fd = -1 };
	struct id_list ids = { 0 };
	uint64_t bytes;
	int result;

	if (!store)
		return -1;
	verification.report = jo_new();
	verification.damaged = jo_array(verification.report, "damaged");
	verification.scratched = jo_array(verification.report, "damaged_records");
	result = store_load_usage(store) ?: choose_files(store, options, &ids, &bytes) ?:
		 check_guards(store, &verification);
	if (!result) {
		progress_start("verify", bytes);
		result = check_files(store, &ids, &verification);
		progress_end();
	}
	store_detach(store);
	result = result ?: conclude(store, &verification, options->json);

	json_object_put(verification.report);
	id_list_free(&ids);
	store_close(store);
	return result;
}
