// SPDX-License-Identifier: GPL-2.0
/* tapesim stats: a drive's counters. */
#include "../tool.h"
#include "../print.h"

int cmd_stats(struct run *run)
{
	const char *name = run->args[0];
	char lines[ATTR_SIZE];

	if (run->option[OPT_CLEAR])
		return drive_set(name, "stats", "0");
	if (drive_require(name))
		return STATUS_FAILED;
	if (attr_read(name, "stats", lines)) {
		complain("%s: %s", name, strerror(errno));
		return STATUS_FAILED;
	}
	printer()->stats(lines);
	return 0;
}
