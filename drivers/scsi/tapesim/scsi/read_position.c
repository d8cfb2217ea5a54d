// SPDX-License-Identifier: GPL-2.0
/* READ POSITION in its three forms, and its ALP variant. */
#include "command.h"

#define POSITION_BOP		0x80
#define POSITION_EOP		0x40
#define POSITION_NO_OBJECTS	0x20	/* the buffer's counts do not fit */
#define POSITION_NO_BYTES	0x10
#define POSITION_OVERFLOW	0x02
#define POSITION_BPEW		0x01	/* past the programmable early warning */
#define POSITION_LONG_LEN	32	/* of the extended form too */

/* [P] On an ALP tape BOP is the start of ALP 0, where a mask is accepted. */
static u8 ts_position_flags(struct ts_drive *drive)
{
	struct ts_medium *m = &drive->medium;
	bool bop = ts_is_alp(m) ? ts_at_bot(m) : !m->index;

	return (bop ? POSITION_BOP : 0) | (ts_medium_past_warning(m) ? POSITION_EOP : 0) |
	       (ts_past_programmed_warning(drive) ? POSITION_BPEW : 0);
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

	buf[0] = ts_position_flags(cmd->drive) | (block > U32_MAX ? POSITION_OVERFLOW : 0);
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
	buf[0] = ts_position_flags(cmd->drive);
	put_unaligned_be32(ts_current_partition(m), buf + 4);
	put_unaligned_be64(ts_block(m), buf + 8);
	put_unaligned_be64(file, buf + 16);
	return ts_reply(cmd, POSITION_LONG_LEN, POSITION_LONG_LEN);
}

enum ts_sense ts_read_position_extended(struct ts_cmd *cmd)
{
	struct ts_medium *m = &cmd->drive->medium;
	const struct ts_cart *cart = m->cart;
	u8 *buf = ts_reply_buffer(cmd);

	buf[0] = ts_position_flags(cmd->drive);
	buf[1] = ts_current_partition(m);
	put_unaligned_be16(POSITION_LONG_LEN - 4, buf + 2);
	if (cart->buffered_objects >> 24)
		buf[0] |= POSITION_NO_OBJECTS;
	else
		put_unaligned_be24(cart->buffered_objects, buf + 5);
	put_unaligned_be64(ts_block(m), buf + 8);
	put_unaligned_be64(ts_block(m) - cart->buffered_objects, buf + 16);
	put_unaligned_be64(cart->buffered_bytes, buf + 24);
	return ts_reply(cmd, POSITION_LONG_LEN, get_unaligned_be16(cmd->cdb + 7));
}
