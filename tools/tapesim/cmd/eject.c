// SPDX-License-Identifier: GPL-2.0
/* tapesim eject: take a cartridge out of a library. */
#include "../tool.h"

int cmd_eject(struct run *run)
{
	const char *name = run->args[0];

	return library_require(name) || attr_write(name, "eject", run->args[1]) ? STATUS_FAILED : 0;
}
