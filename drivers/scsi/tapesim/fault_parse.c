// SPDX-License-Identifier: GPL-2.0
/*
 * The language of the "inject" attribute: ACTION[=VALUE] [OPTION[=VALUE]]...
 *
 * match_token() does not serve here. It takes a known name with a bad value for
 * an unknown word, so a refusal could not show that name's form.
 */
#include <linux/hex.h>
#include <linux/kstrtox.h>
#include <scsi/scsi_status.h>

#include "fault_parse.h"

#define ASC_NEXUS_LOSS	0x2907

/* The options that an action takes. */
#define OPT_OP		BIT(0)
#define OPT_CDB		BIT(1)
#define OPT_NTH		BIT(2)
#define OPT_COUNT	BIT(3)
#define OPT_AFTER	BIT(4)
#define OPT_ANSWER	BIT(5)
#define OPT_INFO	BIT(6)
#define OPT_ALP		BIT(7)
#define OPT_WHEN	(OPT_OP | OPT_CDB | OPT_NTH | OPT_COUNT)

const char *const ts_reset_names[TS_RESET_POWER + 1] = {
	[TS_RESET_LU]		= "lu",
	[TS_RESET_TARGET]	= "target",
	[TS_RESET_BUS]		= "bus",
	[TS_RESET_HOST]		= "host",
	[TS_RESET_POWER]	= "power",
};

/* A name for a byte. A list of them ends with an empty one. */
struct ts_named_byte {
	const char *name;
	u8 value;
};

static const struct ts_named_byte ts_opcode_names[] = {
	{ "move", MOVE_MEDIUM },		{ "elements", READ_ELEMENT_STATUS },
	{ "tur", TEST_UNIT_READY },		{ "rewind", SSC_REWIND },
	{ "format", SSC_FORMAT_MEDIUM },	{ "read", READ_6 },
	{ "write", WRITE_6 },			{ "filemarks", WRITE_FILEMARKS },
	{ "space", SPACE },			{ "inquiry", INQUIRY },
	{ "erase", ERASE },			{ "load", SSC_LOAD_UNLOAD },
	{ "locate", SSC_LOCATE_10 },		{ "position", READ_POSITION },
	{ "search", T10K_OP_SEARCH },
	{ }
};

static const struct ts_named_byte ts_status_names[] = {
	{ "condition-met",	SAM_STAT_CONDITION_MET },
	{ "busy",		SAM_STAT_BUSY },
	{ "conflict",		SAM_STAT_RESERVATION_CONFLICT },
	{ "task-set-full",	SAM_STAT_TASK_SET_FULL },
	{ "task-aborted",	SAM_STAT_TASK_ABORTED },
	{ }
};

static const struct ts_named_byte ts_host_byte_names[] = {
	{ "no-connect",		DID_NO_CONNECT },
	{ "bus-busy",		DID_BUS_BUSY },
	{ "time-out",		DID_TIME_OUT },
	{ "abort",		DID_ABORT },
	{ "error",		DID_ERROR },
	{ "reset",		DID_RESET },
	{ "soft-error",		DID_SOFT_ERROR },
	{ "imm-retry",		DID_IMM_RETRY },
	{ "requeue",		DID_REQUEUE },
	{ "transport-disrupted", DID_TRANSPORT_DISRUPTED },
	{ "transport-failfast",	DID_TRANSPORT_FAILFAST },
	{ }
};

/* The byte that has the name @text, or -1. */
static int ts_find_byte(const struct ts_named_byte *names, const char *text)
{
	for (; text && names->name; names++)
		if (!strcmp(text, names->name))
			return names->value;
	return -1;
}

/* @nr hexadecimal bytes between slashes, as one big-endian number. */
static bool ts_parse_bytes(char *text, int nr, u64 *value)
{
	u8 byte;

	for (*value = 0; nr; nr--) {
		if (!text || kstrtou8(strsep(&text, "/"), 16, &byte))
			return false;
		*value = *value << 8 | byte;
	}
	return !text;
}

static bool ts_parse_sense(struct ts_fault *f, char *text)
{
	return ts_parse_bytes(text, 3, &f->value) && f->value;
}

static bool ts_parse_deferred(struct ts_fault *f, char *text)
{
	f->value = TS_WRITE_ERROR;
	f->opcode = WRITE_6;
	f->after = true;
	return !text || ts_parse_sense(f, text);
}

