// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "scan.h"
#include "util.h"

/* How to get from here to the next record */
enum step {
	STEP_READ,	/* it should be the next block */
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
 * @here: the last position that was read
 * @run_start: the block at which this walk began
 * @seen: the ALPs in which this walk has stood
 * @done: those in which earlier walks have
 */
struct walk {
	struct tape *tape;
	struct scan *scan;
	struct mt_alp_position here;
	uint64_t run_start;
	struct mtalp_set seen;
	struct mtalp_set done;
};

static void skip(struct walk *walk, const char *what)
{
	complain("skipping %s at ALP %u, block %" PRIu64, what, walk->here.alp,
		 (uint64_t)walk->here.block);
	walk->scan->skipped++;
}

static enum step resume_at(struct walk *walk, uint64_t block, enum step step)
{
	int result = tape_locate_block(walk->tape, walk->here.alp, block);

	if (result < 0)
		return STEP_FAILED;
	return result ? STEP_BROKEN : step;
}

/* A stored file can hold records too, but they do not lie where they say. */
static bool is_genuine(const struct walk *walk, const struct record *record)
{
	const struct part *part = &record->part;
	bool header = record->kind == RECORD_HEADER;

	return record->kind != RECORD_LABEL && part->first_alp <= walk->here.alp &&
	       part->last_alp < walk->scan->alp_count &&
	       (header ? part->header_block : part->trailer_block) == walk->here.block;
}

static enum step take_block(struct walk *walk, size_t length)
{
	const char *block = walk->tape->buffer;
	struct scan *scan = walk->scan;
	char prefix[RECORD_PREFIX];
	size_t prefix_length = record_prefix(scan->tape_id, prefix);
	struct record record;

	if (length < prefix_length || memcmp(block, prefix, prefix_length))
		return STEP_SEARCH;
	if (record_decode(&record, block, length) != RECORD_GOOD) {
		/* A block of the full size is a file's data, whatever it starts with. */
		if (length < RECORD_MAX)
			skip(walk, "a damaged record");
		return STEP_SEARCH;
	}
	if (!is_genuine(walk, &record))
		return STEP_SEARCH;
	scan->tape_id = record.label.tape;
	scan->found(&record, walk->run_start, scan->context);
	return STEP_SKIP;
}

static enum step step_read(struct walk *walk)
{
	size_t length;

	if (tape_tell(walk->tape, &walk->here))
		return STEP_FAILED;
	if (mtalp_set_has(&walk->done, walk->here.alp))
		return STEP_END;
	mtalp_set_add(&walk->seen, walk->here.alp);

	switch (tape_read(walk->tape, walk->tape->buffer, BLOCK_SIZE_MAX, &length)) {
	case MTALP_BLOCK:
		return take_block(walk, length);
	case MTALP_FILEMARK:
		return STEP_READ;
	case MTALP_EOD:
		return STEP_END;
	case TAPE_UNREADABLE:
		skip(walk, "an unreadable block");
		return resume_at(walk, walk->here.block + 1, STEP_SKIP);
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
		skip(walk, "the rest of an unreadable ALP");
		return STEP_BROKEN;
	default:
		return STEP_FAILED;
	}
}

/* Every record but a volume's first follows a filemark, so a drive without SSA can do too. */
static enum step step_search(struct walk *walk)
{
	char prefix[RECORD_PREFIX];

	if (!tape_is(walk->tape, MT_ALP_INFO_SSA))
		return STEP_SKIP;
	switch (tape_find(walk->tape, prefix, record_prefix(walk->scan->tape_id, prefix))) {
	case MTALP_BLOCK:
		return STEP_READ;
	case MTALP_EOD:
		return STEP_END;
	case TAPE_UNREADABLE:
		/* Spacing passes the bad block without reading it. */
		return resume_at(walk, walk->here.block, STEP_SKIP);
	default:
		return STEP_FAILED;
	}
}

/* Gives STEP_END, STEP_BROKEN or STEP_FAILED. */
static enum step walk_volume(struct walk *walk, unsigned int alp)
{
	int result = tape_locate(walk->tape, alp);
	enum step step = STEP_READ;

	if (result == TAPE_UNREADABLE) {
		walk->here = (struct mt_alp_position){ .alp = alp };
		skip(walk, "an unreadable ALP");
		return STEP_BROKEN;
	}
	if (result || tape_tell(walk->tape, &walk->here))
		return STEP_FAILED;
	walk->run_start = walk->here.block;

	/* A partial volume most likely starts amid dead data, which need not be read. */
	if (walk->here.block && tape_is(walk->tape, MT_ALP_INFO_SSA))
		step = step_search(walk);
	/* If the search met a bad block, the tape is back at the first, which is unread. */
	if (step == STEP_SKIP)
		step = STEP_READ;

	while (step < STEP_END) {
		if (step == STEP_READ)
			step = step_read(walk);
		else
			step = step == STEP_SKIP ? step_skip(walk) : step_search(walk);
	}
	set_merge(&walk->done, &walk->seen);
	return step;
}

/*
 * Links lead upward, so in ascending order each volume is met at its start. An
 * ALP is passed over only if a walk stood in it, or came to it by a known link.
 */
int scan_tape(struct tape *tape, struct scan *scan)
{
	struct walk walk = { .tape = tape, .scan = scan };
	struct mtalp_set linked = { 0 }, broken = { 0 };
	struct mtalp_links links;

	if (tape_links(tape, scan->alp_count, &links))
		return -1;
	for (unsigned int alp = 0; alp < scan->alp_count && alp < links.alp_count; alp++) {
		if (links.next[alp] == MT_ALP_LINK_BLANK || is_label_alp(alp))
			continue;
		mtalp_set_add(&scan->written, alp);
		if (!mtalp_set_has(&linked, alp) && !mtalp_set_has(&walk.done, alp)) {
			enum step end = walk_volume(&walk, alp);

			if (end == STEP_FAILED)
				return -1;
			if (end == STEP_BROKEN)
				mtalp_set_add(&broken, walk.here.alp);
		}
		if (!mtalp_set_has(&broken, alp))
			mtalp_set_add(&linked, links.next[alp]);
	}
	return tape_unchanged(tape);
}
