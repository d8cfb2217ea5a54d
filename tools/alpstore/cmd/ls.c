// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "run.h"

/* A file that was asked for by its own name is shown in detail. */
static int list_selection(struct run *run, struct listing *listing, const char *name)
{
	struct file file;
	int more;

	store_walk(run->store, ORDER_NAME);
	while ((more = store_next(run->store, &file)) > 0) {
		if (interrupted())
			return fail("interrupted");
		run->print->listed(listing, &file, name && !strcmp(file.name, name));
		listing->count++;
	}
	return more;
}

static int list_named(struct run *run, struct listing *listing, const char *text,
		      unsigned int flags)
{
	char *name = resolve_name(run, text, flags);
	int result = -1;

	if (name && !select_tree(run, name, flags))
		result = list_selection(run, listing, name);
	free(name);
	return result;
}

int cmd_ls(struct run *run)
{
	struct listing listing = { .deleted = option(run, OPT_DELETED) };
	unsigned int flags = SELECT_BELOW | (listing.deleted ? SELECT_DELETED : 0);
	int result = 0;

	if (open_store(run, STORE_LOOK))
		return -1;
	/* Whoever reads the listing may want the drive. */
	store_detach(run->store);

	listing.label = store_label(run->store);
	run->print->listing_begin(&listing);
	if (!run->cli->arg_count &&
	    (select_operands(run, flags) || list_selection(run, &listing, NULL)))
		result = -1;
	for (char **text = run->cli->args; *text; text++)
		if (list_named(run, &listing, *text, flags))
			result = -1;
	run->print->list_end();
	return report_agreement(run) ? -1 : result;
}