static bool ts_parse_attention(struct ts_fault *f, char *text)
{
	if (!ts_parse_bytes(text, 2, &f->value))
		return false;
	f->value = TS_SENSE(UNIT_ATTENTION, f->value);
	return true;
}

static bool ts_parse_nothing(struct ts_fault *f, char *text)
{
	return !text;
}

static bool ts_parse_busy(struct ts_fault *f, char *text)
{
	f->value = SAM_STAT_BUSY;
	return !text;
}

static bool ts_parse_status(struct ts_fault *f, char *text)
{
	int status = ts_find_byte(ts_status_names, text);

	f->value = status;
	return status >= 0;
}

static bool ts_parse_host_byte(struct ts_fault *f, char *text)
{
	int host_byte = ts_find_byte(ts_host_byte_names, text);

	f->value = host_byte;
	return host_byte >= 0;
}

static bool ts_parse_hold(struct ts_fault *f, char *text)
{
	return !text || (!kstrtou64(text, 10, &f->value) && f->value && f->value <= U32_MAX);
}

static bool ts_parse_key(struct ts_fault *f, char *text)
{
	return !text || (!kstrtou64(text, 16, &f->value) && f->value);
}

static bool ts_parse_reset(struct ts_fault *f, char *text)
{
	int kind = text ? match_string(ts_reset_names, ARRAY_SIZE(ts_reset_names), text) :
			  TS_RESET_LU;

	f->value = kind;
	return kind >= 0;
}

static bool ts_parse_power(struct ts_fault *f, char *text)
{
	f->value = TS_RESET_POWER;
	return !text;
}

static bool ts_parse_patch(struct ts_fault *f, char *text)
{
	f->after = true;
	if (!text || kstrtou64(strsep(&text, ":"), 10, &f->value) || !text)
		return false;
	f->patch_len = strlen(text) / 2;
	return f->patch_len && f->patch_len <= TS_PATCH_SIZE && !(strlen(text) % 2) &&
	       !hex2bin(f->patch, text, f->patch_len);
}

static bool ts_parse_short(struct ts_fault *f, char *text)
{
	f->after = true;
	return text && !kstrtou64(text, 10, &f->value);
}

static bool ts_parse_bad_block(struct ts_fault *f, char *text)
{
	f->opcode = READ_6;
	f->count = U32_MAX;
	return text && !kstrtou64(text, 10, &f->value);
}

/* A host reset always works: nothing else could take the command back. */
static bool ts_parse_fail_abort(struct ts_fault *f, char *text)
{
	int kind = text ? match_string(ts_reset_names, TS_RESET_HOST, text) : -1;

	f->value = kind + 1;
	return !text || kind >= 0;
}

static const struct ts_verb {
	const char *name;
	const char *usage;
	enum ts_action action;
	u32 options;
	bool (*parse)(struct ts_fault *f, char *text);
} ts_verbs[] = {
	{ "sense", "=KEY/ASC/ASCQ", TS_FAULT_SENSE, OPT_WHEN | OPT_AFTER | OPT_INFO,
	  ts_parse_sense },
	{ "busy", "", TS_FAULT_STATUS, OPT_WHEN, ts_parse_busy },
	{ "status", "=condition-met|busy|conflict|task-set-full|task-aborted", TS_FAULT_STATUS,
	  OPT_WHEN | OPT_AFTER, ts_parse_status },
	{ "host",
	  "=no-connect|bus-busy|time-out|abort|error|reset|soft-error|imm-retry|requeue|transport-disrupted|transport-failfast",
	  TS_FAULT_HOST_BYTE, OPT_WHEN | OPT_AFTER, ts_parse_host_byte },
	{ "link-down", "", TS_FAULT_LINK_DOWN, OPT_WHEN | OPT_AFTER, ts_parse_nothing },
	{ "link-up", "", TS_FAULT_LINK_UP, 0, ts_parse_nothing },
	{ "hold", "[=MILLISECONDS]", TS_FAULT_HOLD, OPT_WHEN | OPT_AFTER, ts_parse_hold },
	{ "timeout", "", TS_FAULT_HOLD, OPT_WHEN | OPT_AFTER, ts_parse_nothing },
	{ "reset", "[=lu|target|bus|host|power]", TS_FAULT_RESET,
	  OPT_WHEN | OPT_AFTER | OPT_ANSWER, ts_parse_reset },
	{ "power", "", TS_FAULT_RESET, OPT_WHEN | OPT_AFTER | OPT_ANSWER, ts_parse_power },
	{ "attention", "=ASC/ASCQ", TS_FAULT_ATTENTION, OPT_WHEN | OPT_AFTER,
	  ts_parse_attention },
	{ "deferred", "[=KEY/ASC/ASCQ]", TS_FAULT_DEFERRED, OPT_WHEN, ts_parse_deferred },
	{ "patch", "=OFFSET:HEXBYTES, with at most 64 bytes", TS_FAULT_PATCH, OPT_WHEN,
	  ts_parse_patch },
	{ "short", "=LENGTH", TS_FAULT_SHORT, OPT_WHEN, ts_parse_short },
	{ "medium-error", "=BLOCK", TS_FAULT_BAD_BLOCK,
	  OPT_OP | OPT_NTH | OPT_COUNT | OPT_ALP, ts_parse_bad_block },
	{ "fail-abort", "[=lu|target|bus]", TS_FAULT_FAIL_ABORT, OPT_COUNT,
	  ts_parse_fail_abort },
	{ "reserved", "[=KEY, in hex and not 0]", TS_FAULT_RESERVED, 0, ts_parse_key },
	{ "clear", "", TS_FAULT_NONE, 0, ts_parse_nothing },
};

