// SPDX-License-Identifier: GPL-2.0
/*
 * Write a line of text as a new volume in one ALP, which replaces what the ALP
 * held, and find the text again.
 *
 *	cc example.c $(pkg-config --cflags --libs libmtalp)
 *	./a.out /dev/nst0 9 'some text'
 */
#include <stdio.h>
#include <string.h>

#include <mtalp.h>

static int store_and_find(struct mtalp *tape, const char *list, const char *text)
{
	struct mtalp_query query = {
		.pattern = text,
		.length = strlen(text),
		.flags = MTALP_SEARCH_ALL_VOLUMES,
	};
	struct mt_alp_status status;
	struct mtalp_match match;
	struct mtalp_set mask;
	int found;

	if (mtalp_status(tape, &status) ||
	    mtalp_set_parse(&mask, list, status.alp_count, status.sections))
		return -1;

	/* The drive takes a mask only at the beginning of the tape. */
	if (mtalp_rewind(tape) || mtalp_set_mask(tape, &mask) ||
	    mtalp_new_volume(tape, mtalp_set_next(&mask, 0)) ||
	    mtalp_write(tape, text, query.length) || mtalp_write_filemarks(tape, 1))
		return -1;

	found = mtalp_search(tape, &query, &match);
	if (found > 0)
		printf("ALP %u, block %llu, offset %u\n", match.position.alp,
		       (unsigned long long)match.position.block, match.offset);
	return found;
}

int main(int argc, char **argv)
{
	struct mtalp *tape;
	int found;

	if (argc != 4) {
		fprintf(stderr, "usage: %s DEVICE ALP TEXT\n", argv[0]);
		return 2;
	}
	tape = mtalp_open(argv[1], MTALP_WRITE | MTALP_NEED_DRIVER);
	found = tape ? store_and_find(tape, argv[2], argv[3]) : -1;
	if (mtalp_close(tape) || found < 0) {
		fprintf(stderr, "%s\n", mtalp_strerror());
		return 2;
	}
	return !found;
}
