/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The command line of every tool: PROGRAM [OPTION...] COMMAND [OPERAND...].
 * A tool describes its options and commands in tables, from which cli_main()
 * parses, checks and gives help. Options may stand anywhere before "--".
 * Every tool takes --json, -h or --help, and -V or --version without listing them.
 */
#ifndef COMMON_CLI_H
#define COMMON_CLI_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

#define CLI_MAX_OPTIONS	64
#define CLI_MANY	INT_MAX

/* An option's id is its index in the table. A command takes a set of these bits. */
#define CLI_BIT(id)	(UINT64_C(1) << (id))

/**
 * struct cli_option - a row of the table of options
 * @name: its long name
 * @alias: another long name, or NULL
 * @letters: its short names, or NULL
 * @value: what the help calls its value, or NULL if it takes none
 * @help: a few words; a newline starts another line
 * @global: every command takes it
 * @yields: an abbreviation that also fits an option without this mark means
 *	that one. Mark each new option, so that users' abbreviations keep working.
 * @value_optional: it takes a value only as --name=VALUE, and is "" without one
 */
struct cli_option {
	const char *name;
	const char *alias;
	const char *letters;
	const char *value;
	const char *help;
	bool global;
	bool yields;
	bool value_optional;
};

/* Each tool defines this for itself: what its commands work with. */
struct run;

/**
 * struct cli_command - a row of a table of commands
 * @name: its name
 * @aliases: its other names
 * @usage: its operands, as the help shows them, or NULL
 * @summary: a few words for the list of commands, with no full stop
 * @help: the rest of its page of help, or NULL
 * @print_help: prints more of that page, or NULL
 * @min_args: the operands that it needs
 * @max_args: the operands that it takes
 * @options: the CLI_BIT() of each option that it takes beside the global ones
 * @run: the command, for the program's start() to call
 * @data: whatever else the tool wants to know about it
 */
struct cli_command {
	const char *name;
	const char *aliases[2];
	const char *usage;
	const char *summary;
	const char *help;
	void (*print_help)(const struct cli_command *command);
	int min_args;
	int max_args;
	uint64_t options;
	int (*run)(struct run *run);
	const void *data;
};

/* The row of "help", which cli_main() carries out itself */
#define CLI_HELP_COMMAND {							\
	.name = "help", .usage = "[COMMAND]", .max_args = 1,			\
	.summary = "list the commands, or explain one",				\
	.help = "With --json it gives each command's aliases, operands and options." }

/**
 * struct cli_group - commands that the help lists together
 * @title: their heading
 * @commands: ends with a row that has no name
 * @preferred: an abbreviation that fits just one preferred command means that one
 */
struct cli_group {
	const char *title;
	const struct cli_command *commands;
	bool preferred;
};

struct cli;

/**
 * struct cli_program - a tool
 * @name: its name
 * @usage: the options that its usage line shows, as "[-f DEV] [--json]"
 * @about: a line for the top of the help, or NULL
 * @footer: lines for the end of the help, or NULL
 * @print_help: prints more of the help before the footer, or NULL
 * @version_note: a second line for --version, or NULL
 * @options: the table of options
 * @option_count: its rows, at most CLI_MAX_OPTIONS
 * @groups: ends with a row that has no title
 * @like_mt: as in mt-st, a command may be abbreviated, -1 is an operand, a
 *	letter stands alone, and -v shows the version
 * @usage_status: the exit status for bad usage
 * @failure_status: the exit status if output is lost or memory runs out
 * @answer_status: a status other than 0 that is no failure, as "not found"; or 0
 * @reason_of: a word for the JSON error of a status, if the complaint gave none.
 *	Without it, or if it returns NULL, the word is "bad-argument" or "failed".
 * @start: builds the tool's struct run, calls cli->command->run() with it, and
 *	returns the exit status
 */
struct cli_program {
	const char *name;
	const char *usage;
	const char *about;
	const char *footer;
	void (*print_help)(void);
	const char *version_note;
	const struct cli_option *options;
	unsigned int option_count;
	const struct cli_group *groups;
	bool like_mt;
	int usage_status;
	int failure_status;
	int answer_status;
	const char *(*reason_of)(int status);
	int (*start)(const struct cli *cli);
};

/**
 * struct cli - a command line that has been checked against the tables
 * @program: the tool
 * @command: the command
 * @option: by id, the option's last value, "" if it takes none, or NULL if it was not given
 * @args: the command's operands, and then NULL
 * @arg_count: how many there are
 * @args_before_dashes: how many of them came before "--"; all, if there was none
 */
struct cli {
	const struct cli_program *program;
	const struct cli_command *command;
	const char *option[CLI_MAX_OPTIONS];
	char **args;
	int arg_count;
	int args_before_dashes;
};

/* All of main(). It returns the exit status, and a test may call it again. */
int cli_main(const struct cli_program *program, int argc, char **argv);

#endif
