// SPDX-License-Identifier: GPL-2.0
/* The commands that are one or two MTIOCTOP operations */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/mtio.h>

#include "common/number.h"
#include "common/progress.h"
#include "mt-alp.h"

int get_count(struct run *run, const char *text, int64_t min, int64_t max, int64_t *count)
{
	const char *name = run->command->name;
	int err = parse_count(text, min, max, count);

	if (err == -ERANGE)
		return fail_usage(run, "%s takes a number from %" PRId64 " to %" PRId64 ", not %s",
				  name, min, max, text);
	if (!err)
		return EXIT_OK;
	/* To mt-st, whatever follows the digits is a unit. */
	return fail(run, isdigit((unsigned char)*text) ? EXIT_BAD_UNIT : EXIT_USAGE,
		    MT_ALP_BAD_ARGUMENT,
		    "%s takes a number, not '%s'; write it as 12, 0x0c or 014 (octal), with k, M or G for powers of 1024",
		    name, text);
}

static int start(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE);

	if (!status)
		progress_start(run->command->name, 0);
	return status;
}

/* st takes a default of -1 as all ones in the bits that its request leaves free. */
static uint32_t encode(const struct command *command, int64_t count)
{
	if (!command->code || count >= 0)
		return command->code | (uint32_t)count;
	return command->code | (command->code == MT_ST_DEF_BLKSIZE ? ~MT_ST_OPTIONS :
								     MT_ST_CLEAR_DEFAULT);
}

int cmd_op(struct run *run)
{
	const struct command *command = run->command;
	int status = EXIT_OK;
	int64_t count = 1;

	if (run->arg_count)
		status = get_count(run, run->args[0], command->min, command->max, &count);
	if (!status)
		status = start(run);
	if (status || !mtalp_op(run->tape, command->op, (int)encode(command, count)))
		return status;
	/* mt-st meets a write-protected cartridge when it opens the drive. */
	return fail_library(run, mtalp_error()->errnum == EACCES ? EXIT_USAGE : EXIT_FAILED);
}

int cmd_asf(struct run *run)
{
	int status = EXIT_OK;
	int64_t file = 0;

	if (run->arg_count)
		status = get_count(run, run->args[0], 0, run->command->max, &file);
	if (!status)
		status = start(run);
	if (!status)
		status = check(run, mtalp_rewind(run->tape));
	if (!status && file)
		status = check(run, mtalp_space_filemarks(run->tape, (int)file));
	return status;
}

int cmd_partseek(struct run *run)
{
	int64_t partition = 0, block = 0;
	int status = EXIT_OK;

	if (run->arg_count)
		status = get_count(run, run->args[0], 0, run->command->max, &partition);
	if (!status && run->arg_count > 1)
		status = get_count(run, run->args[1], 0, UINT32_MAX, &block);
	if (!status)
		status = start(run);
	if (!status)
		status = check(run, mtalp_op(run->tape, MTSETPART, (int)partition));
	return status ? status : check(run, mtalp_seek(run->tape, (uint64_t)block));
}
