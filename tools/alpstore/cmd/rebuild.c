// SPDX-License-Identifier: GPL-2.0
#include "common/progress.h"
#include "run.h"

int cmd_rebuild(struct run *run)
{
	unsigned int flags = (option(run, OPT_SALVAGE) ? REBUILD_SALVAGE : 0) |
			     (option(run, OPT_KEEP) ? REBUILD_KEEP : 0) |
			     (option(run, OPT_DROP) ? REBUILD_DROP : 0);
	struct rebuild_report report = { 0 };

	if (option(run, OPT_KEEP) && option(run, OPT_DROP))
		return fail_as(STATUS_USAGE, "give either --keep or --drop");
	catch_signals();
	progress_start("rebuild", 0);
	run->store = store_rebuild(&run->where, flags, &report);
	progress_end();
	if (!run->store)
		return -1;
	store_detach(run->store);
	if (report_selection(run, OUTCOME_LOST))
		return -1;
	run->print->rebuilt(store_label(run->store), &report);
	if (report.lost)
		return fail_as(STATUS_DAMAGE, "%" PRIu64 " of the files could not be found whole",
			       report.lost);
	return 0;
}
