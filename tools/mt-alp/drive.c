// SPDX-License-Identifier: GPL-2.0
/* Steps that several commands share */
#include <stdlib.h>
#include <string.h>

#include "common/progress.h"
#include "drive.h"

#define MAX_LIST_FILE	(1 << 20)

/* Asking for the links gets the driver to say why the cartridge will not do. */
int get_alp_status(struct run *run, struct mt_alp_status *status)
{
	struct mtalp_links links;

	if (mtalp_status(run->tape, status))
		return fail_library(EXIT_FAILED);
	if (status->info & MT_ALP_INFO_ALP_TAPE)
		return EXIT_OK;
	if (mtalp_get_links(run->tape, &links))
		return fail_library(EXIT_FAILED);
	return check(mtalp_status(run->tape, status));
}

char *join_operands(const struct run *run)
{
	char *text = NULL;
	size_t size;
	FILE *out = xcheck(open_memstream(&text, &size));

	for (int i = 0; i < run->arg_count; i++)
		fprintf(out, "%s%s", i ? " " : "", run->args[i]);
	return xcheck(fclose(out) ? NULL : text);
}

int get_list_text(const struct run *run, char **text)
{
	if (run->arg_count == 1 && run->args[0][0] == '@')
		return read_text_file(run->args[0] + 1, MAX_LIST_FILE, text);
	*text = join_operands(run);
	for (int i = 0; i < run->arg_count; i++)
		if (run->args[i][0] == '@')
			return fail_usage("%s must be the whole list; put the other numbers in the file",
					  run->args[i]);
	return EXIT_OK;
}

int parse_list(const struct run *run, const char *text, struct mtalp_list_scope scope,
	       struct mtalp_set *set)
{
	bool file = run->args[0][0] == '@';

	if (file)
		scope.flags |= MTALP_LIST_FILE;
	if (!mtalp_list_parse(set, text, strlen(text), &scope))
		return EXIT_OK;
	return fail_usage("%s: %s", file ? run->args[0] + 1 : "bad list", mtalp_strerror());
}

static int read_alp_list(struct run *run, const char *text, bool is_mask, struct mtalp_set *set)
{
	struct mt_alp_status drive;
	struct mtalp_set locks;
	int status = get_alp_status(run, &drive);

	if (!status && is_mask)
		status = check(mtalp_get_locks(run->tape, &locks));
	if (status)
		return status;
	return parse_list(run, text, (struct mtalp_list_scope){
		.count = drive.alp_count,
		.sections = drive.sections,
		.locked = is_mask ? &locks : NULL,
	}, set);
}

int open_with_list(struct run *run, bool is_mask, struct mtalp_set *set)
{
	char *text = NULL;
	int status = get_list_text(run, &text);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	if (!status)
		status = read_alp_list(run, text, is_mask, set);
	free(text);
	return status;
}

int require_yes(const struct run *run)
{
	if (run->option[OPT_YES])
		return EXIT_OK;
	return fail_usage("%s ERASES the cartridge in %s; add --yes to go on", run->command->name,
			  device_path(run));
}

/* Locks that cannot be read are not taken for none, unless the tape can have none. */
int refuse_if_locked(struct run *run)
{
	char list[MTALP_SET_TEXT];
	struct mtalp_set locks;

	if (run->option[OPT_FORCE])
		return EXIT_OK;
	if (mtalp_get_locks(run->tape, &locks)) {
		unsigned int reason = mtalp_error()->result.reason;

		if (reason == MT_ALP_NOT_ALP_TAPE || reason == MT_ALP_NO_CONTROL ||
		    reason == MT_ALP_UNSUPPORTED)
			return EXIT_OK;
		return fail_library(EXIT_FAILED);
	}
	if (mtalp_set_is_empty(&locks))
		return EXIT_OK;
	mtalp_set_format(&locks, list, sizeof(list));
	return fail(EXIT_FAILED, MT_ALP_LOCKED,
		    "%s: the cartridge has locked ALPs (%.200s%s), so nothing was erased; only --force ERASES those too",
		    mtalp_path(run->tape), list, strlen(list) > 200 ? "..." : "");
}

int open_with_alp(struct run *run, unsigned int flags, unsigned int *alp)
{
	struct mt_alp_status drive;
	uint64_t number = 0;
	int status = get_number("ALP", run->args[0], MT_ALP_MAX - 1, &number);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | flags);
	if (!status)
		status = check(mtalp_status(run->tape, &drive));
	if (status)
		return status;
	*alp = (unsigned int)number;
	if (drive.alp_count && *alp >= drive.alp_count)
		return fail_usage("there is no ALP %u; this drive's last is %u", *alp,
				  drive.alp_count - 1);
	progress_start(run->command->name, 0);
	return EXIT_OK;
}

int rewind_if_asked(struct run *run)
{
	progress_start(run->command->name, 0);
	if (!run->option[OPT_REWIND])
		return EXIT_OK;
	return check(mtalp_rewind(run->tape));
}

int find_chains(struct volumes *volumes)
{
	volumes->count = mtalp_chains(&volumes->links, volumes->chains,
				      ARRAY_SIZE(volumes->chains));
	return check(volumes->count);
}

/* sysfs has the drive's name, so this works in any state. */
void get_identity(struct run *run, struct identity *identity)
{
	*identity = (struct identity){ 0 };
	mtalp_attribute(run->tape, "vendor", identity->vendor, sizeof(identity->vendor));
	mtalp_attribute(run->tape, "model", identity->product, sizeof(identity->product));
	mtalp_attribute(run->tape, "rev", identity->revision, sizeof(identity->revision));
}
