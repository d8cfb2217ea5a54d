// SPDX-License-Identifier: GPL-2.0
/* REWIND, SPACE and LOCATE, with their ALP variants. */
#include "command.h"

#define SPACE_CODE		0x0f
#define SPACE_BLOCKS		0
#define SPACE_FILEMARKS		1
#define SPACE_EOD		3

#define LOCATE_CP		0x02
#define LOCATE_DESTINATION	0x18
#define LOCATE_TO_BLOCK		0x00
#define LOCATE_TO_FILE		0x08
#define LOCATE_TO_EOD		0x18

/* [I] On an ALP tape, to the start of ALP 0. */
enum ts_sense ts_rewind(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;

	cmd->immediate = cmd->cdb[1] & SSC_IMMED;
	ts_medium_goto(m, ts_is_alp(m) ? 0 : m->seg);
	return TS_GOOD;
}

/* The medium takes counts of 31 bits, so a longer move is made in steps. */
static enum ts_sense ts_space_objects(struct ts_cmd *cmd, bool marks, s64 count)
{
	struct ts_medium *m = &cmd->drive->medium;
	u64 left = count < 0 ? -(u64)count : count;
	enum ts_sense sense = TS_GOOD;

	while (left && !sense) {
		s32 step = min_t(u64, left, S32_MAX);
		u32 undone;

		if (marks)
			sense = ts_medium_space_marks(m, count < 0 ? -step : step, &undone);
		else
			sense = ts_medium_space_blocks(m, count < 0 ? -step : step, &undone);
		left -= step - undone;
	}
	/* Fixed-format sense data has no room for a longer residue. */
	return left > U32_MAX ? sense : ts_with_info(cmd, sense, left);
}

static enum ts_sense ts_space(struct ts_cmd *cmd, s64 count)
{
	switch (cmd->cdb[1] & SPACE_CODE) {
	case SPACE_BLOCKS:
		return ts_space_objects(cmd, false, count);
	case SPACE_FILEMARKS:
		return ts_space_objects(cmd, true, count);
	case SPACE_EOD:
		ts_medium_to_eod(&cmd->drive->medium);
		return TS_GOOD;
	default:
		return ts_bad_cdb_bits(cmd, 1, SPACE_CODE);
	}
}

enum ts_sense ts_space_6(struct ts_cmd *cmd)
{
	return ts_space(cmd, sign_extend32(get_unaligned_be24(cmd->cdb + 2), 23));
}

enum ts_sense ts_space_16(struct ts_cmd *cmd)
{
	return ts_space(cmd, get_unaligned_be64(cmd->cdb + 4));
}

/* @byte is where the CDB has the partition. */
static enum ts_sense ts_change_partition(struct ts_cmd *cmd, u16 byte)
{
	struct ts_medium *m = &cmd->drive->medium;

	if (!(cmd->cdb[1] & LOCATE_CP))
		return TS_GOOD;
	if (cmd->cdb[byte] >= ts_partition_count(m))
		return ts_bad_cdb(cmd, byte);
	if (!ts_is_alp(m))
		ts_medium_goto(m, cmd->cdb[byte]);
	return TS_GOOD;
}

static enum ts_sense ts_end_locate(struct ts_cmd *cmd, enum ts_sense sense)
{
	cmd->immediate = cmd->cdb[1] & SSC_IMMED;
	return ts_end_immediate(cmd, sense);
}

/* [D p.278] CP set, Immed clear and block address 0 are all required. */
static enum ts_sense ts_locate_alp(struct ts_cmd *cmd)
{
	u32 alp = get_unaligned_be16(cmd->cdb + T10K_LOCATE_ALP);
	struct ts_medium *m = &cmd->drive->medium;

	if (!ts_is_alp(m))
		return ts_bad_cdb_bits(cmd, 9, T10K_CONTROL_ALP);
	if (!(cmd->cdb[1] & T10K_LOCATE_CP))
		return ts_bad_cdb_bits(cmd, 1, T10K_LOCATE_CP);
	if (cmd->cdb[1] & SSC_IMMED)
		return ts_bad_cdb_bits(cmd, 1, SSC_IMMED);
	if (get_unaligned_be32(cmd->cdb + 3))
		return ts_bad_cdb(cmd, 3);
	if (alp >= m->cart->img.nr_segments)
		return ts_bad_cdb(cmd, T10K_LOCATE_ALP);
	ts_medium_goto(m, alp);
	return TS_GOOD;
}

/* [D p.155] BT is ignored. */
enum ts_sense ts_locate_10(struct ts_cmd *cmd)
{
	u32 block = get_unaligned_be32(cmd->cdb + 3);
	enum ts_sense sense;

	if (ts_alp_bit(cmd, 10))
		return ts_locate_alp(cmd);
	if (cmd->cdb[7])
		return ts_bad_cdb(cmd, 7);
	sense = ts_change_partition(cmd, 8);
	if (sense)
		return sense;
	return ts_end_locate(cmd, ts_medium_locate(&cmd->drive->medium, block));
}

enum ts_sense ts_locate_16(struct ts_cmd *cmd)
{
	u8 destination = cmd->cdb[1] & LOCATE_DESTINATION;
	u64 address = get_unaligned_be64(cmd->cdb + 4);
	struct ts_medium *m = &cmd->drive->medium;
	enum ts_sense sense;

	if (destination != LOCATE_TO_BLOCK && destination != LOCATE_TO_FILE &&
	    destination != LOCATE_TO_EOD)
		return ts_bad_cdb_bits(cmd, 1, LOCATE_DESTINATION);
	sense = ts_change_partition(cmd, 3);
	if (sense)
		return sense;
	if (destination == LOCATE_TO_BLOCK)
		sense = ts_medium_locate(m, address);
	else if (destination == LOCATE_TO_FILE)
		sense = ts_medium_locate_file(m, address);
	else
		ts_medium_to_eod(m);
	return ts_end_locate(cmd, sense);
}
