// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/store/run.h"

static const struct geometry *geometry_of(const struct run *run)
{
	return &run->store->labels.label.geometry;
}

static void give_up_tail(struct store *store, const struct placement *placement)
{
	struct zone_use *use = &store->usage.zone[placement->zone];

	/* A put that was killed may well have overwritten a removed file. */
	if (placement->after == &use->dead_tail) {
		use->dead_tail.closed = true;
		return;
	}
	use->tail.closed = true;
	remark("%s %u does not end as the catalog says, so it is not shared: run 'alpstore verify'",
	       zone_noun(&store->labels.label.geometry), placement->zone);
}

int run_open(struct run *run, const struct request *request)
{
	struct store *store = run->store;
	struct placement placement;

	run->request = *request;
	run->request.compressed = tape_compresses(store->tape);
	for_each_zone_in(zone, &store->change.vacated)
		store->usage.zone[zone].tail.closed = true;
	while (plan_run(&store->usage, &run->request, &placement)) {
		struct mtalp_set shared = { 0 };
		int result;

		if (placement.after)
			mtalp_set_add(&shared, placement.zone);
		run->fill = placement.after ? placement.after->fill : 0;
		if (change_arm(store, &placement.mask, &shared))
			return -1;
		result = change_start_at(store, placement.zone, placement.after);
		if (result == TAPE_MISSING) {
			give_up_tail(store, &placement);
			continue;
		}
		run->open = !result;
		run->full = false;
		run->mask = placement.mask;
		/* With compression, there is no telling when a zone is full. */
		run->stop_zone = run->request.compressed ? 0 : placement.stop_zone;
		run->crossed = 0;
		run->bytes = 0;
		run->measured = 0;
		return result;
	}
	return TAPE_FULL;
}

static void count_block(struct run *run, size_t length)
{
	const struct geometry *geometry = geometry_of(run);

	if (geometry->linked && run->fill + length > geometry->zone_size) {
		run->fill = 0;
		run->crossed++;
	}
	run->fill += length;
	run->bytes += length;
}

static int too_late(int result)
{
	if (result == TAPE_OVERFLOW)
		return fail("the drive's early warning came too late to end the file");
	return result;
}

static int write_record(struct run *run, enum record_kind kind)
{
	struct tape *tape = run->store->tape;
	size_t length;
	int result;

	run->record.kind = kind;
	length = record_encode(&run->record, tape->buffer);
	result = tape_write(tape, tape->buffer, length);
	if (result == TAPE_FULL) {
		run->full = true;
		result = too_late(tape_write_anyway(tape, tape->buffer, length));
	}
	count_block(run, length);
	return result;
}

/* Compression, or a drive's overhead, makes the count of bytes miss. */
static void correct_fill(struct run *run, unsigned int crossed)
{
	const struct geometry *geometry = geometry_of(run);
	struct tape *tape = run->store->tape;
	uint64_t size = zone_size(geometry, tape->zone), used = 0;
	uint64_t warning = size - plan_margin(geometry, tape->zone);

	if (!run->measured || run->bytes - run->measured >= size / 64) {
		used = tape_compresses(tape) ? tape_used(tape, tape->zone) : 0;
		run->measured = run->bytes;
	}
	if (used)
		run->fill = min_u64(run->fill, used);
	if (crossed > run->crossed)
		run->fill = geometry->block_size;
	else if (crossed < run->crossed || (!geometry->linked && run->fill > warning))
		run->fill = warning - size / 16;
	run->crossed = 0;
}

/* Asks where the tape is. The drive has linked through the mask, in order, up to there. */
static int follow_drive(struct run *run, struct part *part)
{
	struct tape *tape = run->store->tape;
	unsigned int before = tape->zone, crossed = 0;
	uint64_t block = tape->block;
	int result = tape_tell(tape);

	if (result)
		return result;
	if (!mtalp_set_has(&run->mask, tape->zone) || tape->zone < before || tape->block != block)
		return fail("the drive reports block %" PRIu64 " of %s %u, where it cannot be",
			    tape->block, zone_noun(geometry_of(run)), tape->zone);
	for (unsigned int zone = before + 1; zone <= tape->zone; zone++) {
		if (!mtalp_set_has(&run->mask, zone))
			continue;
		change_cut(run->store, zone, 0);
		mtalp_set_add(&part->zones, zone);
		crossed++;
	}
	part->last_zone = tape->zone;
	run->full |= tape->warned;
	correct_fill(run, crossed);
	return 0;
}

