// SPDX-License-Identifier: GPL-2.0
/* Format, mask, locks, locate and new volume */
#include <stdlib.h>
#include <string.h>

#include "common/progress.h"
#include "mt-alp.h"

#define MAX_LIST_FILE	(1 << 20)

/* Fails unless an ALP cartridge is loaded; asking for links gets the driver to say why. */
int get_alp_status(struct run *run, struct mt_alp_status *status)
{
	struct mtalp_links links;

	if (mtalp_status(run->tape, status))
		return fail_library(run, EXIT_FAILED);
	if (status->info & MT_ALP_INFO_ALP_TAPE)
		return EXIT_OK;
	if (mtalp_get_links(run->tape, &links))
		return fail_library(run, EXIT_FAILED);
	return check(run, mtalp_status(run->tape, status));
}

void report_set(struct json_object *report, const char *key, const struct mtalp_set *set)
{
	struct json_object *list = jo_array(report, key);

	for (int alp = mtalp_set_next(set, 0); alp >= 0; alp = mtalp_set_next(set, alp + 1))
		jo_int(list, NULL, alp);
}

static void print_set(const char *label, const struct mtalp_set *set)
{
	char text[MTALP_SET_TEXT];

	mtalp_set_format(set, text, sizeof(text));
	printf("%s: %s\n", label, text);
}

/* The operands are one list, whether or not the user quoted them. */
static int get_list_text(struct run *run, char **text)
{
	size_t size;
	FILE *out;

	if (run->arg_count == 1 && run->args[0][0] == '@')
		return read_text_file(run, run->args[0] + 1, MAX_LIST_FILE, text);
	for (int i = 0; i < run->arg_count; i++)
		if (run->args[i][0] == '@')
			return fail_usage(run, "%s must be the whole list; put the other ALPs in the file",
					  run->args[i]);
	out = open_memstream(text, &size);
	for (int i = 0; out && i < run->arg_count; i++)
		fprintf(out, "%s ", run->args[i]);
	if (!out || fclose(out))
		return fail(run, EXIT_FAILED, MT_ALP_NO_MEMORY, "out of memory");
	return EXIT_OK;
}

/* Opens the drive for writing, and reads the list for its cartridge. */
static int open_with_list(struct run *run, struct mtalp_set *set)
{
	bool file = run->args[0][0] == '@';
	struct mt_alp_status drive;
	char *text = NULL;
	int status = get_list_text(run, &text);

	if (!status)
		status = open_drive(run, MTALP_WRITE);
	if (!status)
		status = get_alp_status(run, &drive);
	if (!status && mtalp_set_parse(set, text, drive.alp_count, drive.sections))
		status = fail_usage(run, "%s: %s", file ? run->args[0] + 1 : "bad list",
				    mtalp_strerror());
	free(text);
	return status;
}

static int rewind_if_asked(struct run *run)
{
	progress_start(run->command->name, 0);
	return run->option[OPT_REWIND] ? check(run, mtalp_rewind(run->tape)) : EXIT_OK;
}

int cmd_alp_mode(struct run *run)
{
	int status;

	if (!run->option[OPT_YES])
		return fail_usage(run, "%s ERASES the cartridge in %s; add --yes to go on",
				  run->command->name, device_path(run));
	status = open_drive(run, MTALP_WRITE);
	if (!status)
		status = rewind_if_asked(run);
	if (status)
		return status;
	return check(run, mtalp_set_mode(run->tape, run->command->code, MT_ALP_MODE_ERASE));
}

