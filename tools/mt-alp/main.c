// SPDX-License-Identifier: GPL-2.0
/* mt-alp: control a tape drive */
#include <signal.h>

#include "common/advice.h"
#include "common/json.h"
#include "print/print.h"
#include "table.h"

static int start(const struct cli *cli)
{
	struct run run = {
		.command = cli->command,
		.option = cli->option,
		.args = cli->args,
		.arg_count = cli->arg_count,
		.print = json_wanted() ? &json_printer : &text_printer,
	};
	int status = cli->command->run(&run);

	status = close_drive(&run, status);
	/* Nobody reads the report, and that is no news to anyone. */
	if (stop_signal() == SIGPIPE) {
		signal(SIGPIPE, SIG_DFL);
		raise(SIGPIPE);
	}
	return status;
}

static const struct cli_program program = {
	.name = "mt-alp",
	.usage = "[-f DEV] [--json]",
	.footer = "Exit status: 0 done, 1 bad usage or device, 2 failed, 3 bad unit, 4 not found.",
	.version_note = "default tape device: /dev/tape",
	.options = options,
	.option_count = OPT_COUNT,
	.groups = groups,
	.like_mt = true,
	.usage_status = EXIT_USAGE,
	.failure_status = EXIT_FAILED,
	.answer_status = EXIT_NOT_FOUND,
	.start = start,
};

int main(int argc, char **argv)
{
	int status;

	advice_set_manual_control(true);
	status = cli_main(&program, argc, argv);
	/* End as the signal would have, so that a shell's loop stops too. */
	if (stop_signal()) {
		signal(stop_signal(), SIG_DFL);
		raise(stop_signal());
	}
	return status;
}
