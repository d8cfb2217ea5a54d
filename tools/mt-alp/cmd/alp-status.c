// SPDX-License-Identifier: GPL-2.0
/* alp-status: show features, cartridge, position and mask */
#include "commands.h"
#include "mt-alp/drive.h"

int cmd_alp_status(struct run *run)
{
	int status = open_drive(run, MTALP_NEED_DRIVER | MTALP_EMPTY_OK | MTALP_PARTITIONS);
	struct mt_alp_status drive;
	struct identity identity;

	if (!status)
		status = check(mtalp_status(run->tape, &drive));
	if (status)
		return status;
	get_identity(run, &identity);
	SHOW(run, alp_status, mtalp_path(run->tape), &identity, &drive);
	return EXIT_OK;
}
