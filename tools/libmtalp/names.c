// SPDX-License-Identifier: GPL-2.0
/* Names for the enumerations */
#include "internal.h"

#define NAME(names, value)	((value) < ARRAY_SIZE(names) ? (names)[value] : "other")

const char *mtalp_reason_name(unsigned int reason)
{
	static const char *const names[] = {
		[MT_ALP_OK]		= "ok",
		[MT_ALP_UNSUPPORTED]	= "unsupported",
		[MT_ALP_NO_CONTROL]	= "no-control",
		[MT_ALP_NOT_ALP_TAPE]	= "not-alp-tape",
		[MT_ALP_NO_TAPE]	= "no-tape",
		[MT_ALP_BAD_ARGUMENT]	= "bad-argument",
		[MT_ALP_READ_ONLY]	= "read-only",
		[MT_ALP_NOT_AT_BOT]	= "not-at-bot",
		[MT_ALP_ALP0_BLANK]	= "alp0-blank",
		[MT_ALP_LOCKED]		= "locked",
		[MT_ALP_NOT_WRITABLE]	= "not-writable",
		[MT_ALP_MASK_LOST]	= "mask-lost",
		[MT_ALP_NO_SAVED_MASK]	= "no-saved-mask",
		[MT_ALP_POSITION_LOST]	= "position-lost",
		[MT_ALP_MUST_REOPEN]	= "must-reopen",
		[MT_ALP_PAST_END]	= "past-end",
		[MT_ALP_BEFORE_START]	= "before-start",
		[MT_ALP_NO_SPACE]	= "no-space",
		[MT_ALP_INTERRUPTED]	= "interrupted",
		[MT_ALP_BAD_REPLY]	= "bad-reply",
		[MT_ALP_DRIVE_GONE]	= "drive-gone",
		[MT_ALP_NO_MEMORY]	= "no-memory",
		[MT_ALP_IO_ERROR]	= "io-error",
		[MT_ALP_NOT_READY]	= "not-ready",
		[MT_ALP_PROTECTED]	= "protected",
		[MT_ALP_RESERVED]	= "reserved",
		[MT_ALP_ST_MISMATCH]	= "st-mismatch",
		[MT_ALP_IS_ALP_TAPE]	= "is-alp-tape",
		[MT_ALP_NOT_APPLIED]	= "not-applied",
	};

	return NAME(names, reason);
}

const char *mtalp_mask_state_name(unsigned int state)
{
	static const char *const names[] = {
		[MT_ALP_MASK_STATE_UNKNOWN]	= "unknown",
		[MT_ALP_MASK_STATE_NONE]	= "none",
		[MT_ALP_MASK_STATE_VALID]	= "valid",
		[MT_ALP_MASK_STATE_LOST]	= "lost",
	};

	return NAME(names, state);
}

const char *mtalp_position_state_name(unsigned int state)
{
	static const char *const names[] = {
		[MT_ALP_POSITION_STATE_VALID]	= "valid",
		[MT_ALP_POSITION_STATE_LOST]	= "lost",
	};

	return NAME(names, state);
}

static const struct {
	const char *name;
	const char *text;
} causes[] = {
	[MT_ALP_CAUSE_NONE]		= { "none", "no known event" },
	[MT_ALP_CAUSE_RESET]		= { "reset", "a reset" },
	[MT_ALP_CAUSE_POWER_ON]		= { "power-on", "a restart of the drive" },
	[MT_ALP_CAUSE_TIMEOUT]		= { "timeout", "a command that timed out" },
	[MT_ALP_CAUSE_TRANSPORT]	= { "transport", "a command that got no answer" },
	[MT_ALP_CAUSE_UNLOAD]		= { "unload", "an unload" },
	[MT_ALP_CAUSE_LOAD]		= { "load", "a load" },
	[MT_ALP_CAUSE_MODE_CHANGE]	= { "mode-change", "a mode change by another host" },
	[MT_ALP_CAUSE_PASSTHROUGH]	= { "passthrough", "a command sent past the driver" },
	[MT_ALP_CAUSE_WRITE_ERROR]	= { "write-error", "a failed write of buffered data" },
	[MT_ALP_CAUSE_MISPLACED]	= { "misplaced", "a failed locate or search" },
	[MT_ALP_CAUSE_INTERRUPTED]	= { "interrupted", "an aborted search" },
	[MT_ALP_CAUSE_FORMAT]		= { "format", "a conversion of the cartridge" },
	[MT_ALP_CAUSE_RESERVATION]	= { "reservation", "another host's reservation" },
	[MT_ALP_CAUSE_REATTACH]		= { "reattach", "the removal and return of the drive" },
	[MT_ALP_CAUSE_CLOSE]		= { "close", "the end of the program that set it" },
};

