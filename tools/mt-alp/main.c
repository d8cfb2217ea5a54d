// SPDX-License-Identifier: GPL-2.0
/* mt-alp: the command line */
#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "mt-alp.h"

#define LONG_OPTION	0x100	/* added to an option's id, to stay clear of the letters */

/* A negative count is no option, and neither is "-" for standard input. */
static bool is_operand(const char *word)
{
	return word[0] != '-' || !word[1] || isdigit((unsigned char)word[1]);
}

static int option_id(int letter)
{
	switch (letter) {
	case 'f':
	case 't':
		return OPT_DEVICE;
	case 'h':
		return OPT_HELP;
	case 'v':
		return OPT_VERSION;
	default:
		return letter - LONG_OPTION;
	}
}

static int take_option(struct run *run, int argc, char **argv)
{
	struct option longs[OPT_COUNT + 1] = { 0 };
	const char *word = argv[optind];
	int letter, id;

	for (id = 0; id < OPT_COUNT; id++)
		longs[id] = (struct option){
			.name = options[id].name,
			.has_arg = options[id].value ? required_argument : no_argument,
			.val = LONG_OPTION + id,
		};
	/* As in mt-st a letter stands alone, or "-text" would name a device. */
	letter = word[1] != '-' && word[2] ? '?' : getopt_long(argc, argv, "+:f:t:hv", longs, NULL);
	if (letter == ':')
		return fail_usage(run, "%s needs a value", word);
	id = option_id(letter);
	if (id < 0)
		return fail_usage(run, "unknown option '%s'; see 'mt-alp --help', or put -- before an operand that starts with -",
				  word);
	run->option[id] = options[id].value ? optarg : "";
	if (id == OPT_JSON && !run->report)
		run->report = jo_new();
	return EXIT_OK;
}

/* Options may stand anywhere. The operands are gathered at the front of argv. */
static int parse_arguments(struct run *run, int argc, char **argv)
{
	bool only_operands = false;
	int status = EXIT_OK;

	run->args = argv;
	while (!status && optind < argc) {
		if (only_operands || is_operand(argv[optind])) {
			run->args[run->arg_count++] = argv[optind++];
		} else if (!strcmp(argv[optind], "--")) {
			only_operands = true;
			optind++;
		} else {
			status = take_option(run, argc, argv);
		}
	}
	return status;
}

static int check_arguments(struct run *run)
{
	const struct command *command = run->command;

	for (int id = OPT_FIRST_LOCAL; id < OPT_COUNT; id++)
		if (run->option[id] && !(command->options & 1U << id))
			return fail_usage(run, "%s does not take --%s; see 'mt-alp help %s'",
					  command->name, options[id].name, command->name);
	if (run->arg_count < command->min_args || run->arg_count > command->max_args)
		return fail_usage(run, "too %s arguments for %s; it takes %s",
				  run->arg_count < command->min_args ? "few" : "many",
				  command->name, command->usage ? command->usage : "none");
	return EXIT_OK;
}

static int print_version(struct run *run)
{
	if (run->report)
		jo_string(run->report, "version", ST_ALP_VERSION);
	else
		printf("mt-alp %s\ndefault tape device: /dev/tape\n", ST_ALP_VERSION);
	return EXIT_OK;
}

static int dispatch(struct run *run)
{
	int status;

	if (run->option[OPT_VERSION])
		return print_version(run);
	if (run->option[OPT_HELP]) {
		run->arg_count = !!run->arg_count;
		return cmd_help(run);
	}
	if (!run->arg_count) {
		print_usage(stderr);
		return fail_usage(run, "no command; 'mt-alp --help' lists them");
	}
	status = find_command(run, *run->args++);
	run->arg_count--;
	if (!status)
		status = check_arguments(run);
	return status ? status : close_drive(run, run->command->handler(run));
}

int main(int argc, char **argv)
{
	struct run run = { 0 };
	int status;

	output_init();
	status = parse_arguments(&run, argc, argv);
	if (!status)
		status = dispatch(&run);
	if (run.report)
		jo_print(run.report);
	return output_close() ? EXIT_FAILED : status;
}
