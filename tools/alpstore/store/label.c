// SPDX-License-Identifier: GPL-2.0
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/label.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"
#include "alpstore/store/text.h"
#include "alpstore/util.h"

#define LIST_LINE	(ID_DIGITS + 1)

/* Reads the label record at a place. Gives 1, 0 if there is none, or -1. */
static int read_record(struct tape *tape, const struct label_place *at, struct label *label)
{
	enum record_verdict verdict;
	struct record record;
	size_t length = 0;
	int result;

	result = at->block ? tape_locate(tape, at->zone, at->block) :
			     tape_locate_zone(tape, at->zone);
	if (result)
		return result < 0 ? -1 : 0;
	result = tape_read(tape, &length);
	if (result != MTALP_BLOCK)
		return result < 0 ? -1 : 0;
	verdict = record_decode(&record, tape->buffer, length);
	if (verdict == RECORD_NEWER && !at->zone)
		return fail("the tape has a later format than this alpstore knows: upgrade it");
	if (verdict != RECORD_GOOD || record.kind != RECORD_LABEL)
		return 0;
	*label = record.label;
	return 1;
}

/* Which of a label's copies belongs at a place, or -1: a file may hold a label too. */
static int copy_at(const struct label *label, const struct label_place *at)
{
	for (int copy = 0; copy < LABEL_COPIES; copy++)
		if (label->place[copy].zone == at->zone && label->place[copy].block == at->block)
			return copy;
	return -1;
}

/* Reads the live list of version 1. Gives 1, 0 if it is torn or damaged, or -1. */
static int read_list(struct tape *tape, struct label *label, uint64_t *live, XXH64_state_t *sum)
{
	uint64_t count = 0;
	size_t length;

	while (count < label->files) {
		int object = tape_read(tape, &length);

		if (object != MTALP_BLOCK)
			return object < 0 ? -1 : 0;
		if (length % LIST_LINE || length / LIST_LINE > label->files - count)
			return 0;
		for (char *line = tape->buffer; line < tape->buffer + length; line += LIST_LINE) {
			uint64_t bytes;

			line[ID_DIGITS] = '\0';
			if (get_id(line, &live[count]))
				return 0;
			label->live_check += live_check_of(FORMAT_FIRST, live[count], "");
			bytes = htobe64(live[count++]);
			XXH64_update(sum, &bytes, sizeof(bytes));
		}
	}
	return XXH64_digest(sum) == label->index_check;
}

/* Reads an index, and keeps it unless index is NULL. Gives as read_list() does. */
static int read_index(struct tape *tape, const struct label *label, struct index *index,
		      XXH64_state_t *sum)
{
	uint64_t size = 0;
	size_t length;

	while (size < label->index_size) {
		int object = tape_read(tape, &length);

		if (object != MTALP_BLOCK)
			return object < 0 ? -1 : 0;
		if (index && index_add_bytes(index, tape->buffer, length))
			return -1;
		XXH64_update(sum, tape->buffer, length);
		size += length;
	}
	return size == label->index_size && XXH64_digest(sum) == label->index_check;
}

/* Gives 1, 0 if no whole copy is there, or -1. */
static int read_copy(struct tape *tape, const struct label_place *at, struct labels *copy,
		     struct index *index)
{
	struct label *label = &copy->label;
	int result = read_record(tape, at, label);
	XXH64_state_t *sum;

	if (result <= 0)
		return result;
	if (copy_at(label, at) < 0)
		return 0;
	sum = xcheck(XXH64_createState());
	XXH64_reset(sum, 0);
	if (label->format == FORMAT_FIRST) {
		copy->live = xcalloc(label->files + 1, sizeof(*copy->live));
		result = read_list(tape, label, copy->live, sum);
	} else {
		result = read_index(tape, label, index, sum);
	}
	XXH64_freeState(sum);
	return result;
}

static int merge_copy(struct labels *labels, const struct label_place *at, struct labels *copy)
{
	const struct label *best = &labels->label, *label = &copy->label;
	int which;

	/* A new id is given one copy at a time, so the id may differ, but not the age. */
	if (labels->found && label->created != best->created)
		return fail("the tape's two labels contradict each other: %s",
			    "another program has written this tape");
	if (!labels->found || label->generation > best->generation) {
		struct labels older = *labels;

		*labels = (struct labels){ true, *label, .source = *at, .live = copy->live };
		copy->live = older.live;
		which = older.found ? copy_at(best, &older.source) : -1;
		if (which >= 0)
			labels->holds[which] = older.label.generation;
	} else if (label->generation == best->generation && label->token != best->token) {
		remark("two labels of generation %" PRIu64 " differ; the one in %s %" PRIu64
		       " counts",
		       best->generation, zone_noun(&best->geometry), labels->source.zone);
		return 0;
	}
	which = copy_at(best, at);
	if (which >= 0)
		labels->holds[which] = label->generation;
	return 0;
}

