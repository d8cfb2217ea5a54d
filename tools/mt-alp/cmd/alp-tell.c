// SPDX-License-Identifier: GPL-2.0
/* alp-tell: show the current ALP and block */
#include "commands.h"
#include "mt-alp/drive.h"

int cmd_alp_tell(struct run *run)
{
	int status = open_drive(run, MTALP_NEED_DRIVER);
	struct mt_alp_position position;
	struct mt_alp_status drive;

	if (!status)
		status = check(mtalp_tell(run->tape, &position));
	if (!status && !(position.flags & MT_ALP_POS_ALP))
		status = get_alp_status(run, &drive);
	if (!status)
		SHOW(run, position, &position);
	return status;
}
