// SPDX-License-Identifier: GPL-2.0
/* The command set: one row for each command, which also describes it to hosts. */
#include <linux/math64.h>

#include "command.h"

#define TS_MOVES	(TS_OP_MEDIUM | TS_OP_FLUSH)
#define TS_SEEKS	(TS_MOVES | TS_OP_SEEK)
#define TS_PERSISTENT	(TS_OP_SERVICE | TS_OP_PERSISTENT_SHARED)

/* Recommended time-outs in seconds [P]. */
#define TS_QUICK	60
#define TS_MOTION	900
#define TS_FULL_PASS	0

#define TS_SERVICE_MASK	0x1f
#define TS_LUN_BITS	0xe0	/* [D p.37] of byte 1, and ignored */

#define RSOC_TIMEOUTS		0x80
#define RSOC_OPTIONS		0x07
#define RSOC_ALL		0
#define RSOC_OPCODE		1
#define RSOC_SERVICE		2
#define RSOC_UNSUPPORTED	1
#define RSOC_STANDARD		3
#define RSOC_VENDOR		5

#define TS_PERSISTENT_IN(service)							\
	{ { PERSISTENT_RESERVE_IN, TS_SERVICE_MASK, 0, 0, 0, 0, 0, 0xff, 0xff }, 10,	\
	  service, .flags = TS_PERSISTENT, .timeout = TS_QUICK, .handler = ts_persistent_in }
#define TS_PERSISTENT_OUT(service)							\
	{ { PERSISTENT_RESERVE_OUT, TS_SERVICE_MASK, 0xff, 0, 0, 0xff, 0xff, 0xff, 0xff }, 10, \
	  service, .flags = TS_PERSISTENT, .timeout = TS_QUICK, .handler = ts_persistent_out }

