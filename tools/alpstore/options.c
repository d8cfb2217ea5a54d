// SPDX-License-Identifier: GPL-2.0
#include <getopt.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "options.h"
#include "alpstore/store/util.h"

#define MANY	INT_MAX

/* The letters that stand for the options that every command takes */
#define COMMON	"fctj"

/* takes holds the letters of a command's own options. */
struct command {
	const char *name;
	int (*run)(const struct options *options);
	int least_args;
	int most_args;
	const char *takes;
	const char *synopsis;
	const char *summary;
};

static const struct command commands[] = {
	{ "init", cmd_init, 0, 0, "yFN", "--yes [--force] [--name NAME]",
	  "Convert the cartridge and label it. --force erases one that holds data." },
	{ "put", cmd_put, 1, 2, "eHr", "NAME [FILE] [--expires WHEN] [--hot] [--replace]",
	  "Store FILE or standard input. WHEN is like 2030-01-31, 90d or 6mo." },
	{ "get", cmd_get, 1, 2, "", "NAME [FILE]",
	  "Read a file to FILE or standard output, and check it." },
	{ "ls", cmd_ls, 0, MANY, "", "[NAME...]",
	  "List all files, or the named ones with their places on the tape." },
	{ "rm", cmd_rm, 1, MANY, "", "NAME...",
	  "Remove files, all or none, and free the ALPs that no other file touches." },
	{ "expire", cmd_expire, 0, 0, "n", "[--dry-run]",
	  "Remove the files whose time has come." },
	{ "df", cmd_df, 0, 0, "", "",
	  "Show the live, free and stranded space." },
	{ "map", cmd_map, 0, 0, "s", "[--svg]",
	  "Draw the tape." },
	{ "tapes", cmd_tapes, 0, 0, "", "",
	  "List the tapes in the catalog." },
	{ "verify", cmd_verify, 0, MANY, "", "[NAME...]",
	  "Read back all files, or the named ones, and check them." },
	{ "rebuild", cmd_rebuild, 0, 0, "S", "[--salvage]",
	  "Restore the tape's catalog from the tape. --salvage is for lost labels." },
};

static const struct option long_options[] = {
	{ "file",	required_argument, NULL, 'f' },
	{ "catalog",	required_argument, NULL, 'c' },
	{ "tape",	required_argument, NULL, 't' },
	{ "json",	no_argument,	   NULL, 'j' },
	{ "help",	no_argument,	   NULL, 'h' },
	{ "version",	no_argument,	   NULL, 'V' },
	{ "yes",	no_argument,	   NULL, 'y' },
	{ "force",	no_argument,	   NULL, 'F' },
	{ "name",	required_argument, NULL, 'N' },
	{ "expires",	required_argument, NULL, 'e' },
	{ "hot",	no_argument,	   NULL, 'H' },
	{ "replace",	no_argument,	   NULL, 'r' },
	{ "dry-run",	no_argument,	   NULL, 'n' },
	{ "svg",	no_argument,	   NULL, 's' },
	{ "salvage",	no_argument,	   NULL, 'S' },
	{ 0 }
};

static void print_help(const struct command *only)
{
	puts("Usage: alpstore [OPTION...] COMMAND [ARGUMENT...]\n\n"
	     "Keep files on an ALP tape, and reuse the space of those that expire.\n\n"
	     "Commands:");
	for (const struct command *command = commands; command < commands + ARRAY_SIZE(commands);
	     command++)
		if (!only || command == only)
			printf("  %s%s%s\n      %s\n", command->name, *command->synopsis ? " " : "",
			       command->synopsis, command->summary);
	puts("\nOptions:\n"
	     "  -f, --file DEV   the drive; by default $TAPE, or /dev/tape\n"
	     "  --catalog FILE   by default $ALPSTORE_CATALOG, or\n"
	     "                   ~/.local/share/alpstore/catalog.db\n"
	     "  --tape TAPE      insist on this tape, by id or name; ls, df and map then\n"
	     "                   need no drive\n"
	     "  --json           report in JSON\n"
	     "  -h, --help       show this help\n"
	     "  -V, --version    show the version\n\n"
	     "Put -- before a name that starts with a dash. See alpstore(1).");
}

