// SPDX-License-Identifier: GPL-2.0
/* alp-mask: show or set the ALPs that may be written */
#include <string.h>

#include "commands.h"
#include "mt-alp/drive.h"

static int read_mask(struct run *run, struct mask_report *report)
{
	int saved = mtalp_get_mask(run->tape, &report->mask, &report->state);

	report->path = mtalp_path(run->tape);
	report->saved = saved > 0;
	return check(saved);
}

static int show_mask(struct run *run)
{
	const uint32_t known = MT_ALP_INFO_READY | MT_ALP_INFO_CONTROL;
	struct mask_report report = { 0 };
	struct mt_alp_status drive;
	int status;

	if (run->option[OPT_REWIND])
		return fail_usage("--rewind needs a list, or restore");
	status = open_drive(run, MTALP_NEED_DRIVER | MTALP_EMPTY_OK);
	if (!status)
		status = read_mask(run, &report);
	if (!status)
		status = check(mtalp_status(run->tape, &drive));
	if (status)
		return status;
	if (drive.info & MT_ALP_INFO_PARTITION_MASK)
		return fail(EXIT_FAILED, MT_ALP_NOT_ALP_TAPE,
			    "%s: the mask is over ordinary partitions; partition-mask shows it",
			    report.path);
	report.needless = (drive.info & (known | MT_ALP_INFO_ALP_TAPE)) == known;
	SHOW(run, mask, &report);
	return EXIT_OK;
}

static int restore_mask(struct run *run)
{
	int status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	struct mtalp_set mask;

	/* With nothing to restore, leave the tape where it is and let the driver refuse. */
	if (!status && mtalp_get_mask(run->tape, &mask, NULL) > 0)
		status = rewind_if_asked(run);
	if (!status)
		status = check(mtalp_restore_mask(run->tape));
	return status;
}

static int set_mask(struct run *run)
{
	struct mtalp_set mask;
	int status = open_with_list(run, true, &mask);

	if (!status)
		status = rewind_if_asked(run);
	if (!status)
		status = check(mtalp_set_mask(run->tape, &mask));
	return status;
}

int cmd_alp_mask(struct run *run)
{
	struct mask_report report = { 0 };
	int status;

	if (!run->arg_count)
		return show_mask(run);
	if (run->arg_count == 1 && !strcmp(run->args[0], "restore"))
		status = restore_mask(run);
	else
		status = set_mask(run);
	if (!status)
		status = read_mask(run, &report);
	if (!status)
		SHOW(run, new_mask, &report);
	return status;
}
