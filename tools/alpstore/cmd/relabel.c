// SPDX-License-Identifier: GPL-2.0
#include "run.h"

int cmd_relabel(struct run *run)
{
	if (!option(run, OPT_NAME) && !option(run, OPT_NEW_ID))
		return fail_as(STATUS_USAGE, "relabel needs --name or --new-id");
	if (check_tape_name(option(run, OPT_NAME)))
		return -1;
	catch_signals();
	run->store = store_relabel(&run->where, option(run, OPT_NAME), option(run, OPT_NEW_ID));
	return run->store ? report_space(run) : -1;
}
