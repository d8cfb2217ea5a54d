// SPDX-License-Identifier: GPL-2.0
/* tapesim remove: unload a drive and take it away, or a library with its drives. */
#include "../tool.h"

int cmd_remove(struct run *run)
{
	const char *name = run->args[0];
	char drives[ATTR_SIZE] = "";
	int err;

	if (drive_require(name))
		return STATUS_FAILED;
	if (is_library(name))
		attr_read(name, "drives", drives);
	err = drive_delete(name);
	/* A library that reports lost data has gone all the same. */
	if (!drive_is_live(name) && library_delete_drives(drives))
		err = -1;
	return err ? STATUS_FAILED : 0;
}
