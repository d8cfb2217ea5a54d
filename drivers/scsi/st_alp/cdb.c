// SPDX-License-Identifier: GPL-2.0
/*
 * CDB encoders and reply decoders. Vendor fields carry their grades in
 * <scsi/t10000.h>; the rest is SSC-3 and SPC-3. No reply is trusted.
 */
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/unaligned.h>
#include <scsi/scsi_proto.h>
#include <scsi/t10000.h>

#include "cdb.h"

#define POSITION_LONG_FORM	0x06
#define POSITION_EOP		0x40
#define POSITION_UNKNOWN	0x04
#define POSITION_OVERFLOW	0x02

#define OPCODE_ONE_COMMAND	0x01
#define OPCODE_TIMEOUTS		0x80	/* RCTD in the CDB, CTDP in the reply */
#define OPCODE_SUPPORT		0x07
#define OPCODE_STANDARD		3
#define OPCODE_VENDOR		5
#define OPCODE_TIMEOUTS_LEN	12

#define SPACE_END_OF_DATA	3

#define LOCATE_CHANGE_PARTITION	0x02

#define OVERWRITE_POSITION	1
#define OVERWRITE_FORMAT	2

#define LOG_CUMULATIVE		0x40

#define SECURITY_TAPE		0x20
#define SECURITY_TAPE_STATUS	0x0020

#define MODE_SENSE_DBD		0x08
#define MODE_SELECT_PF		0x10

struct st_alp_cdb st_alp_cdb_ready(void)
{
	return (struct st_alp_cdb){ { TEST_UNIT_READY }, 6 };
}

struct st_alp_cdb st_alp_cdb_rewind(void)
{
	return (struct st_alp_cdb){ { ST_ALP_OP_REWIND }, 6 };
}

/* Without Immed, so it ends once all that the drive buffers is on tape. */
struct st_alp_cdb st_alp_cdb_filemarks(u32 count)
{
	struct st_alp_cdb cdb = { { WRITE_FILEMARKS }, 6 };