static bool ts_option_op(struct ts_fault *f, char *text)
{
	u8 opcode;

	f->opcode = ts_find_byte(ts_opcode_names, text);
	if (!kstrtou8(text, 16, &opcode))
		f->opcode = opcode;
	if (f->action == TS_FAULT_BAD_BLOCK)
		return f->opcode == READ_6 || f->opcode == WRITE_6;
	return f->opcode >= 0 || !strcmp(text, "any");
}

static bool ts_option_cdb(struct ts_fault *f, char *text)
{
	return !kstrtos32(strsep(&text, ":"), 10, &f->cdb_index) && f->cdb_index >= 0 &&
	       f->cdb_index < TS_CDB_SIZE && text && !kstrtou8(text, 16, &f->cdb_value);
}

static bool ts_option_nth(struct ts_fault *f, char *text)
{
	return !kstrtou32(text, 10, &f->skip) && f->skip--;
}

static bool ts_option_count(struct ts_fault *f, char *text)
{
	f->count = U32_MAX;
	return !strcmp(text, "all") || (!kstrtou32(text, 10, &f->count) && f->count);
}

static bool ts_option_info(struct ts_fault *f, char *text)
{
	if (kstrtos64(text, 10, &f->info) || f->info < S32_MIN || f->info > U32_MAX)
		return false;
	f->info = (u32)f->info;
	return true;
}

static bool ts_option_alp(struct ts_fault *f, char *text)
{
	return !kstrtos32(text, 10, &f->alp) && f->alp >= 0 && f->alp < TS_MAX_SEGMENTS;
}

/* An option with no parser is a flag. */
static const struct ts_option {
	const char *name;
	const char *usage;
	u32 bit;
	bool (*parse)(struct ts_fault *f, char *text);
} ts_options[] = {
	{ "op", "=HEX|NAME|any (read or write for a medium error)", OPT_OP, ts_option_op },
	{ "cdb", "=INDEX:HEXBYTE", OPT_CDB, ts_option_cdb },
	{ "nth", "=N, from 1", OPT_NTH, ts_option_nth },
	{ "count", "=N|all, from 1", OPT_COUNT, ts_option_count },
	{ "info", "=N, of 32 bits", OPT_INFO, ts_option_info },
	{ "alp", "=N, below 1024", OPT_ALP, ts_option_alp },
	{ "after", "", OPT_AFTER },
	{ "answer", "", OPT_ANSWER },
};

