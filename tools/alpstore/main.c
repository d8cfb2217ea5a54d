// SPDX-License-Identifier: GPL-2.0
/* alpstore: keep files on tape, and reuse the space of those that expire. */
#include <signal.h>
#include <stdlib.h>

#include "cmd/run.h"
#include "common/json.h"
#include "common/number.h"
#include "input/when.h"

#define LONGEST_WAIT	UINT32_MAX

static int read_wait(const char *text, uint64_t *seconds)
{
	if (!text)
		return 0;
	*seconds = LONGEST_WAIT;
	if (!*text || !parse_number(text, LONGEST_WAIT, seconds))
		return 0;
	if (when_parse(text, 0, seconds) || *seconds > 366 * 24 * 3600UL)
		return fail_as(STATUS_USAGE, "--wait takes seconds, or a duration such as 2h");
	return 0;
}

static int read_common_options(struct run *run)
{
	const char *catalog = getenv("ALPSTORE_CATALOG");
	struct store_options *where = &run->where;

	where->device = option(run, option(run, OPT_DEVICE) ? OPT_DEVICE : OPT_FILE);
	where->catalog = option(run, OPT_CATALOG);
	if (!where->catalog && catalog && *catalog)
		where->catalog = catalog;
	where->tape = option(run, OPT_TAPE);
	where->trust_clock = option(run, OPT_TRUST_CLOCK);

	/* An unset variable must not turn a command to some other drive or tape. */
	if ((where->device && !*where->device) || (where->catalog && !*where->catalog) ||
	    (where->tape && !*where->tape))
		return fail_as(STATUS_USAGE, "--device, --catalog and --tape cannot be empty");
	if (option(run, OPT_DEVICE) && option(run, OPT_FILE))
		return fail_as(STATUS_USAGE, "--device and --file both name the drive: give one");
	return read_wait(option(run, OPT_WAIT), &where->wait);
}

static int start(const struct cli *cli)
{
	struct run run = { .cli = cli, .print = json_wanted() ? &json_printer : &text_printer };
	int result = read_common_options(&run);
	enum status status;

	if (!result)
		result = cli->command->run(&run);
	store_close(run.store);
	status = take_status();
	/* The store may finish its work around a damaged file. */
	if (!result && status != STATUS_DAMAGE)
		return STATUS_OK;
	return status ? status : STATUS_FAILED;
}

static const char *reason_of(int status)
{
	switch (status) {
	case STATUS_DAMAGE:
		return "damaged";
	case STATUS_NO_FILE:
		return "no-file";
	case STATUS_FULL:
		return "full";
	case STATUS_BUSY:
		return "busy";
	default:
		return interrupted() ? "interrupted" : NULL;
	}
}

static const struct cli_program program = {
	.name = "alpstore",
	.usage = "[-f DEV] [--json]",
	.about = "Keep files on tape, and reuse the space of those that expire.",
	.footer = "Put -- before a name that starts with a dash. See alpstore(1).",
	.options = alpstore_options,
	.option_count = OPT_COUNT,
	.groups = alpstore_commands,
	.usage_status = STATUS_USAGE,
	.failure_status = STATUS_FAILED,
	.reason_of = reason_of,
	.start = start,
};

int main(int argc, char **argv)
{
	int status = cli_main(&program, argc, argv);

	/* The handler has been reset, so this ends the program as the signal would have. */
	if (status && interrupted())
		raise(interrupted());
	return status;
}
