// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/stat.h>

#include "common/progress.h"
#include "run.h"

/* With --wait, this run would wait for itself. */
static bool is_own_drive(const struct run *run, const char *device)
{
	const char *own = run->where.device ? run->where.device : getenv("TAPE");
	struct stat a, b;

	return own && !stat(own, &a) && !stat(device, &b) && S_ISCHR(a.st_mode) &&
	       a.st_rdev == b.st_rdev;
}

static int copy_selection(struct run *run, struct store *to)
{
	struct copy_report report = { 0 };
	uint64_t files, bytes;
	int result;

	if (store_selected(run->store, &files, &bytes))
		return -1;
	progress_start("copy", bytes);
	result = store_copy(run->store, to, option(run, OPT_REPLACE), &report);
	progress_end();
	if (result)
		return -1;
	store_detach(to);
	store_detach(run->store);
	run->print->copied(store_label(to), &report);
	if (report.damaged)
		return fail_as(STATUS_DAMAGE, "the copy lacks %" PRIu64 " file%s: %s",
			       report.damaged, plural(report.damaged),
			       "keep this tape, and try 'extract --keep-going'");
	return 0;
}

static int copy_to(struct run *run, const char *device)
{
	struct store_options where = run->where;
	struct store *to;
	int result;

	where.device = device;
	where.tape = NULL;
	if (select_operands(run, SELECT_BELOW))
		return -1;
	to = store_open(&where, STORE_WRITE);
	if (!to)
		return fail("cannot copy to the tape in %s", device);
	result = copy_selection(run, to);
	store_close(to);
	return result;
}

int cmd_copy(struct run *run)
{
	const char *device = option(run, OPT_TO);
	int result;

	if (!device || !*device || is_own_drive(run, device))
		return fail_as(STATUS_USAGE, "copy needs --to DEV, with another drive");
	if (open_store(run, STORE_READ))
		return -1;
	result = copy_to(run, device);
	return report_agreement(run) ? -1 : result;
}
