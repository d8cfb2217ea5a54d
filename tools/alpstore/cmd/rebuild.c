// SPDX-License-Identifier: GPL-2.0
#include "common/progress.h"
#include "run.h"

/* With --keep or --drop, the operator has said what to do about a stale label. */
static int judge(const struct rebuild_report *report, unsigned int flags)
{
	if (report->lost)
		return fail_as(STATUS_DAMAGE, "%" PRIu64 " of the files could not be found whole",
			       report->lost);
	if (report->label == LABEL_UNCONFIRMED)
		return fail_as(STATUS_DAMAGE, "the catalog is rebuilt, but %s: %s",
			       "from a label that may be stale",
			       "see that the latest files are listed before you store any more");
	if (report->label != LABEL_STALE || flags & (REBUILD_KEEP | REBUILD_DROP))
		return 0;
	complain_as("out-of-step", "the catalog is rebuilt, but from a stale label: %s",
		    "no file was dropped, but the changes that it lacks are undone");
	return -1;
}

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
	return judge(&report, flags);
}
