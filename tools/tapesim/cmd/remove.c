// SPDX-License-Identifier: GPL-2.0
/* tapesim remove: unload a drive and take it away, or a library with its drives. */
#include "../tool.h"

int cmd_remove(struct run *run)
{
	const char *name = run->args[0];
	char drives[ATTR_SIZE] = "";

	if (drive_require(name))
		return STATUS_FAILED;
	if (is_library(name))
		attr_read(name, "drives", drives);
	return drive_delete(name) || library_delete_drives(drives) ? STATUS_FAILED : 0;
}
