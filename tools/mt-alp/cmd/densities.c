// SPDX-License-Identifier: GPL-2.0
/* densities: list the density codes */
#include "commands.h"

int cmd_densities(struct run *run)
{
	run->print->densities();
	return EXIT_OK;
}
