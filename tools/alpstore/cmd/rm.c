// SPDX-License-Identifier: GPL-2.0
#include "run.h"

/* Without --recursive, a name stands for just one file, or for an empty directory. */
static int check_single(struct run *run, const char *name)
{
	uint64_t files, bytes;
	struct file file;
	int found = store_find(run->store, name, &file);

	store_select_none(run->store);
	if (found < 0 || select_tree(run, name, SELECT_BELOW) ||
	    store_selected(run->store, &files, &bytes))
		return -1;
	if (!found || files > 1)
		return fail("'%s' is a directory with files in it: --recursive removes them all",
			    name);
	return 0;
}

int cmd_rm(struct run *run)
{
	struct names names = { 0 };
	int result;

	if (open_store(run, option(run, OPT_DRY_RUN) ? STORE_LOOK : STORE_WRITE))
		return -1;
	result = resolve_operands(run, SELECT_BELOW, &names);
	for (size_t i = 0; !result && i < names.count && !option(run, OPT_RECURSIVE); i++)
		result = check_single(run, names.name[i]);
	if (!result)
		result = select_trees(run, &names, SELECT_BELOW);
	names_free(&names);
	if (result && option(run, OPT_DRY_RUN))
		report_agreement(run);
	if (result)
		return run->cli->arg_count > 1 ? fail("nothing was removed") : -1;
	return remove_selection(run);
}
