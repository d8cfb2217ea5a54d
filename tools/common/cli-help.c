// SPDX-License-Identifier: GPL-2.0
/* Help, as text and as JSON, from the tables that the parser uses */
#include <string.h>

#include "cli-internal.h"
#include "json.h"
#include "util.h"

#define COMMAND_COLUMN	34
#define OPTION_COLUMN	26
#define LINE_WIDTH	80

/* Whether the page of this command, or with NULL the overview, lists the option */
static bool lists_option(const struct cli_program *program, const struct cli_command *command,
			 unsigned int id)
{
	if (cli_option_at(program, id)->global)
		return !command;
	return command && (command->options & CLI_BIT(id));
}

/* Ends a line of which used columns are taken, with text in a column of its own. */
static void print_beside(int used, int column, const char *text)
{
	do {
		int length = (int)strcspn(text, "\n");
		int indent = column + length > LINE_WIDTH ? 6 : column;

		if (used >= indent) {
			putchar('\n');
			used = 0;
		}
		printf("%*s%.*s\n", indent - used, "", length, text);
		used = 0;
		text += length;
	} while (*text++);
}

static void print_option(const struct cli_option *option)
{
	int used = printf("  ");

	for (const char *letter = option->letters; letter && *letter; letter++)
		used += printf("-%c, ", *letter);
	used += printf("--%s", option->name);
	if (option->alias)
		used += printf(", --%s", option->alias);
	if (option->value)
		used += printf(option->value_optional ? "[=%s]" : " %s", option->value);
	print_beside(used, OPTION_COLUMN, option->help ? option->help : "");
}

static void print_options(const struct cli_program *program, const struct cli_command *command)
{
	if (!command || command->options)
		puts("\nOptions:");
	for (unsigned int id = 0; id < cli_option_count(program); id++)
		if (lists_option(program, command, id))
			print_option(cli_option_at(program, id));
}

static int print_names(const struct cli_command *command, const char *between)
{
	int used = printf("%s", command->name);

	for (size_t i = 0; i < ARRAY_SIZE(command->aliases) && command->aliases[i]; i++)
		used += printf("%s%s", between, command->aliases[i]);
	return used;
}

static void print_usage_start(const struct cli_program *program)
{
	printf("usage: %s %s ", program->name, program->usage ? program->usage : "[--json]");
}

static void print_group(const struct cli_group *group)
{
	printf("\n%s:\n", group->title);
	for (const struct cli_command *command = group->commands; command->name; command++) {
		int used = printf("  ");

		used += print_names(command, ", ");
		if (command->usage)
			used += printf(" %s", command->usage);
		print_beside(used, COMMAND_COLUMN, command->summary);
	}
}

static void print_overview(const struct cli_program *program)
{
	print_usage_start(program);
	puts("COMMAND [ARGUMENT...]");
	if (program->about)
		printf("\n%s\n", program->about);
	print_options(program, NULL);
	for (const struct cli_group *group = program->groups; group->title; group++)
		print_group(group);
	if (program->print_help)
		program->print_help();
	printf("\n%s'%s help COMMAND' explains one%s.\n",
	       program->like_mt ? "A command may be abbreviated. " : "", program->name,
	       program->like_mt ? "" : " command and its options");
	if (program->footer)
		puts(program->footer);
}

static void print_page(const struct cli_program *program, const struct cli_command *command)
{
	print_usage_start(program);
	print_names(command, "|");
	if (command->options)
		fputs(" [OPTION...]", stdout);
	if (command->usage)
		printf(" %s", command->usage);
	printf("\n\n%s: %s.\n", command->name, command->summary);
	if (command->help)
		puts(command->help);
	if (command->print_help)
		command->print_help(command);
	print_options(program, command);
}

static void report_options(const struct cli_program *program, const struct cli_command *command)
{
	json_open_array("options");
	for (unsigned int id = 0; id < cli_option_count(program); id++)
		if (lists_option(program, command, id))
			json_string(NULL, cli_option_at(program, id)->name);
	json_close();
}

static void report_command(const struct cli_program *program, const struct cli_command *command)
{
	json_string("name", command->name);
	json_open_array("aliases");
	for (size_t i = 0; i < ARRAY_SIZE(command->aliases) && command->aliases[i]; i++)
		json_string(NULL, command->aliases[i]);
	json_close();
	json_string("operands", command->usage);
	json_string("summary", command->summary);
	report_options(program, command);
}

static void report_overview(const struct cli_program *program)
{
	json_open_array("commands");
	for (const struct cli_group *group = program->groups; group->title; group++) {
		for (const struct cli_command *row = group->commands; row->name; row++) {
			json_open_object(NULL);
			report_command(program, row);
			json_close();
		}
	}
	json_close();
	report_options(program, NULL);
}

void cli_help(const struct cli_program *program, const struct cli_command *command)
{
	if (command && json_wanted())
		report_command(program, command);
	else if (command)
		print_page(program, command);
	else if (json_wanted())
		report_overview(program);
	else
		print_overview(program);
}
