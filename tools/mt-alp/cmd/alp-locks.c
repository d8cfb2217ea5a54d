// SPDX-License-Identifier: GPL-2.0
/* alp-locks: show or set the locked ALPs */
#include "commands.h"
#include "mt-alp/drive.h"

static int show_locks(struct run *run)
{
	int status = open_drive(run, MTALP_NEED_DRIVER);
	struct mtalp_set locks;

	if (!status)
		status = check(mtalp_get_locks(run->tape, &locks));
	if (!status)
		SHOW(run, locks, &locks);
	return status;
}

int cmd_alp_locks(struct run *run)
{
	struct mtalp_set locks;
	int status;

	if (!run->arg_count)
		return show_locks(run);
	status = open_with_list(run, false, &locks);
	if (!status)
		status = check(mtalp_set_locks(run->tape, &locks));
	if (!status)
		SHOW(run, new_locks, &locks);
	return status;
}
