// SPDX-License-Identifier: GPL-2.0
/* tapesim unload: take the cartridge out. */
#include "../tool.h"

int cmd_unload(struct run *run)
{
	return drive_set(run->args[0], "unload", run->option[OPT_FORCE] ? "force" : "1");
}
