// SPDX-License-Identifier: GPL-2.0
/* st's boolean options */
#include <ctype.h>
#include <limits.h>
#include <linux/mtio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "mt-alp.h"

/* In the order that mt-st shows them */
static const struct keyword {
	const char *name;
	uint32_t bit;
	const char *help;
} keywords[] = {
	{ "buffer-writes", MT_ST_BUFFER_WRITES, "gather fixed-size blocks before writing" },
	{ "async-writes", MT_ST_ASYNC_WRITES, "return from a write before the drive answers" },
	{ "read-ahead", MT_ST_READ_AHEAD, "read fixed-size blocks ahead" },
	{ "debug", MT_ST_DEBUGGING, "log what st does" },
	{ "two-fms", MT_ST_TWO_FM, "end a file with two filemarks" },
	{ "fast-eod", MT_ST_FAST_MTEOM, "go to the end of data without counting files" },
	{ "auto-lock", MT_ST_AUTO_LOCK, "keep the door locked while in use" },
	{ "def-writes", MT_ST_DEF_WRITES, "apply default size and density only to writing" },
	{ "can-bsr", MT_ST_CAN_BSR, "the drive can space back over blocks" },
	{ "no-blklimits", MT_ST_NO_BLKLIMS, "never ask the drive for its block limits" },
	{ "can-partitions", MT_ST_CAN_PARTITIONS, "allow ordinary partitions" },
	{ "scsi2logical", MT_ST_SCSI2LOGICAL, "seek and tell by logical block numbers" },
	{ "no-wait", MT_ST_NOWAIT, "return at once from rewind and the like" },
	{ "sysv", MT_ST_SYSV, "go to the next file on closing after a read" },
	{ "sili", MT_ST_SILI, "have the drive keep quiet about short blocks" },
	{ "weof-no-wait", MT_ST_NOWAIT_EOF, "return at once from writing a filemark" },
	{ "cleaning", 0, "not a flag: st refuses it, so use stsetcln" },
};

void print_st_options(void)
{
	puts("\nKeywords:");
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
		printf("  %-15s %s\n", keywords[i].name, keywords[i].help);
}

static int add_keyword(struct run *run, const char *word, uint32_t *bits)
{
	const struct keyword *found = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		if (strncmp(keywords[i].name, word, strlen(word)) != 0)
			continue;
		if (found)
			return fail_usage(run, "ambiguous keyword '%s': it could be %s or %s",
					  word, found->name, keywords[i].name);
		found = &keywords[i];
	}
	if (!found)
		return fail_usage(run, "unknown keyword '%s'; 'mt-alp help stoptions' lists them",
				  word);
	if (!found->bit)
		return fail(run, EXIT_FAILED, MT_ALP_UNSUPPORTED,
			    "st has no flag for cleaning; set how it sees a request with stsetcln");
	*bits |= found->bit;
	return EXIT_OK;
}

int cmd_stoptions(struct run *run)
{
	int status = EXIT_OK;
	uint32_t bits = 0;

	for (int i = 0; !status && i < run->arg_count; i++) {
		int64_t number = 0;

		if (isdigit((unsigned char)*run->args[i]))
			status = get_count(run, run->args[i], 0, ~MT_ST_OPTIONS, &number);
		else
			status = add_keyword(run, run->args[i], &bits);
		bits |= (uint32_t)number;
	}
	if (!status)
		status = open_drive(run, MTALP_KEEP_MODE);
	if (status)
		return status;
	return check(run, mtalp_op(run->tape, MTSETDRVBUFFER, (int)(run->command->code | bits)));
}

/* Each of st's modes has its own options; /dev/nalpN uses those of mode 0. */
static int read_options(struct run *run, uint32_t *bits)
{
	char name[PATH_MAX] = "tape/options", text[32];
	struct stat node;

	if (!mtalp_has_driver(run->tape) && !fstat(mtalp_fd(run->tape), &node)) {
		char link[64], target[PATH_MAX];

		snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(node.st_rdev),
			 minor(node.st_rdev));
		if (realpath(link, target))
			snprintf(name, sizeof(name), "scsi_tape/%s/options", basename(target));
	}
	if (mtalp_attribute(run->tape, name, text, sizeof(text)))
		return fail_library(run, EXIT_FAILED);
	*bits = (uint32_t)strtoul(text, NULL, 0);
	return EXIT_OK;
}

int cmd_stshowoptions(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE);
	struct json_object *names = NULL;
	uint32_t bits = 0;

	if (!status)
		status = read_options(run, &bits);
	if (status)
		return status;
	if (run->report) {
		jo_uint(run->report, "bits", bits);
		names = jo_array(run->report, "options");
	} else {
		fputs("The options set:", stdout);
	}
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++) {
		if (!(bits & keywords[i].bit))
			continue;
		if (names)
			jo_string(names, NULL, keywords[i].name);
		else
			printf(" %s", keywords[i].name);
	}
	if (!names)
		putchar('\n');
	return EXIT_OK;
}
