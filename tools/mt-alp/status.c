// SPDX-License-Identifier: GPL-2.0
/* status and tell, and their ALP forms. Scripts read mt-st's lines, so ours come after them. */
#include <errno.h>
#include <inttypes.h>
#include <linux/mtio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "common/escape.h"
#include "common/number.h"
#include "mt-alp.h"

static const struct {
	const char *name;
	uint32_t bit;
} status_bits[] = {
	{ "EOF", GMT_EOF(~0U) },		{ "BOT", GMT_BOT(~0U) },
	{ "EOT", GMT_EOT(~0U) },		{ "SM", GMT_SM(~0U) },
	{ "EOD", GMT_EOD(~0U) },		{ "WR_PROT", GMT_WR_PROT(~0U) },
	{ "ONLINE", GMT_ONLINE(~0U) },		{ "D_6250", GMT_D_6250(~0U) },
	{ "D_1600", GMT_D_1600(~0U) },		{ "D_800", GMT_D_800(~0U) },
	{ "DR_OPEN", GMT_DR_OPEN(~0U) },	{ "IM_REP_EN", GMT_IM_REP_EN(~0U) },
	{ "CLN", GMT_CLN(~0U) },
};

static void report_optional(struct json_object *report, const char *key, bool known,
			    uint64_t value)
{
	if (known)
		jo_uint(report, key, value);
	else
		jo_null(report, key);
}

void report_position(struct json_object *report, const struct mt_alp_position *position)
{
	report_optional(report, "alp", position->flags & MT_ALP_POS_ALP, position->alp);
	report_optional(report, "block", position->flags & MT_ALP_POS_BLOCK, position->block);
}

void print_position(const struct mt_alp_position *position)
{
	if (position->flags & MT_ALP_POS_ALP)
		printf("ALP %u, ", position->alp);
	printf("block %" PRIu64, (uint64_t)position->block);
}

void report_state(struct json_object *report, const struct mt_alp_state *state)
{
	jo_string(report, "mask_state", mtalp_mask_state_name(state->mask_state));
	jo_string(report, "mask_cause", mtalp_cause_name(state->mask_cause));
	jo_string(report, "position_state", mtalp_position_state_name(state->position_state));
	jo_string(report, "position_cause", mtalp_cause_name(state->position_cause));
	jo_uint(report, "events", state->events);
}

static void print_command(const struct run *run, const char *words)
{
	const char *path = mtalp_path(run->tape);

	fputs("mt-alp -f ", stdout);
	escape_print(stdout, path, strlen(path));
	printf(" %s\n", words);
}

void print_mask_state(const struct run *run, const struct mt_alp_state *state, bool saved)
{
	switch (state->mask_state) {
	case MT_ALP_MASK_STATE_VALID:
		puts("Mask: valid.");
		return;
	case MT_ALP_MASK_STATE_NONE:
		puts("Mask: none, so no ALP is writable.");
		break;
	case MT_ALP_MASK_STATE_LOST:
		printf("Mask: lost to %s, so writes fail.\n", mtalp_cause_text(state->mask_cause));
		break;
	default:
		if (state->mask_cause)
			printf("Mask: unknown since %s; the drive decides.\n",
			       mtalp_cause_text(state->mask_cause));
		else
			puts("Mask: unknown; the drive decides.");
	}
	fputs(saved ? "  If the cartridge is the same: " : "  To set one: ", stdout);
	print_command(run, saved ? "alp-mask --rewind restore" : "alp-mask --rewind LIST");
}

static void print_lost_position(const struct run *run, const char *cause)
{
	printf("Position: lost to %s, so reads and writes fail.\n", cause);
	fputs("  To start from the beginning: ", stdout);
	print_command(run, "rewind");
}

static void print_cartridge(const struct mt_alp_status *status)
{
	char size[SIZE_TEXT];

	if (status->info & MT_ALP_INFO_BUSY) {
		puts("Cartridge: not asked, since the drive is busy.");
	} else if (!(status->info & MT_ALP_INFO_READY)) {
		puts("Cartridge: none is ready.");
	} else if (status->info & MT_ALP_INFO_ALP_TAPE) {
		printf("Cartridge: %u ALPs of %s", status->alp_count,
		       format_size(status->alp_size, size));
		if (status->sections)
			printf(" in %u sections", status->sections);
		puts(status->info & MT_ALP_INFO_ALP0_WRITTEN ? "." : "; ALP 0 is not written yet.");
	} else if ((status->info & MT_ALP_INFO_ALP) && !(status->info & MT_ALP_INFO_CONTROL)) {
		puts("Cartridge: of unknown format. The layout of this drive's ALP Control page is\n"
		     "  not known, so format, mask, locks and links are refused: see alp-probe.");
	} else {
		puts("Cartridge: standard.");
	}
}

