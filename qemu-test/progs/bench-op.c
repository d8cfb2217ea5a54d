// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: bench-op DEVICE locate BLOCKS
 *        bench-op DEVICE eod BLOCKS
 *        bench-op DEVICE drive|host PATTERN [OFFSET]
 *
 * Print the nanoseconds that one operation takes: a locate to a random block, a
 * space to EOD from one, or a search from BOT that must find nothing.
 */
#include <err.h>
#include <mtalp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOVES	200

static long long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void must(int result)
{
	if (result)
		errx(1, "%s", result < 0 ? mtalp_strerror() : "the pattern is on the tape");
}

static long long time_moves(struct mtalp *tape, long blocks, bool eod)
{
	long long total = 0;

	if (blocks < 1)
		errx(2, "the count of blocks must be positive");
	for (int i = 0; i < MOVES; i++) {
		long long start = now();

		must(mtalp_seek(tape, lrand48() % blocks));
		if (eod) {
			start = now();
			must(mtalp_eod(tape));
		}
		total += now() - start;
	}
	return total / MOVES;
}

static long long time_search(struct mtalp *tape, const char *engine, const char *pattern,
			     const char *offset)
{
	struct mtalp_query query = {
		.pattern = pattern,
		.length = strlen(pattern),
		.flags = offset ? MTALP_SEARCH_AT_OFFSET : 0,
		.offset = offset ? strtoul(offset, NULL, 0) : 0,
		.engine = strcmp(engine, "host") ? MTALP_ENGINE_DRIVE : MTALP_ENGINE_HOST,
	};
	struct mtalp_match match = { 0 };
	long long start;

	must(mtalp_rewind(tape));
	start = now();
	must(mtalp_search(tape, &query, &match));
	return now() - start;
}

int main(int argc, char **argv)
{
	struct mtalp *tape;
	long long time;

	if (argc < 4)
		errx(2, "usage: bench-op DEVICE OPERATION ARGUMENT...");
	tape = mtalp_open(argv[1], 0);
	must(tape ? 0 : -1);
	if (!strcmp(argv[2], "locate") || !strcmp(argv[2], "eod"))
		time = time_moves(tape, strtol(argv[3], NULL, 0), !strcmp(argv[2], "eod"));
	else if (!strcmp(argv[2], "drive") || !strcmp(argv[2], "host"))
		time = time_search(tape, argv[2], argv[3], argv[4]);
	else
		errx(2, "unknown operation '%s'", argv[2]);
	must(mtalp_close(tape));
	printf("%lld\n", time);
	return 0;
}