static int try_place(struct tape *tape, struct labels *labels, uint64_t zone, uint64_t block)
{
	const struct label_place at = { .zone = zone, .block = block };
	struct labels copy = { 0 };
	int result = read_copy(tape, &at, &copy, NULL);

	if (result > 0)
		result = merge_copy(labels, &at, &copy);
	labels_free(&copy);
	return result;
}

/* A copy whose zone went bad has moved, and the other one says where to. */
static int follow_places(struct tape *tape, struct labels *labels, struct mtalp_set *tried)
{
	for (unsigned int copy = 0; labels->found && copy < LABEL_COPIES;) {
		uint64_t zone = labels->label.place[copy].zone;

		if (mtalp_set_has(tried, zone)) {
			copy++;
			continue;
		}
		mtalp_set_add(tried, zone);
		if (try_place(tape, labels, zone, 0))
			return -1;
		copy = 0;
	}
	return 0;
}

int labels_read(struct tape *tape, struct labels *labels)
{
	struct mtalp_set tried = { 0 };
	struct geometry geometry;

	memset(labels, 0, sizeof(*labels));
	tape_geometry(tape, &geometry);
	if (try_place(tape, labels, 0, 0))
		return -1;
	if (geometry.mirror_zone) {
		mtalp_set_add(&tried, 0);
		mtalp_set_add(&tried, geometry.mirror_zone);
		if (try_place(tape, labels, geometry.mirror_zone, 0) ||
		    follow_places(tape, labels, &tried))
			return -1;
	} else if (labels->found) {
		labels->holds[1] = labels->label.generation;
	}
	return tape_unchanged(tape);
}

int labels_check_trailing(struct tape *tape, struct labels *labels)
{
	struct labels copy = { 0 };
	int whole;

	if (!second_copy_trails(&labels->label) || !copy_is_current(labels, 1))
		return 0;
	whole = read_copy(tape, &labels->label.place[1], &copy, NULL);
	if (whole <= 0 || copy.label.token != labels->label.token)
		labels->holds[1] = 0;
	labels_free(&copy);
	return whole < 0 ? -1 : 0;
}

/* A trailing copy follows a filemark, and only another program writes after it. */
static int search_zone(struct tape *tape, struct labels *labels, unsigned int zone)
{
	int object = tape_locate_zone(tape, zone);
	size_t length;

	if (object)
		return object < 0 ? -1 : 0;
	object = tape_read(tape, &length);
	if (object == MTALP_BLOCK && strncmp(tape->buffer, RECORD_MAGIC, strlen(RECORD_MAGIC)))
		return 0;
	if (object == TAPE_UNREADABLE) {
		object = tape_locate(tape, zone, 1);
		if (object)
			return object < 0 ? -1 : 0;
	}
	if (object >= 0 && object != MTALP_FILEMARK && object != MTALP_EOD)
		object = tape_skip_file(tape);

	while (object == MTALP_FILEMARK) {
		uint64_t block;

		if (tape_tell(tape))
			return -1;
		block = tape->block;
		if (try_place(tape, labels, zone, block))
			return -1;
		if (labels->found && labels->source.zone == zone)
			return 0;
		object = tape_locate(tape, zone, block);
		if (object)
			break;
		object = tape_skip_file(tape);
	}
	return object < 0 ? -1 : 0;
}

/* The ALPs that are blank, or that another links to, start no volume. */
static void drop_non_starters(const struct mtalp_links *links, struct mtalp_set *zones)
{
	for (unsigned int zone = 0; zone < links->alp_count; zone++) {
		if (links->next[zone] == MT_ALP_LINK_BLANK)
			mtalp_set_remove(zones, zone);
		else if (links->next[zone] < links->alp_count)
			mtalp_set_remove(zones, links->next[zone]);
	}
}