static void print_alp_status(const struct run *run, const struct mt_alp_status *status)
{
	const struct mt_alp_state *state = &status->state;
	char text[128];

	printf("Features: %s, %s.\n", status->info & MT_ALP_INFO_ALP ? "ALP" : "no ALP",
	       status->info & MT_ALP_INFO_SSA ? "search in the drive" : "search on the host");
	print_cartridge(status);
	if (state->position_state != MT_ALP_POSITION_STATE_VALID) {
		print_lost_position(run, mtalp_cause_text(state->position_cause));
	} else if (status->position.flags & MT_ALP_POS_BLOCK) {
		fputs("Position: ", stdout);
		print_position(&status->position);
		puts(status->position.flags & MT_ALP_POS_EARLY_WARNING ?
		     ", past early warning." : ".");
	}
	if ((status->info & MT_ALP_INFO_ALP_TAPE) || state->mask_state == MT_ALP_MASK_STATE_LOST)
		print_mask_state(run, state, status->info & MT_ALP_INFO_MASK_SAVED);
	if (status->result.reason == MT_ALP_IO_ERROR)
		printf("A question to the drive failed: %s.\n",
		       mtalp_sense_text(status->result.sense, status->result.sense_len, text,
					sizeof(text)));
	else if (status->result.reason == MT_ALP_BAD_REPLY ||
		 status->result.reason == MT_ALP_DRIVE_GONE)
		printf("A question to the drive failed: %s.\n",
		       mtalp_reason_name(status->result.reason));
}

static void report_alp_status(struct json_object *report, const struct mt_alp_status *status)
{
	bool format_known = (status->info & MT_ALP_INFO_CONTROL) ||
			    !(status->info & MT_ALP_INFO_ALP);

	jo_bool(report, "alp_capable", status->info & MT_ALP_INFO_ALP);
	jo_bool(report, "ssa_capable", status->info & MT_ALP_INFO_SSA);
	jo_bool(report, "alp_control", status->info & MT_ALP_INFO_CONTROL);
	jo_bool(report, "ready", status->info & MT_ALP_INFO_READY);
	jo_bool(report, "busy", status->info & MT_ALP_INFO_BUSY);
	if (format_known || !(status->info & (MT_ALP_INFO_READY | MT_ALP_INFO_BUSY)))
		jo_bool(report, "alp_tape", status->info & MT_ALP_INFO_ALP_TAPE);
	else
		jo_null(report, "alp_tape");
	jo_bool(report, "alp0_written", status->info & MT_ALP_INFO_ALP0_WRITTEN);
	jo_uint(report, "alp_count", status->alp_count);
	jo_uint(report, "alp_size", status->alp_size);
	jo_uint(report, "sections", status->sections);
	report_position(report, &status->position);
	jo_bool(report, "early_warning", status->position.flags & MT_ALP_POS_EARLY_WARNING);
	jo_bool(report, "mask_saved", status->info & MT_ALP_INFO_MASK_SAVED);
	report_state(report, &status->state);
	jo_string(report, "drive_result", mtalp_reason_name(status->result.reason));
}

/* sysfs has the drive's name, so this works in any state. */
static void show_identity(struct run *run)
{
	static const char *const files[] = { "vendor", "model", "rev" };
	static const char *const keys[] = { "vendor", "product", "revision" };

	if (run->report)
		jo_string(run->report, "device", mtalp_path(run->tape));
	else
		fputs("Drive:", stdout);
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		char text[64] = "";

		mtalp_attribute(run->tape, files[i], text, sizeof(text));
		if (run->report) {
			jo_bytes(run->report, keys[i], text, strlen(text));
		} else {
			putchar(' ');
			escape_print(stdout, text, strlen(text));
		}
	}
	if (!run->report)
		putchar('\n');
}

int cmd_alp_status(struct run *run)
{
	struct mt_alp_status status;
	int err = open_drive(run, 0);

	if (!err)
		err = check(run, mtalp_status(run->tape, &status));
	if (err)
		return err;
	show_identity(run);
	if (run->report)
		report_alp_status(run->report, &status);
	else
		print_alp_status(run, &status);
	return EXIT_OK;
}

static unsigned int st_block_size(const struct mtget *st)
{
	return (st->mt_dsreg & MT_ST_BLKSIZE_MASK) >> MT_ST_BLKSIZE_SHIFT;
}

static unsigned int st_density(const struct mtget *st)
{
	return (st->mt_dsreg & MT_ST_DENSITY_MASK) >> MT_ST_DENSITY_SHIFT;
}

static unsigned int st_soft_errors(const struct mtget *st)
{
	return (st->mt_erreg & MT_ST_SOFTERR_MASK) >> MT_ST_SOFTERR_SHIFT;
}

