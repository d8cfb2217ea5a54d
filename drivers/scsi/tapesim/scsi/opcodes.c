// SPDX-License-Identifier: GPL-2.0
/* The command set: one row for each command, which also describes it to hosts. */
#include <linux/math64.h>

#include "command.h"

#define TS_MOVES	(TS_OP_MEDIUM | TS_OP_FLUSH)
#define TS_SEEKS	(TS_MOVES | TS_OP_SEEK)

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

static enum ts_sense ts_report_opcodes(struct ts_cmd *cmd);

static const struct ts_op ts_ops[] = {
	/* The search is linear, so the data path comes first. */
	{ { WRITE_6, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write },
	{ { READ_6, 0x03, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_MOVES, .timeout = TS_MOTION, .handler = ts_read },
	{ { TEST_UNIT_READY }, 6,
	  .timeout = TS_QUICK, .handler = ts_test_unit_ready },
	{ { SSC_REWIND, 0x01 }, 6,
	  .flags = TS_SEEKS, .timeout = TS_MOTION, .handler = ts_rewind },
	{ { REQUEST_SENSE, 0, 0, 0, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_request_sense },
	{ { SSC_FORMAT_MEDIUM, 0x01, 0x0f }, 6,
	  .flags = TS_MOVES | TS_OP_ALP, .timeout = TS_MOTION, .handler = ts_format_medium },
	{ { READ_BLOCK_LIMITS }, 6,
	  .flags = TS_OP_SHARED, .timeout = TS_QUICK, .handler = ts_read_block_limits },
	{ { WRITE_FILEMARKS, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write_filemarks },
	{ { SPACE, 0x0f, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_SEEKS, .timeout = TS_MOTION, .handler = ts_space },
	{ { INQUIRY, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_inquiry },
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
	{ { READ_ATTRIBUTE, TS_SERVICE_MASK, 0, 0, 0, 0xff, 0, 0xff, 0xff, 0xff,
	    0xff, 0xff, 0xff, 0xff, 0x01 }, 16,
	  .flags = TS_OP_MEDIUM, .timeout = TS_QUICK, .handler = ts_read_attribute },
	{ { WRITE_ATTRIBUTE, 0x01, 0, 0, 0, 0xff, 0, 0xff, 0, 0,
	    0xff, 0xff, 0xff, 0xff }, 16,
	  .flags = TS_OP_MEDIUM, .timeout = TS_MOTION, .handler = ts_write_attribute },
	{ { SSC_LOCATE_16, 0x1b, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff }, 16,
	  .flags = TS_SEEKS, .timeout = TS_MOTION, .handler = ts_locate_16 },
	{ { REPORT_LUNS, 0, 0xff, 0, 0, 0, 0xff, 0xff, 0xff, 0xff }, 12,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_QUICK, .handler = ts_report_luns },
	{ { MAINTENANCE_IN, TS_SERVICE_MASK, 0x87, 0xff, 0xff, 0xff, 0xff, 0xff,
	    0xff, 0xff }, 12, MI_REPORT_SUPPORTED_OPERATION_CODES,
	  .flags = TS_OP_SERVICE | TS_OP_SHARED, .timeout = TS_QUICK,
	  .handler = ts_report_opcodes },
	{ { T10K_OP_SEARCH, 0, 0xff, 0xff, 0xff, T10K_SEARCH_SOFM | T10K_SEARCH_DBOE,
	    0, 0, 0xff, 0xff }, T10K_SEARCH_CDB_LEN,
	  .flags = TS_MOVES, .needs = TS_HAS_SSA, .timeout = TS_FULL_PASS,
	  .handler = ts_search },
};

#define ts_for_each_op(op) \
	for (op = ts_ops; op < ts_ops + ARRAY_SIZE(ts_ops); op++)

/* A negative @service matches any row of the opcode. */
static const struct ts_op *ts_op_lookup(const struct ts_drive *drive, u8 opcode,
					int service)
{
	const struct ts_op *op;

	ts_for_each_op(op) {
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
	u32 media = drive->model->media;
	u32 pass = div64_u64(ts_media_get(media)->capacity,
			     (u64)ts_media_get(media)->rate * USEC_PER_SEC);

	put_unaligned_be16(10, buf);
	put_unaligned_be32(op->timeout ? op->timeout / 10 : pass, buf + 4);
	put_unaligned_be32(op->timeout ?: 2 * pass, buf + 8);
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
		ts_for_each_op(op) {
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

static enum ts_sense ts_report_opcodes(struct ts_cmd *cmd)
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
