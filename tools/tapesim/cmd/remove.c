// SPDX-License-Identifier: GPL-2.0
/* tapesim remove: unload a drive and take it away. */
#include "../tool.h"

int cmd_remove(struct run *run)
{
	const char *name = run->args[0];

	return drive_require(name) || drive_delete(name) ? STATUS_FAILED : 0;
}