static void print_st_status(const struct mtget *st)
{
	const char *density = density_name(st_density(st));

	if (st->mt_type == MT_ISSCSI1 || st->mt_type == MT_ISSCSI2)
		printf("SCSI %d tape drive:\n", st->mt_type == MT_ISSCSI1 ? 1 : 2);
	else
		printf("Unknown tape drive type (type code %ld)\n", st->mt_type);
	printf("File number=%d, block number=%d", st->mt_fileno, st->mt_blkno);
	if (st->mt_type == MT_ISSCSI2)
		printf(", partition=%ld", st->mt_resid & 0xff);
	printf(".\nTape block size %u bytes. Density code 0x%x (%s).\n", st_block_size(st),
	       st_density(st), density ? density : "no translation");
	printf("Soft error count since last status=%u\n", st_soft_errors(st));
	printf("General status bits on (%x):\n", (uint32_t)st->mt_gstat);
	for (size_t i = 0; i < ARRAY_SIZE(status_bits); i++)
		if (st->mt_gstat & status_bits[i].bit)
			printf(" %s", status_bits[i].name);
	putchar('\n');
}

static void report_st_status(struct json_object *report, const struct mtget *st)
{
	struct json_object *flags;

	report_optional(report, "file_number", st->mt_fileno >= 0, st->mt_fileno);
	report_optional(report, "block_number", st->mt_blkno >= 0, st->mt_blkno);
	jo_uint(report, "partition", st->mt_resid & 0xff);
	jo_uint(report, "block_size", st_block_size(st));
	jo_uint(report, "density", st_density(st));
	jo_string(report, "density_name", density_name(st_density(st)));
	jo_uint(report, "soft_errors", st_soft_errors(st));
	flags = jo_array(report, "flags");
	for (size_t i = 0; i < ARRAY_SIZE(status_bits); i++)
		if (st->mt_gstat & status_bits[i].bit)
			jo_string(flags, NULL, status_bits[i].name);
}

/* After a reset st refuses even an empty read, which moves nothing. */
static bool st_lost_position(const struct run *run)
{
	char none;

	return read(mtalp_fd(run->tape), &none, 0) < 0 && errno == EIO;
}

static int show_more_status(struct run *run, const struct mtget *st)
{
	struct mt_alp_status status;

	if (!mtalp_has_driver(run->tape)) {
		bool lost = GMT_ONLINE(st->mt_gstat) && st_lost_position(run);

		if (run->report)
			jo_string(run->report, "position_state", lost ? "lost" : "valid");
		else if (lost)
			print_lost_position(run, "a reset");
		return EXIT_OK;
	}
	if (mtalp_status(run->tape, &status))
		return fail_library(run, EXIT_FAILED);
	if (run->report)
		report_alp_status(run->report, &status);
	else if (status.info & MT_ALP_INFO_ALP)
		print_alp_status(run, &status);
	else if (status.state.position_state != MT_ALP_POSITION_STATE_VALID)
		print_lost_position(run, mtalp_cause_text(status.state.position_cause));
	return EXIT_OK;
}

int cmd_status(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE);
	struct mtget st;

	if (status)
		return status;
	if (ioctl(mtalp_fd(run->tape), MTIOCGET, &st))
		return fail(run, EXIT_FAILED, MT_ALP_IO_ERROR, "%s: cannot get the status: %s",
			    mtalp_path(run->tape),
			    errno == ENOTTY ? "this is not a tape drive; name one such as /dev/nst0" :
			    errno == EIO ? "st refuses, as it may after a reset; rewind, seek or eod first" :
			    strerror(errno));
	if (run->report)
		report_st_status(run->report, &st);
	else
		print_st_status(&st);
	return show_more_status(run, &st);
}

int cmd_tell(struct run *run)
{
	struct mt_alp_position position;
	int status = open_drive(run, MTALP_KEEP_MODE);

	if (!status)
		status = check(run, mtalp_tell(run->tape, &position));
	if (status)
		return status;
	if (run->report) {
		report_position(run->report, &position);
		return EXIT_OK;
	}
	printf("At block %" PRIu64 ".\n", (uint64_t)position.block);
	if (position.flags & MT_ALP_POS_ALP)
		printf("In ALP %u.\n", position.alp);
	return EXIT_OK;
}

int cmd_alp_tell(struct run *run)
{
	struct mt_alp_position position;
	struct mt_alp_status drive;
	int status = open_drive(run, 0);

	if (!status)
		status = check(run, mtalp_tell(run->tape, &position));
	if (!status && !(position.flags & MT_ALP_POS_ALP))
		status = get_alp_status(run, &drive);
	if (status)
		return status;
	if (run->report) {
		report_position(run->report, &position);
	} else {
		print_position(&position);
		putchar('\n');
	}
	return EXIT_OK;
}
