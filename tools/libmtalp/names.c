// SPDX-License-Identifier: GPL-2.0
/* Names for the driver's enumerations, and words for sense data */
#include <stdio.h>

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
};

const char *mtalp_cause_name(unsigned int cause)
{
	return cause < ARRAY_SIZE(causes) ? causes[cause].name : "other";
}

const char *mtalp_cause_text(unsigned int cause)
{
	return cause < ARRAY_SIZE(causes) ? causes[cause].text : "an event of a new kind";
}

bool mtalp__decode_sense(const uint8_t *data, size_t length, struct mtalp__sense *sense)
{
	unsigned int format = length < 4 ? 0 : data[0] & 0x7e;

	sense->deferred = format && (data[0] & 1);
	if (format == 0x72) {
		sense->key = data[1] & 0xf;
		sense->code = (uint16_t)(data[2] << 8 | data[3]);
		return true;
	}
	if (format != 0x70)
		return false;
	sense->key = data[2] & 0xf;
	sense->code = length < 14 ? 0 : (uint16_t)(data[12] << 8 | data[13]);
	return true;
}

static const char *code_text(uint16_t code)
{
	static const struct {
		uint16_t code;
		const char *text;
	} codes[] = {
		{ 0x0001, "a filemark was met" },
		{ 0x0002, "the end of the tape was met" },
		{ 0x0004, "the beginning of the tape or volume was met" },
		{ 0x0005, "the end of the data was met" },
		{ 0x0401, "the drive is becoming ready" },
		{ 0x0c00, "the drive could not write the tape" },
		{ 0x1100, "the drive could not read the tape" },
		{ 0x2000, "the drive does not have this command" },
		{ 0x2400, "the drive does not accept a field of the command" },
		{ 0x2600, "the drive does not accept a parameter" },
		{ 0x2700, "the tape is write-protected" },
		{ 0x2800, "the cartridge may have changed" },
		{ 0x2900, "the drive was reset" },
		{ 0x300c, "a WORM cartridge cannot be overwritten" },
		{ 0x3a00, "there is no cartridge" },
		{ 0x3b0c, "the block is before the start of the volume" },
		{ 0x5302, "the door is locked" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++)
		if (codes[i].code == code)
			return codes[i].text;
	return "the drive reports an error";
}

char *mtalp_sense_text(const void *data, size_t length, char *buf, size_t size)
{
	static const char *const keys[] = {
		"no sense", "recovered error", "not ready", "medium error",
		"hardware error", "illegal request", "unit attention", "data protect",
		"blank check", "vendor specific", "copy aborted", "aborted command",
		"reserved", "volume overflow", "miscompare", "completed",
	};
	struct mtalp__sense sense;

	if (mtalp__decode_sense(data, length, &sense))
		snprintf(buf, size, "%s (%s%s, %X/%02X/%02X)", code_text(sense.code),
			 sense.deferred ? "deferred " : "", keys[sense.key], sense.key,
			 sense.code >> 8, sense.code & 0xff);
	else
		snprintf(buf, size, "the drive gave no sense data");
	return buf;
}
