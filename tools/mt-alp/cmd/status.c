// SPDX-License-Identifier: GPL-2.0
/* status: st's view of the drive, and then st_alp's */
#include <errno.h>
#include <linux/mtio.h>
#include <unistd.h>

#include "commands.h"

/* After a reset st refuses even an empty read, which moves nothing. */
static bool st_lost_position(const struct run *run)
{
	char none;

	return read(mtalp_fd(run->tape), &none, 0) < 0 && errno == EIO;
}

static int show_with_driver(struct run *run, struct mtget *st)
{
	struct mt_alp_status drive;

	if (mtalp_status(run->tape, &drive)) {
		SHOW(run, st_status, st);
		return fail_library(EXIT_FAILED);
	}
	/* st knows only four partitions, so its line gets the drive's own answer. */
	if (drive.position.flags & MT_ALP_POS_PARTITION)
		st->mt_resid = drive.position.alp;
	drive.position.flags &= ~MT_ALP_POS_PARTITION;
	SHOW(run, st_status, st);
	SHOW(run, driver_status, mtalp_path(run->tape), &drive);
	return EXIT_OK;
}

int cmd_status(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE | MTALP_EMPTY_OK | MTALP_PARTITIONS);
	struct mtget st;
	bool lost;

	if (!status)
		status = check(mtalp_st_status(run->tape, &st));
	if (status)
		return status;
	if (mtalp_has_driver(run->tape))
		return show_with_driver(run, &st);
	lost = GMT_ONLINE(st.mt_gstat) && st_lost_position(run);
	SHOW(run, st_status, &st);
	SHOW(run, st_position, mtalp_path(run->tape), lost);
	return EXIT_OK;
}
