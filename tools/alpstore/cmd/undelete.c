// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "alpstore/disk/attributes.h"
#include "common/progress.h"
#include "run.h"

/**
 * struct revival - the work so far
 * @run: the run
 * @named: the stored names that the operands stand for
 * @expires: from --expires
 * @restored: the files that come back
 * @failed: those that cannot
 * @overdue: how many come back without their expiry, since it has passed
 * @shadowed: how many stay removed, since a live file has their name
 */
struct revival {
	struct run *run;
	struct names named;
	uint64_t expires;
	struct names restored;
	struct names failed;
	uint64_t overdue;
	uint64_t shadowed;
};

static bool is_wanted(const struct revival *job, const struct file *file)
{
	const char *wanted = option(job->run, OPT_ID);
	char id[CHECKSUM_DIGITS + 1];

	snprintf(id, sizeof(id), ID_FORMAT, file->id);
	return !wanted || !strcasecmp(id, wanted);
}

/* Whoever names a directory wants what is missing from it, not every older version. */
static bool may_replace(const struct revival *job, const struct file *file)
{
	if (option(job->run, OPT_REPLACE))
		return true;
	if (option(job->run, OPT_RENAME) || S_ISDIR(attributes_type(file->meta)))
		return false;
	for (size_t i = 0; i < job->named.count; i++)
		if (!strcmp(job->named.name[i], file->name))
			return true;
	return false;
}

static int revive(struct revival *job, struct file *file)
{
	struct store *store = job->run->store;
	bool replace = may_replace(job, file), overdue = false;
	struct file live;
	int result;

	if (option(job->run, OPT_RENAME)) {
		file->name = option(job->run, OPT_RENAME);
	} else if (!replace) {
		result = store_find(store, file->name, &live);
		job->shadowed += result > 0;
		if (result)
			return result < 0 ? -1 : 0;
	}
	if (option(job->run, OPT_EXPIRES)) {
		file->expires = job->expires;
	} else if (file->expires <= store_now(store)) {
		file->expires = NEVER;
		overdue = true;
	}
	result = store_undelete(store, file, replace);
	if (result < 0)
		return -1;
	names_add(result ? &job->failed : &job->restored, file->name);
	job->overdue += overdue && !result;
	return 0;
}

static int revive_selection(struct revival *job)
{
	struct store *store = job->run->store;
	uint64_t files, bytes, done = 0;
	struct file file;
	int more;

	if (store_selected(store, &files, &bytes))
		return -1;
	if (option(job->run, OPT_RENAME) && !option(job->run, OPT_ID) && files > 1)
		return fail_as(STATUS_USAGE, "--rename takes one file, and there are %" PRIu64,
			       files);
	progress_start("undelete", bytes);
	store_walk(store, ORDER_TAPE);
	while ((more = store_next(store, &file)) > 0) {
		if (is_wanted(job, &file) && revive(job, &file))
			break;
		progress_files(++done, files);
	}
	progress_end();
	return more ? fail("nothing was brought back") : 0;
}

static int select_removed(struct revival *job)
{
	struct run *run = job->run;
	unsigned int flags = SELECT_DELETED | SELECT_BELOW;

	if (!option(run, OPT_ID))
		flags |= SELECT_LATEST;
	if (resolve_operands(run, flags, &job->named))
		return -1;
	return select_trees(run, &job->named, flags);
}

static int undelete(struct revival *job)
{
	struct run *run = job->run;

	if (read_expiry(run, &job->expires) || select_removed(job) || revive_selection(job))
		return -1;
	if (job->restored.count && store_commit(run->store, NULL))
		return -1;
	store_detach(run->store);
	print_names(run->print, OUTCOME_UNDELETED, &job->restored);
	print_names(run->print, OUTCOME_FAILED, &job->failed);

	if (job->overdue)
		remark("note: %" PRIu64 " of them had expired, and now never %s; %s", job->overdue,
		       job->overdue == 1 ? "does" : "do",
		       "'alpstore set --expires' gives a new time");
	if (job->shadowed)
		remark("note: %" PRIu64 " %s; --replace swaps them", job->shadowed,
		       job->shadowed == 1 ? "stays removed, since a live file has its name" :
					    "stay removed, since live files have their names");
	if (job->failed.count)
		return -1;
	if (!job->restored.count)
		return fail_as(job->shadowed ? STATUS_FAILED : STATUS_NO_FILE,
			       "nothing was brought back: 'alpstore ls --deleted' shows what can be");
	return 0;
}

int cmd_undelete(struct run *run)
{
	const char *new_name = option(run, OPT_RENAME);
	struct revival job = { .run = run };
	int result;

	if ((new_name && check_file_name(new_name)) || read_expiry(run, &job.expires) ||
	    open_store(run, STORE_WRITE))
		return -1;
	result = undelete(&job);
	names_free(&job.named);
	names_free(&job.restored);
	names_free(&job.failed);
	return result;
}
