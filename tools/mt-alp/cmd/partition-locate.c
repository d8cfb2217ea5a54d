// SPDX-License-Identifier: GPL-2.0
/* partition-locate: go to a block of any ordinary partition */
#include <string.h>

#include "commands.h"
#include "common/progress.h"

/* Checked here, so that a wrong number is bad usage and names the limit */
static int check_partition(struct run *run, uint64_t partition)
{
	struct mt_alp_layout layout;

	if (mtalp_get_layout(run->tape, &layout))
		return fail_library(EXIT_FAILED);
	if (partition >= layout.count)
		return fail_usage("there is no partition %u; this cartridge's last is %u",
				  (unsigned int)partition, layout.count - 1);
	return EXIT_OK;
}

int cmd_partition_locate(struct run *run)
{
	struct mt_alp_position position = { 0 };
	uint64_t partition = 0, block = 0;
	unsigned int flags = 0;
	int status = get_number("partition", run->args[0], MT_ALP_MAX_PARTITIONS - 1, &partition);

	if (run->arg_count > 1 && !strcmp(run->args[1], "end"))
		flags = MT_ALP_LOCATE_END;
	else if (!status && run->arg_count > 1)
		status = get_number("block", run->args[1], UINT64_MAX, &block);
	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER);
	if (!status)
		status = check_partition(run, partition);
	if (status)
		return status;
	progress_start(run->command->name, 0);
	status = check(mtalp_locate_partition(run->tape, partition, block, flags, &position));
	SHOW(run, arrival, &position);
	return status;
}
