// SPDX-License-Identifier: GPL-2.0
/* Help, made from the command table */
#include <inttypes.h>

#include "mt-alp.h"

#define HELP_COLUMN	34
#define GLOBAL_OPTIONS	((1U << OPT_FIRST_LOCAL) - 1)

void print_usage(FILE *out)
{
	fputs("usage: mt-alp [-f DEV] [--json] COMMAND [ARGUMENT...]\n", out);
}

static void print_entry(int used, int column, const char *text)
{
	if (used >= column) {
		putchar('\n');
		used = 0;
	}
	printf("%*s%s\n", column - used, "", text);
}

static void print_options(unsigned int which)
{
	if (which)
		puts("\nOptions:");
	for (int id = 0; id < OPT_COUNT; id++)
		if (which & 1U << id)
			print_entry(printf("  --%s %s", options[id].name,
					   options[id].value ? options[id].value : ""),
				    22, options[id].help);
}

static int print_names(const struct command *command, const char *between)
{
	int used = printf("%s", command->name);

	for (size_t i = 0; i < ARRAY_SIZE(command->aliases) && command->aliases[i]; i++)
		used += printf("%s%s", between, command->aliases[i]);
	return used;
}

static void print_overview(void)
{
	print_usage(stdout);
	print_options(GLOBAL_OPTIONS);
	for (const struct command_group *group = groups; group->title; group++) {
		printf("\n%s:\n", group->title);
		for (const struct command *command = group->commands; command->name; command++) {
			int used = printf("  ");

			used += print_names(command, ", ");
			if (command->usage)
				used += printf(" %s", command->usage);
			print_entry(used, HELP_COLUMN, command->summary);
		}
	}
	puts("\nA command may be abbreviated. 'mt-alp help COMMAND' explains one.\n"
	     "Exit status: 0 done, 1 bad usage or device, 2 failed, 3 bad unit, 4 not found.");
}

static void print_command_help(const struct command *command)
{
	fputs("usage: mt-alp [-f DEV] [--json] ", stdout);
	print_names(command, "|");
	printf("%s%s%s\n\n%s: %s.\n%s\n", command->options ? " [OPTION...]" : "",
	       command->usage ? " " : "", command->usage ? command->usage : "", command->name,
	       command->summary, command->help);
	if (command->handler == cmd_op && command->max_args)
		printf("The number is %" PRId64 " to %" PRId64 ", and 1 by default.\n",
		       command->min, command->max);
	if (command->handler == cmd_stoptions)
		print_st_options();
	print_options(command->options);
}

static void report_options(struct json_object *parent, unsigned int which)
{
	struct json_object *list = jo_array(parent, "options");

	for (int id = 0; id < OPT_COUNT; id++)
		if (which & 1U << id)
			jo_string(list, NULL, options[id].name);
}

static void report_command(struct json_object *entry, const struct command *command)
{
	struct json_object *aliases;

	jo_string(entry, "name", command->name);
	aliases = jo_array(entry, "aliases");
	for (size_t i = 0; i < ARRAY_SIZE(command->aliases) && command->aliases[i]; i++)
		jo_string(aliases, NULL, command->aliases[i]);
	jo_string(entry, "operands", command->usage);
	jo_string(entry, "summary", command->summary);
	report_options(entry, command->options);
}

static void report_overview(struct json_object *report)
{
	struct json_object *list = jo_array(report, "commands");

	for (const struct command_group *group = groups; group->title; group++)
		for (const struct command *command = group->commands; command->name; command++)
			report_command(jo_object(list, NULL), command);
	report_options(report, GLOBAL_OPTIONS);
}

int cmd_help(struct run *run)
{
	if (run->arg_count && find_command(run, run->args[0]))
		return EXIT_USAGE;
	if (run->arg_count && run->report)
		report_command(run->report, run->command);
	else if (run->arg_count)
		print_command_help(run->command);
	else if (run->report)
		report_overview(run->report);
	else
		print_overview();
	return EXIT_OK;
}
