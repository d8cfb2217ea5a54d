// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "common/number.h"
#include "space.h"
#include "alpstore/store/util.h"
#include "alpstore/input/when.h"

static void add_space(struct json_object *report, const struct store *store)
{
	const struct label *label = &store->labels.label;
	char text[TAPE_TITLE];
	struct space space;

	usage_space(&store->usage, false, &space);
	snprintf(text, sizeof(text), ID_FORMAT, label->tape);
	jo_string(report, "tape", text);
	jo_string(report, "name", *label->name ? label->name : NULL);
	jo_string(report, "created", when_format(label->created, text));
	jo_uint(report, "generation", label->generation);
	jo_uint(report, "alp_count", label->geometry.alp_count);
	jo_uint(report, "alp_size", label->geometry.alp_size);
	jo_uint(report, "block_size", label->geometry.block_size);
	jo_uint(report, "files", store->usage.files);
	jo_uint(report, "max_files", max_files(&label->geometry));
	jo_uint(report, "capacity", space.capacity);
	jo_uint(report, "live", space.live);
	jo_uint(report, "free", space.free);
	jo_uint(report, "stranded", space.stranded);
	jo_uint(report, "free_alps", space.free_alps);
	jo_uint(report, "available", usage_available(&store->usage, false));
	jo_uint(report, "available_hot", usage_available(&store->usage, true));
}

static void print_share(const char *what, uint64_t bytes, const struct space *space)
{
	char size[SIZE_TEXT];

	printf("%-9s %10s %5.1f%%", what, format_size(bytes, size),
	       100.0 * (double)bytes / (double)space->capacity);
}

static void print_title(const struct label *label)
{
	char title[TAPE_TITLE];

	tape_title(label, title);
	escape_print(stdout, title, strlen(title));
}

static void print_space_text(const struct store *store)
{
	const struct label *label = &store->labels.label;
	char size[SIZE_TEXT];
	struct space space;

	usage_space(&store->usage, false, &space);
	fputs("tape ", stdout);
	print_title(label);
	printf(": %" PRIu64 " ALPs of %s\n", label->geometry.alp_count,
	       format_size(label->geometry.alp_size, size));
	print_share("live", space.live, &space);
	printf("  files: %" PRIu64 "\n", store->usage.files);
	print_share("free", space.free, &space);
	printf("  whole ALPs: %u; a file of %s fits\n", space.free_alps,
	       format_size(usage_available(&store->usage, false), size));
	print_share("stranded", space.stranded, &space);
	putchar('\n');
}

void print_space(const struct store *store, bool json)
{
	struct json_object *report;

	if (!json) {
		print_space_text(store);
		return;
	}
	report = jo_new();
	add_space(report, store);
	jo_print(report);
}

int cmd_df(const struct options *options)
{
	struct store *store = store_open(options, STORE_LOOK);
	int result;

	if (!store)
		return -1;
	store_detach(store);
	result = store_load_usage(store);
	if (!result)
		print_space(store, options->json);
	store_close(store);
	return result;
}

static void print_tape_line(const struct store *store, bool first)
{
	char live[SIZE_TEXT], free[SIZE_TEXT];
	struct space space;

	if (first)
		printf("%8s %10s %10s %s\n", "FILES", "LIVE", "FREE", "TAPE");
	usage_space(&store->usage, false, &space);
	printf("%8" PRIu64 " %10s %10s ", store->usage.files, format_size(space.live, live),
	       format_size(space.free, free));
	print_title(&store->labels.label);
	putchar('\n');
}

int cmd_tapes(const struct options *options)
{
	struct store *store = store_new(options, false);
	struct json_object *report, *tapes;
	struct known_tape known = { 0 };
	bool first = true;
	int result;

	if (!store)
		return -1;
	report = jo_new();
	tapes = jo_array(report, "tapes");
	while (catalog_next_tape(store->catalog, known.label.tape, &known) > 0) {
		store->labels.label = known.label;
		if (store_load_usage(store))
			break;
		if (options->json)
			add_space(jo_object(tapes, NULL), store);
		else
			print_tape_line(store, first);
		first = false;
	}
	result = db_check(store->catalog);
	if (!result && options->json)
		jo_print(json_object_get(report));
	json_object_put(report);
	store_close(store);
	return result;
}
