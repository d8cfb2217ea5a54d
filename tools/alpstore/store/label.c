// SPDX-License-Identifier: GPL-2.0
#include <string.h>
#include <time.h>

#include "label.h"
#include "plan.h"
#include "record.h"
#include "util.h"

/* Gives 1, 0 if the list is torn or damaged, or -1. */
static int read_list(struct tape *tape, const struct label *label, struct id_list *live)
{
	size_t length;
	int object;

	while (live->count < label->files) {
		object = tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);
		if (object < 0)
			return -1;
		if (object != MTALP_BLOCK || list_decode(live, tape->buffer, length))
			return 0;
	}
	return live->count == label->files && list_check(live) == label->list_check;
}

/* Gives 1, 0 if the copy is not whole, or -1. */
static int read_copy(struct tape *tape, unsigned int copy, struct label *label,
		     struct id_list *live)
{
	enum record_verdict verdict;
	struct record record;
	size_t length = 0;
	int object;

	object = tape_locate(tape, LABEL_ALP(copy)) ?:
		 tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);
	if (object != MTALP_BLOCK)
		return object < 0 ? -1 : 0;

	verdict = record_decode(&record, tape->buffer, length);
	if (verdict == RECORD_NEWER)
		return fail("the tape has a later format than this alpstore knows: upgrade it");
	if (verdict != RECORD_GOOD || record.kind != RECORD_LABEL)
		return 0;
	*label = record.label;
	return read_list(tape, label, live);
}

static int merge_copy(struct labels *labels, unsigned int copy, const struct label *label,
		      struct id_list *live)
{
	const struct label *best = &labels->label;

	if (labels->found && (label->tape != best->tape ||
			      (label->generation == best->generation &&
			       label->token != best->token)))
		return fail("the labels in ALPs %u and %u contradict each other: %s",
			    LABEL_ALP(0), LABEL_ALP(1), "another program has written this tape");

	if (!labels->found || label->generation > best->generation) {
		struct id_list older = labels->live;

		*labels = (struct labels){ .found = true, .label = *label, .live = *live };
		*live = older;
	}
	labels->current[copy] = label->generation == best->generation;
	return 0;
}

int labels_read(struct tape *tape, struct labels *labels)
{
	memset(labels, 0, sizeof(*labels));
	if (tape_is(tape, MT_ALP_INFO_CONTROL) && !tape_is(tape, MT_ALP_INFO_ALP_TAPE))
		return 0;

	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++) {
		struct id_list live = { 0 };
		struct label label;
		int result = read_copy(tape, copy, &label, &live);

		if (result > 0)
			result = merge_copy(labels, copy, &label, &live);
		id_list_free(&live);
		if (result < 0)
			return -1;
	}
	return tape_unchanged(tape);
}

int label_write(struct tape *tape, unsigned int copy, const struct label *label,
		const struct id_list *live, const struct mtalp_set *protected)
{
	struct record record = { .kind = RECORD_LABEL, .label = *label };
	struct mtalp_set mask = { 0 }, locks = protected ? *protected : mask;

	mtalp_set_add(&mask, LABEL_ALP(copy));
	set_subtract(&locks, &mask);
	if (tape_arm(tape, &mask, protected ? &locks : NULL) ||
	    tape_new_volume(tape, LABEL_ALP(copy)) ||
	    tape_write_record(tape, record_encode(&record, tape->buffer)))
		return -1;

	for (size_t done = 0; done < live->count; done += LIST_BLOCK_IDS) {
		size_t count = min_u64(live->count - done, LIST_BLOCK_IDS);

		if (tape_write_record(tape, list_encode(live->id + done, count, tape->buffer)))
			return -1;
	}
	return tape_write_filemark(tape);
}

void label_advance(struct label *label, const struct id_list *live)
{
	label->generation++;
	label->token = random_id();
	label->files = live->count;
	label->list_check = list_check(live);
}

int label_create(struct label *label, const struct tape *tape)
{
	const struct mt_alp_status *status = &tape->status;

	if (status->alp_size < ALP_SIZE_MIN || status->alp_size > ALP_SIZE_MAX ||
	    status->alp_count <= LABEL_ALP(1))
		return fail("the cartridge has %u ALPs of %" PRIu64 " bytes; %s", status->alp_count,
			    (uint64_t)status->alp_size, "alpstore needs 11 of 256 KiB, or more");

	*label = (struct label){
		.tape = random_id(),
		.created = time(NULL),
		.geometry = {
			.alp_count = status->alp_count,
			.sections = status->sections,
			.alp_size = status->alp_size,
			.block_size = plan_block_size(status->alp_size),
		},
	};
	return 0;
}
