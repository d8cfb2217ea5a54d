// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "list.h"
#include "alpstore/store/record.h"
#include "alpstore/store/store.h"
#include "alpstore/store/util.h"
#include "alpstore/input/when.h"

#define PAGE_ENTRIES	128
#define ALPS_COLUMN	15

struct listing {
	bool json;
	size_t count;
};

/* A listing may have a million rows, so they are streamed, and without printf(). */
static void put(const char *text)
{
	fputs_unlocked(text, stdout);
}

static void put_number(uint64_t value, size_t width)
{
	char digits[24], *end = digits + sizeof(digits), *start = end;

	do {
		*--start = (char)('0' + value % 10);
		value /= 10;
	} while (value);
	while ((size_t)(end - start) < width)
		*--start = ' ';
	fwrite_unlocked(start, 1, end - start, stdout);
}

static void put_padded(const char *text, size_t width)
{
	put(text);
	for (size_t i = strlen(text); i < width; i++)
		putchar_unlocked(' ');
}

static bool is_plain(const char *text)
{
	for (; *text; text++)
		if (*text < ' ' || *text > '~' || *text == '"' || *text == '\\')
			return false;
	return true;
}

static void put_json_string(const char *text)
{
	if (!is_plain(text)) {
		jo_write(must(json_object_new_string(text)));
		return;
	}
	putchar_unlocked('"');
	put(text);
	putchar_unlocked('"');
}

static void put_json_time(uint64_t when)
{
	char text[WHEN_TEXT];

	if (when == NEVER)
		put("null");
	else
		put_json_string(when_format(when, text));
}

static void put_json_alps(const char *alps)
{
	const char *separator = "";
	unsigned int alp, last;

	put(", \"alps\": [");
	while (alps_next_range(&alps, &alp, &last) > 0) {
		for (; alp <= last; alp++, separator = ", ") {
			put(separator);
			put_number(alp, 0);
		}
	}
	putchar_unlocked(']');
}

static void put_json_parts(const struct part_list *parts)
{
	char alps[MTALP_SET_TEXT];

	put(", \"parts\": [");
	for (size_t i = 0; i < parts->count; i++) {
		const struct part *part = &parts->part[i];

		printf("%s{\"alp\": %" PRIu64 ", \"block\": %" PRIu64 ", \"size\": %" PRIu64,
		       i ? ", " : "", part->first_alp, part->header_block, part->size);
		mtalp_set_format(&part->alps, alps, sizeof(alps));
		put_json_alps(alps);
		putchar_unlocked('}');
	}
	putchar_unlocked(']');
}

static void put_json_file(const struct file *file, const char *alps, const struct part_list *parts)
{
	put("{\"name\": ");
	put_json_string(file->name);
	put(", \"size\": ");
	put_number(file->size, 0);
	put_json_alps(alps);
	put(", \"created\": ");
	put_json_time(file->created);
	put(", \"expires\": ");
	put_json_time(file->expires);
	put(file->hot ? ", \"hot\": true" : ", \"hot\": false");
	put(file->damaged ? ", \"damaged\": true" : ", \"damaged\": false");
	put(", \"xxh64\": ");
	put_json_string(file->checksum);
	if (parts)
		put_json_parts(parts);
	putchar_unlocked('}');
}

void print_file_json(const struct file *file, const struct part_list *parts)
{
	struct mtalp_set all = { 0 };
	char alps[MTALP_SET_TEXT];

	for (size_t i = 0; i < parts->count; i++)
		set_merge(&all, &parts->part[i].alps);
	mtalp_set_format(&all, alps, sizeof(alps));
	put_json_file(file, alps, parts);
	putchar_unlocked('\n');
}

static void put_text_parts(const struct file *file, const struct part_list *parts)
{
	char when[WHEN_TEXT];

	if (file->damaged)
		return;
	printf("%15s stored %s, xxh64 %s\n", "", when_format(file->created, when), file->checksum);
	for (size_t i = 0; i < parts->count; i++)
		printf("%15" PRIu64 " part %zu: header at ALP %" PRIu64 ", block %" PRIu64 "\n",
		       parts->part[i].size, i, parts->part[i].first_alp,
		       parts->part[i].header_block);
}

static void put_text_file(const struct file *file, const char *alps, const struct part_list *parts)
{
	char when[WHEN_TEXT];

	put_number(file->size, 15);
	putchar_unlocked(' ');
	put_padded(when_format(file->expires, when), WHEN_TEXT);
	put(file->damaged ? "LOST " : file->hot ? "hot  " : "-    ");
	put_padded(alps, ALPS_COLUMN);
	putchar_unlocked(' ');
	if (is_plain(file->name))
		put(file->name);
	else
		escape_print(stdout, file->name, strlen(file->name));
	putchar_unlocked('\n');
	if (parts)
		put_text_parts(file, parts);
}

static void list_entry(struct listing *listing, const struct entry *entry,
		       const struct part_list *parts)
{
	bool first = !listing->count++;

	if (listing->json) {
		put(first ? "\n" : ",\n");
		put_json_file(&entry->file, entry->alps, parts);
		return;
	}
	if (first)
		printf("%15s %-20s %-4s %-*s %s\n", "SIZE", "EXPIRES", "FLAG", ALPS_COLUMN, "ALPS",
		       "NAME");
	put_text_file(&entry->file, entry->alps, parts);
}

static int list_all(struct store *store, struct listing *listing)
{
	struct entry *page = must(calloc(PAGE_ENTRIES, sizeof(*page)));
	const char *after = "";
	int count;

	do {
		count = catalog_page(store->catalog, store->labels.label.tape, after, page,
				     PAGE_ENTRIES);
		for (int i = 0; i < count; i++)
			list_entry(listing, &page[i], NULL);
		after = page[PAGE_ENTRIES - 1].file.name;
	} while (count == PAGE_ENTRIES);
	free(page);
	return count < 0 ? -1 : 0;
}

static int list_named(struct store *store, struct listing *listing, const char *name)
{
	struct part_list parts = { 0 };
	struct entry entry;
	int result = store_find(store, name, &entry) ?:
		     catalog_parts(store->catalog, &store->labels.label, entry.file.id, &parts);

	if (!result)
		list_entry(listing, &entry, &parts);
	part_list_free(&parts);
	return result;
}

int cmd_ls(const struct options *options)
{
	struct store *store = store_open(options, STORE_LOOK);
	struct listing listing = { .json = options->json };
	int result = 0;

	if (!store)
		return -1;
	/* Whoever reads the listing may want the drive. */
	store_detach(store);

	if (options->json)
		printf("{\"tape\": \"" ID_FORMAT "\", \"files\": [", store->labels.label.tape);
	if (!options->arg_count)
		result = list_all(store, &listing);
	for (int i = 0; i < options->arg_count; i++)
		if (list_named(store, &listing, options->args[i]))
			result = -1;
	/* A listing that the catalog cut short must not parse as a whole one. */
	if (options->json && !db_check(store->catalog))
		put("]}\n");
	store_close(store);
	return result;
}
