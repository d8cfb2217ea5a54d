// SPDX-License-Identifier: GPL-2.0
/* The state of the drive as text. Scripts read mt-st's lines, so ours come after them. */
#include <inttypes.h>
#include <string.h>

#include "common/escape.h"
#include "common/number.h"
#include "common/util.h"
#include "mt-alp/names.h"
#include "text.h"

void print_position(const struct mt_alp_position *position)
{
	if (position->flags & MT_ALP_POS_ALP)
		printf("ALP %u, ", position->alp);
	if (position->flags & MT_ALP_POS_PARTITION)
		printf("partition %u, ", position->alp);
	printf("block %" PRIu64, (uint64_t)position->block);
}

static void print_command(const char *path, const char *words)
{
	fputs("mt-alp -f ", stdout);
	escape_print(stdout, path, strlen(path));
	printf(" %s\n", words);
}

void print_mask_state(const char *path, const struct mt_alp_state *state, bool saved)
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
	print_command(path, saved ? "alp-mask --rewind restore" : "alp-mask --rewind LIST");
}

void print_partition_mask_state(const char *path, const struct mt_alp_state *state)
{
	if (state->mask_state == MT_ALP_MASK_STATE_VALID) {
		puts("Mask: valid, over ordinary partitions.");
		return;
	}
	printf("Mask: lost to %s, so writes fail.\n", mtalp_cause_text(state->mask_cause));
	fputs("  If the cartridge is the same: ", stdout);
	print_command(path, "partition-mask restore");
}

static void print_lost_position(const char *path, const char *cause)
{
	printf("Position: lost to %s, so reads and writes fail.\n", cause);
	fputs("  To read from the beginning: ", stdout);
	print_command(path, "rewind");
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
		     "  not known, so format, mask, locks and links of ALPs are refused: see\n"
		     "  alp-probe. Ordinary partitions do not need that page: see layout.");
	} else {
		puts("Cartridge: standard.");
	}
}

static void print_state(const char *path, const struct mt_alp_status *status)
{
	const struct mt_alp_state *state = &status->state;
	struct mt_alp_position position = status->position;
	char text[128];

	/* Every tape has partition 0, so naming that one would say nothing. */
	if (!position.alp)
		position.flags &= ~MT_ALP_POS_PARTITION;
	printf("Features: %s, %s.\n", status->info & MT_ALP_INFO_ALP ? "ALP" : "no ALP",
	       status->info & MT_ALP_INFO_SSA ? "search in the drive" : "search on the host");
	print_cartridge(status);
	if (state->position_state != MT_ALP_POSITION_STATE_VALID) {
		print_lost_position(path, mtalp_cause_text(state->position_cause));
	} else if (status->position.flags & MT_ALP_POS_BLOCK) {
		fputs("Position: ", stdout);
		print_position(&position);
		puts(status->position.flags & MT_ALP_POS_EARLY_WARNING ?
		     ", past early warning." : ".");
	}
	if (status->info & MT_ALP_INFO_PARTITION_MASK)
		print_partition_mask_state(path, state);
	else if ((status->info & MT_ALP_INFO_ALP_TAPE) ||
		 state->mask_state == MT_ALP_MASK_STATE_LOST)
		print_mask_state(path, state, status->info & MT_ALP_INFO_MASK_SAVED);
	if (status->result.reason == MT_ALP_IO_ERROR)
		printf("A question to the drive failed: %s.\n",
		       mtalp_sense_text(status->result.sense, status->result.sense_len, text,
					sizeof(text)));
	else if (status->result.reason == MT_ALP_BAD_REPLY ||
		 status->result.reason == MT_ALP_DRIVE_GONE)
		printf("A question to the drive failed: %s.\n",
		       mtalp_reason_name(status->result.reason));
}

void print_identity(const struct identity *identity)
{
	const char *words[3] = { identity->vendor, identity->product, identity->revision };

	fputs("Drive:", stdout);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		putchar(' ');
		escape_print(stdout, words[i], strlen(words[i]));
	}
	putchar('\n');
}

void print_alp_status(const char *path, const struct identity *identity,
		      const struct mt_alp_status *status)
{
	print_identity(identity);
	print_state(path, status);
}

void print_st_status(const struct mtget *st)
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
	for (const struct named_bit *flag = st_status_bits; flag->name; flag++)
		if (st->mt_gstat & flag->bit)
			printf(" %s", flag->name);
	putchar('\n');
}

void print_st_position(const char *path, bool lost)
{
	if (lost)
		print_lost_position(path, "a reset");
}

void print_driver_status(const char *path, const struct mt_alp_status *status)
{
	if (status->info & (MT_ALP_INFO_ALP | MT_ALP_INFO_PARTITION_MASK))
		print_state(path, status);
	else if (status->state.position_state != MT_ALP_POSITION_STATE_VALID)
		print_lost_position(path, mtalp_cause_text(status->state.position_cause));
}