/* A copy that has to move prefers a multiple of step, which starts at BOT as its own did. */
static int search_own_zones(struct tape *tape, struct labels *labels, unsigned int step,
			    bool multiples)
{
	struct mtalp_set zones = { 0 }, tried = { 0 };
	struct mtalp_links links;
	int known = tape_links(tape, &links);

	if (known < 0)
		return -1;
	for (unsigned int zone = 1; zone < (known ? links.alp_count : ZONES_MAX); zone++)
		if (zone != step && (zone % step == 0) == multiples)
			mtalp_set_add(&zones, zone);
	if (known)
		drop_non_starters(&links, &zones);
	for_each_zone_in(zone, &zones) {
		int result = interrupted() ? fail("interrupted") : tape_locate_zone(tape, zone);

		if (result == TAPE_MISSING)
			break;
		if (result < 0 || (!result && try_place(tape, labels, zone, 0)))
			return -1;
	}
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++)
		if (labels->holds[copy])
			mtalp_set_add(&tried, labels->label.place[copy].zone);
	return follow_places(tape, labels, &tried);
}

int labels_search(struct tape *tape, struct labels *labels)
{
	struct geometry geometry;

	tape_geometry(tape, &geometry);
	if (geometry.mirror_zone)
		return search_own_zones(tape, labels, geometry.mirror_zone, true);
	for (unsigned int zone = 1; zone < geometry.zone_count; zone++)
		if (search_zone(tape, labels, zone))
			return -1;
	return 0;
}

int labels_search_further(struct tape *tape, struct labels *labels)
{
	struct geometry geometry;

	tape_geometry(tape, &geometry);
	if (!geometry.mirror_zone)
		return 0;
	return search_own_zones(tape, labels, geometry.mirror_zone, false);
}

int labels_read_index(struct tape *tape, const struct labels *labels, struct index *index)
{
	struct labels copy = { 0 };
	int whole = index_start(index) ? -1 : read_copy(tape, &labels->source, &copy, index);

	labels_free(&copy);
	if (whole < 0)
		return -1;
	if (!whole || copy.label.token != labels->label.token)
		return fail("the tape's index could not be read a second time; try again");
	return index_rewind(index);
}

int label_confirm_tape(struct tape *tape, const struct label *label)
{
	struct label there;

	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++) {
		int found = read_record(tape, &label->place[copy], &there);

		if (found < 0)
			return -1;
		if (found && there.tape == label->tape)
			return tape_unchanged(tape);
	}
	return fail("the tape's label is no longer there; try again");
}

int label_read_first(struct tape *tape, struct label *label)
{
	static const struct label_place first;
	struct labels copy = { 0 };
	int whole = read_copy(tape, &first, &copy, NULL);

	*label = copy.label;
	labels_free(&copy);
	return whole;
}

void labels_free(struct labels *labels)
{
	free(labels->live);
	labels->live = NULL;
}

int label_write(struct tape *tape, const struct label *label, struct index *index)
{
	uint64_t block_size = min_u64(label->geometry.block_size,
				      plan_block_size(zone_size(&label->geometry, 0)));
	struct record record = { .kind = RECORD_LABEL, .label = *label };
	int result;

	if (index_rewind(index))
		return -1;
	result = tape_write_anyway(tape, tape->buffer, record_encode(&record, tape->buffer));
	for (uint64_t left = index->size; left && !result;) {
		size_t length = min_u64(left, block_size);

		if (index_read(index, tape->buffer, length))
			return -1;
		result = tape_write_anyway(tape, tape->buffer, length);
		left -= length;
	}
	return result ? result : tape_write_filemark(tape);
}

int label_create(struct label *label, const struct tape *tape, uint64_t now)
{
	struct geometry *geometry = &label->geometry;

	*label = (struct label){ .format = FORMAT_CURRENT, .tape = random_id(), .created = now };
	tape_geometry(tape, geometry);
	geometry->block_size = plan_block_size(geometry->zone_size);
	if (!geometry_valid(geometry) || !zone_size(geometry, 0))
		return fail("the cartridge has %" PRIu64 " %ss of %" PRIu64 " bytes; %s %" PRIu64
			    " %s",
			    geometry->zone_count, zone_noun(geometry), geometry->zone_size,
			    "alpstore needs", max_u64(geometry->mirror_zone + 1, 2),
			    "of 256 KiB, or more");
	mtalp_set_add(&label->place[0].own, 0);
	label->place[1].zone = max_u64(geometry->mirror_zone, 1);
	if (geometry->mirror_zone)
		mtalp_set_add(&label->place[1].own, geometry->mirror_zone);
	return 0;
}
