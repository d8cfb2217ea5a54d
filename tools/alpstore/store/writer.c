// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "common/number.h"
#include "common/progress.h"
#include "record.h"
#include "util.h"
#include "writer.h"

/**
 * struct writer - a file on its way to the tape
 * @store: where it goes
 * @input: where it comes from
 * @chunk: the input in hand, or NULL once all is written
 * @used: the bytes of @chunk that are written
 * @request: what is left to place
 * @usage: the store's, with the parts written so far
 * @placement: where the current part goes
 * @record: the file and the current part
 * @fill: the estimated bytes in the current ALP
 * @crossed: the estimated count of ALPs that the part has left behind
 */
struct writer {
	struct store *store;
	struct pump *input;
	struct chunk *chunk;
	size_t used;
	struct request request;
	struct usage usage;
	struct placement placement;
	struct record record;
	uint64_t fill;
	unsigned int crossed;
};

int report_no_room(const struct store *store, const struct file *file)
{
	uint64_t available = usage_available(&store->usage, file->hot);
	char free_text[SIZE_TEXT], available_text[SIZE_TEXT];
	struct space space;

	usage_space(&store->usage, file->hot, &space);
	return fail_as(STATUS_FULL,
		       "no room for '%s': %s is free%s, enough for a file of %s (%" PRIu64 " %s",
		       file->name, format_size(space.free, free_text),
		       file->hot ? " in section 0" : "", format_size(available, available_text),
		       available, "bytes); remove files or use another tape");
}

/*
 * Goes to the end of an ALP's last live part by reading its trailer, since a
 * write any earlier would destroy it. Gives 1, 0 if it is not there, or -1.
 */
static int seek_tail(struct writer *writer, unsigned int alp)
{
	const struct tail *tail = &writer->usage.alp[alp].tail;
	struct tape *tape = writer->store->tape;
	struct mt_alp_position position;
	struct record record;
	size_t length;
	int result;

	result = tape_locate_block(tape, alp, tail->trailer_block);
	if (result)
		return result < 0 ? -1 : 0;
	result = tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);
	if (result != MTALP_BLOCK)
		return result < 0 ? -1 : 0;
	if (record_decode(&record, tape->buffer, length) != RECORD_GOOD ||
	    record.kind != RECORD_TRAILER || record.file.id != tail->file ||
	    record.part.trailer_block != tail->trailer_block)
		return 0;
	result = tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);
	if (result != MTALP_FILEMARK)
		return result < 0 ? -1 : 0;
	if (tape_tell(tape, &position))
		return -1;
	return position.alp == alp && position.block == tail->trailer_block + 2;
}

/* Plans a part, sets its mask, and goes to its start. */
static int place_part(struct writer *writer)
{
	struct placement *placement = &writer->placement;
	struct store *store = writer->store;
	struct mtalp_set locks;
	int found;

	while (plan_part(&writer->usage, &writer->request, placement)) {
		/* The locks do not follow from the mask, so they also catch a wrong one. */
		usage_protected(&writer->usage, &locks);
		if (placement->append)
			mtalp_set_remove(&locks, placement->alp);
		if (tape_arm(store->tape, &placement->mask, &locks))
			return -1;
		if (!placement->append)
			return tape_new_volume(store->tape, placement->alp);
		found = seek_tail(writer, placement->alp);
		if (found)
			return found < 0 ? -1 : 0;
		complain("ALP %u does not end as the catalog says, so it is not shared: %s",
			 placement->alp, "run 'alpstore verify'");
		writer->usage.alp[placement->alp].closed = true;
	}
	return report_no_room(store, &writer->record.file);
}

static void count_block(struct writer *writer, size_t length)
{
	if (writer->fill + length > writer->usage.geometry.alp_size) {
		writer->fill = 0;
		writer->crossed++;
	}
	writer->fill += length;
}

static int write_header(struct writer *writer, uint64_t index)
{
	const struct tail *tail = &writer->usage.alp[writer->placement.alp].tail;
	struct tape *tape = writer->store->tape;
	struct part *part = &writer->record.part;
	bool append = writer->placement.append;
	size_t length;

	*part = (struct part){
		.index = index,
		.offset = part->offset + part->size,
		.first_alp = writer->placement.alp,
		.header_block = append ? tail->trailer_block + 2 : 0,
		.start_fill = append ? tail->fill : 0,
	};
	writer->record.kind = RECORD_HEADER;
	length = record_encode(&writer->record, tape->buffer);
	writer->fill = part->start_fill;
	writer->crossed = 0;
	count_block(writer, length);
	return tape_write_record(tape, length);
}

