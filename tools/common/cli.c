// SPDX-License-Identifier: GPL-2.0
/* Finding the command, checking its usage, and running it */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "cli-internal.h"
#include "json.h"
#include "output.h"

/* The commands that a word could mean */
struct candidates {
	const struct cli_command *command;
	unsigned int count;
	bool exact;
	char names[1024];
};

static void consider(struct candidates *found, const struct cli_command *command,
		     const char *name, const char *word)
{
	size_t used = strlen(found->names);

	if (!name || found->exact || strncmp(name, word, strlen(word)) != 0)
		return;
	found->exact = !strcmp(name, word);
	found->command = command;
	found->count++;
	snprintf(found->names + used, sizeof(found->names) - used, "%s%s", used ? ", " : "", name);
}

static void collect(struct candidates *found, const struct cli_program *program, bool preferred,
		    const char *word)
{
	for (const struct cli_group *group = program->groups; group->title; group++) {
		if (group->preferred != preferred)
			continue;
		for (const struct cli_command *row = group->commands; row->name; row++) {
			consider(found, row, row->name, word);
			for (size_t i = 0; i < ARRAY_SIZE(row->aliases); i++)
				consider(found, row, row->aliases[i], word);
		}
	}
}

/* Leaves found->command NULL unless the word means just one. */
static void look_up(struct candidates *found, const struct cli_program *program, const char *word)
{
	*found = (struct candidates){ 0 };
	if (!*word)
		return;
	collect(found, program, true, word);
	if (found->count != 1 || !program->like_mt)
		collect(found, program, false, word);
	if (!found->exact && !program->like_mt)
		found->count = 0;
	if (!found->exact && found->count != 1)
		found->command = NULL;
}

static const struct cli_command *find_command(const struct cli_program *program, const char *word)
{
	struct candidates found;

	look_up(&found, program, word);
	if (found.command)
		return found.command;
	if (found.count)
		complain_as(REASON_USAGE, "ambiguous command '%s': it could be %s", word,
			    found.names);
	else
		complain_as(REASON_USAGE, "unknown command '%s'; '%s --help' lists them", word,
			    program->name);
	return NULL;
}

static bool usage_is_right(const struct cli *cli)
{
	const struct cli_program *program = cli->program;
	const struct cli_command *command = cli->command;

	for (unsigned int id = 0; id < program->option_count; id++) {
		if (!cli->option[id] || program->options[id].global ||
		    (command->options & CLI_BIT(id)))
			continue;
		complain_as(REASON_USAGE, "%s does not take --%s; see '%s help %s'", command->name,
			    program->options[id].name, program->name, command->name);
		return false;
	}
	if (cli->arg_count >= command->min_args && cli->arg_count <= command->max_args)
		return true;
	complain_as(REASON_USAGE, "too %s arguments; usage: %s %s%s%s",
		    cli->arg_count < command->min_args ? "few" : "many", program->name,
		    command->name, command->usage ? " " : "", command->usage ? command->usage : "");
	return false;
}

static int show_version(const struct cli_program *program)
{
	if (json_wanted()) {
		json_string("version", ST_ALP_VERSION);
		return 0;
	}
	printf("%s %s\n", program->name, ST_ALP_VERSION);
	if (program->version_note)
		puts(program->version_note);
	return 0;
}

/* For a topic that is no command, only a tool like mt fails; the others list their commands. */
static int show_help(const struct cli_program *program, const char *topic)
{
	struct candidates found = { 0 };

	if (topic && program->like_mt && !find_command(program, topic))
		return program->usage_status;
	if (topic)
		look_up(&found, program, topic);
	cli_help(program, found.command);
	return 0;
}

static int dispatch(struct cli *cli, int argc, char **argv)
{
	const struct cli_program *program = cli->program;
	bool builtin[CLI_BUILTINS] = { false };
	bool readable = cli_read_words(cli, builtin, argc, argv);

	if (builtin[CLI_JSON])
		json_set_output(stdout);
	if (!readable)
		return program->usage_status;
	if (builtin[CLI_VERSION])
		return show_version(program);
	if (builtin[CLI_HELP])
		return show_help(program, cli->args[0]);
	if (!cli->arg_count) {
		complain_as(REASON_USAGE, "no command; '%s --help' lists them", program->name);
		return program->usage_status;
	}
	cli->command = find_command(program, cli->args[0]);
	cli->args++;
	cli->arg_count--;
	if (cli->args_before_dashes)
		cli->args_before_dashes--;
	if (!cli->command || !usage_is_right(cli))
		return program->usage_status;
	if (!cli->command->run)
		return show_help(program, cli->args[0]);
	return program->start(cli);
}

/* NULL if the status is no failure */
static const char *failure_reason(const struct cli_program *program, int status)
{
	const char *reason;

	if (!status || status == program->answer_status)
		return NULL;
	reason = program->reason_of ? program->reason_of(status) : NULL;
	if (reason)
		return reason;
	return status == program->usage_status ? REASON_USAGE : "failed";
}

int cli_main(const struct cli_program *program, int argc, char **argv)
{
	struct cli cli = { .program = program };
	const char *failure;
	char **operands;
	int status;

	assert(program->option_count <= CLI_MAX_OPTIONS);
	output_init();
	output_set_failure_status(program->failure_status);
	operands = xcalloc(argc + 1, sizeof(*operands));
	cli.args = operands;
	status = dispatch(&cli, argc, argv);
	free(operands);
	failure = failure_reason(program, status);
	if (output_finish(failure) && !failure)
		return program->failure_status;
	return status;
}
