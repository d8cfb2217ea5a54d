// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "common/jsonout.h"
#include "common/progress.h"
#include "alpstore/store/scan.h"
#include "alpstore/store/store.h"
#include "alpstore/store/util.h"

/* A record that the scan found, kept small since there may be millions */
struct finding {
	uint64_t id;
	enum record_kind kind;
	char *name;
	uint64_t generation;
	uint64_t created;
	uint64_t expires;
	char checksum[CHECKSUM_DIGITS + 1];
	bool hot;
	bool unbroken;
	struct part part;
};

/* A live file: the last of its findings, if it has any, and its parts, if it is whole */
struct survivor {
	uint64_t id;
	const struct finding *finding;
	struct part_list parts;
	struct entry *remembered;
};

struct rebuild {
	struct store *store;
	bool salvage;
	struct scan scan;
	struct finding *findings;
	size_t finding_count;
	struct survivor *survivors;
	size_t survivor_count;
	struct json_object *report;
	struct json_object *damaged;
};

static void keep_record(const struct record *record, uint64_t run_start, void *context)
{
	const struct file *file = &record->file;
	struct rebuild *rebuild = context;
	struct finding *finding;

	/* The label alone says which files live: a removed one leaves its records behind. */
	if (!rebuild->salvage && !id_list_has(&rebuild->store->labels.live, file->id))
		return;
	rebuild->findings = grow(rebuild->findings, rebuild->finding_count, sizeof(*finding));
	finding = &rebuild->findings[rebuild->finding_count++];
	*finding = (struct finding){
		.id = file->id,
		.kind = record->kind,
		.name = must(strdup(file->name)),
		.generation = file->generation,
		.created = file->created,
		.expires = file->expires,
		.hot = file->hot,
		.unbroken = run_start <= record->part.header_block,
		.part = record->part,
	};
	memcpy(finding->checksum, file->checksum, sizeof(finding->checksum));
}