static int ts_parse_option(struct ts_fault *f, const struct ts_verb *verb, char *value,
			   u32 *given, char *why)
{
	const char *name = strsep(&value, "=");
	const struct ts_option *opt;

	for (opt = ts_options; opt < ts_options + ARRAY_SIZE(ts_options); opt++) {
		if (strcmp(name, opt->name) || !(verb->options & opt->bit))
			continue;
		if (opt->parse ? !value || !opt->parse(f, value) : !!value)
			return ts_refuse(why, -EINVAL, "the form is %s%s", name, opt->usage);
		*given |= opt->bit;
		return 0;
	}
	return ts_refuse(why, -EINVAL, "%s has no option '%.32s'", verb->name, name);
}

/* Sets @given to the options that the line has. */
static int ts_parse_fault(struct ts_fault *f, char *line, u32 *given, char *why)
{
	char *value = strsep(&line, " \t"), *word;
	const char *name = strsep(&value, "=");
	const struct ts_verb *verb = ts_verbs;

	while (strcmp(name, verb->name))
		if (++verb == ts_verbs + ARRAY_SIZE(ts_verbs))
			return ts_refuse(why, -EINVAL, "there is no fault '%.32s'", name);
	f->action = verb->action;
	if (!verb->parse(f, value))
		return ts_refuse(why, -EINVAL, "the form is %s%s", name, verb->usage);
	while ((word = strsep(&line, " \t"))) {
		int err = *word ? ts_parse_option(f, verb, word, given, why) : 0;

		if (err)
			return err;
	}
	f->answer = *given & OPT_ANSWER;
	f->after |= !!(*given & (OPT_AFTER | OPT_ANSWER));
	return 0;
}

/* [P] The tape, the buffer and the mask stay. What the old connection held ends. */
static void ts_restore_link(struct ts_drive *drive)
{
	if (!drive->faults.link_down)
		return;
	WRITE_ONCE(drive->faults.link_down, false);
	drive->reserved = false;
	drive->prevent_removal = false;
	ts_drive_attention(drive, TS_SENSE(UNIT_ATTENTION, ASC_NEXUS_LOSS));
}

static void ts_clear_faults(struct ts_drive *drive)
{
	ts_restore_link(drive);
	drive->faults.cleared_unfired = ts_faults_unfired(&drive->faults);
	drive->faults.nr = 0;
	ts_release_other(drive);
	WRITE_ONCE(drive->faults.epoch, drive->faults.epoch + 1);
	wake_up(&drive->wait);
}

/* Another initiator sends RESERVE, or with a @key takes a persistent reservation. */
static int ts_inject_reservation(struct ts_drive *drive, u64 key, char *why)
{
	if (key && drive->commands)
		return ts_refuse(why, -EINVAL, "a changer has no persistent reservations");
	if (drive->reserved || (key && ts_reserve_for_other(drive, key)))
		return ts_refuse(why, -EBUSY, "this host has reserved the drive");
	if (!key)
		drive->reserved_by_other = true;
	return 0;
}

/* A spent fault's place is free, once the command that it hit has ended. */
static int ts_add_fault(struct ts_faults *faults, const struct ts_fault *f, char *why)
{
	u32 i = 0;

	while (i < faults->nr && (faults->list[i].count || faults->list[i].firing))
		i++;
	if (i == TS_MAX_FAULTS)
		return ts_refuse(why, -ENOSPC, "a drive holds at most %d faults; clear them",
				 TS_MAX_FAULTS);
	faults->list[i] = *f;
	faults->nr = max(faults->nr, i + 1);
	return 0;
}

/* Called with the drive's lock held. @line is taken apart. */
int ts_inject(struct ts_drive *drive, char *line, char *why)
{
	struct ts_fault f = { .opcode = -1, .cdb_index = -1, .alp = -1, .info = -1, .count = 1 };
	u32 given = 0;
	int err;

	strscpy(f.text, line, sizeof(f.text));
	err = ts_parse_fault(&f, line, &given, why);
	if (err)
		return err;
	if (f.action == TS_FAULT_RESERVED)
		return ts_inject_reservation(drive, f.value, why);
	if (f.action == TS_FAULT_NONE)
		ts_clear_faults(drive);
	else if (f.action == TS_FAULT_LINK_UP)
		ts_restore_link(drive);
	else if (f.action == TS_FAULT_LINK_DOWN && !given)
		WRITE_ONCE(drive->faults.link_down, true);
	else if (f.action == TS_FAULT_ATTENTION && !given)
		ts_drive_attention(drive, f.value);
	else
		return ts_add_fault(&drive->faults, &f, why);
	return 0;
}
