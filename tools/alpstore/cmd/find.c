// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/input/spelling.h"
#include "run.h"

struct search {
	struct store *store;
	unsigned int flags;
	bool failed;
};

/* A pattern with no wildcard may match any part of a name. */
static bool select_matches(const char *pattern, void *context)
{
	struct search *search = context;
	char *glob = strpbrk(pattern, "*?[") ? xstrdup(pattern) : xasprintf("*%s*", pattern);
	int64_t found = store_select(search->store, glob, search->flags);

	free(glob);
	search->failed |= found < 0;
	return found > 0;
}

static int search_tape(struct run *run, struct listing *listing, bool *settled)
{
	struct search search = {
		.store = run->store,
		.flags = SELECT_GLOB | (listing->deleted ? SELECT_DELETED : 0),
	};
	struct file file;
	int more;

	*settled &= !store_check_settled(run->store);
	store_select_none(run->store);
	each_unicode_form(run->cli->args[0], select_matches, &search);
	if (search.failed)
		return -1;
	listing->label = store_label(run->store);
	store_walk(run->store, ORDER_NAME);
	while ((more = store_next(run->store, &file)) > 0) {
		run->print->listed(listing, &file, false);
		listing->count++;
	}
	return more;
}

static int search_tapes(struct run *run, struct listing *listing, bool *settled)
{
	int more;

	if (run->where.tape && store_choose(run->store, run->where.tape))
		return -1;
	if (run->where.tape)
		return search_tape(run, listing, settled);
	while ((more = store_next_tape(run->store)) > 0)
		if (search_tape(run, listing, settled))
			return -1;
	return more;
}

int cmd_find(struct run *run)
{
	struct listing listing = { .deleted = option(run, OPT_DELETED), .many_tapes = true };
	bool settled = true;

	if (open_store(run, STORE_CATALOG))
		return -1;
	run->print->listing_begin(&listing);
	if (search_tapes(run, &listing, &settled))
		return -1;
	run->print->list_end();
	if (report_settled(run, settled))
		return -1;
	if (!listing.count)
		return fail_as(STATUS_NO_FILE, "no name in the catalog matches '%s'",
			       run->cli->args[0]);
	return 0;
}
