// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "run.h"

static int check_usage(const struct run *run)
{
	const char *new_name = option(run, OPT_RENAME);
	uint64_t expires;

	if (!option(run, OPT_EXPIRES) && !option(run, OPT_HOLD) && !option(run, OPT_RELEASE) &&
	    !new_name)
		return fail_as(STATUS_USAGE, "set needs --expires, --hold, --release or --rename");
	if (option(run, OPT_HOLD) && option(run, OPT_RELEASE))
		return fail_as(STATUS_USAGE, "give either --hold or --release");
	if (new_name && run->cli->arg_count > 1)
		return fail_as(STATUS_USAGE, "--rename takes one name");
	if (new_name && check_file_name(new_name))
		return -1;
	if (new_name && new_name[strlen(new_name) - 1] == '/')
		return fail_as(STATUS_USAGE, "--rename takes the whole new name, with no / at its end");
	return read_expiry(run, &expires);
}

/* The new name takes the place of the old one, also at the start of the names below it. */
static char *renamed(const char *name, const char *from, const char *to)
{
	return xasprintf("%s%s", to, name + strnlen(name, strlen(from)));
}

static int update(struct run *run, struct file *file, const char *operand, uint64_t expires)
{
	char *name = NULL;
	int result;

	if (option(run, OPT_EXPIRES))
		file->expires = expires;
	if (option(run, OPT_HOLD) || option(run, OPT_RELEASE))
		file->held = option(run, OPT_HOLD);
	if (option(run, OPT_RENAME)) {
		name = renamed(file->name, operand, option(run, OPT_RENAME));
		file->name = name;
	}
	result = check_file_name(file->name);
	if (!result)
		result = store_update(run->store, file);
	free(name);
	return result;
}

static int update_all(struct run *run, const struct names *operands)
{
	struct file file;
	uint64_t expires;
	int more;

	if (read_expiry(run, &expires) || select_trees(run, operands, SELECT_BELOW))
		return -1;
	store_walk(run->store, ORDER_NAME);
	while ((more = store_next(run->store, &file)) > 0)
		if (update(run, &file, operands->name[0], expires))
			return -1;
	return more;
}

int cmd_set(struct run *run)
{
	struct names operands = { 0 };
	int result;

	if (check_usage(run) || open_store(run, STORE_WRITE))
		return -1;
	result = resolve_operands(run, SELECT_BELOW, &operands);
	if (!result)
		result = update_all(run, &operands);
	names_free(&operands);
	if (result)
		return fail("nothing was changed");
	if (store_commit(run->store, NULL))
		return -1;
	store_detach(run->store);
	return report_selection(run, OUTCOME_CHANGED);
}
