// SPDX-License-Identifier: GPL-2.0
/* The state in words, for sysfs, uevents and the tracepoints. */
#include "st_alp.h"

const char *st_alp_mask_state_name(u32 state)
{
	static const char * const names[] = {
		[MT_ALP_MASK_STATE_UNKNOWN]	= "unknown",
		[MT_ALP_MASK_STATE_NONE]	= "none",
		[MT_ALP_MASK_STATE_VALID]	= "valid",
		[MT_ALP_MASK_STATE_LOST]	= "lost",
	};

	return names[state];
}

const char *st_alp_position_state_name(u32 state)
{
	return state == MT_ALP_POSITION_STATE_LOST ? "lost" : "valid";
}

const char *st_alp_cause_name(u32 cause)
{
	static const char * const names[] = {
		[MT_ALP_CAUSE_NONE]		= "none",
		[MT_ALP_CAUSE_RESET]		= "reset",
		[MT_ALP_CAUSE_POWER_ON]		= "power-on",
		[MT_ALP_CAUSE_TIMEOUT]		= "timeout",
		[MT_ALP_CAUSE_TRANSPORT]	= "transport",
		[MT_ALP_CAUSE_UNLOAD]		= "unload",
		[MT_ALP_CAUSE_LOAD]		= "load",
		[MT_ALP_CAUSE_MODE_CHANGE]	= "mode-change",
		[MT_ALP_CAUSE_PASSTHROUGH]	= "passthrough",
		[MT_ALP_CAUSE_WRITE_ERROR]	= "write-error",
		[MT_ALP_CAUSE_MISPLACED]	= "misplaced",
		[MT_ALP_CAUSE_INTERRUPTED]	= "interrupted",
		[MT_ALP_CAUSE_FORMAT]		= "format",
		[MT_ALP_CAUSE_RESERVATION]	= "reservation",
		[MT_ALP_CAUSE_REATTACH]		= "reattach",
		[MT_ALP_CAUSE_CLOSE]		= "close",
	};

	return names[cause];
}
