// SPDX-License-Identifier: GPL-2.0
/* Blocks, filemarks and motion, on a tape with one partition */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "selftest.h"

#define INQUIRY_TYPE_MASK	0x1f
#define INQUIRY_TYPE_TAPE	1

static bool is_a_tape_drive(struct selftest *t)
{
	unsigned int type = t->replies[ASK_INQUIRY].data[0] & INQUIRY_TYPE_MASK;

	return holds(t, type == INQUIRY_TYPE_TAPE, "the device type is %02Xh", type);
}

static bool block_limits(struct selftest *t)
{
	uint32_t limit = t->cartridge.max_block;

	return holds(t, limit >= LONGEST_BLOCK, "the longest block has %u bytes", limit) &&
	       observe(t, "up to %u bytes", limit);
}

static bool one_partition(struct selftest *t)
{
	struct mt_alp_layout made;

	if (t->layout.max_count == 1)
		return skip(t, "the drive has no partitions");
	return done(t, mtalp_rewind(t->tape)) &&
	       done(t, mtalp_set_layout(t->tape, 1, NULL, MT_ALP_LAYOUT_ERASE, &made)) &&
	       holds(t, made.count == 1, "the drive reports %u partitions", made.count) &&
	       is_at(t, 0) && reads_mark(t, MTALP_EOD);
}

static bool read_back(struct selftest *t)
{
	return start_with_sample(t, 0) && reads_sample(t, 0);
}

static bool block_sizes(struct selftest *t)
{
	static const size_t sizes[] = { 1, 513, 65536, 262144, LONGEST_BLOCK };
	bool good = done(t, mtalp_rewind(t->tape));

	for (size_t i = 0; good && i < ARRAY_SIZE(sizes); i++)
		good = write_block(t, i, sizes[i]);
	good = good && done(t, mtalp_write_filemarks(t->tape, 1)) && done(t, mtalp_rewind(t->tape));
	for (size_t i = 0; good && i < ARRAY_SIZE(sizes); i++)
		good = reads_block(t, i, sizes[i]);
	return good;
}

static bool position(struct selftest *t)
{
	return done(t, mtalp_rewind(t->tape)) && is_at(t, 0) &&
	       write_sample(t, 0) && is_at(t, SAMPLE_END) &&
	       write_block(t, 0, SAMPLE_BLOCK) && is_at(t, SAMPLE_END + 1) &&
	       done(t, mtalp_write_filemarks(t->tape, 1));
}

static bool locate(struct selftest *t)
{
	return start_with_sample(t, SAMPLE_FILE_2) && reads_block(t, SAMPLE_FILE_2, SAMPLE_BLOCK) &&
	       seek(t, 1) && reads_block(t, 1, SAMPLE_BLOCK) &&
	       seek(t, SAMPLE_END) && reads_mark(t, MTALP_EOD) &&
	       observe(t, "%s", t->refuses_seek ? "seek needs st's option scsi2logical" : "");
}

/* st_alp sends LOCATE(16) only for a block that LOCATE(10) cannot name. */
static bool locate_far(struct selftest *t)
{
	int err;

	if (!start_with_sample(t, 0))
		return false;
	err = mtalp_locate_partition(t->tape, 0, (1ULL << 32) + 1, 0, NULL);
	if (err && errno == EOPNOTSUPP)
		return skip(t, "the drive does not have it");
	if (err && errno != ENODATA)
		return done(t, err);
	return holds(t, err, "the drive reports success") && is_at(t, SAMPLE_END);
}

static bool space(struct selftest *t)
{
	return start_with_sample(t, 0) &&
	       done(t, mtalp_space_blocks(t->tape, 2)) && is_at(t, 2) &&
	       done(t, mtalp_space_blocks(t->tape, -1)) && is_at(t, 1) &&
	       done(t, mtalp_space_filemarks(t->tape, 1)) && is_at(t, SAMPLE_FILE_2) &&
	       done(t, mtalp_space_filemarks(t->tape, -1)) && is_at(t, SAMPLE_FILEMARK) &&
	       done(t, mtalp_eod(t->tape)) && is_at(t, SAMPLE_END);
}

