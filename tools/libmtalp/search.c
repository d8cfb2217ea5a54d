// SPDX-License-Identifier: GPL-2.0
/*
 * Search. Both engines read a block and look at it in the same code, so they
 * agree on offsets and on where the tape ends up. They differ in one step: the
 * drive's engine first has SSA skip the blocks that do not match.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define SEARCH_FLAGS	(MTALP_SEARCH_AT_OFFSET | MTALP_SEARCH_STOP_AT_FILEMARK | \
			 MTALP_SEARCH_ALL_VOLUMES)
#define PAGE		4096
#define ATTRIBUTE	32
#define T10000_MAX_BLOCK (2 << 20)	/* [D p.155] */
#define ST_SILI		0x4000	/* MT_ST_SILI, which <sys/mtio.h> lacks */

/**
 * struct search - a search under way
 * @tape: the drive
 * @query: what to find
 * @match: the caller's result; its position is the last one read from the drive
 * @block: the number of the next block
 * @bytes: the bytes read so far
 * @found: whether anything has matched
 * @trusted_room: a read that fills a smaller buffer may have been cut
 */
struct search {
	struct mtalp *tape;
	const struct mtalp_query *query;
	struct mtalp_match *match;
	uint64_t block;
	uint64_t bytes;
	bool found;
	size_t trusted_room;
};

/*
 * st pins the whole buffer for each read, and adapters and drives refuse a
 * transfer past their limit, so the buffer grows only as far as the blocks need.
 * One size is a T10000's longest block with its checksum.
 */
static int grow_buffer(struct mtalp *tape)
{
	static const size_t sizes[] = {
		256 << 10, 512 << 10, 1 << 20, 2 << 20, (2 << 20) + 4, 4 << 20, 8 << 20,
		MTALP_MAX_BLOCK,
	};
	const size_t *room = sizes;
	void *block;

	while (*room <= tape->block_room && *room < MTALP_MAX_BLOCK)
		room++;
	if (posix_memalign(&block, PAGE, *room))
		return mtalp__fail(tape->path, ENOMEM, MT_ALP_NO_MEMORY, MTALP_DETAIL_NONE,
				   "cannot search: out of memory");
	free(tape->block);
	tape->block = block;
	tape->block_room = *room;
	return 0;
}

/* Empty if it cannot be read, which is no failure of the search */
static const char *attribute(struct mtalp *tape, const char *name, char text[ATTRIBUTE])
{
	struct mtalp__last before = *mtalp__last();

	if (!mtalp_attribute(tape, name, text, ATTRIBUTE))
		return text;
	mtalp__fail_again(&before);
	return "";
}

static bool is_t10000(struct mtalp *tape)
{
	char model[ATTRIBUTE];

	return !strncmp(attribute(tape, "model", model), "T10000", strlen("T10000"));
}

/*
 * With st's sili option, a block that is too long is cut without an error. A
 * read that fills its buffer is then whole only if no block can be longer.
 */
static size_t trusted_room(struct mtalp *tape)
{
	char text[ATTRIBUTE];
	const char *options = attribute(tape, "tape/options", text);

	if (*options && !(strtoul(options, NULL, 0) & ST_SILI))
		return 0;
	return is_t10000(tape) ? T10000_MAX_BLOCK : MTALP_MAX_BLOCK;
}

static int tell(struct search *s)
{
	if (mtalp_tell(s->tape, &s->match->position))
		return -1;
	s->block = s->match->position.block;
	return 0;
}

/* A block that was passed unseen could hold the only match. */
static int expect_block(struct search *s, uint64_t block)
{
	if (tell(s))
		return -1;
	if (s->block == block)
		return 0;
	return mtalp__fail(s->tape->path, EIO, MT_ALP_IO_ERROR, MTALP_DETAIL_NONE,
			   "cannot search: the tape is at block %" PRIu64 " and not at %" PRIu64 ", as after a reset",
			   s->block, block);
}

static int step(struct search *s, int blocks)
{
	return mtalp_space_blocks(s->tape, blocks) ? -1 : expect_block(s, s->block + blocks);
}

