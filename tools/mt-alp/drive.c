// SPDX-License-Identifier: GPL-2.0
/* Steps that several commands share */
#include <stdlib.h>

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

/* The operands are one list, whether or not the user quoted them. */
static int get_list_text(struct run *run, char **text)
{
	size_t size;
	FILE *out;

	if (run->arg_count == 1 && run->args[0][0] == '@')
		return read_text_file(run->args[0] + 1, MAX_LIST_FILE, text);
	for (int i = 0; i < run->arg_count; i++)
		if (run->args[i][0] == '@')
			return fail_usage("%s must be the whole list; put the other ALPs in the file",
					  run->args[i]);
	out = xcheck(open_memstream(text, &size));
	for (int i = 0; i < run->arg_count; i++)
		fprintf(out, "%s ", run->args[i]);
	xcheck(fclose(out) ? NULL : *text);
	return EXIT_OK;
}

int open_with_list(struct run *run, struct mtalp_set *set)
{
	bool file = run->args[0][0] == '@';
	struct mt_alp_status drive;
	char *text = NULL;
	int status = get_list_text(run, &text);

	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	if (!status)
		status = get_alp_status(run, &drive);
	if (!status && mtalp_set_parse(set, text, drive.alp_count, drive.sections))
		status = fail_usage("%s: %s", file ? run->args[0] + 1 : "bad list",
				    mtalp_strerror());
	free(text);
	return status;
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
