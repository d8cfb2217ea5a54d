// SPDX-License-Identifier: GPL-2.0
/* alp-format and alp-revert: erase the cartridge, and change its format */
#include "commands.h"
#include "mt-alp/drive.h"

static int change_format(struct run *run, unsigned int format)
{
	int status = require_yes(run);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	if (!status)
		status = refuse_if_locked(run);
	if (!status)
		status = rewind_if_asked(run);
	if (status)
		return status;
	return check(mtalp_set_mode(run->tape, format, MT_ALP_MODE_ERASE));
}

int cmd_alp_format(struct run *run)
{
	return change_format(run, MT_ALP_FORMAT_ALP);
}

int cmd_alp_revert(struct run *run)
{
	return change_format(run, MT_ALP_FORMAT_STANDARD);
}
