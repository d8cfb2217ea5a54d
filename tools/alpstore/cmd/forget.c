// SPDX-License-Identifier: GPL-2.0
#include "run.h"

int cmd_forget(struct run *run)
{
	const char *wanted = run->cli->args[0];
	char title[TAPE_TITLE];
	struct label label;

	if (!*wanted)
		return fail_as(STATUS_USAGE, "forget needs a tape's id or name");
	if (open_store(run, STORE_CATALOG) || store_choose(run->store, wanted))
		return -1;
	label = *store_label(run->store);
	if (!option(run, OPT_YES))
		return fail_as(STATUS_USAGE, "this drops tape %s and its %" PRIu64 " file%s %s",
			       tape_title(&label, title), label.files, plural(label.files),
			       "from the catalog, but not from the tape: add --yes to go on");
	if (store_forget(run->store))
		return -1;
	run->print->forgotten(&label);
	return 0;
}
