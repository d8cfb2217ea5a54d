// SPDX-License-Identifier: GPL-2.0
/* partseek: go to a block of a partition, through st */
#include <linux/mtio.h>

#include "commands.h"

int cmd_partseek(struct run *run)
{
	int64_t partition = 0, block = 0;
	int status = EXIT_OK;

	if (run->arg_count)
		status = get_count(run, run->args[0], 0, UINT8_MAX, &partition);
	if (!status && run->arg_count > 1)
		status = get_count(run, run->args[1], 0, UINT32_MAX, &block);
	if (!status)
		status = open_like_mt(run, 0);
	if (!status)
		status = check(mtalp_op(run->tape, MTSETPART, (int)partition));
	if (!status)
		status = check(mtalp_seek(run->tape, (uint64_t)block));
	return status;
}
