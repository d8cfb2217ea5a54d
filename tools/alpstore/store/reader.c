// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/progress.h"
#include "pump.h"
#include "reader.h"
#include "record.h"
#include "util.h"

struct reader {
	struct tape *tape;
	const struct label *label;
	const struct file *file;
	struct destination *destination;
	struct pump *output;
	struct chunk *chunk;
	enum soundness soundness;
};

/* Reports harm at a block of a part. Gives 0 if reading can go on. */
static int harm(struct reader *reader, enum soundness soundness, const struct part *part,
		uint64_t block, const char *what)
{
	complain("'%s': %s (block %" PRIu64 " of the volume at ALP %" PRIu64 ")",
		 reader->file->name, what, block, part->first_alp);
	if (soundness > reader->soundness)
		reader->soundness = soundness;
	return soundness == FILE_DAMAGED ? -1 : 0;
}

static int locate(struct reader *reader, const struct part *part, uint64_t block)
{
	int result = tape_locate_block(reader->tape, part->first_alp, block);

	if (result <= 0)
		return result;
	return harm(reader, FILE_DAMAGED, part, block, "the drive cannot find its data");
}

/* Gives 1 if the next block is the part's record of this kind, 0 if damaged, or -1. */
static int read_record(struct reader *reader, const struct part *part, enum record_kind kind,
		       uint64_t block)
{
	struct tape *tape = reader->tape;
	struct record record;
	size_t length;
	int object = tape_read(tape, tape->buffer, BLOCK_SIZE_MAX, &length);

	if (object < 0)
		return -1;
	if (object != MTALP_BLOCK || record_decode(&record, tape->buffer, length) != RECORD_GOOD)
		return 0;
	if (record.kind == kind && record.label.tape == reader->label->tape &&
	    record.file.id == reader->file->id && record.part.index == part->index)
		return 1;
	return harm(reader, FILE_DAMAGED, part, block, "another file is in its place");
}

static int read_data(struct reader *reader, const struct part *part)
{
	uint64_t block_size = reader->label->geometry.block_size;
	uint64_t block = part->header_block + 1;

	for (uint64_t left = part->size; left; block++) {
		struct chunk *chunk = reader->chunk;
		size_t length, expected = min_u64(left, block_size);
		int object;

		if (chunk->length + block_size > CHUNK_SIZE)
			return harm(reader, FILE_DAMAGED, part, block, "its parts do not join");
		object = tape_read(reader->tape, chunk->data + chunk->length, block_size, &length);
		if (object < 0)
			return -1;
		if (object == TAPE_UNREADABLE)
			return harm(reader, FILE_DAMAGED, part, block, "a block is unreadable");
		if (object != MTALP_BLOCK || length != expected)
			return harm(reader, FILE_DAMAGED, part, block, "its data is cut short");

		left -= length;
		chunk->length += length;
		reader->destination->done += length;
		progress_update(reader->destination->done);
		if (chunk->length == CHUNK_SIZE) {
			pump_pass(reader->output);
			reader->chunk = pump_take(reader->output);
			if (!reader->chunk)
				return -1;
		}
	}
	return 0;
}

/* Only rebuild needs a trailer, so only verify looks at it. */
static int check_trailer(struct reader *reader, const struct part *part)
{
	int result = tape_locate_block(reader->tape, part->first_alp, part->trailer_block);

	if (result < 0)
		return -1;
	result = result ? 0 : read_record(reader, part, RECORD_TRAILER, part->trailer_block);
	if (result)
		return result < 0 ? -1 : 0;
	return harm(reader, FILE_SCRATCHED, part, part->trailer_block, "a trailer is damaged");
}

static int read_part(struct reader *reader, const struct part *part)
{
	uint64_t header = part->header_block;
	int found = locate(reader, part, header) ?: read_record(reader, part, RECORD_HEADER, header);

	if (found < 0)
		return -1;
	if (!found) {
		harm(reader, FILE_SCRATCHED, part, header, "skipping a damaged header");
		if (locate(reader, part, header + 1))
			return -1;
	}
	if (read_data(reader, part))
		return -1;
	return reader->destination->fd < 0 ? check_trailer(reader, part) : 0;
}

static int read_parts(struct reader *reader, const struct part_list *parts)
{
	char checksum[CHECKSUM_DIGITS + 1];

	reader->chunk = pump_take(reader->output);
	if (!reader->chunk)
		return -1;
	for (size_t i = 0; i < parts->count; i++)
		if (read_part(reader, &parts->part[i]))
			return -1;
	pump_pass(reader->output);
	if (pump_finish(reader->output, checksum))
		return -1;
	if (!strcmp(checksum, reader->file->checksum))
		return 0;
	reader->soundness = FILE_DAMAGED;
	return fail("'%s': the data read does not match its checksum", reader->file->name);
}

int read_file(struct store *store, const struct file *file, struct destination *destination)
{
	struct part_list parts = { 0 };
	struct reader reader = {
		.tape = store->tape,
		.label = &store->labels.label,
		.file = file,
		.destination = destination,
	};
	int result = -1;

	if (file->damaged) {
		complain("'%s': rebuild could not find all of it", file->name);
		return FILE_DAMAGED;
	}
	if (!catalog_parts(store->catalog, reader.label, file->id, &parts))
		reader.output = pump_start(PUMP_TO_FD, destination->fd, destination->name);
	if (reader.output)
		result = read_parts(&reader, &parts);
	pump_free(reader.output);
	part_list_free(&parts);

	/* Blame no file for what a reset or another cartridge has caused. */
	if (reader.soundness == FILE_DAMAGED)
		return tape_unchanged(store->tape) ?: FILE_DAMAGED;
	return result ?: (int)reader.soundness;
}
