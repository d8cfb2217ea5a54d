// SPDX-License-Identifier: GPL-2.0
/* REWIND, SPACE, LOCATE and READ POSITION, with their ALP variants. */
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

#define POSITION_BOP		0x80
#define POSITION_EOP		0x40
#define POSITION_NO_OBJECTS	0x20	/* the buffer's counts do not fit */
#define POSITION_NO_BYTES	0x10
#define POSITION_OVERFLOW	0x02
#define POSITION_LONG_LEN	32

/* [I] On an ALP tape, to the start of ALP 0. */
enum ts_sense ts_rewind(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;

	cmd->immediate = cmd->cdb[1] & SSC_IMMED;
	ts_medium_goto(m, ts_is_alp(m) ? 0 : m->seg);
	return TS_GOOD;
}

enum ts_sense ts_space(struct ts_cmd *cmd)
{
	s32 count = sign_extend32(get_unaligned_be24(cmd->cdb + 2), 23);
	struct ts_medium *m = &cmd->drive->medium;
	enum ts_sense sense;
	u32 left;

	switch (cmd->cdb[1] & SPACE_CODE) {
	case SPACE_BLOCKS:
		sense = ts_medium_space_blocks(m, count, &left);
		return ts_with_info(cmd, sense, left);
	case SPACE_FILEMARKS:
		sense = ts_medium_space_marks(m, count, &left);
		return ts_with_info(cmd, sense, left);
	case SPACE_EOD:
		ts_medium_to_eod(m);
		return TS_GOOD;
	default:
		return ts_bad_cdb_bits(cmd, 1, SPACE_CODE);
	}
}

/* To standard commands an ALP tape has one partition: the current volume [P]. */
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

/* What goes wrong after an immediate command has answered is a deferred error. */
static enum ts_sense ts_end_locate(struct ts_cmd *cmd, enum ts_sense sense)
{
	cmd->immediate = cmd->cdb[1] & SSC_IMMED;
	if (!cmd->immediate)
		return sense;
	cmd->drive->deferred = sense;
	return TS_GOOD;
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

	if (ts_alp_bit(cmd, 10))
		return ts_locate_alp(cmd);
	if (cmd->cdb[7])
		return ts_bad_cdb(cmd, 7);
	return ts_change_partition(cmd, 8) ?:
	       ts_end_locate(cmd, ts_medium_locate(&cmd->drive->medium, block));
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

static u32 ts_current_partition(const struct ts_medium *m)
{
	return ts_is_alp(m) ? 0 : m->seg;
}

/* [P] On an ALP tape BOP is the start of ALP 0, where a mask is accepted. */
static u8 ts_position_flags(struct ts_medium *m)
{
	bool bop = ts_is_alp(m) ? ts_at_bot(m) : !m->index;

	return (bop ? POSITION_BOP : 0) | (ts_medium_past_warning(m) ? POSITION_EOP : 0);
}

enum ts_sense ts_read_position(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;
	const struct ts_cart *cart = m->cart;
	u8 *buf = ts_reply_buffer(cmd);
	u64 block = ts_block(m);

	if (!ts_alp_bit(cmd, 10))
		buf[1] = ts_current_partition(m);
	else if (ts_is_alp(m))
		put_unaligned_be16(m->seg, buf + T10K_POSITION_ALP);
	else
		return ts_bad_cdb_bits(cmd, 9, T10K_CONTROL_ALP);

	buf[0] = ts_position_flags(m) | (block > U32_MAX ? POSITION_OVERFLOW : 0);
	put_unaligned_be32(block, buf + T10K_POSITION_BLOCK);
	put_unaligned_be32(block - cart->buffered_objects, buf + 8);
	if (cart->buffered_objects >> 24)
		buf[0] |= POSITION_NO_OBJECTS;
	else
		put_unaligned_be24(cart->buffered_objects, buf + 13);
	if (cart->buffered_bytes >> 32)
		buf[0] |= POSITION_NO_BYTES;
	else
		put_unaligned_be32(cart->buffered_bytes, buf + 16);
	return ts_reply(cmd, T10K_POSITION_LEN, T10K_POSITION_LEN);
}

enum ts_sense ts_read_position_long(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;
	u8 *buf = ts_reply_buffer(cmd);
	enum ts_sense sense;
	u64 file;

	sense = ts_medium_file(m, &file);
	if (sense)
		return sense;
	buf[0] = ts_position_flags(m);
	put_unaligned_be32(ts_current_partition(m), buf + 4);
	put_unaligned_be64(ts_block(m), buf + 8);
	put_unaligned_be64(file, buf + 16);
	return ts_reply(cmd, POSITION_LONG_LEN, POSITION_LONG_LEN);
}
