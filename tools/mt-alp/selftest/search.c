// SPDX-License-Identifier: GPL-2.0
/* Search in the drive */
#include <inttypes.h>
#include <string.h>

#include "selftest.h"

#define PATTERN		16
#define OFFSET		100

/* Searches the sample from its start. */
static bool search_ends(struct selftest *t, const uint8_t *pattern, struct mtalp_query query,
			enum mt_ssa_outcome outcome, uint64_t block)
{
	static const char *const names[] = {
		"nothing", [MT_SSA_MATCH] = "a match", [MT_SSA_FILEMARK] = "a filemark",
		[MT_SSA_EOD] = "the end of the data",
	};
	uint8_t copy[PATTERN];
	struct mtalp_match end;

	if (!(t->status.info & MT_ALP_INFO_SSA))
		return skip(t, "the drive has no SSA");
	query.pattern = memcpy(copy, pattern, PATTERN);
	query.length = PATTERN;
	query.engine = MTALP_ENGINE_DRIVE;
	return start_with_sample(t, 0) && done(t, mtalp_search(t->tape, &query, &end)) &&
	       holds(t, end.outcome == outcome, "the search ended at %s", names[end.outcome]) &&
	       is_at(t, block);
}

static const uint8_t *in_second_file(void)
{
	return block_of(SAMPLE_FILE_2, SAMPLE_BLOCK) + OFFSET;
}

static bool match(struct selftest *t)
{
	return search_ends(t, in_second_file(), (struct mtalp_query){ 0 }, MT_SSA_MATCH,
			   SAMPLE_FILE_2);
}

static bool no_match(struct selftest *t)
{
	uint8_t across[PATTERN];

	memcpy(across, block_of(0, SAMPLE_BLOCK) + SAMPLE_BLOCK - PATTERN / 2, PATTERN / 2);
	memcpy(across + PATTERN / 2, block_of(1, SAMPLE_BLOCK), PATTERN / 2);
	return search_ends(t, across, (struct mtalp_query){ 0 }, MT_SSA_EOD, SAMPLE_END);
}

static bool stop_at_filemark(struct selftest *t)
{
	struct mtalp_query query = { .flags = MTALP_SEARCH_STOP_AT_FILEMARK };

	return search_ends(t, in_second_file(), query, MT_SSA_FILEMARK, SAMPLE_FILE_2);
}

static bool at_offset(struct selftest *t)
{
	struct mtalp_query right = { .flags = MTALP_SEARCH_AT_OFFSET, .offset = OFFSET };
	struct mtalp_query wrong = { .flags = MTALP_SEARCH_AT_OFFSET, .offset = OFFSET - 1 };

	return search_ends(t, in_second_file(), right, MT_SSA_MATCH, SAMPLE_FILE_2) &&
	       search_ends(t, in_second_file(), wrong, MT_SSA_EOD, SAMPLE_END);
}

const struct check search_checks[] = {
	{ "search-match", "a search stops before the block that matches", match },
	{ "search-no-match", "bytes that span two blocks are no match", no_match },
	{ "search-filemark", "SOFM stops a search after a filemark", stop_at_filemark },
	{ "search-offset", "DBOE compares at the offset only", at_offset },
	{ 0 }
};
