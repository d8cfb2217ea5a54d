// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "run.h"

/* Nothing undoes this command, so it takes only numbers and ranges, and not "all". */
static int read_zones(const struct run *run, unsigned int zone_count, struct mtalp_set *zones)
{
	*zones = (struct mtalp_set){ 0 };
	for (char **text = run->cli->args; *text; text++) {
		struct mtalp_set some;

		if ((*text)[strspn(*text, "0123456789-, ")])
			return fail_as(STATUS_USAGE, "'%s' is not a number, or a range such as 2-4",
				       *text);
		if (mtalp_set_parse(&some, *text, zone_count, 0))
			return fail_as(STATUS_USAGE, "%s", mtalp_error()->message);
		mtalp_set_union(zones, &some);
	}
	return 0;
}

static int find_files_in(struct store *store, const struct mtalp_set *retired, struct names *names)
{
	struct mtalp_set zones;
	struct file file;
	int more;

	store_select_none(store);
	if (store_select(store, NULL, 0) < 0)
		return -1;
	store_walk(store, ORDER_NAME);
	while ((more = store_next(store, &file)) > 0) {
		file_zones(&file, &zones);
		if (mtalp_set_overlaps(&zones, retired))
			names_add(names, file.name);
	}
	return more;
}

int cmd_retire(struct run *run)
{
	struct names remaining = { 0 };
	struct mtalp_set zones;
	int result;

	if (read_zones(run, ZONES_MAX, &zones) || open_store(run, STORE_WRITE) ||
	    read_zones(run, store_label(run->store)->geometry.zone_count, &zones) ||
	    store_retire(run->store, &zones) || store_commit(run->store, NULL))
		return -1;
	store_detach(run->store);
	run->print->retired(store_label(run->store));
	result = find_files_in(run->store, &zones, &remaining);
	print_names(run->print, OUTCOME_REMAINING, &remaining);
	if (remaining.count)
		remark("note: those files stay where they are; 'alpstore copy' makes a second copy");
	names_free(&remaining);
	return result;
}