	put_unaligned_be24(count, &cdb.bytes[2]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_space_to_end(void)
{
	return (struct st_alp_cdb){ { SPACE, SPACE_END_OF_DATA }, 6 };
}

struct st_alp_cdb st_alp_cdb_locate_alp(u16 alp)
{
	struct st_alp_cdb cdb = { { T10K_OP_LOCATE, T10K_LOCATE_CP }, 10 };

	put_unaligned_be16(alp, &cdb.bytes[T10K_LOCATE_ALP]);
	cdb.bytes[9] = T10K_CONTROL_ALP;
	return cdb;
}

struct st_alp_cdb st_alp_cdb_locate_partition(u8 partition)
{
	return (struct st_alp_cdb){ { T10K_OP_LOCATE, T10K_LOCATE_CP, [8] = partition }, 10 };
}

struct st_alp_cdb st_alp_cdb_locate_block(u64 block)
{
	struct st_alp_cdb cdb = { { ST_ALP_OP_LOCATE_16 }, 16 };

	put_unaligned_be64(block, &cdb.bytes[4]);
	return cdb;
}

/* LOCATE(10) where it reaches, since older drives have no other. */
struct st_alp_cdb st_alp_cdb_locate_in(u8 partition, u64 block)
{
	struct st_alp_cdb cdb;

	if (block <= U32_MAX) {
		cdb = st_alp_cdb_locate_partition(partition);
		put_unaligned_be32(block, &cdb.bytes[3]);
	} else {
		cdb = st_alp_cdb_locate_block(block);
		cdb.bytes[1] = LOCATE_CHANGE_PARTITION;
		cdb.bytes[3] = partition;
	}
	return cdb;
}

struct st_alp_cdb st_alp_cdb_allow_overwrite(u8 partition, u64 block)
{
	struct st_alp_cdb cdb = {
		{ ST_ALP_OP_ALLOW_OVERWRITE, 0, OVERWRITE_POSITION, partition }, 16
	};

	put_unaligned_be64(block, &cdb.bytes[4]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_allow_format(void)
{
	return (struct st_alp_cdb){ { ST_ALP_OP_ALLOW_OVERWRITE, 0, OVERWRITE_FORMAT }, 16 };
}

struct st_alp_cdb st_alp_cdb_format(enum st_alp_format format)
{
	return (struct st_alp_cdb){ { T10K_OP_FORMAT_MEDIUM, 0, format }, 6 };
}

struct st_alp_cdb st_alp_cdb_position(bool with_alp)
{
	struct st_alp_cdb cdb = { { READ_POSITION }, 10 };

	if (with_alp)
		cdb.bytes[9] = T10K_CONTROL_ALP;
	return cdb;
}

struct st_alp_cdb st_alp_cdb_long_position(void)
{
	return (struct st_alp_cdb){ { READ_POSITION, POSITION_LONG_FORM }, 10 };
}

struct st_alp_cdb st_alp_cdb_new_volume(void)
{
	struct st_alp_cdb cdb = { { T10K_OP_FORMAT_MEDIUM, 0, T10K_FORMAT_NEW_VOLUME }, 6 };

	cdb.bytes[5] = T10K_CONTROL_ALP;
	return cdb;
}

struct st_alp_cdb st_alp_cdb_search(const struct mt_ssa_search *search)
{
	struct st_alp_cdb cdb = { { T10K_OP_SEARCH }, T10K_SEARCH_CDB_LEN };

	put_unaligned_be24(search->offset, &cdb.bytes[T10K_SEARCH_OFFSET]);
	if (search->flags & MT_SSA_AT_OFFSET)
		cdb.bytes[T10K_SEARCH_FLAGS] |= T10K_SEARCH_DBOE;
	if (search->flags & MT_SSA_STOP_AT_FILEMARK)
		cdb.bytes[T10K_SEARCH_FLAGS] |= T10K_SEARCH_SOFM;
	put_unaligned_be16(search->length, &cdb.bytes[T10K_SEARCH_LENGTH]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_opcode(u8 opcode)
{
	struct st_alp_cdb cdb = { { MAINTENANCE_IN, MI_REPORT_SUPPORTED_OPERATION_CODES,
				    OPCODE_TIMEOUTS | OPCODE_ONE_COMMAND, opcode }, 12 };

	put_unaligned_be32(ST_ALP_OPCODE_REPLY_LEN, &cdb.bytes[6]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_mode_sense(u8 page, u8 subpage, bool descriptor, u16 len)
{
	struct st_alp_cdb cdb = {
		{ MODE_SENSE_10, descriptor ? 0 : MODE_SENSE_DBD, page, subpage }, 10
	};

	put_unaligned_be16(len, &cdb.bytes[7]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_mode_select(u16 len)
{
	struct st_alp_cdb cdb = { { MODE_SELECT_10, MODE_SELECT_PF }, 10 };

	put_unaligned_be16(len, &cdb.bytes[7]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_log_sense(u8 page, u16 len)
{
	struct st_alp_cdb cdb = { { LOG_SENSE, 0, LOG_CUMULATIVE | page }, 10 };

	put_unaligned_be16(len, &cdb.bytes[7]);
	return cdb;
}

/* Of partition 0, where the cartridge's own attributes are. */
struct st_alp_cdb st_alp_cdb_read_attribute(u16 first_attribute, u32 len)
{
	struct st_alp_cdb cdb = { { READ_ATTRIBUTE }, 16 };

	put_unaligned_be16(first_attribute, &cdb.bytes[8]);
	put_unaligned_be32(len, &cdb.bytes[10]);
	return cdb;
}

struct st_alp_cdb st_alp_cdb_block_limits(void)
{
	return (struct st_alp_cdb){ { READ_BLOCK_LIMITS }, 6 };
}

struct st_alp_cdb st_alp_cdb_encryption_status(u32 len)
{
	struct st_alp_cdb cdb = { { SECURITY_PROTOCOL_IN, SECURITY_TAPE }, 12 };

	put_unaligned_be16(SECURITY_TAPE_STATUS, &cdb.bytes[2]);
	put_unaligned_be32(len, &cdb.bytes[6]);
	return cdb;
}

/* Without MT_ALP_POS_BLOCK in the result, the block number needs the long form. */
int st_alp_parse_position(const u8 *reply, size_t len, bool with_alp,
			  struct mt_alp_position *pos)
{
	u32 block;

	*pos = (struct mt_alp_position){};
	if (len < T10K_POSITION_LEN)
		return -EPROTO;
	if (reply[0] & POSITION_UNKNOWN)
		return -ESPIPE;

	if (with_alp) {
		pos->alp = get_unaligned_be16(&reply[T10K_POSITION_ALP]);
		pos->flags |= MT_ALP_POS_ALP;
	}
	block = get_unaligned_be32(&reply[T10K_POSITION_BLOCK]);
	if (!(reply[0] & POSITION_OVERFLOW) && block != 0xffffffff) {
		pos->block = block;
		pos->flags |= MT_ALP_POS_BLOCK;
	}
	if (reply[0] & POSITION_EOP)
		pos->flags |= MT_ALP_POS_EARLY_WARNING;
	return 0;
}

/* Adds the block number to what st_alp_parse_position() found. */
int st_alp_parse_long_position(const u8 *reply, size_t len, struct mt_alp_position *pos)
{
	if (len < ST_ALP_LONG_POSITION_LEN)
		return -EPROTO;
	if (reply[0] & POSITION_UNKNOWN)
		return -ESPIPE;

	pos->block = get_unaligned_be64(&reply[8]);
	pos->flags |= MT_ALP_POS_BLOCK;
	return 0;
}

int st_alp_parse_opcode(const u8 *reply, size_t len, struct st_alp_opcode *opcode)
{
	size_t timeouts;
	u8 support;

	*opcode = (struct st_alp_opcode){};
	if (len < 2)
		return -EPROTO;
	support = reply[1] & OPCODE_SUPPORT;
	if (support != OPCODE_STANDARD && support != OPCODE_VENDOR)
		return 0;
	if (len < 4)
		return -EPROTO;

	if (reply[1] & OPCODE_TIMEOUTS) {
		timeouts = 4 + get_unaligned_be16(&reply[2]);
		if (len < timeouts + OPCODE_TIMEOUTS_LEN)
			return -EPROTO;
		opcode->seconds = get_unaligned_be32(&reply[timeouts + 8]);
	}
	opcode->supported = true;
	return 0;
}
