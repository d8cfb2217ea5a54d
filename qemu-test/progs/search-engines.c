// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: search-engines DEVICE SEED QUERIES
 *
 * Write a random tape from the current position, block 0, and check that each
 * engine of libmtalp finds what a plain scan of the same bytes finds, and leaves
 * the tape where it should. Prints how the queries ended.
 */
#include <error.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mtalp.h"

#define OBJECTS		60
#define MAX_MATCHES	40

/* A length of 0 is a filemark. The ALP is the drive's answer after a seek. */
static struct object {
	uint8_t *data;
	size_t length;
	uint32_t alp;
} objects[OBJECTS + 1];

struct result {
	struct {
		uint32_t alp, block, offset;
	} matches[MAX_MATCHES];
	uint32_t count;
	uint32_t outcome;
	uint32_t end;
};

static struct mtalp *tape;

static void must(int result)
{
	if (result < 0)
		error(1, 0, "%s", mtalp_strerror());
}

static size_t below(size_t limit)
{
	return (size_t)random() % limit;
}

static void write_object(int number)
{
	struct object *object = &objects[number];

	if (number % 20 != 10 && !below(6)) {
		must(mtalp_write_filemarks(tape, 1));
		return;
	}
	/* Three are around the size at which the library's buffer first grows. */
	if (number % 20 == 10)
		object->length = (256 << 10) - 1 + number / 20;
	else
		object->length = 1 + below(below(2) ? 40 : 3000);
	object->data = malloc(object->length);
	if (!object->data)
		error(1, 0, "out of memory");
	/* Few letters, so that matches overlap and near misses are common */
	for (size_t i = 0; i < object->length; i++)
		object->data[i] = "aaab\0"[below(5)];
	must(mtalp_write(tape, object->data, object->length));
}

static void write_tape(void)
{
	struct mt_alp_position position;

	for (int i = 0; i < OBJECTS; i++)
		write_object(i);
	/* Unless the last object is one, the data ends without a filemark. */
	must(mtalp_write_filemarks(tape, 0));
	for (int i = 0; i <= OBJECTS; i++) {
		must(mtalp_seek(tape, i));
		must(mtalp_tell(tape, &position));
		objects[i].alp = position.alp;
	}
}

static void make_query(struct mtalp_query *query, uint8_t *pattern)
{
	const struct object *source;
	size_t at, length;

	do
		source = &objects[below(6) ? below(OBJECTS) : 50];
	while (!source->length);
	length = 1 + below(below(8) ? 24 : MT_SSA_MAX_PATTERN);
	if (length > source->length)
		length = source->length;
	at = below(3) ? below(source->length - length + 1) : source->length - length;
	memcpy(pattern, source->data + at, length);
	/* Some run on into the next block, which is no match, and some are spoiled. */
	if (at + length == source->length && length < MT_SSA_MAX_PATTERN && source[1].length &&
	    below(2))
		pattern[length++] = source[1].data[0];
	else if (!below(5))
		pattern[length - 1] = 'z';

	*query = (struct mtalp_query){ .pattern = pattern, .length = length };
	if (!below(3)) {
		query->flags |= MTALP_SEARCH_AT_OFFSET;
		query->offset = at;
	}
	if (!below(3))
		query->flags |= MTALP_SEARCH_STOP_AT_FILEMARK;
}

static bool add_match(struct result *result, uint32_t alp, uint32_t block, uint32_t offset)
{
	result->matches[result->count].alp = alp;
	result->matches[result->count].block = block;
	result->matches[result->count].offset = offset;
	return ++result->count < MAX_MATCHES;
}

static bool on_match(const struct mtalp_match *match, void *context)
{
	return add_match(context, match->position.alp, match->position.block, match->offset);
}

static void predict(const struct mtalp_query *query, uint32_t start, struct result *result)
{
	for (result->end = start; result->end < OBJECTS; result->end++) {
		const struct object *object = &objects[result->end];

		if (!object->length && (query->flags & MTALP_SEARCH_STOP_AT_FILEMARK)) {
			result->outcome = MT_SSA_FILEMARK;
			result->end++;
			return;
		}
		for (size_t at = 0; at + query->length <= object->length; at++) {
			if (object->data[at] != *(const uint8_t *)query->pattern ||
			    ((query->flags & MTALP_SEARCH_AT_OFFSET) && at != query->offset) ||
			    memcmp(object->data + at, query->pattern, query->length) != 0)
				continue;
			if (!add_match(result, object->alp, result->end, at) || !query->found) {
				result->outcome = MT_SSA_MATCH;
				return;
			}
		}
	}
	result->outcome = MT_SSA_EOD;
}

static void search(struct mtalp_query *query, uint32_t start, struct result *result)
{
	struct mt_alp_position position;
	struct mtalp_match match;
	int found;

	query->context = result;
	must(mtalp_seek(tape, start));
	found = mtalp_search(tape, query, &match);
	must(found);
	if (found && !query->found)
		on_match(&match, result);
	must(mtalp_tell(tape, &position));
	if (match.engine != query->engine || found != !!result->count ||
	    match.position.block != position.block || position.alp != objects[position.block].alp)
		error(1, 0, "engine %u misreports its result or position", query->engine);
	result->outcome = match.outcome;
	result->end = position.block;
}

static uint32_t check_query(int number, bool has_ssa)
{
	uint32_t start = below(2) ? 0 : below(OBJECTS + 1);
	uint8_t pattern[MT_SSA_MAX_PATTERN];
	struct result expected = { 0 };
	struct mtalp_query query;

	make_query(&query, pattern);
	query.found = below(2) ? on_match : NULL;
	predict(&query, start, &expected);
	for (query.engine = has_ssa ? MTALP_ENGINE_DRIVE : MTALP_ENGINE_HOST;
	     query.engine <= MTALP_ENGINE_HOST; query.engine++) {
		struct result got = { 0 };

		search(&query, start, &got);
		if (memcmp(&got, &expected, sizeof(got)) != 0)
			error(1, 0, "query %d, engine %u: %u matches, outcome %u at block %u; expected %u, %u at %u",
			      number, query.engine, got.count, got.outcome, got.end, expected.count,
			      expected.outcome, expected.end);
	}
	return expected.outcome;
}

int main(int argc, char **argv)
{
	unsigned int outcomes[MT_SSA_EOD + 1] = { 0 };
	struct mt_alp_status status;

	if (argc != 4)
		error(2, 0, "usage: search-engines DEVICE SEED QUERIES");
	srandom(strtoul(argv[2], NULL, 0));
	tape = mtalp_open(argv[1], MTALP_WRITE);
	must(tape ? mtalp_status(tape, &status) : -1);
	write_tape();
	for (int i = 0; i < strtol(argv[3], NULL, 0); i++)
		outcomes[check_query(i, status.info & MT_ALP_INFO_SSA)]++;
	must(mtalp_close(tape));
	printf("engines %d, match %u, filemark %u, eod %u, last ALP %u\n",
	       status.info & MT_ALP_INFO_SSA ? 2 : 1, outcomes[MT_SSA_MATCH],
	       outcomes[MT_SSA_FILEMARK], outcomes[MT_SSA_EOD], objects[OBJECTS].alp);
	return 0;
}