static int order(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

/* Of one part: the header, then the trailers, with the one that counts last */
static int compare_findings(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;

	return order(a->id, b->id) ?: order(a->part.index, b->part.index) ?:
	       order(a->part.trailer_block, b->part.trailer_block) ?:
	       order(a->unbroken, b->unbroken);
}

static bool same_part(const struct finding *a, const struct finding *b)
{
	return a->part.index == b->part.index;
}

/* Joins the parts of one file's findings. It gets none unless they are all there. */
static void assemble(const struct rebuild *rebuild, const struct finding *first,
		     const struct finding *end, struct survivor *survivor)
{
	bool whole = end > first && *end[-1].checksum;
	const struct finding *start = first;
	uint64_t offset = 0;

	for (const struct finding *at = first; whole && at < end; at++) {
		if (at + 1 < end && same_part(at, at + 1))
			continue;
		whole = at->kind == RECORD_TRAILER && at->part.index == survivor->parts.count &&
			at->part.offset == offset && (at->unbroken || !rebuild->salvage);
		if (whole && start->kind != RECORD_HEADER)
			complain("'%s': skipping a damaged header at ALP %" PRIu64 ", block %" PRIu64,
				 at->name, at->part.first_alp, at->part.header_block);
		part_list_add(&survivor->parts, &at->part);
		offset += at->part.size;
		start = at + 1;
	}
	survivor->finding = end > first ? end - 1 : NULL;
	if (!whole)
		part_list_free(&survivor->parts);
}

/* A file never moves, so what the old catalog says of it still holds. */
static int remember(struct store *store, struct survivor *survivor)
{
	const struct label *label = &store->labels.label;
	struct entry entry;
	int found = catalog_find_id(store->catalog, label->tape, survivor->id, &entry);

	if (found <= 0 || entry.file.damaged)
		return found < 0 ? -1 : 0;
	complain("'%s': a trailer is damaged, so its old entry is kept: get it, and put it again",
		 entry.file.name);
	survivor->remembered = memcpy(must(malloc(sizeof(entry))), &entry, sizeof(entry));
	return catalog_parts(store->catalog, label, survivor->id, &survivor->parts);
}

static int gather(struct rebuild *rebuild, const struct id_list *ids)
{
	const struct finding *at = rebuild->findings, *end = at + rebuild->finding_count;

	rebuild->survivors = must(calloc(ids->count + 1, sizeof(*rebuild->survivors)));
	for (size_t i = 0; i < ids->count; i++) {
		struct survivor *survivor = &rebuild->survivors[rebuild->survivor_count];
		const struct finding *first = at;

		while (at < end && at->id == ids->id[i])
			at++;
		survivor->id = ids->id[i];
		assemble(rebuild, first, at, survivor);
		if (!survivor->parts.count && rebuild->salvage)
			continue;
		rebuild->survivor_count++;
		if (!survivor->parts.count && remember(rebuild->store, survivor))
			return -1;
	}
	return 0;
}

static uint64_t generation_of(const struct survivor *survivor)
{
	return survivor->finding ? survivor->finding->generation : 0;
}

static int newest_first(const void *left, const void *right)
{
	const struct survivor *a = left, *b = right;

	return order(generation_of(b), generation_of(a)) ?: order(a->id, b->id);
}

static void describe(const struct survivor *survivor, struct file *file)
{
	const struct finding *finding = survivor->finding;
	const struct part_list *parts = &survivor->parts;

	if (survivor->remembered) {
		*file = survivor->remembered->file;
		return;
	}
	*file = (struct file){ .id = survivor->id, .expires = NEVER, .damaged = !parts->count };
	if (!finding)
		return;
	snprintf(file->name, sizeof(file->name), "%s", finding->name);
	file->generation = finding->generation;
	file->created = finding->created;
	file->expires = finding->expires;
	file->hot = finding->hot;
	if (!file->damaged) {
		file->size = finding->part.offset + finding->part.size;
		memcpy(file->checksum, finding->checksum, sizeof(file->checksum));
	}
}

/* Only salvage can bring back a file beside the one that replaced it. */
static void ensure_name(struct store *store, struct file *file)
{
	struct entry other;
	bool taken = catalog_find_name(store->catalog, store->labels.label.tape, file->name,
				       &other) > 0;

	if (taken || !*file->name)
		snprintf(file->name, sizeof(file->name), "%s-" ID_FORMAT,
			 taken ? "replaced" : "lost", file->id);
	if (taken)
		complain("an older '%s' is listed as '%s'", other.file.name, file->name);
}

/* A file that was not found could be in any written ALP that no other runs through. */
static void hold_for_damaged(const struct rebuild *rebuild, struct part *held)
{
	struct mtalp_set alps = rebuild->scan.written;
	char text[MTALP_SET_TEXT];

	for (size_t i = 0; i < rebuild->survivor_count; i++) {
		const struct part_list *parts = &rebuild->survivors[i].parts;

		for (size_t j = 0; j < parts->count; j++) {
			struct mtalp_set inner = parts->part[j].alps;

			mtalp_set_remove(&inner, parts->part[j].first_alp);
			mtalp_set_remove(&inner, parts->part[j].last_alp);
			set_subtract(&alps, &inner);
		}
	}
	/* An entry needs an ALP, also on a tape that has been wiped. */
	if (!mtalp_set_count(&alps))
		mtalp_set_add(&alps, LABEL_ALP(0));
	mtalp_set_format(&alps, text, sizeof(text));
	*held = (struct part){ .end_fill = ALP_SIZE_MAX };
	alps_decode(held, text);
}

static int write_catalog(struct rebuild *rebuild)
{
	struct store *store = rebuild->store;
	uint64_t tape = store->labels.label.tape;
	struct part held;
	struct part_list holding = { &held, 1 };
	struct file file;

	hold_for_damaged(rebuild, &held);
	qsort(rebuild->survivors, rebuild->survivor_count, sizeof(*rebuild->survivors),
	      newest_first);
	db_begin(store->catalog);
	catalog_forget(store->catalog, tape);
	catalog_add_tape(store->catalog, &store->labels.label);
	for (size_t i = 0; i < rebuild->survivor_count; i++) {
		const struct survivor *survivor = &rebuild->survivors[i];

		describe(survivor, &file);
		ensure_name(store, &file);
		catalog_add_file(store->catalog, tape, &file,
				 file.damaged ? &holding : &survivor->parts);
		if (!file.damaged)
			continue;
		jo_string(rebuild->damaged, NULL, file.name);
		complain("'%s' is damaged: every ALP that may hold it is kept until you remove it",
			 file.name);
	}
	return db_end(store->catalog);
}

static int scan(struct rebuild *rebuild, uint64_t tape_id)
{
	int result;

	rebuild->scan = (struct scan){
		.tape_id = tape_id,
		.alp_count = rebuild->store->labels.label.geometry.alp_count,
		.found = keep_record,
		.context = rebuild,
	};
	progress_start("rebuild", 0);
	result = scan_tape(rebuild->store->tape, &rebuild->scan);
	progress_end();
	if (rebuild->finding_count)
		qsort(rebuild->findings, rebuild->finding_count, sizeof(*rebuild->findings),
		      compare_findings);
	return result;
}

static int restore(struct rebuild *rebuild)
{
	const struct labels *labels = &rebuild->store->labels;

	if (!labels->found)
		return fail("the tape has no alpstore label: %s",
			    "if both are damaged, see 'rebuild --salvage' in alpstore(1)");
	return scan(rebuild, labels->label.tape) ?: gather(rebuild, &labels->live) ?:
	       write_catalog(rebuild);
}

static int gather_all(struct rebuild *rebuild)
{
	struct id_list ids = { 0 };
	int result;

	for (size_t i = 0; i < rebuild->finding_count; i++)
		if (!i || rebuild->findings[i].id != rebuild->findings[i - 1].id)
			id_list_add(&ids, rebuild->findings[i].id);
	result = gather(rebuild, &ids);
	id_list_free(&ids);
	return result;
}

/* Makes a label that lists every whole file, with the old one's name if that is known. */
static int relabel(struct rebuild *rebuild)
{
	struct labels *labels = &rebuild->store->labels;
	struct label *label = &labels->label;
	struct known_tape known;

	label->tape = rebuild->scan.tape_id;
	if (catalog_find_tape(rebuild->store->catalog, label->tape, &known) < 0)
		return -1;
	memcpy(label->name, known.label.name, sizeof(label->name));
	label->generation = known.label.generation;
	for (size_t i = 0; i < rebuild->survivor_count; i++) {
		id_list_add(&labels->live, rebuild->survivors[i].id);
		if (generation_of(&rebuild->survivors[i]) > label->generation)
			label->generation = generation_of(&rebuild->survivors[i]);
	}
	label_advance(label, &labels->live);
	if (label->files > max_files(&label->geometry))
		return fail("the tape has more files than a label can list");
	return 0;
}

static int save_all(struct rebuild *rebuild)
{
	struct store *store = rebuild->store;

	if (store->labels.found)
		return fail("the tape has a readable label: rebuild without --salvage");
	if (!tape_is(store->tape, MT_ALP_INFO_ALP_TAPE))
		return fail("this is not an ALP cartridge, so it holds no alpstore files");
	if (label_create(&store->labels.label, store->tape) || scan(rebuild, 0) ||
	    gather_all(rebuild))
		return -1;
	if (!rebuild->survivor_count)
		return fail("the tape holds no whole alpstore file; nothing was changed");
	return relabel(rebuild) ?: write_catalog(rebuild) ?: store_load_usage(store) ?:
	       store_prepare(store);
}

static int conclude(struct rebuild *rebuild, bool json)
{
	const struct label *label = &rebuild->store->labels.label;
	size_t damaged = json_object_array_length(rebuild->damaged);
	char title[TAPE_TITLE];

	if (json) {
		snprintf(title, sizeof(title), ID_FORMAT, label->tape);
		jo_string(rebuild->report, "tape", title);
		jo_uint(rebuild->report, "restored", rebuild->survivor_count - damaged);
		jo_uint(rebuild->report, "skipped", rebuild->scan.skipped);
		jo_print(json_object_get(rebuild->report));
	} else {
		tape_title(label, title);
		fputs("tape ", stdout);
		escape_print(stdout, title, strlen(title));
		printf(": %zu files restored, %zu damaged\n", rebuild->survivor_count - damaged,
		       damaged);
	}
	if (damaged)
		set_status(STATUS_DAMAGE);
	return damaged ? -1 : 0;
}

static void rebuild_free(struct rebuild *rebuild)
{
	for (size_t i = 0; i < rebuild->finding_count; i++)
		free(rebuild->findings[i].name);
	for (size_t i = 0; i < rebuild->survivor_count; i++) {
		part_list_free(&rebuild->survivors[i].parts);
		free(rebuild->survivors[i].remembered);
	}
	free(rebuild->findings);
	free(rebuild->survivors);
	json_object_put(rebuild->report);
	store_close(rebuild->store);
}

int cmd_rebuild(const struct options *options)
{
	struct rebuild rebuild = { .store = store_new(options, true), .salvage = options->salvage };
	int result;

	if (!rebuild.store)
		return -1;
	rebuild.report = jo_new();
	rebuild.damaged = jo_array(rebuild.report, "damaged");
	result = store_attach(rebuild.store, options, options->salvage) ?:
		 options->salvage ? save_all(&rebuild) : restore(&rebuild);
	store_detach(rebuild.store);
	result = result ?: conclude(&rebuild, options->json);
	rebuild_free(&rebuild);
	return result;
}