static const struct ts_op ts_ops[] = {
	/* The search is linear, so the data path comes first. */
	{ { WRITE_6, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write },
	{ { READ_6, 0x03, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_MOVES, .timeout = TS_MOTION, .handler = ts_read },
	{ { TEST_UNIT_READY }, 6,
	  .flags = TS_OP_PERSISTENT_SHARED, .timeout = TS_QUICK, .handler = ts_test_unit_ready },
	{ { SSC_REWIND, 0x01 }, 6,
	  .flags = TS_SEEKS, .timeout = TS_MOTION, .handler = ts_rewind },
	{ { REQUEST_SENSE, 0, 0, 0, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_request_sense },
	{ { SSC_FORMAT_MEDIUM, 0x01, 0x0f }, 6,
	  .flags = TS_MOVES | TS_OP_ALP, .unlisted = SSC_IMMED, /* [D p.47] */
	  .timeout = TS_MOTION, .handler = ts_format_medium },
	{ { READ_BLOCK_LIMITS }, 6,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_read_block_limits },
	{ { SSC_SET_CAPACITY, 0x01, 0, 0xff, 0xff }, 6,
	  .flags = TS_MOVES, .needs = TS_HAS_SSC4, .timeout = TS_MOTION,
	  .handler = ts_set_capacity },
	{ { WRITE_FILEMARKS, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write_filemarks },
	{ { SPACE, 0x0f, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_SEEKS, .timeout = TS_MOTION, .handler = ts_space_6 },
	{ { INQUIRY, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_inquiry },
	{ { SSC_VERIFY_6, 0x2d, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_MOVES, .timeout = TS_FULL_PASS, .handler = ts_verify_6 },
	{ { MODE_SELECT, 0x10, 0, 0, 0xff }, 6,
	  .timeout = TS_MOTION, .handler = ts_mode_select },
	{ { RESERVE }, 6,
	  .timeout = TS_QUICK, .handler = ts_reserve },
	{ { RELEASE }, 6,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_release },
	{ { ERASE, 0x03 }, 6,
	  .flags = TS_MOVES, .timeout = TS_FULL_PASS, .handler = ts_erase },
	{ { MODE_SENSE, 0x08, 0xff, 0xff, 0xff }, 6,
	  .timeout = TS_QUICK, .handler = ts_mode_sense },
	{ { SSC_LOAD_UNLOAD, 0x01, 0, 0, 0x03 }, 6,
	  .timeout = TS_MOTION, .handler = ts_load_unload },
	{ { SEND_DIAGNOSTIC, 0x17 }, 6,
	  .timeout = TS_MOTION, .handler = ts_send_diagnostic },
	{ { ALLOW_MEDIUM_REMOVAL, 0, 0, 0, 0x01 }, 6,
	  .timeout = TS_QUICK, .handler = ts_prevent_allow },
	{ { SSC_LOCATE_10, 0x07, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff }, 10,
	  .flags = TS_SEEKS | TS_OP_ALP, .timeout = TS_MOTION, .handler = ts_locate_10 },
	{ { READ_POSITION, TS_SERVICE_MASK }, 10, 0x00,
	  .flags = TS_OP_MEDIUM | TS_OP_SERVICE | TS_OP_ALP, .timeout = TS_QUICK,
	  .handler = ts_read_position },
	{ { READ_POSITION, TS_SERVICE_MASK }, 10, 0x01,
	  .flags = TS_OP_MEDIUM | TS_OP_SERVICE | TS_OP_ALP, .timeout = TS_QUICK,
	  .handler = ts_read_position },
	{ { READ_POSITION, TS_SERVICE_MASK }, 10, 0x06,
	  .flags = TS_OP_MEDIUM | TS_OP_SERVICE, .timeout = TS_QUICK,
	  .handler = ts_read_position_long },
	{ { READ_POSITION, TS_SERVICE_MASK, 0, 0, 0, 0, 0, 0xff, 0xff }, 10, 0x08,
	  .flags = TS_OP_MEDIUM | TS_OP_SERVICE, .needs = TS_HAS_SSC4, .timeout = TS_QUICK,
	  .handler = ts_read_position_extended },
	{ { SSC_REPORT_DENSITY, 0x01, 0, 0, 0, 0, 0, 0xff, 0xff }, 10,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_report_density },
	{ { LOG_SELECT, 0x02, 0xc0 }, 10,
	  .timeout = TS_QUICK, .handler = ts_log_select },
	{ { LOG_SENSE, 0, 0xff, 0xff, 0, 0xff, 0xff, 0xff, 0xff }, 10,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_log_sense },
	{ { MODE_SELECT_10, 0x10, 0, 0, 0, 0, 0, 0xff, 0xff }, 10,
	  .timeout = TS_MOTION, .handler = ts_mode_select },
	{ { RESERVE_10 }, 10,
	  .timeout = TS_QUICK, .handler = ts_reserve },
	{ { RELEASE_10 }, 10,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_release },
	{ { MODE_SENSE_10, 0x18, 0xff, 0xff, 0, 0, 0, 0xff, 0xff }, 10,
	  .timeout = TS_QUICK, .handler = ts_mode_sense },
	TS_PERSISTENT_IN(0), TS_PERSISTENT_IN(1), TS_PERSISTENT_IN(2), TS_PERSISTENT_IN(3),
	TS_PERSISTENT_OUT(0), TS_PERSISTENT_OUT(1), TS_PERSISTENT_OUT(2), TS_PERSISTENT_OUT(3),
	TS_PERSISTENT_OUT(4), TS_PERSISTENT_OUT(5), TS_PERSISTENT_OUT(6),
	{ { SSC_ALLOW_OVERWRITE, 0, 0x0f, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff }, 16,
	  .flags = TS_OP_MEDIUM, .needs = TS_HAS_SSC4, .timeout = TS_QUICK,
	  .handler = ts_allow_overwrite },
	{ { READ_ATTRIBUTE, TS_SERVICE_MASK, 0, 0, 0, 0xff, 0, 0xff, 0xff, 0xff,
	    0xff, 0xff, 0xff, 0xff, 0x01 }, 16,
	  .flags = TS_OP_MEDIUM, .timeout = TS_QUICK, .handler = ts_read_attribute },
	{ { WRITE_ATTRIBUTE, 0x01, 0, 0, 0, 0xff, 0, 0xff, 0, 0,
	    0xff, 0xff, 0xff, 0xff }, 16,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write_attribute },
	{ { VERIFY_16, 0x2d, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff, 0xff, 0xff, 0xff }, 16,
	  .flags = TS_MOVES, .timeout = TS_FULL_PASS, .handler = ts_verify_16 },
	{ { SSC_SPACE_16, 0x0f, 0, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff }, 16,
	  .flags = TS_SEEKS, .needs = TS_HAS_SSC4, .timeout = TS_MOTION, .handler = ts_space_16 },
	{ { SSC_LOCATE_16, 0x1b, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff }, 16,
	  .flags = TS_SEEKS, .unlisted = 0x18, /* [D p.62] it goes only to a block */
	  .timeout = TS_MOTION, .handler = ts_locate_16 },
	{ { REPORT_LUNS, 0, 0xff, 0, 0, 0, 0xff, 0xff, 0xff, 0xff }, 12,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_report_luns },
	{ { SECURITY_PROTOCOL_IN, 0xff, 0xff, 0xff, 0, 0, 0xff, 0xff, 0xff, 0xff }, 12,
	  .needs = TS_HAS_ENCRYPTION, .timeout = TS_QUICK, .handler = ts_security_in },
	{ { SECURITY_PROTOCOL_OUT, 0xff, 0xff, 0xff, 0, 0, 0xff, 0xff, 0xff, 0xff }, 12,
	  .needs = TS_HAS_ENCRYPTION, .timeout = TS_QUICK, .handler = ts_security_out },
	{ { MAINTENANCE_IN, TS_SERVICE_MASK, 0x87, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff }, 12, MI_REPORT_SUPPORTED_OPERATION_CODES,
	  .flags = TS_OP_SERVICE | TS_OP_SHARED, .timeout = TS_QUICK,
	  .handler = ts_report_opcodes },
	{ { T10K_OP_SEARCH, 0, 0xff, 0xff, 0xff, T10K_SEARCH_SOFM | T10K_SEARCH_DBOE,
	    0, 0, 0xff, 0xff }, T10K_SEARCH_CDB_LEN,
	  .flags = TS_MOVES, .needs = TS_HAS_SSA, .timeout = TS_FULL_PASS,
	  .handler = ts_search },
};

static const struct ts_command_set ts_tape_commands = { ts_ops, ARRAY_SIZE(ts_ops) };

static const struct ts_command_set *ts_commands(const struct ts_drive *drive)
{
	return drive->commands ? drive->commands : &ts_tape_commands;
}

#define ts_for_each_op(op, set) \
	for (op = (set)->ops; op < (set)->ops + (set)->count; op++)

/* A negative @service matches any row of the opcode. */
static const struct ts_op *ts_op_lookup(const struct ts_drive *drive, u8 opcode,
					int service)
{
	const struct ts_op *op;

	ts_for_each_op(op, ts_commands(drive)) {
		if (op->usage[0] == opcode && ts_has(drive, op->needs) &&
		    (service < 0 || !(op->flags & TS_OP_SERVICE) || op->service == service))
			return op;
	}
	return NULL;
}

enum ts_sense ts_op_find(struct ts_cmd *cmd, const struct ts_op **op)
{
	*op = ts_op_lookup(cmd->drive, cmd->cdb[0], cmd->cdb[1] & TS_SERVICE_MASK);
	if (*op)
		return TS_GOOD;
	if (ts_op_lookup(cmd->drive, cmd->cdb[0], -1))
		return ts_bad_cdb_bits(cmd, 1, TS_SERVICE_MASK);
	ts_bad_cdb(cmd, 0);
	return TS_BAD_OPCODE;
}

/* The bits of a CDB byte that this drive evaluates. */
static u8 ts_op_usage(const struct ts_drive *drive, const struct ts_op *op, u32 byte)
{
	if (byte == op->len - 1 && (op->flags & TS_OP_ALP) && ts_has(drive, TS_HAS_ALP))
		return T10K_CONTROL_ALP;
	if (byte == 1 && ts_strict_t10000(drive))
		return op->usage[byte] & ~op->unlisted;
	return op->usage[byte];
}

enum ts_sense ts_op_check(struct ts_cmd *cmd, const struct ts_op *op)
{
	u32 i;

	for (i = 1; i < op->len; i++) {
		u8 bad = cmd->cdb[i] & ~ts_op_usage(cmd->drive, op, i);

		if (i == 1)
			bad &= ~TS_LUN_BITS;
		if (bad)
			return ts_bad_cdb_bits(cmd, i, bad);
	}
	return TS_GOOD;
}

static u32 ts_put_timeouts(const struct ts_drive *drive, const struct ts_op *op, u8 *buf)
{
	const struct ts_media *media = ts_own_media(drive);
	u32 usual = op->timeout / 10, most = op->timeout;

	if (op->timeout == TS_FULL_PASS) {
		usual = div64_u64(media->capacity, (u64)media->rate * USEC_PER_SEC);
		most = 2 * usual;
	}
	put_unaligned_be16(10, buf);
	put_unaligned_be32(usual, buf + 4);
	put_unaligned_be32(most, buf + 8);
	return 12;
}

static u32 ts_put_descriptor(const struct ts_drive *drive, const struct ts_op *op,
			     bool timeouts, u8 *buf)
{
	buf[0] = op->usage[0];
	put_unaligned_be16(op->service, buf + 2);
	buf[5] = (timeouts ? 0x02 : 0) | (op->flags & TS_OP_SERVICE ? 0x01 : 0);
	put_unaligned_be16(op->len, buf + 6);
	return 8 + (timeouts ? ts_put_timeouts(drive, op, buf + 8) : 0);
}

static u32 ts_describe_all(const struct ts_drive *drive, bool timeouts, u8 *buf)
{
	const struct ts_op *op;
	u32 len = 4, opcode;

	for (opcode = 0; opcode <= U8_MAX; opcode++) {
		ts_for_each_op(op, ts_commands(drive)) {
			if (op->usage[0] == opcode && ts_has(drive, op->needs))
				len += ts_put_descriptor(drive, op, timeouts, buf + len);
		}
	}
	put_unaligned_be32(len - 4, buf);
	return len;
}

static u32 ts_describe_one(const struct ts_drive *drive, const struct ts_op *op,
			   bool timeouts, u8 *buf)
{
	u32 i;

	buf[1] = RSOC_UNSUPPORTED;
	if (!op)
		return 4;
	buf[1] = op->usage[0] >= 0xc0 ? RSOC_VENDOR : RSOC_STANDARD;
	put_unaligned_be16(op->len, buf + 2);
	for (i = 0; i < op->len; i++)
		buf[4 + i] = ts_op_usage(drive, op, i);
	if (op->flags & TS_OP_SERVICE)
		buf[5] = (buf[5] & ~TS_SERVICE_MASK) | op->service;
	if (!timeouts)
		return 4 + op->len;
	buf[1] |= 0x80;
	return 4 + op->len + ts_put_timeouts(drive, op, buf + 4 + op->len);
}

enum ts_sense ts_report_opcodes(struct ts_cmd *cmd)
{
	const struct ts_drive *drive = cmd->drive;
	const u8 *cdb = cmd->cdb;
	const struct ts_op *op = ts_op_lookup(drive, cdb[3], -1);
	u32 allocation = get_unaligned_be32(cdb + 6);
	bool timeouts = cdb[2] & RSOC_TIMEOUTS;
	u8 form = cdb[2] & RSOC_OPTIONS;
	u8 *buf = ts_reply_buffer(cmd);

	if (form == RSOC_ALL)
		return ts_reply(cmd, ts_describe_all(drive, timeouts, buf), allocation);
	if (form > RSOC_SERVICE ||
	    (op && !(op->flags & TS_OP_SERVICE) != (form == RSOC_OPCODE)))
		return ts_bad_cdb_bits(cmd, 2, RSOC_OPTIONS);
	op = ts_op_lookup(drive, cdb[3], get_unaligned_be16(cdb + 4));
	return ts_reply(cmd, ts_describe_one(drive, op, timeouts, buf), allocation);
}
