// SPDX-License-Identifier: GPL-2.0
/* The changer's command set, and the commands that take only a few lines. */
#include "library.h"

#define SMC_INITIALIZE_RANGE	0x37
#define INITIALIZE_RANGE	0x01
#define DIAGNOSTIC_SELF_TEST	0x04

/* Recommended time-outs in seconds [P] */
#define TS_ANSWER_TIMEOUT	60
#define TS_ROBOT_TIMEOUT	900

/* A changer is ready for as long as it is there. */
static enum ts_sense ts_changer_ready(struct ts_cmd *cmd)
{
	return TS_GOOD;
}

static enum ts_sense ts_changer_request_sense(struct ts_cmd *cmd)
{
	u8 *buf = ts_reply_buffer(cmd);

	if (cmd->cdb[4] && cmd->dir != DMA_FROM_DEVICE)
		return TS_BAD_TRANSFER;
	ts_build_sense(cmd, ts_take_pending(cmd), buf);
	cmd->is_deferred = false;
	return ts_reply(cmd, TS_SENSE_SIZE, cmd->cdb[4]);
}

/* What the library has in memory is always right; only the disk can be behind. */
static enum ts_sense ts_initialize_status(struct ts_cmd *cmd)
{
	return ts_inventory_settle(&ts_library_of(cmd)->inventory) ? TS_INVENTORY_FAILED : TS_GOOD;
}

static enum ts_sense ts_initialize_range(struct ts_cmd *cmd)
{
	if ((cmd->cdb[1] & INITIALIZE_RANGE) &&
	    !ts_element_type(ts_library_of(cmd), get_unaligned_be16(cmd->cdb + 2))) {
		ts_bad_cdb(cmd, 2);
		return TS_BAD_ELEMENT;
	}
	return ts_initialize_status(cmd);
}

static enum ts_sense ts_changer_diagnostic(struct ts_cmd *cmd)
{
	return cmd->cdb[1] & DIAGNOSTIC_SELF_TEST ? ts_initialize_status(cmd) : TS_GOOD;
}

static const struct ts_op ts_changer_ops[] = {
	{ { TEST_UNIT_READY }, 6,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_ready },
	{ { REQUEST_SENSE, 0, 0, 0, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_ANSWER_TIMEOUT,
	  .handler = ts_changer_request_sense },
	{ { INITIALIZE_ELEMENT_STATUS }, 6,
	  .timeout = TS_ROBOT_TIMEOUT, .handler = ts_initialize_status },
	{ { INQUIRY, 0x01, 0xff, 0xff, 0xff }, 6,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_inquiry },
	{ { MODE_SELECT, 0x10, 0, 0, 0xff }, 6,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_mode_select },
	{ { RESERVE }, 6,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_reserve },
	{ { RELEASE }, 6,
	  .flags = TS_OP_SHARED, .timeout = TS_ANSWER_TIMEOUT, .handler = ts_release },
	{ { MODE_SENSE, 0x08, 0xff, 0xff, 0xff }, 6,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_mode_sense },
	{ { SEND_DIAGNOSTIC, 0x17 }, 6,
	  .timeout = TS_ROBOT_TIMEOUT, .handler = ts_changer_diagnostic },
	{ { ALLOW_MEDIUM_REMOVAL, 0, 0, 0, 0x01 }, 6,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_prevent_allow },
	{ { POSITION_TO_ELEMENT, 0, 0xff, 0xff, 0xff, 0xff }, 10,
	  .timeout = TS_ROBOT_TIMEOUT, .handler = ts_position_to_element },
	{ { SMC_INITIALIZE_RANGE, 0x03, 0xff, 0xff, 0, 0, 0xff, 0xff }, 10,
	  .timeout = TS_ROBOT_TIMEOUT, .handler = ts_initialize_range },
	{ { LOG_SENSE, 0, 0xff, 0, 0, 0xff, 0xff, 0xff, 0xff }, 10,
	  .flags = TS_OP_SHARED, .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_log_sense },
	{ { MODE_SELECT_10, 0x10, 0, 0, 0, 0, 0, 0xff, 0xff }, 10,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_mode_select },
	{ { MODE_SENSE_10, 0x18, 0xff, 0xff, 0, 0, 0, 0xff, 0xff }, 10,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_changer_mode_sense },
	{ { REPORT_LUNS, 0, 0xff, 0, 0, 0, 0xff, 0xff, 0xff, 0xff }, 12,
	  .flags = TS_OP_ANY_TIME, .timeout = TS_ANSWER_TIMEOUT, .handler = ts_report_luns },
	{ { MAINTENANCE_IN, 0x1f, 0x87, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff }, 12,
	  MI_REPORT_SUPPORTED_OPERATION_CODES, .flags = TS_OP_SERVICE | TS_OP_SHARED,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_report_opcodes },
	{ { MOVE_MEDIUM, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff }, 12,
	  .timeout = TS_ROBOT_TIMEOUT, .handler = ts_move_medium },
	{ { READ_ELEMENT_STATUS, 0x1f, 0xff, 0xff, 0xff, 0xff, 0x03, 0xff, 0xff, 0xff }, 12,
	  .timeout = TS_ANSWER_TIMEOUT, .handler = ts_read_element_status },
};

const struct ts_command_set ts_changer_commands = {
	.ops	= ts_changer_ops,
	.count	= ARRAY_SIZE(ts_changer_ops),
};
