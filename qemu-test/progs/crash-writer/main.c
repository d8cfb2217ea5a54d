// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: crash-writer DEVICE JOURNAL [SEED]
 *
 * Check the tape against the journal, and print how many files that was. With
 * a seed, go on to write, reclaim, cut and erase until the machine is killed.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mtio.h>

#include "crash.h"

#define MAX_FILE_BLOCKS	12

static struct journal journal;
static struct mtalp *tape;

static uint32_t below(uint32_t limit)
{
	return lrand48() % limit;
}

/* Up to four ALPs above @alp */
static uint32_t pick_alps(uint32_t alp)
{
	uint32_t alps = 0;

	for (uint32_t n = 1 + below(4); n && alp + 1 < ALPS; n--)
		alps |= 1U << (alp + 1 + below(ALPS - 1 - alp));
	return alps;
}

static void set_mask(uint32_t alps)
{
	struct mtalp_set mask = { 0 };

	for (unsigned int alp = 0; alp < ALPS; alp++)
		if (alps & 1U << alp)
			mtalp_set_add(&mask, alp);
	must(mtalp_rewind(tape));
	must(mtalp_set_mask(tape, &mask));
}

/* Writes a file at @at, which it advances. Returns its size. */
static long write_file(uint32_t mask, struct mt_alp_position *at, uint32_t blocks)
{
	struct entry file = { journal.next_id, at->alp, at->block, blocks, 0 };
	static uint64_t buf[MAX_BLOCK / 8];
	long size = 0;

	journal_add(&journal, "write", &file);
	for (uint32_t i = 0; i < blocks; i++) {
		size_t length = make_block(buf, file.id, i);

		must(mtalp_write(tape, buf, length));
		size += (long)length;
	}
	must(mtalp_write_filemarks(tape, 1));
	must(mtalp_tell(tape, at));
	file.alps = mask & ((2U << at->alp) - (1U << file.alp));
	journal_add(&journal, "acked", &file);
	return size;
}

/* Writes as much as is sure to end before early warning in @empty_alps ALPs. */
static void write_files(uint32_t mask, struct mt_alp_position *at, long empty_alps)
{
	long room = empty_alps * (ALP_SIZE - MAX_BLOCK) - ALP_SIZE / 8;

	while (room > MAX_BLOCK) {
		uint32_t blocks = 1 + below(MAX_FILE_BLOCKS);

		if (blocks > room / MAX_BLOCK)
			blocks = room / MAX_BLOCK;
		room -= write_file(mask, at, blocks);
	}
}

static void reclaim(uint32_t alps)
{
	struct mt_alp_position at = { .alp = __builtin_ctz(alps) };

	journal_add(&journal, "reclaim", &(struct entry){ .alps = alps });
	set_mask(alps);
	must(mtalp_new_volume(tape, at.alp));
	write_files(alps, &at, __builtin_popcount(alps));
}

/* Writes over whatever follows a file, which shares its last ALP with the new data. */
static void cut(const struct entry *file)
{
	uint32_t alp = 31 - __builtin_clz(file->alps), more = pick_alps(alp);
	struct entry step = { .alp = alp, .alps = more | 1U << alp };
	struct mt_alp_position at;

	set_mask(step.alps);
	must(mtalp_locate_block(tape, file->alp, file->block, NULL));
	must(mtalp_space_filemarks(tape, 1));
	must(mtalp_tell(tape, &at));
	if (at.alp != alp || !more)
		return;
	step.block = at.block;
	journal_add(&journal, "cut", &step);
	write_files(step.alps, &at, __builtin_popcount(more));
}

static void erase(uint32_t alps)
{
	journal_add(&journal, "erase", &(struct entry){ .alps = alps });
	set_mask(alps);
	must(mtalp_op(tape, MTERASE, 1));
}

static void step(void)
{
	uint32_t choice = below(8);

	if (choice < 4)
		reclaim(pick_alps(0));
	else if (choice < 7)
		cut(&journal.files[below(journal.nr_files)]);
	else
		erase(pick_alps(0));
}

int main(int argc, char **argv)
{
	unsigned int verified;

	if (argc < 3 || argc > 4)
		errx(2, "usage: crash-writer DEVICE JOURNAL [SEED]");
	journal_open(&journal, argv[2]);
	tape = mtalp_open(argv[1], MTALP_WRITE | MTALP_NEED_DRIVER);
	if (!tape)
		errx(1, "%s", mtalp_strerror());
	if (!journal.next_id) {
		must(mtalp_set_mode(tape, MT_ALP_FORMAT_ALP, MT_ALP_MODE_ERASE));
		reclaim(1);
	}
	verify(tape, &journal);
	verified = journal.nr_files;
	if (argc == 4) {
		srand48(strtol(argv[3], NULL, 0));
		/* The first step is slow under emulation, and would draw most of the kills. */
		reclaim(pick_alps(0));
	}
	printf("verified %u\n", verified);
	fflush(stdout);
	if (argc < 4)
		return must(mtalp_close(tape));
	for (;;)
		step();
}