static int show_mask(struct run *run)
{
	const uint32_t standard = MT_ALP_INFO_READY | MT_ALP_INFO_CONTROL;
	struct mt_alp_status drive;
	struct mt_alp_state state;
	struct mtalp_set mask;
	int saved = mtalp_get_mask(run->tape, &mask, &state);

	if (saved < 0)
		return fail_library(run, EXIT_FAILED);
	if (run->report) {
		report_set(run->report, "mask", &mask);
		jo_bool(run->report, "mask_saved", saved);
		report_state(run->report, &state);
	} else if (state.mask_state == MT_ALP_MASK_STATE_VALID) {
		print_set("Writable", &mask);
	} else if (!mtalp_status(run->tape, &drive) &&
		   (drive.info & (standard | MT_ALP_INFO_ALP_TAPE)) == standard) {
		puts("The cartridge is a standard one, which needs no mask.");
	} else {
		if (saved)
			print_set("Last set", &mask);
		print_mask_state(run, &state, saved);
	}
	return EXIT_OK;
}

static int restore_mask(struct run *run)
{
	int status = open_drive(run, MTALP_WRITE);
	struct mtalp_set mask;

	/* With nothing to restore, leave the tape where it is and let the driver refuse. */
	if (!status && mtalp_get_mask(run->tape, &mask, NULL) > 0)
		status = rewind_if_asked(run);
	return status ? status : check(run, mtalp_restore_mask(run->tape));
}

static int set_mask(struct run *run)
{
	struct mtalp_set mask;
	int status = open_with_list(run, &mask);

	if (!status)
		status = rewind_if_asked(run);
	return status ? status : check(run, mtalp_set_mask(run->tape, &mask));
}

int cmd_alp_mask(struct run *run)
{
	int status;

	if (!run->arg_count && run->option[OPT_REWIND])
		return fail_usage(run, "--rewind needs a list, or restore");
	if (!run->arg_count)
		status = open_drive(run, MTALP_EMPTY_OK);
	else if (run->arg_count == 1 && !strcmp(run->args[0], "restore"))
		status = restore_mask(run);
	else
		status = set_mask(run);
	return status || (run->arg_count && !run->report) ? status : show_mask(run);
}

int cmd_alp_locks(struct run *run)
{
	struct mtalp_set locks;
	int status = run->arg_count ? open_with_list(run, &locks) : open_drive(run, 0);

	if (!status)
		status = check(run, run->arg_count ? mtalp_set_locks(run->tape, &locks) :
						     mtalp_get_locks(run->tape, &locks));
	if (!status && run->report)
		report_set(run->report, "locks", &locks);
	else if (!status && !run->arg_count)
		print_set("Locked", &locks);
	return status;
}

/* Opens the drive, and checks the first operand against the cartridge's ALPs. */
static int open_with_alp(struct run *run, unsigned int flags, unsigned int *alp)
{
	struct mt_alp_status drive;
	uint64_t number = 0;
	int status = get_number(run, "ALP", run->args[0], MT_ALP_MAX - 1, &number);

	if (!status)
		status = open_drive(run, flags);
	if (!status)
		status = check(run, mtalp_status(run->tape, &drive));
	if (status)
		return status;
	*alp = (unsigned int)number;
	if (drive.alp_count && *alp >= drive.alp_count)
		return fail_usage(run, "there is no ALP %u; this drive's last is %u", *alp,
				  drive.alp_count - 1);
	progress_start(run->command->name, 0);
	return EXIT_OK;
}

int cmd_alp_locate(struct run *run)
{
	struct mt_alp_position position;
	int status = EXIT_OK;
	unsigned int alp = 0;
	uint64_t block = 0;

	if (run->arg_count > 1)
		status = get_number(run, "block", run->args[1], UINT64_MAX, &block);
	if (!status)
		status = open_with_alp(run, 0, &alp);
	if (status)
		return status;
	status = check(run, run->arg_count > 1 ?
			    mtalp_locate_block(run->tape, alp, block, &position) :
			    mtalp_locate(run->tape, alp, &position));
	if (run->report)
		report_position(run->report, &position);
	return status;
}

int cmd_alp_newvol(struct run *run)
{
	unsigned int alp = 0;
	int status = open_with_alp(run, MTALP_WRITE, &alp);

	return status ? status : check(run, mtalp_new_volume(run->tape, alp));
}