static void note_end_fill(struct run *run)
{
	struct part *part = &run->record.part;
	uint64_t size = zone_size(geometry_of(run), part->last_zone);

	part->end_fill = run->full ? size : min_u64(run->fill, size);
}

/* A part claims the zone that the tape is in, though its header may fall into the next. */
int run_begin_part(struct run *run, const struct file *file, uint64_t index, uint64_t offset)
{
	const struct tape *tape = run->store->tape;
	struct record *record = &run->record;

	record->label.tape = tape_id(run->store);
	record->file = *file;
	record->index = index;
	record->offset = offset;
	record->last = false;
	record->part = (struct part){
		.first_zone = tape->zone,
		.last_zone = tape->zone,
		.header_block = tape->block,
		.start_fill = min_u64(run->fill, zone_size(geometry_of(run), tape->zone)),
	};
	mtalp_set_add(&record->part.zones, tape->zone);
	return write_record(run, RECORD_HEADER);
}

/* Ends the run if its stop zone has no room for a block and the records after it. */
static int check_stop(struct run *run, size_t length)
{
	const struct geometry *geometry = geometry_of(run);
	uint64_t room = excess(geometry->zone_size, length + geometry->block_size);
	int result;

	if (!run->stop_zone || run->fill <= room)
		return 0;
	result = follow_drive(run, &run->record.part);
	run->full |= run->store->tape->zone == run->stop_zone && run->fill > room;
	return result;
}

int run_write(struct run *run, const void *block, size_t length)
{
	int result = check_stop(run, length);

	if (!result)
		result = run->full ? TAPE_FULL : tape_write(run->store->tape, block, length);
	if (result == TAPE_FULL)
		run->full = true;
	if (result)
		return result;
	count_block(run, length);
	run->record.part.size += length;
	return 0;
}

/* A trailer lists the zones before its own. A part of one block can have no others. */
int run_end_part(struct run *run, const struct file *whole)
{
	struct record *record = &run->record;
	struct part *part = &record->part;
	int result = 0;

	if (part->size > geometry_of(run)->block_size)
		result = follow_drive(run, part);
	if (result)
		return result;
	record->last = whole;
	record->file.checksum = whole ? whole->checksum : 0;
	part->trailer_block = run->store->tape->block;
	note_end_fill(run);
	result = write_record(run, RECORD_TRAILER);
	if (!result)
		result = follow_drive(run, part);
	note_end_fill(run);
	return result;
}

/* The drive links only for a block that does not fit, so the last one opens the next zone. */
int run_leave_zone(struct run *run)
{
	size_t length = geometry_of(run)->block_size;
	struct tape *tape = run->store->tape;
	struct part none = { 0 };

	if (tape->zone == run->stop_zone || mtalp_set_next(&run->mask, tape->zone + 1) < 0) {
		run->full = true;
		return 0;
	}
	memset(tape->buffer, 0, length);
	while (!run->crossed) {
		int result = tape_write(tape, tape->buffer, length);

		if (result == TAPE_FULL) {
			run->full = true;
			break;
		}
		if (result)
			return result;
		count_block(run, length);
	}
	return follow_drive(run, &none);
}

int run_flush(struct run *run)
{
	struct part none = { 0 };
	int result = too_late(tape_write_filemark(run->store->tape));

	return result ? result : follow_drive(run, &none);
}

int run_close(struct run *run)
{
	int result;

	if (!run->open)
		return 0;
	run->open = false;
	result = run_flush(run);
	run->store->change.run_ended = !result;
	return result;
}
