// SPDX-License-Identifier: GPL-2.0
/* tell: show the current block */
#include "commands.h"

int cmd_tell(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE | MTALP_PARTITIONS);
	struct mt_alp_position position;

	if (!status)
		status = check(mtalp_tell(run->tape, &position));
	if (!status)
		SHOW(run, tell, &position);
	return status;
}
