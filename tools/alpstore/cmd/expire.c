// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "common/number.h"
#include "run.h"

int cmd_expire(struct run *run)
{
	const char *count = option(run, OPT_KEEP_LAST), *prefix = run->cli->args[0];
	uint64_t keep_last = 0;

	if (count && parse_number(count, FILES_MAX, &keep_last))
		return fail_as(STATUS_USAGE, "--keep-last takes a number, not '%s'", count);
	/* An unset variable must not widen the command to the whole tape. */
	if (prefix && !*prefix)
		return fail_as(STATUS_USAGE, "PREFIX is empty: leave it out to mean all files");
	if (prefix && (*prefix == '/' || !strncmp(prefix, "./", 2)))
		remark("note: PREFIX is compared as it stands, and add keeps no leading / or ./");

	if (open_store(run, option(run, OPT_DRY_RUN) ? STORE_LOOK : STORE_WRITE) ||
	    store_check_clock(run->store) ||
	    store_select_expired(run->store, prefix ? prefix : "", keep_last) < 0)
		return -1;
	return remove_selection(run);
}