static void set_option(struct options *options, int letter)
{
	const char **text[] = {
		['f'] = &options->device, ['c'] = &options->catalog, ['t'] = &options->tape,
		['N'] = &options->name, ['e'] = &options->expires, [CHAR_MAX] = NULL,
	};
	bool *flag[] = {
		['j'] = &options->json, ['y'] = &options->yes, ['F'] = &options->force,
		['H'] = &options->hot, ['r'] = &options->replace, ['n'] = &options->dry_run,
		['s'] = &options->svg, ['S'] = &options->salvage, [CHAR_MAX] = NULL,
	};

	if (text[letter])
		*text[letter] = optarg;
	else if (flag[letter])
		*flag[letter] = true;
}

/* Options may follow the command, whatever POSIXLY_CORRECT says. */
static int read_options(int argc, char **argv, struct options *options, bool *given)
{
	int letter, word;

	optind = 0;
	opterr = 0;
	for (word = 1; (letter = getopt_long(argc, argv, "-:f:hV", long_options, NULL)) != -1;
	     word = optind) {
		if (letter == ':')
			return fail("%s needs a value", argv[word]);
		if (letter == '?')
			return fail("unknown or ambiguous option '%s'", argv[word]);
		if (letter == 1) {
			options->args[options->arg_count++] = optarg;
			continue;
		}
		given[letter] = true;
		set_option(options, letter);
	}
	while (optind < argc)
		options->args[options->arg_count++] = argv[optind++];
	return 0;
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];
	return NULL;
}

static int check_usage(const struct command *command, const struct options *options,
		       const bool *given)
{
	for (const struct option *option = long_options; option->name; option++)
		if (given[option->val] && !strchr(COMMON, option->val) &&
		    !strchr(command->takes, option->val))
			return fail("%s does not take --%s", command->name, option->name);
	if (options->arg_count < command->least_args || options->arg_count > command->most_args)
		return fail("usage: alpstore %s %s", command->name, command->synopsis);
	if ((options->catalog && !*options->catalog) || (options->tape && !*options->tape))
		return fail("--catalog and --tape cannot be empty");
	return 0;
}

static int bad_usage(void)
{
	return fail_as(STATUS_USAGE, "try 'alpstore --help'");
}

static int dispatch(int argc, char **argv, char **words)
{
	const char *catalog = getenv("ALPSTORE_CATALOG");
	struct options options = { .catalog = catalog && *catalog ? catalog : NULL, .args = words };
	bool given[CHAR_MAX + 1] = { 0 };
	const struct command *command;

	if (read_options(argc, argv, &options, given))
		return bad_usage();
	command = options.arg_count ? find_command(words[0]) : NULL;
	if (given['V']) {
		puts("alpstore " ST_ALP_VERSION);
		return 0;
	}
	if (given['h'] || (options.arg_count && !strcmp(words[0], "help"))) {
		print_help(command);
		return 0;
	}
	if (!command) {
		if (options.arg_count)
			complain("unknown command '%s'", words[0]);
		else
			complain("no command was given");
		return bad_usage();
	}
	options.args++;
	options.arg_count--;
	return check_usage(command, &options, given) ? bad_usage() : command->run(&options);
}

int alpstore(int argc, char **argv)
{
	int result, status;
	char **words;

	output_init();
	words = must(calloc(argc + 1, sizeof(*words)));
	result = dispatch(argc, argv, words);
	free(words);
	if (output_close())
		result = -1;
	/* The handler has been reset, so this ends the program as the signal would have. */
	if (result && interrupted())
		raise(interrupted());
	status = take_status() ?: STATUS_FAILED;
	return result ? status : STATUS_OK;
}
