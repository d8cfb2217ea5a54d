// SPDX-License-Identifier: GPL-2.0
/* alp-locate: go to an ALP, or to a block of its volume */
#include "commands.h"
#include "mt-alp/drive.h"

int cmd_alp_locate(struct run *run)
{
	struct mt_alp_position position;
	int status = EXIT_OK;
	unsigned int alp = 0;
	uint64_t block = 0;

	if (run->arg_count > 1)
		status = get_number("block", run->args[1], UINT64_MAX, &block);
	if (!status)
		status = open_with_alp(run, 0, &alp);
	if (status)
		return status;
	if (run->arg_count > 1)
		status = check(mtalp_locate_block(run->tape, alp, block, &position));
	else
		status = check(mtalp_locate(run->tape, alp, &position));
	SHOW(run, arrival, &position);
	return status;
}
