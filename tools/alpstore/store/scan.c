// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/store/scan.h"
#include "alpstore/util.h"

/* How to get from here to the next record */
enum step {
	STEP_READ,	/* it may be the next block */
	STEP_SKIP,	/* it follows the next filemark */
	STEP_SEARCH,	/* it could be anywhere */
	STEP_END,	/* the volume has no more */
	STEP_BROKEN,	/* the drive cannot get any further */
	STEP_FAILED,
};

/**
 * struct walk - the way through one volume
 * @tape: the drive
 * @scan: what for
 * @zone: where the last block was read
 * @block: likewise
 * @start: the block at which this walk began
 * @search_failed: the drive's search met a bad block, and no record has followed yet
 * @seen: the zones in which this walk has stood
 * @done: those in which earlier walks have
 */
struct walk {
	struct tape *tape;
	struct scan *scan;
	unsigned int zone;
	uint64_t block;
	uint64_t start;
	bool search_failed;
	struct mtalp_set seen;
	struct mtalp_set done;
};

static void skip(struct walk *walk, const char *what)
{
	remark("skipping %s at %s %u, block %" PRIu64, what, zone_noun(walk->scan->geometry),
	       walk->zone, walk->block);
	walk->scan->skipped++;
}

/* Without the drive's search, the way on is by filemarks, or else by every block. */
static enum step plod(const struct walk *walk)
{
	return walk->scan->by_filemarks ? STEP_SKIP : STEP_READ;
}

static enum step resume_at(struct walk *walk, uint64_t block, enum step step)
{
	int result = tape_locate(walk->tape, walk->zone, block);

	if (result < 0)
		return STEP_FAILED;
	return result ? STEP_BROKEN : step;
}

/* A stored file can hold records too, but they do not lie where they say. */
static bool is_genuine(const struct walk *walk, const struct record *record)
{
	const struct part *part = &record->part;
	bool header = record->kind == RECORD_HEADER;

	return record->kind != RECORD_LABEL && part->first_zone <= walk->zone &&
	       part->last_zone < walk->scan->geometry->zone_count &&
	       (header ? part->header_block : part->trailer_block) == walk->block;
}

/* In version 2, a trailer does not list the zone that it has fallen into. */
static int add_own_zone(struct walk *walk, struct part *part)
{
	if (tape_tell(walk->tape))
		return -1;
	if (walk->tape->zone > part->last_zone) {
		part->last_zone = walk->tape->zone;
		part->end_fill = walk->scan->geometry->block_size;
		mtalp_set_add(&part->zones, part->last_zone);
	}
	return 0;
}

static enum step take_block(struct walk *walk, size_t length)
{
	struct record record;
	enum record_verdict verdict = record_decode(&record, walk->tape->buffer, length);

	/* A block of the full size is a file's data, whatever it starts with. */
	if (verdict == RECORD_DAMAGED && length < walk->scan->geometry->block_size)
		skip(walk, "a damaged record");
	if (verdict != RECORD_GOOD || !is_genuine(walk, &record))
		return STEP_SEARCH;
	if (record.kind == RECORD_TRAILER && record.file.format != FORMAT_FIRST &&
	    add_own_zone(walk, &record.part))
		return STEP_FAILED;
	walk->search_failed = false;
	walk->scan->found(&record, walk->start <= record.part.header_block, walk->scan->context);
	if (record.file.format == FORMAT_FIRST)
		return STEP_SKIP;
	return record.kind == RECORD_HEADER ? STEP_SEARCH : STEP_READ;
}

static enum step step_read(struct walk *walk)
{
	size_t length;

	if (interrupted()) {
		complain("interrupted");
		return STEP_FAILED;
	}
	if (tape_tell(walk->tape))
		return STEP_FAILED;
	walk->zone = walk->tape->zone;
	walk->block = walk->tape->block;
	if (mtalp_set_has(&walk->done, walk->zone))
		return STEP_END;
	mtalp_set_add(&walk->seen, walk->zone);

	switch (tape_read(walk->tape, &length)) {
	case MTALP_BLOCK:
		return take_block(walk, length);
	case MTALP_FILEMARK:
		return STEP_READ;
	case MTALP_EOD:
		return STEP_END;
	case TAPE_UNREADABLE:
		skip(walk, "an unreadable block");
		return resume_at(walk, walk->block + 1, plod(walk));
	default:
		return STEP_FAILED;
	}
}

static enum step step_skip(struct walk *walk)
{
	switch (tape_skip_file(walk->tape)) {
	case MTALP_FILEMARK:
		return STEP_READ;
	case MTALP_EOD:
		return STEP_END;
	case TAPE_UNREADABLE:
		skip(walk, "the unreadable rest");
		return STEP_BROKEN;
	default:
		return STEP_FAILED;
	}
}

/* The drive's search gives otherwise if it cannot help, with the tape before resume. */
static enum step search(struct walk *walk, uint64_t resume, enum step otherwise)
{
	if (!tape_can_search(walk->tape) || walk->search_failed)
		return otherwise;
	switch (tape_find(walk->tape, RECORD_MAGIC, strlen(RECORD_MAGIC))) {
	case MTALP_BLOCK:
		return STEP_READ;
	case MTALP_EOD:
		return STEP_END;
	case TAPE_UNREADABLE:
		walk->search_failed = true;
		return resume_at(walk, resume, otherwise);
	default:
		return STEP_FAILED;
	}
}

/* Gives STEP_END, STEP_BROKEN or STEP_FAILED. */
static enum step walk_volume(struct walk *walk, unsigned int zone)
{
	int result = tape_locate_zone(walk->tape, zone);
	enum step step = STEP_READ;

	walk->zone = zone;
	walk->block = 0;
	if (result > 0) {
		skip(walk, "all that lies");
		return STEP_BROKEN;
	}
	if (result)
		return STEP_FAILED;
	walk->start = walk->tape->block;
	walk->search_failed = false;

	/* A partial volume most likely starts amid dead data, which need not be read. */
	if (walk->start)
		step = search(walk, walk->start, STEP_READ);
	while (step < STEP_END) {
		if (step == STEP_READ)
			step = step_read(walk);
		else if (step == STEP_SKIP)
			step = step_skip(walk);
		else
			step = search(walk, walk->block + 1, plod(walk));
	}
	mtalp_set_union(&walk->done, &walk->seen);
	return step;
}

/*
 * Links lead upward, so in ascending order each volume is met at its start. A
 * zone is passed over only if a walk stood in it, or came to it by a known link.
 */
int scan_tape(struct tape *tape, struct scan *scan)
{
	struct walk walk = { .tape = tape, .scan = scan };
	struct mtalp_set linked = { 0 }, broken = { 0 };
	struct mtalp_links links;
	int known = tape_links(tape, &links);

	if (known < 0)
		return -1;
	for (unsigned int zone = 1; zone < scan->geometry->zone_count; zone++) {
		unsigned int next = known ? links.next[zone] : MT_ALP_LINK_UNKNOWN;

		if (next == MT_ALP_LINK_BLANK || next == MT_ALP_LINK_UNUSED ||
		    zone == scan->geometry->mirror_zone)
			continue;
		mtalp_set_add(&scan->written, zone);
		if (!mtalp_set_has(&linked, zone) && !mtalp_set_has(&walk.done, zone)) {
			enum step end = walk_volume(&walk, zone);

			if (end == STEP_FAILED)
				return -1;
			if (end == STEP_BROKEN)
				mtalp_set_add(&broken, walk.zone);
		}
		if (!mtalp_set_has(&broken, zone))
			mtalp_set_add(&linked, next);
	}
	return tape_unchanged(tape);
}
