// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "common/number.h"
#include "common/progress.h"
#include "run.h"

/* /tmp is often in memory. */
static const char *spool_directory(const struct run *run)
{
	const char *temporary = getenv("TMPDIR");

	if (option(run, OPT_SPOOL))
		return option(run, OPT_SPOOL);
	return temporary && *temporary ? temporary : "/var/tmp";
}

/* A tenth of the free space is left, for others and for the catalog. */
static int find_limit(const struct run *run, const char *spool, uint64_t *limit)
{
	const char *text = option(run, OPT_LIMIT);
	struct statvfs disk;

	*limit = UINT64_MAX;
	if (text && parse_size(text, UINT64_MAX, limit))
		return fail_as(STATUS_USAGE, "--limit takes a size such as 50G, not '%s'", text);
	if (statvfs(spool, &disk) || access(spool, W_OK | X_OK))
		return fail("cannot spool in %s: %s; name a directory with --spool", spool,
			    strerror(errno));
	*limit = min_u64(*limit, (uint64_t)disk.f_bavail * disk.f_frsize / 10 * 9);
	return 0;
}

int cmd_compact(struct run *run)
{
	const char *spool = spool_directory(run);
	bool dry_run = option(run, OPT_DRY_RUN);
	struct compaction plan;
	uint64_t limit;
	int result;

	if (find_limit(run, spool, &limit) || open_store(run, dry_run ? STORE_LOOK : STORE_WRITE) ||
	    store_plan_compaction(run->store, limit, &plan))
		return -1;
	run->print->compaction(store_label(run->store), &plan, dry_run);
	if (dry_run)
		return report_agreement(run);
	if (!plan.files)
		return 0;
	/* Each byte is read, written, and read back. */
	progress_start("compact", 3 * plan.bytes);
	result = store_compact(run->store, spool);
	progress_end();
	return result;
}