const char *mtalp_cause_name(unsigned int cause)
{
	return cause < ARRAY_SIZE(causes) ? causes[cause].name : "other";
}

const char *mtalp_cause_text(unsigned int cause)
{
	return cause < ARRAY_SIZE(causes) ? causes[cause].text : "an event of a new kind";
}

const char *mtalp_detail_name(unsigned int detail)
{
	static const char *const names[] = {
		[MTALP_DETAIL_NONE]		= "none",
		[MTALP_DETAIL_NO_DEVICE]	= "no-device",
		[MTALP_DETAIL_NOT_A_TAPE]	= "not-a-tape",
		[MTALP_DETAIL_IN_USE]		= "in-use",
		[MTALP_DETAIL_NO_PERMISSION]	= "no-permission",
		[MTALP_DETAIL_NEEDS_ROOT]	= "needs-root",
		[MTALP_DETAIL_NO_DRIVER]	= "no-driver",
		[MTALP_DETAIL_NO_NODE]		= "no-node",
		[MTALP_DETAIL_STALE_NODE]	= "stale-node",
		[MTALP_DETAIL_OLD_DRIVER]	= "old-driver",
		[MTALP_DETAIL_OFFLINE]		= "offline",
		[MTALP_DETAIL_EMPTY]		= "empty",
		[MTALP_DETAIL_LOADING]		= "loading",
		[MTALP_DETAIL_PROTECTED]	= "protected",
		[MTALP_DETAIL_WORM]		= "worm",
		[MTALP_DETAIL_APPEND_ONLY]	= "append-only",
		[MTALP_DETAIL_ENCRYPTION]	= "encryption",
		[MTALP_DETAIL_PARTITION_MASK]	= "partition-mask",
		[MTALP_DETAIL_BLOCK_SIZE]	= "block-size",
		[MTALP_DETAIL_BLOCK_TOO_LONG]	= "block-too-long",
		[MTALP_DETAIL_ST_PARTITION]	= "st-partition",
		[MTALP_DETAIL_ST_RESET]		= "st-reset",
		[MTALP_DETAIL_NO_SENSE]		= "no-sense",
		[MTALP_DETAIL_CLOSE]		= "close",
		[MTALP_DETAIL_FALSE_MATCH]	= "false-match",
		[MTALP_DETAIL_LAYOUT]		= "layout",
		[MTALP_DETAIL_SETTING]		= "setting",
		[MTALP_DETAIL_LIST]		= "list",
		[MTALP_DETAIL_CALLER]		= "caller",
	};

	return NAME(names, detail);
}

const char *mtalp_setting_name(unsigned int setting)
{
	static const char *const names[] = {
		[MT_ALP_SETTING_DIV]		= "div",
		[MT_ALP_SETTING_APPEND_ONLY]	= "append-only",
		[MT_ALP_SETTING_EARLY_WARNING]	= "early-warning",
		[MT_ALP_SETTING_BUFFERED]	= "buffered",
		[MT_ALP_SETTING_COMPRESSION]	= "compression",
		[MT_ALP_SETTING_ENCRYPTION]	= "encryption",
	};

	return NAME(names, setting);
}