static bool append(struct selftest *t)
{
	return start_with_sample(t, 1) && done(t, mtalp_eod(t->tape)) && write_sample(t, 10) &&
	       seek(t, SAMPLE_FILE_2) &&
	       reads_block(t, SAMPLE_FILE_2, SAMPLE_BLOCK) && reads_mark(t, MTALP_FILEMARK) &&
	       reads_sample(t, 10);
}

static bool overwrite(struct selftest *t)
{
	return start_with_sample(t, 1) && write_block(t, 10, SAMPLE_BLOCK) &&
	       done(t, mtalp_write_filemarks(t->tape, 1)) && done(t, mtalp_rewind(t->tape)) &&
	       reads_block(t, 0, SAMPLE_BLOCK) && reads_block(t, 10, SAMPLE_BLOCK) &&
	       reads_mark(t, MTALP_FILEMARK) && reads_mark(t, MTALP_EOD);
}

static bool flush(struct selftest *t)
{
	return done(t, mtalp_rewind(t->tape)) && write_block(t, 0, SAMPLE_BLOCK) &&
	       done(t, mtalp_queue_filemarks(t->tape, 1)) &&
	       done(t, mtalp_write_filemarks(t->tape, 0)) && is_at(t, 2) &&
	       done(t, mtalp_rewind(t->tape)) && reads_block(t, 0, SAMPLE_BLOCK) &&
	       reads_mark(t, MTALP_FILEMARK) && reads_mark(t, MTALP_EOD);
}

static bool fixed_blocks(struct selftest *t)
{
	bool good = done(t, mtalp_rewind(t->tape)) &&
		    done(t, mtalp_set_block_size(t->tape, SAMPLE_BLOCK)) &&
		    write_block(t, 0, 2 * SAMPLE_BLOCK) &&
		    done(t, mtalp_write_filemarks(t->tape, 1)) && is_at(t, 3);

	return done(t, mtalp_set_block_size(t->tape, 0)) && good &&
	       done(t, mtalp_rewind(t->tape)) && reads_block(t, 0, SAMPLE_BLOCK);
}

static bool serial_number(struct selftest *t)
{
	struct mt_alp_cartridge now;

	if (!(t->cartridge.info & MT_ALP_CARTRIDGE_SERIAL))
		return skip(t, "the drive gives none");
	return done(t, mtalp_get_cartridge(t->tape, &now)) &&
	       holds(t, !strcmp(now.serial, t->cartridge.serial), "it has changed");
}

static bool change_reference(struct selftest *t)
{
	struct mt_alp_cartridge before, after_read, after_write;

	if (!(t->cartridge.info & MT_ALP_CARTRIDGE_CHANGES))
		return skip(t, "the drive gives none");
	return start_with_sample(t, 0) && done(t, mtalp_get_cartridge(t->tape, &before)) &&
	       reads_sample(t, 0) && done(t, mtalp_get_cartridge(t->tape, &after_read)) &&
	       holds(t, after_read.changes == before.changes, "a read changed it") &&
	       write_sample(t, 0) && done(t, mtalp_get_cartridge(t->tape, &after_write)) &&
	       holds(t, after_write.changes != before.changes, "a write left it as it was");
}

const struct check stream_checks[] = {
	{ "inquiry", "the device is a tape drive", is_a_tape_drive },
	{ "block-limits", "it takes blocks of 1 MiB", block_limits },
	{ "format", "a format leaves one empty partition", one_partition },
	{ "read-back", "blocks, filemarks and the end of the data read back", read_back },
	{ "block-sizes", "blocks of 1 byte to 1 MiB keep their lengths", block_sizes },
	{ "position", "blocks and filemarks count from 0, buffered ones too", position },
	{ "locate", "LOCATE reaches any block, and the end of the data", locate },
	{ "locate-far", "LOCATE(16) takes a block number above 32 bits", locate_far },
	{ "space", "SPACE passes blocks and filemarks, both ways", space },
	{ "append", "a write at the end keeps what is before it", append },
	{ "overwrite", "a write elsewhere cuts off what follows it", overwrite },
	{ "flush", "a filemark can be queued, and a count of 0 adds none", flush },
	{ "fixed-blocks", "in fixed mode one write makes several blocks", fixed_blocks },
	{ "serial-number", "the cartridge keeps its serial number", serial_number },
	{ "change-reference", "a write changes attribute 0009h, and a read does not",
	  change_reference },
	{ 0 }
};
