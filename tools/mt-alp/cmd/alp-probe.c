// SPDX-License-Identifier: GPL-2.0
/* alp-probe: report what a drive speaks */
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "commands.h"
#include "mt-alp/probe/probe.h"

#define ST_NO_REWIND	0x80

/* Closing /dev/stN would rewind the tape. */
static int open_without_rewind(struct run *run)
{
	struct stat node;

	if (!stat(device_path(run), &node) && S_ISCHR(node.st_mode) &&
	    major(node.st_rdev) == SCSI_TAPE_MAJOR && !(minor(node.st_rdev) & ST_NO_REWIND))
		return fail_usage("%s rewinds the tape when it is closed; name the drive's /dev/nstN",
				  device_path(run));
	return open_drive(run, MTALP_EMPTY_OK);
}

int cmd_alp_probe(struct run *run)
{
	static struct reply replies[QUESTIONS];
	int status = open_without_rewind(run);

	if (!status)
		status = probe_drive(run->tape, replies);
	if (!status)
		SHOW(run, probe, replies);
	return status;
}
