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

int cmd_status(struct run *run)
{
	int status = open_drive(run, MTALP_KEEP_MODE | MTALP_EMPTY_OK);
	struct mt_alp_status drive;
	struct mtget st;

	if (!status)
		status = check(mtalp_st_status(run->tape, &st));
	if (status)
		return status;
	SHOW(run, st_status, &st);
	if (!mtalp_has_driver(run->tape)) {
		bool lost = GMT_ONLINE(st.mt_gstat) && st_lost_position(run);

		SHOW(run, st_position, mtalp_path(run->tape), lost);
		return EXIT_OK;
	}
	status = check(mtalp_status(run->tape, &drive));
	if (!status)
		SHOW(run, driver_status, mtalp_path(run->tape), &drive);
	return status;
}
