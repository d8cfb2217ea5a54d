// SPDX-License-Identifier: GPL-2.0
/* stshowoptions: show st's boolean options */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "commands.h"

/* Each of st's modes has its own options; /dev/nalpN uses those of mode 0. */
static int read_options(struct run *run, uint32_t *bits)
{
	char name[PATH_MAX] = "tape/options", text[32];
	struct stat node;

	if (!mtalp_has_driver(run->tape) && !fstat(mtalp_fd(run->tape), &node)) {
		char link[64], target[PATH_MAX];

		snprintf(link, sizeof(link), "/sys/dev/char/%u:%u", major(node.st_rdev),
			 minor(node.st_rdev));
		if (realpath(link, target))
			snprintf(name, sizeof(name), "scsi_tape/%s/options", basename(target));
	}
	if (mtalp_attribute(run->tape, name, text, sizeof(text)))
		return fail_library(EXIT_FAILED);
	*bits = (uint32_t)strtoul(text, NULL, 0);
	return EXIT_OK;
}

int cmd_stshowoptions(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE | MTALP_EMPTY_OK);
	uint32_t bits = 0;

	if (!status)
		status = read_options(run, &bits);
	if (!status)
		SHOW(run, st_options, bits);
	return status;
}