static int read_whole(struct search *s, size_t *length)
{
	struct mtalp *tape = s->tape;

	for (;;) {
		int object = mtalp_read(tape, tape->block, tape->block_room, length);
		bool cut = object < 0 ? mtalp_failure()->detail == MTALP_DETAIL_BLOCK_TOO_LONG :
					*length == tape->block_room && *length < s->trusted_room;

		if (cut || object == MTALP_BLOCK || object == MTALP_FILEMARK)
			s->block++;
		if (!cut || tape->block_room == MTALP_MAX_BLOCK)
			return object;
		if (step(s, -1) || grow_buffer(tape))
			return -1;
	}
}

/* The first match in the block at or after from, or NULL */
static const uint8_t *find(const struct search *s, size_t length, size_t from)
{
	const struct mtalp_query *query = s->query;
	const uint8_t *block = s->tape->block;

	if (!(query->flags & MTALP_SEARCH_AT_OFFSET))
		return memmem(block + from, length - from, query->pattern, query->length);
	if (from > query->offset || (size_t)query->offset + query->length > length ||
	    memcmp(block + query->offset, query->pattern, query->length) != 0)
		return NULL;
	return block + query->offset;
}

/*
 * Reports the matches in the block just read. Returns 1 to stop before the
 * block, 0 to go on after it, or -1. A drive has to stop and back up for a step,
 * so one that goes on steps back only to learn the ALP near a boundary.
 */
static int report(struct search *s, const uint8_t *hit, size_t length)
{
	const struct mtalp_query *query = s->query;
	struct mtalp_match *match = s->match;
	uint32_t earlier_alp = match->position.alp;
	bool before;

	if (expect_block(s, s->block))
		return -1;
	before = !query->found || match->position.alp != earlier_alp;
	if (before && step(s, -1))
		return -1;
	match->position.block -= !before;
	match->outcome = MT_SSA_MATCH;
	match->data = s->tape->block;
	match->length = (uint32_t)length;
	s->found = true;

	for (; hit; hit = find(s, length, match->offset + 1)) {
		match->offset = (uint32_t)(hit - s->tape->block);
		if (!query->found || !query->found(match, query->context))
			return !before && step(s, -1) ? -1 : 1;
	}
	return before ? step(s, 1) : 0;
}

static int stop_interrupted(struct search *s)
{
	const struct mt_alp_position *position = &s->match->position;
	char zone[32] = "";

	if (tell(s))
		return -1;
	if (position->flags & (MT_ALP_POS_ALP | MT_ALP_POS_PARTITION))
		snprintf(zone, sizeof(zone), "%s %u, ",
			 position->flags & MT_ALP_POS_ALP ? "ALP" : "partition", position->alp);
	return mtalp__fail(s->tape->path, EINTR, MT_ALP_INTERRUPTED, MTALP_DETAIL_NONE,
			   "the search was interrupted; the tape is at %sblock %" PRIu64 ", and a new search goes on from there",
			   zone, s->block);
}

static int go_to(struct mtalp *tape, const struct mt_alp_position *place)
{
	if (place->flags & MT_ALP_POS_PARTITION)
		return mtalp_locate_partition(tape, place->alp, place->block, 0, NULL);
	if (!(place->flags & MT_ALP_POS_ALP))
		return mtalp_seek(tape, place->block);
	/* Where a chain was cut, the drive gets there but reports the end of the data. */
	if (mtalp_locate_block(tape, place->alp, place->block, NULL) && errno != ENODATA)
		return -1;
	return 0;
}

/* An aborted SSA command may have left the tape anywhere. */
static int return_to_start(struct search *s, const struct mt_alp_position *start)
{
	struct mt_alp_status status;
	bool stayed;

	if (mtalp_status(s->tape, &status))
		return -1;
	stayed = status.state.position_state == MT_ALP_POSITION_STATE_VALID &&
		 status.position.block == start->block;
	if (!stayed && go_to(s->tape, start))
		return -1;
	return stop_interrupted(s);
}

