// SPDX-License-Identifier: GPL-2.0
/* The commands of mt-st that are one MTIOCTOP operation; table.c has a row for each. */
#include <errno.h>
#include <inttypes.h>
#include <linux/mtio.h>

#include "commands.h"

/* st takes a default of -1 as all ones in the bits that its request leaves free. */
static uint32_t encode(const struct mt_op *op, int64_t count)
{
	if (!op->request || count >= 0)
		return op->request | (uint32_t)count;
	if (op->request == MT_ST_DEF_BLKSIZE)
		return op->request | ~MT_ST_OPTIONS;
	return op->request | MT_ST_CLEAR_DEFAULT;
}

void help_mt(const struct cli_command *command)
{
	const struct mt_op *op = command->data;

	printf("The number is %" PRId64 " to %" PRId64 ", and 1 by default.\n", op->min, op->max);
}

int cmd_mt(struct run *run)
{
	const struct mt_op *op = run->command->data;
	int status = EXIT_OK;
	int64_t count = 1;

	if (run->arg_count)
		status = get_count(run, run->args[0], op->min, op->max, &count);
	if (!status)
		status = open_like_mt(run, op->open);
	if (status)
		return status;
	if (!mtalp_op(run->tape, op->op, (int)encode(op, count)))
		return EXIT_OK;
	/* mt-st meets a write-protected cartridge when it opens the drive. */
	return fail_library(mtalp_error()->errnum == EACCES ? EXIT_USAGE : EXIT_FAILED);
}
