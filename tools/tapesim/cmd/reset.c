// SPDX-License-Identifier: GPL-2.0
/* tapesim reset: reset a drive from outside this host. */
#include "../tool.h"

int cmd_reset(struct run *run)
{
	const char *kind = run->option[OPT_POWER] ? "power" : run->option[OPT_KIND];

	return drive_set(run->args[0], "reset", kind ? kind : "lu");
}