/* Returns one of enum mt_ssa_outcome, or -1. */
static int skip_in_drive(struct search *s)
{
	const struct mtalp_query *query = s->query;
	struct mt_alp_position start = s->match->position;
	struct mt_ssa_search arg = {
		.flags = MT_SSA_INTERRUPTIBLE, .offset = query->offset, .length = query->length,
	};

	start.block = s->block;
	if (query->flags & MTALP_SEARCH_AT_OFFSET)
		arg.flags |= MT_SSA_AT_OFFSET;
	if (query->flags & MTALP_SEARCH_STOP_AT_FILEMARK)
		arg.flags |= MT_SSA_STOP_AT_FILEMARK;
	if (s->tape->partitions)
		arg.flags |= MT_SSA_PARTITION;
	memcpy(arg.pattern, query->pattern, query->length);

	if (mtalp__call(s->tape, MTSSASEARCH, &arg, &arg.result, "search"))
		return errno == EINTR ? return_to_start(s, &start) : -1;
	s->tape->st_is_current = true;
	s->match->position = arg.position;
	s->block = arg.position.block;
	return (int)arg.outcome;
}

static int unconfirmed(const struct search *s, uint64_t block)
{
	return mtalp__fail(s->tape->path, EPROTO, MT_ALP_BAD_REPLY, MTALP_DETAIL_FALSE_MATCH,
			   "the drive reports a match that block %" PRIu64 " does not hold", block);
}

/* Looks at the next block. Returns an outcome, 0 to go on, or -1. */
static int examine(struct search *s, bool expected)
{
	const uint8_t *hit;
	size_t length;
	int object = read_whole(s, &length);

	if (object < 0)
		return -1;
	/* A drive that stops after its match would otherwise hide one in the last block. */
	if (object == MTALP_EOD)
		return expected ? unconfirmed(s, s->block) : MT_SSA_EOD;
	s->bytes += length;
	hit = find(s, length, 0);
	if (hit) {
		int stop = report(s, hit, length);

		return stop > 0 ? MT_SSA_MATCH : stop;
	}
	if (expected)
		return unconfirmed(s, s->block - 1);
	if (object == MTALP_FILEMARK && (s->query->flags & MTALP_SEARCH_STOP_AT_FILEMARK))
		return MT_SSA_FILEMARK;
	return 0;
}

/* Returns one of enum mt_ssa_outcome, or -1. */
static int search_volume(struct search *s)
{
	const struct mtalp_query *query = s->query;
	bool in_drive = s->match->engine == MTALP_ENGINE_DRIVE;
	int outcome = tell(s);

	while (!outcome) {
		if (query->progress && !query->progress(s->bytes, query->context))
			return stop_interrupted(s);
		outcome = in_drive ? skip_in_drive(s) : MT_SSA_MATCH;
		if (outcome == MT_SSA_MATCH)
			outcome = examine(s, in_drive);
	}
	if (outcome < 0 || outcome == MT_SSA_MATCH)
		return outcome;
	return expect_block(s, s->block) ? -1 : outcome;
}

static int search_alp_tape(struct search *s)
{
	struct mtalp_links links;
	struct mtalp_set heads;
	int outcome = 0;

	for (int alp = 0; outcome >= 0 && outcome != MT_SSA_MATCH; alp++) {
		/* Reading across a link that a power loss left unknown reveals it. */
		if (mtalp_get_links(s->tape, &links) || mtalp_chain_heads(&links, &heads))
			return -1;
		if (alp)
			alp = mtalp_set_next(&heads, (unsigned int)alp);
		if (alp < 0)
			break;
		if (mtalp_locate(s->tape, (unsigned int)alp, NULL))
			return -1;
		outcome = search_volume(s);
	}
	return outcome;
}

static int search_partitions(struct search *s, unsigned int count)
{
	bool asked_before = s->tape->partitions;
	int outcome = 0;

	s->tape->partitions = true;
	for (unsigned int i = 0; i < count && outcome >= 0 && outcome != MT_SSA_MATCH; i++) {
		outcome = mtalp_locate_partition(s->tape, i, 0, 0, NULL);
		if (!outcome)
			outcome = search_volume(s);
	}
	s->tape->partitions = asked_before;
	return outcome;
}

/* Returns how many partitions can be searched, or -1. */
static int count_partitions(struct mtalp *tape)
{
	struct mtalp__last before = *mtalp__last();
	struct mt_alp_layout layout;

	if (!tape->has_driver)
		return 1;
	if (!mtalp_get_layout(tape, &layout))
		return (int)layout.count;
	if (mtalp_failure()->detail != MTALP_DETAIL_OLD_DRIVER)
		return -1;
	*mtalp__last() = before;
	return 1;
}

