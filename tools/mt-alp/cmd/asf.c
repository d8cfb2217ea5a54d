// SPDX-License-Identifier: GPL-2.0
/* asf: go to the start of a file */
#include "commands.h"

int cmd_asf(struct run *run)
{
	int status = EXIT_OK;
	int64_t file = 0;

	if (run->arg_count)
		status = get_count(run, run->args[0], 0, MAX_SPACE, &file);
	if (!status)
		status = open_like_mt(run, 0);
	if (!status)
		status = check(mtalp_rewind(run->tape));
	if (!status && file)
		status = check(mtalp_space_filemarks(run->tape, (int)file));
	return status;
}
