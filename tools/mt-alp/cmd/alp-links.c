// SPDX-License-Identifier: GPL-2.0
/* alp-links: show the chains of linked ALPs */
#include <errno.h>
#include <string.h>

#include "commands.h"
#include "common/progress.h"
#include "mt-alp/drive.h"

static int inspect_chains(struct mtalp *tape, struct volumes *volumes)
{
	for (int i = 0; i < volumes->count; i++)
		if (mtalp_chain_inspect(tape, &volumes->chains[i]))
			return fail_library(EXIT_FAILED);
	volumes->inspected = true;
	return EXIT_OK;
}

static int inspect_and_return(struct mtalp *tape, struct volumes *volumes)
{
	struct mt_alp_position start;
	struct mtalp_links after;
	int status = check(mtalp_tell(tape, &start));

	if (!status)
		status = inspect_chains(tape, volumes);
	if (!status)
		status = check(mtalp_get_links(tape, &after));
	/* The drive may have found lost links on the way, which joins chains. */
	if (!status && memcmp(&after, &volumes->links, sizeof(after)) != 0) {
		volumes->links = after;
		status = find_chains(volumes);
		if (!status)
			status = inspect_chains(tape, volumes);
	}
	if (status)
		return status;
	/* The end of a partial volume is reached, though with an error. */
	if (mtalp_locate_block(tape, start.alp, start.block, NULL) && errno != ENODATA)
		return fail_library(EXIT_FAILED);
	return EXIT_OK;
}

int cmd_alp_links(struct run *run)
{
	int status = open_drive(run, MTALP_NEED_DRIVER);
	static struct volumes volumes;

	if (!status)
		status = check(mtalp_get_links(run->tape, &volumes.links));
	if (!status)
		status = find_chains(&volumes);
	if (!status && run->option[OPT_INSPECT]) {
		progress_start("inspecting the chains", 0);
		status = inspect_and_return(run->tape, &volumes);
		progress_end();
	}
	if (!status)
		SHOW(run, volumes, &volumes);
	return status;
}