static int search_whole_tape(struct search *s, const struct mt_alp_status *status)
{
	struct mtalp *tape = s->tape;
	int partitions;

	/* Without the driver, an ALP tape would pass for its first volume. */
	if (!tape->has_driver && is_t10000(tape))
		return mtalp__fail_no_driver(tape->path);
	if (status->info & MT_ALP_INFO_ALP_TAPE)
		return search_alp_tape(s);

	partitions = count_partitions(tape);
	if (partitions < 0)
		return -1;
	if (partitions > 1)
		return search_partitions(s, (unsigned int)partitions);
	/* Only the ALP Control page can show that this is no ALP tape. */
	if ((status->info & MT_ALP_INFO_ALP) && !(status->info & MT_ALP_INFO_CONTROL))
		return search_alp_tape(s);
	return mtalp_rewind(tape) ? -1 : search_volume(s);
}

/* A fixed block size would hide where blocks end, or refuse those of another size. */
static int search_in_variable_mode(struct search *s, const struct mt_alp_status *status)
{
	bool whole = s->query->flags & MTALP_SEARCH_ALL_VOLUMES;
	struct mtalp *tape = s->tape;
	struct mtalp__last error;
	unsigned int fixed;
	int outcome;

	if (whole && status->state.position_state != MT_ALP_POSITION_STATE_VALID &&
	    mtalp_rewind(tape))
		return -1;
	if (mtalp_get_block_size(tape, &fixed) || (fixed && mtalp_set_block_size(tape, 0)))
		return -1;

	outcome = whole ? search_whole_tape(s, status) : search_volume(s);
	error = *mtalp__last();
	if (fixed && mtalp_set_block_size(tape, fixed) && outcome >= 0)
		return -1;
	return outcome < 0 ? mtalp__fail_again(&error) : outcome;
}

static int check_query(const struct mtalp_query *query)
{
	static const uint64_t zeros[ARRAY_SIZE(query->reserved)];

	if (!query->pattern || !query->length || query->length > MT_SSA_MAX_PATTERN)
		return mtalp__invalid(NULL, "a pattern has 1 to %d bytes, not %u",
				      MT_SSA_MAX_PATTERN, query->length);
	if (query->offset > MT_SSA_MAX_OFFSET)
		return mtalp__invalid(NULL, "an offset is at most %d", MT_SSA_MAX_OFFSET);
	if (query->offset && !(query->flags & MTALP_SEARCH_AT_OFFSET))
		return mtalp__invalid(NULL, "an offset needs MTALP_SEARCH_AT_OFFSET");
	if ((query->flags & ~SEARCH_FLAGS) || query->engine > MTALP_ENGINE_HOST ||
	    memcmp(query->reserved, zeros, sizeof(zeros)) != 0)
		return mtalp__invalid(NULL, "the query has a flag, engine or field that this libmtalp does not know");
	return 0;
}

int mtalp_search(struct mtalp *tape, const struct mtalp_query *query, struct mtalp_match *match)
{
	struct search s = { .tape = tape, .query = query, .match = match };
	struct mt_alp_status status;
	int outcome;

	memset(match, 0, sizeof(*match));
	if (check_query(query) || (!tape->block && grow_buffer(tape)) ||
	    (tape->writing && mtalp_write_filemarks(tape, 1)) || mtalp_status(tape, &status))
		return -1;
	s.trusted_room = trusted_room(tape);
	match->engine = query->engine;
	if (query->engine == MTALP_ENGINE_AUTO)
		match->engine = status.info & MT_ALP_INFO_SSA ? MTALP_ENGINE_DRIVE :
								MTALP_ENGINE_HOST;

	outcome = search_in_variable_mode(&s, &status);
	match->outcome = outcome < 0 ? 0 : (uint32_t)outcome;
	if (outcome != MT_SSA_MATCH) {
		match->offset = 0;
		match->length = 0;
		match->data = NULL;
	}
	return outcome < 0 ? -1 : s.found;
}
