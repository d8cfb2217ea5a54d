// SPDX-License-Identifier: GPL-2.0
/* tapesim set: change a setting of a running drive. */
#include "../tool.h"

int cmd_set(struct run *run)
{
	const char *setting = run->args[1];

	if (strcmp(setting, "timing") != 0 && strcmp(setting, "signature") != 0) {
		complain("the settings are timing and signature");
		return STATUS_USAGE;
	}
	return drive_set(run->args[0], setting, run->args[2]);
}
