// SPDX-License-Identifier: GPL-2.0
/* alp-newvol: start a new volume in an ALP */
#include "commands.h"
#include "mt-alp/drive.h"

int cmd_alp_newvol(struct run *run)
{
	unsigned int alp = 0;
	int status = open_with_alp(run, MTALP_WRITE, &alp);

	if (status)
		return status;
	return check(mtalp_new_volume(run->tape, alp));
}
