// SPDX-License-Identifier: GPL-2.0
/* partition-mask: show or set the ordinary partitions that may be written */
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "mt-alp/drive.h"

static int set_mask(struct run *run, const char *list)
{
	struct mtalp_list_scope scope = { .flags = MTALP_LIST_PARTITIONS };
	struct mt_alp_layout layout;
	struct mtalp_set mask;
	int status;

	if (mtalp_get_layout(run->tape, &layout))
		return fail_library(EXIT_FAILED);
	scope.count = layout.count;
	status = parse_list(run, list, scope, &mask);
	if (status)
		return status;
	return check(mtalp_set_mask_with(run->tape, &mask, MT_ALP_MAP_PARTITIONS));
}

static int change_mask(struct run *run)
{
	const char *word = run->arg_count == 1 ? run->args[0] : "";
	char *list = NULL;
	int status = get_list_text(run, &list);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	if (!status && !strcmp(word, "off"))
		status = check(mtalp_clear_mask(run->tape));
	else if (!status && !strcmp(word, "restore"))
		status = check(mtalp_restore_mask_with(run->tape, MT_ALP_MAP_PARTITIONS));
	else if (!status)
		status = set_mask(run, list);
	free(list);
	return status;
}

int cmd_partition_mask(struct run *run)
{
	struct mask_report report = { .of_partitions = true };
	struct mt_alp_status drive;
	int status, saved;

	if (run->arg_count)
		status = change_mask(run);
	else
		status = open_drive(run, MTALP_NEED_DRIVER);
	if (status)
		return status;
	saved = mtalp_get_mask_with(run->tape, &report.mask, &report.state, MT_ALP_MAP_PARTITIONS);
	if (saved < 0 || mtalp_status(run->tape, &drive))
		return fail_library(EXIT_FAILED);
	if (drive.info & MT_ALP_INFO_ALP_TAPE)
		return fail(EXIT_FAILED, MT_ALP_IS_ALP_TAPE,
			    "%s: the cartridge is an ALP one; alp-mask shows its mask",
			    mtalp_path(run->tape));
	report.path = mtalp_path(run->tape);
	report.saved = saved;
	report.needless = !(drive.info & MT_ALP_INFO_PARTITION_MASK);
	if (run->arg_count)
		SHOW(run, new_mask, &report);
	else
		SHOW(run, mask, &report);
	return EXIT_OK;
}