/* Leaves data in hand, or no chunk at the end of the input. */
static int advance_input(struct writer *writer)
{
	while (writer->chunk && writer->used == writer->chunk->length) {
		bool last = writer->chunk->length < CHUNK_SIZE;

		pump_pass(writer->input);
		writer->used = 0;
		writer->chunk = last ? NULL : pump_take(writer->input);
		if (last)
			return pump_finish(writer->input, writer->record.file.checksum);
		if (!writer->chunk)
			return -1;
	}
	return 0;
}

/* Until the input ends, or the mask does */
static int write_data(struct writer *writer)
{
	struct part *part = &writer->record.part;

	while (!advance_input(writer)) {
		const struct chunk *chunk = writer->chunk;
		size_t length;
		int result;

		if (!chunk)
			return 0;
		length = min_u64(chunk->length - writer->used, writer->usage.geometry.block_size);
		result = tape_write_data(writer->store->tape, chunk->data + writer->used, length);
		if (result)
			return result < 0 ? -1 : 0;
		count_block(writer, length);
		writer->used += length;
		part->size += length;
		progress_update(part->offset + part->size);
	}
	return -1;
}

/* The drive has linked through the mask in order, up to where it is now. */
static int note_end(struct writer *writer, const struct mt_alp_position *position)
{
	const struct geometry *geometry = &writer->usage.geometry;
	const struct mtalp_set *mask = &writer->placement.mask;
	struct part *part = &writer->record.part;
	unsigned int crossed;

	if (!mtalp_set_has(mask, position->alp) || position->block <= part->header_block)
		return fail("the drive reports block %" PRIu64 " of ALP %u, where it cannot be",
			    (uint64_t)position->block, position->alp);
	part->alps = *mask;
	for (unsigned int alp = position->alp + 1; alp < geometry->alp_count; alp++)
		mtalp_set_remove(&part->alps, alp);
	part->last_alp = position->alp;
	part->trailer_block = position->block;

	/* Compression or a drive's overhead makes the estimate miss by whole ALPs. */
	crossed = mtalp_set_count(&part->alps) - 1;
	if (writer->chunk || crossed < writer->crossed ||
	    position->flags & MT_ALP_POS_EARLY_WARNING)
		part->end_fill = geometry->alp_size;
	else if (crossed > writer->crossed)
		part->end_fill = geometry->block_size;
	else
		part->end_fill = writer->fill;
	return 0;
}

/*
 * A trailer lists the part's ALPs, its own among them. If it falls into the
 * next ALP, a second one follows that says so.
 */
static int write_trailer(struct writer *writer)
{
	uint64_t alp_size = writer->usage.geometry.alp_size;
	struct tape *tape = writer->store->tape;
	struct part *part = &writer->record.part;
	struct mt_alp_position position;
	size_t length;

	writer->record.kind = RECORD_TRAILER;
	if (tape_write_filemark(tape) || tape_tell(tape, &position))
		return -1;
	do {
		if (note_end(writer, &position))
			return -1;
		length = record_encode(&writer->record, tape->buffer);
		part->end_fill = min_u64(part->end_fill + length, alp_size);
		length = record_encode(&writer->record, tape->buffer);
		count_block(writer, length);
		if (tape_write_record(tape, length) || tape_write_filemark(tape) ||
		    tape_tell(tape, &position))
			return -1;
	} while (position.alp != part->last_alp);
	return 0;
}

static int write_parts(struct writer *writer, uint64_t size, struct part_list *parts)
{
	const struct part *part = &writer->record.part;

	while (writer->chunk) {
		uint64_t done = part->offset + part->size;
		size_t in_hand = writer->chunk->length - writer->used;

		if (writer->chunk->length < CHUNK_SIZE)
			writer->request.size = in_hand;
		else if (size == SIZE_UNKNOWN || size < done + in_hand)
			writer->request.size = SIZE_UNKNOWN;
		else
			writer->request.size = size - done;

		if (place_part(writer) || write_header(writer, parts->count) ||
		    write_data(writer) || write_trailer(writer))
			return -1;
		part_list_add(parts, part);
		usage_add(&writer->usage, writer->record.file.id, part);
	}
	return 0;
}

int write_file(struct store *store, struct pump *input, uint64_t size, struct file *file,
	       struct part_list *parts)
{
	struct writer *writer = must(calloc(1, sizeof(*writer)));
	int result = -1;

	writer->store = store;
	writer->input = input;
	writer->usage = store->usage;
	writer->request.expires = file->expires;
	writer->request.now = file->created;
	writer->request.hot = file->hot;
	writer->record.label = store->labels.label;
	writer->record.file = *file;

	writer->chunk = pump_take(input);
	if (writer->chunk && !store_prepare(store))
		result = write_parts(writer, size, parts);
	*file = writer->record.file;
	file->size = writer->record.part.offset + writer->record.part.size;
	free(writer);
	return result;
}
