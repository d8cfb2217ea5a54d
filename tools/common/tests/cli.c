// SPDX-License-Identifier: GPL-2.0
/* The parser, the JSON writer and failing, through a small tool */
#include <unistd.h>

#include "check.h"
#include "common/cli.h"
#include "common/json.h"
#include "common/output.h"

enum { STATUS_USAGE = 1, STATUS_FAILED, STATUS_NO_MATCH };
enum { OPT_DEVICE, OPT_DRY_RUN, OPT_KEEP, OPT_KEEP_LAST, OPT_DRAIN };

struct run {
	const struct cli *cli;
};

static const struct cli_option options[] = {
	[OPT_DEVICE] = { "device", "file", "f", "DEV", "the drive", .global = true },
	[OPT_DRY_RUN] = { "dry-run", .letters = "n", .help = "change nothing" },
	[OPT_KEEP] = { "keep", .help = "keep all", .yields = true },
	[OPT_KEEP_LAST] = { "keep-last", .value = "N", .help = "keep some" },
	[OPT_DRAIN] = { "drain", .value = "N", .yields = true, .value_optional = true },
};

static int cmd_echo(struct run *run)
{
	const struct cli *cli = run->cli;

	for (size_t id = 0; id < ARRAY_SIZE(options); id++)
		if (cli->option[id])
			printf("%s=%s ", options[id].name, cli->option[id]);
	for (int i = 0; i < cli->arg_count; i++)
		printf("%s<%s>", i == cli->args_before_dashes ? "|" : "", cli->args[i]);
	CHECK(!cli->args[cli->arg_count]);
	return 0;
}

static int cmd_values(struct run *run)
{
	json_string("text", "\033\x7f\xc2\x9b\xf0\x9f\x93\xbc\"\\\n/");
	json_name("good", "a\\xff");
	json_name("bad", "a\xff");
	json_open_array("list");
	json_int(NULL, INT64_MIN);
	json_uint(NULL, UINT64_MAX);
	json_double(NULL, 0.5, 2);
	json_uint_if(NULL, false, 1);
	json_open_object(NULL);
	json_close();
	json_close();
	json_bool("last", true);
	return STATUS_NO_MATCH;
}

static int cmd_break(struct run *run)
{
	json_open_array("files");
	json_open_object(NULL);
	json_int("n", 1);
	remark("only a warning");
	complain("the cause");
	complain_as("later", "its effect");
	return STATUS_FAILED;
}

static int start(const struct cli *cli)
{
	struct run run = { cli };

	return cli->command->run(&run);
}

static const struct cli_command commands[] = {
	{ "echo", { "say" }, "[WORD...]", "show the words", .max_args = CLI_MANY,
	  .options = ~UINT64_C(0), .run = cmd_echo },
	{ "values", .summary = "report values", .run = cmd_values },
	{ "break", .summary = "fail", .run = cmd_break },
	CLI_HELP_COMMAND,
	{ 0 }
};

static const struct cli_group groups[] = { { "Commands", commands, false }, { 0 } };

static struct cli_program program = {
	.name = "tool", .options = options, .option_count = ARRAY_SIZE(options), .groups = groups,
	.usage_status = STATUS_USAGE, .failure_status = STATUS_FAILED,
	.answer_status = STATUS_NO_MATCH, .start = start,
};

/* Runs the words of a line, and returns what they printed. */
static const char *output_of(const char *line, int status)
{
	static char output[4096];
	char *words = xasprintf("tool %s", line), *argv[16] = { 0 };
	int argc = 0;

	for (char *word = strtok(words, " "); word; word = strtok(NULL, " "))
		argv[argc++] = word;
	CHECK(freopen("output", "w+", stdout));
	CHECK_FOR(line, cli_main(&program, argc, argv) == status);
	rewind(stdout);
	output[fread(output, 1, sizeof(output) - 1, stdout)] = '\0';
	free(words);
	return output;
}

static void test_spellings(void)
{
	setenv("POSIXLY_CORRECT", "1", 1);
	CHECK_TEXT(output_of("-f a echo x --file=b - -n", 0), "device=b dry-run= <x><->");
	CHECK_TEXT(output_of("say -nfa", 0), "device=a dry-run= ");
	CHECK_TEXT(output_of("echo x -- ls --json -- -n", 0), "<x>|<ls><--json><--><-n>");
	CHECK_TEXT(output_of("-- echo -x", 0), "|<-x>");
	CHECK_TEXT(output_of("echo -f -- x", 0), "device=-- <x>");
	CHECK_TEXT(output_of("echo --dr --kee 2", 0), "dry-run= keep-last=2 ");
	CHECK_TEXT(output_of("echo --dra --keep", 0), "keep= drain= ");
	CHECK_TEXT(output_of("echo --drain=5 x", 0), "drain=5 <x>");
	CHECK_TEXT(output_of("echo --drain 5", 0), "drain= <5>");
	CHECK_TEXT(output_of("-V", 0), "tool " ST_ALP_VERSION "\n");
	CHECK(strstr(output_of("--help", 0), "-f, --device, --file DEV"));
	CHECK(strstr(output_of("help say", 0), "--keep-last N"));
}

static void test_bad_usage(void)
{
	static const char *const lines[] = {
		"--json", "nothing --json", "ec --json", "echo -x --json", "echo --d --json",
		"echo -1 --json", "--json echo -f", "values -n --json", "values x --json",
		"echo --dry-run=1 --json", "echo -nxy --json", "-v --json",
	};
	static const char error[] = "{ \"error\": { \"reason\": \"bad-argument\", \"message\": \"";

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		CHECK_FOR(lines[i], !strncmp(output_of(lines[i], STATUS_USAGE), error,
					     strlen(error)));
	CHECK_TEXT(output_of("-x -- --json", STATUS_USAGE), "");
}

static void test_reports(void)
{
	CHECK_TEXT(output_of("values", STATUS_NO_MATCH), "");
	CHECK_TEXT(output_of("values --json", STATUS_NO_MATCH),
		   "{ \"text\": \"\\u001b\\u007f\\u009b\\ud83d\\udcfc\\\"\\\\\\n/\", \"good\": \"a\\\\xff\", \"bad\": \"a\\\\xff\", \"bad_hex\": \"61ff\", \"list\": [ -9223372036854775808, 18446744073709551615, 0.50, null, { } ], \"last\": true }\n");
	CHECK_TEXT(output_of("break --json", STATUS_FAILED),
		   "{ \"files\": [ { \"n\": 1 } ], \"error\": { \"reason\": \"failed\", \"message\": \"the cause\" } }\n");
	CHECK_TEXT(output_of("echo --json", 0), "{ }\n");
}

static void test_like_mt(void)
{
	program.like_mt = true;
	CHECK_TEXT(output_of("ec -1 -f a", 0), "device=a <-1>");
	CHECK_TEXT(output_of("echo -fa", STATUS_USAGE), "");
	CHECK_TEXT(output_of("-v", 0), "tool " ST_ALP_VERSION "\n");
}

int main(void)
{
	test_spellings();
	test_bad_usage();
	test_reports();
	test_like_mt();
	return 0;
}
