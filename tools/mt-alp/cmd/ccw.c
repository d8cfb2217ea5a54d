// SPDX-License-Identifier: GPL-2.0
/* ccw: carry out z/OS channel commands */
#include <stdlib.h>

#include "commands.h"
#include "mt-alp/ccw/ccw.h"

#define MAX_FILE	(16 << 20)

/* Everything that can be refused without the drive is, before the first command runs. */
static int check_file(struct ccw_reader in, unsigned int *open_flags)
{
	enum ccw_kind previous = CCW_KINDS;
	bool host_set = false;
	int more;

	for (; (more = ccw_next(&in)) > 0; previous = in.kind) {
		const char *why = NULL;

		if (ccw_types[in.kind].partitions && !host_set)
			why = "set host type must come first: X'77' X'400008'";
		else if (in.kind == CCW_READ_STATE && previous != CCW_PREPARE_STATE)
			why = "X'3E' must follow X'77' X'180000000000300000000000'";
		else if (in.kind == CCW_REVERT && !in.run->option[OPT_YES])
			why = "reverting ERASES the cartridge; add --yes to go on";
		if (why)
			return ccw_fail(&in, EXIT_USAGE, MT_ALP_BAD_ARGUMENT, "%s", why);
		host_set |= in.kind == CCW_SET_HOST;
		if (ccw_types[in.kind].writes)
			*open_flags |= MTALP_WRITE;
	}
	if (!more && previous == CCW_KINDS)
		return fail_usage("%s has no commands", in.run->args[0]);
	return more ? EXIT_USAGE : EXIT_OK;
}

int cmd_ccw(struct run *run)
{
	static uint8_t data[CCW_MAX_DATA];
	struct ccw_reader reader = { .run = run, .data = data };
	unsigned int open_flags = MTALP_NEED_DRIVER;
	char *text = NULL;
	int status = read_text_file(run->args[0], MAX_FILE, &text);

	reader.rest = text;
	if (!status)
		status = check_file(reader, &open_flags);
	if (!status)
		status = open_drive(run, open_flags);
	if (!status)
		status = ccw_carry_out(&reader);
	free(text);
	return status;
}
