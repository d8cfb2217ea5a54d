// SPDX-License-Identifier: GPL-2.0
/* Sorting the words of a command line into options and operands */
#include <ctype.h>
#include <getopt.h>
#include <string.h>

#include "cli-internal.h"
#include "output.h"

#define MAX_IDS		(CLI_MAX_OPTIONS + CLI_BUILTINS)
#define LONG_OPTION	0x100	/* added to an option's id, to stay clear of the letters */

struct parser {
	struct cli *cli;
	bool *builtin;
	int argc;
	char **argv;
	bool failed;
};

unsigned int cli_option_count(const struct cli_program *program)
{
	return program->option_count + CLI_BUILTINS;
}

const struct cli_option *cli_option_at(const struct cli_program *program, unsigned int id)
{
	static const struct cli_option builtins[CLI_BUILTINS] = {
		[CLI_JSON] = { "json", .global = true, .help = "print one JSON object" },
		[CLI_HELP] = { "help", .letters = "h", .global = true,
			       .help = "show this, or a command's page" },
		[CLI_VERSION] = { "version", .letters = "V", .global = true,
				  .help = "show the version" },
	};
	static const struct cli_option mt_version = {
		"version", .letters = "Vv", .global = true, .help = "show the version"
	};

	if (id < program->option_count)
		return &program->options[id];
	id -= program->option_count;
	return id == CLI_VERSION && program->like_mt ? &mt_version : &builtins[id];
}

/* Whether "--WORD" or "--WORD=VALUE" is this name, or the start of it */
static bool abbreviates(const char *word, const char *name)
{
	return name && !strncmp(word + 2, name, strcspn(word + 2, "="));
}

static bool spells_out(const char *word, const char *name)
{
	return abbreviates(word, name) && strlen(name) == strcspn(word + 2, "=");
}

static bool fits_unyielding_option(const struct cli_program *program, const char *word)
{
	for (unsigned int id = 0; id < cli_option_count(program); id++) {
		const struct cli_option *option = cli_option_at(program, id);

		if (!option->yields &&
		    (abbreviates(word, option->name) || abbreviates(word, option->alias)))
			return true;
	}
	return false;
}

static int argument_kind(const struct cli_option *option)
{
	if (!option->value)
		return no_argument;
	return option->value_optional ? optional_argument : required_argument;
}

/* The long options that getopt_long() may choose from for this word */
static void list_long_options(const struct cli_program *program, const char *word,
			      struct option *longs)
{
	bool taken = fits_unyielding_option(program, word);

	for (unsigned int id = 0; id < cli_option_count(program); id++) {
		const struct cli_option *option = cli_option_at(program, id);
		const char *names[2] = { option->name, option->alias };

		for (size_t i = 0; i < ARRAY_SIZE(names) && names[i]; i++) {
			if (option->yields && taken && !spells_out(word, names[i]))
				continue;
			*longs++ = (struct option){
				.name = names[i],
				.has_arg = argument_kind(option),
				.val = LONG_OPTION + id,
			};
		}
	}
	*longs = (struct option){ 0 };
}

static void list_letters(const struct cli_program *program, char *letters)
{
	letters = stpcpy(letters, "+:");
	for (unsigned int id = 0; id < cli_option_count(program); id++) {
		const struct cli_option *option = cli_option_at(program, id);

		for (const char *letter = option->letters; letter && *letter; letter++) {
			*letters++ = *letter;
			if (argument_kind(option) == required_argument)
				*letters++ = ':';
		}
	}
	*letters = '\0';
}

/* The id of what getopt_long() returned, or -1 */
static int id_of(const struct cli_program *program, int code)
{
	if (code >= LONG_OPTION)
		return code - LONG_OPTION;
	for (unsigned int id = 0; id < cli_option_count(program); id++) {
		const char *letters = cli_option_at(program, id)->letters;

		if (letters && code > 0 && strchr(letters, code))
			return (int)id;
	}
	return -1;
}

/* Only the first fault is reported. The rest is still read, for a --json in it. */
static void refuse(struct parser *parser, const char *word, bool lacks_value)
{
	if (parser->failed)
		return;
	parser->failed = true;
	if (lacks_value)
		complain_as(REASON_USAGE, "%s needs a value", word);
	else
		complain_as(REASON_USAGE,
			    "unknown or ambiguous option '%s'; see '%s --help', or put -- before an operand that starts with -",
			    word, parser->cli->program->name);
}

static void take_option(struct parser *parser)
{
	const struct cli_program *program = parser->cli->program;
	const char *word = parser->argv[optind];
	struct option longs[2 * MAX_IDS + 1];
	char letters[2 * UCHAR_MAX];
	int code, id;

	/* Otherwise "-text" would name the device "ext". */
	if (program->like_mt && word[1] != '-' && word[2]) {
		refuse(parser, word, false);
		optind++;
		return;
	}
	list_long_options(program, word, longs);
	list_letters(program, letters);
	optarg = NULL;
	code = getopt_long(parser->argc, parser->argv, letters, longs, NULL);
	id = id_of(program, code);
	if (id < 0)
		refuse(parser, word, code == ':');
	else if (id >= (int)program->option_count)
		parser->builtin[id - program->option_count] = true;
	else
		parser->cli->option[id] = optarg ? optarg : "";
}

static bool is_operand(const struct cli_program *program, const char *word)
{
	if (word[0] != '-' || !word[1])
		return true;
	return program->like_mt && isdigit((unsigned char)word[1]);
}

bool cli_read_words(struct cli *cli, bool builtin[CLI_BUILTINS], int argc, char **argv)
{
	struct parser parser = { cli, builtin, argc, argv, false };

	/* Make getopt forget any earlier command line. This leaves optind at 1. */
	optind = 0;
	(void)getopt(1, argv, "+:");
	while (optind < argc && strcmp(argv[optind], "--") != 0) {
		if (is_operand(cli->program, argv[optind]))
			cli->args[cli->arg_count++] = argv[optind++];
		else
			take_option(&parser);
	}
	cli->args_before_dashes = cli->arg_count;
	for (int i = optind + 1; i < argc; i++)
		cli->args[cli->arg_count++] = argv[i];
	return !parser.failed;
}
