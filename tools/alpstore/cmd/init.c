// SPDX-License-Identifier: GPL-2.0
#include "common/number.h"
#include "run.h"

int cmd_init(struct run *run)
{
	const char *count = option(run, OPT_PARTITIONS);
	uint64_t partitions = 0;

	if (!option(run, OPT_YES))
		return fail_as(STATUS_USAGE, "init converts the cartridge, which erases it: %s",
			       "add --yes to go on");
	if (count && (parse_number(count, SIZED_ZONES_MAX, &partitions) || partitions < 2))
		return fail_as(STATUS_USAGE, "--partitions takes a number from 2 to %d: %s",
			       SIZED_ZONES_MAX, "leave it out, and init chooses");
	if (check_tape_name(option(run, OPT_NAME)))
		return -1;
	catch_signals();
	run->store = store_init(&run->where, option(run, OPT_NAME), partitions,
				option(run, OPT_FORCE));
	return run->store ? report_space(run) : -1;
}
