// SPDX-License-Identifier: GPL-2.0
/* Blocks that say whose they are, and the checks after a crash */
#include <stdio.h>
#include <string.h>

#include "crash.h"

static uint64_t found[MAX_BLOCK / 8], expected[MAX_BLOCK / 8];

static uint64_t scramble(uint64_t x)
{
	x *= 0x9e3779b97f4a7c15;
	return x ^ x >> 29;
}

/* Returns the block's length, which like its content follows from its first word. */
size_t make_block(uint64_t *buf, uint32_t id, uint32_t index)
{
	size_t length;

	buf[0] = (uint64_t)id << 32 | index;
	length = 8 + scramble(buf[0] + 1) % (MAX_BLOCK - 7);
	for (size_t i = 1; i < (length + 7) / 8; i++)
		buf[i] = scramble(buf[i - 1] + i);
	return length;
}

static bool found_block(size_t length, uint32_t id, uint32_t index)
{
	return length == make_block(expected, id, index) && !memcmp(found, expected, length);
}

static void verify_file(struct mtalp *tape, const struct entry *file)
{
	size_t length;

	if (mtalp_locate_block(tape, file->alp, file->block, NULL))
		errx(1, "acknowledged file %u is gone: %s", file->id, mtalp_strerror());
	for (uint32_t i = 0; i < file->blocks; i++)
		if (must(mtalp_read(tape, found, MAX_BLOCK, &length)) != MTALP_BLOCK ||
		    !found_block(length, file->id, i))
			errx(1, "acknowledged file %u has lost block %u", file->id, i);
	if (must(mtalp_read(tape, found, MAX_BLOCK, &length)) != MTALP_FILEMARK)
		errx(1, "acknowledged file %u has lost its filemark", file->id);
}

/* Other data may be gone, but a block that is there must be one that was written. */
static void verify_volume(struct mtalp *tape, unsigned int alp)
{
	size_t length;
	int object;

	must(mtalp_locate(tape, alp, NULL));
	while ((object = must(mtalp_read(tape, found, MAX_BLOCK, &length))) != MTALP_EOD)
		if (object == MTALP_BLOCK && !found_block(length, found[0] >> 32, found[0]))
			errx(1, "the volume at ALP %u has a block that was never written", alp);
}

void verify(struct mtalp *tape, const struct journal *journal)
{
	for (unsigned int i = 0; i < journal->nr_files; i++)
		verify_file(tape, &journal->files[i]);
	for (unsigned int alp = 0; alp < ALPS; alp++)
		verify_volume(tape, alp);
}
