/* SPDX-License-Identifier: GPL-2.0 */
/* Between cli.c and its parts */
#ifndef COMMON_CLI_INTERNAL_H
#define COMMON_CLI_INTERNAL_H

#include "cli.h"

enum cli_builtin {
	CLI_JSON,
	CLI_HELP,
	CLI_VERSION,
	CLI_BUILTINS,
};

/* cli-options.c: the built-in options follow the program's own. */
unsigned int cli_option_count(const struct cli_program *program);
const struct cli_option *cli_option_at(const struct cli_program *program, unsigned int id);

/*
 * Fills in the options, and gathers all operands in cli->args, the command's
 * name first. Returns false after a complaint.
 */
bool cli_read_words(struct cli *cli, bool builtin[CLI_BUILTINS], int argc, char **argv);

/* cli-help.c: the page of a command, or with NULL the list of all */
void cli_help(const struct cli_program *program, const struct cli_command *command);

#endif
