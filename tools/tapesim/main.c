// SPDX-License-Identifier: GPL-2.0
/* tapesim: make cartridges, and run the tapesim module's drives through configfs. */
#include <getopt.h>
#include <limits.h>
#include <stdint.h>

#include "common/number.h"
#include "tool.h"

/* The letters stand for options in the table of commands; they are not flags. */
static const struct option long_options[] = {
	{ "model",		required_argument,	NULL, 'm' },
	{ "media",		required_argument,	NULL, 'M' },
	{ "alp-size",		required_argument,	NULL, 'a' },
	{ "capacity",		required_argument,	NULL, 'c' },
	{ "early-warning",	required_argument,	NULL, 'e' },
	{ "worm",		no_argument,		NULL, 'w' },
	{ "volsafe",		no_argument,		NULL, 'w' },
	{ "checksums",		no_argument,		NULL, 'k' },
	{ "memory",		no_argument,		NULL, 'y' },
	{ "write-protect",	no_argument,		NULL, 'r' },
	{ "timing",		required_argument,	NULL, 't' },
	{ "serial",		required_argument,	NULL, 's' },
	{ "no-signature",	no_argument,		NULL, 'n' },
	{ "force",		no_argument,		NULL, 'f' },
	{ "power",		no_argument,		NULL, 'p' },
	{ "kind",		required_argument,	NULL, 'K' },
	{ "clear",		no_argument,		NULL, 'C' },
	{ "json",		no_argument,		NULL, 'j' },
	{ "help",		no_argument,		NULL, 'h' },
	{ "version",		no_argument,		NULL, 'V' },
	{ 0 }
};

static const struct command {
	const char *name;
	int (*run)(const struct options *opt, char *const *args);
	int min_args;
	int max_args;
	const char *options;
	const char *usage;
	const char *help;
} commands[] = {
	{ "mkcart", cmd_mkcart, 1, 1, "mMacewk", "FILE [--model M] [CARTRIDGE OPTION...]",
	  "make a blank standard cartridge" },
	{ "inspect", cmd_inspect, 1, 1, "j", "FILE [--json]",
	  "print a cartridge's ALPs, chains and files; needs no module" },
	{ "add", cmd_add, 1, 1, "mtsn",
	  "NAME [--model M] [--timing off|count|real] [--serial S] [--no-signature]",
	  "make an empty drive, and print its /dev/nstN" },
	{ "load", cmd_load, 1, 2, "Macewkyr",
	  "NAME (FILE | --memory [CARTRIDGE OPTION...]) [--write-protect]",
	  "put a cartridge in a drive" },
	{ "unload", cmd_unload, 1, 1, "f", "NAME [--force]",
	  "take it out; --force even if the host has locked it in" },
	{ "remove", cmd_remove, 1, 1, "", "NAME", "unload a drive and take it away" },
	{ "list", cmd_list, 0, 0, "j", "[--json]", "show the drives and their device nodes" },
	{ "set", cmd_set, 3, 3, "", "NAME (timing off|count|real | signature on|off)",
	  "change a setting; without the signature a drive acts as a real one would" },
	{ "stats", cmd_stats, 1, 1, "jC", "NAME [--json | --clear]",
	  "count commands by opcode, bytes, and drive time" },
	{ "reset", cmd_reset, 1, 1, "pK", "NAME [--power | --kind lu|target|bus|host]",
	  "reset a drive from outside this host" },
	{ "inject", cmd_inject, 1, INT_MAX, "", "NAME [FAULT [WHEN...]]",
	  "arm a fault, or list those that are armed" },
	{ 0 }
};

static const char more_help[] =
"\n"
"M is t10000b, t10000c (the default), t10000d or ultrium960.\n"
"\n"
"Cartridge options (SIZE takes K, M, G, T for powers of 1024):\n"
"  --capacity SIZE       bytes on the standard tape\n"
"  --alp-size SIZE       bytes in each ALP once it is converted\n"
"  --early-warning SIZE  margin before the end (an eighth of an ALP)\n"
"  --worm, --volsafe     append only\n"
"  --media lto1|lto2     an older cartridge for the ultrium960\n"
"  --checksums           keep and check a checksum of each record\n"
"\n"
"Faults (KEY, ASC, ASCQ and BYTES in hex, other numbers in decimal):\n"
"  sense=KEY/ASC/ASCQ [info=N]  fail the command with this sense\n"
"  busy                         answer BUSY\n"
"  hold[=MS], timeout           hold it that long, or until abort, reset or clear\n"
"  reset[=KIND], power          reset or power-cycle the drive\n"
"  attention=ASC/ASCQ           raise a unit attention; without WHEN, at once\n"
"  deferred[=KEY/ASC/ASCQ]      accept a write, lose the buffer, fail the next\n"
"  patch=OFFSET:BYTES           overwrite part of the reply\n"
"  short=LENGTH                 cut the reply short\n"
"  medium-error=BLOCK [alp=N]   fail every read (or op=write) of this block\n"
"  fail-abort[=lu|target|bus]   fail the next abort, and the resets up to this\n"
"  reserved                     let another initiator reserve the drive\n"
"  clear                        disarm all, and release a held command\n"
"\n"
"When (by default once, before the next command):\n"
"  op=OPCODE       in hex, or any, read, write, filemarks, space, locate, position,\n"
"                  rewind, search, erase, format, load, inquiry, tur\n"
"  cdb=INDEX:BYTE  only commands with this byte in their CDB\n"
"  nth=N           the Nth such command from now\n"
"  count=N|all     and that many times\n"
"  after           when the command has run; a reset then loses its status\n"
"  answer          like after, but a reset lets the status through\n"
"\n"
"Example: tapesim inject drive0 sense=3/11/00 op=read nth=3\n";

static int print_help(void)
{
	puts("Usage: tapesim COMMAND [ARGUMENT...] | --help | --version\n");
	for (const struct command *cmd = commands; cmd->name; cmd++)
		printf("  %s %s\n      %s\n", cmd->name, cmd->usage, cmd->help);
	fputs(more_help, stdout);
	return 0;
}

static int take_size(const char *text, u64 *size)
{
	uint64_t value;

	if (parse_size(text, UINT64_MAX, &value) || !value) {
		complain("'%s' is not a size above 0, such as 256K or 10G", text);
		return -1;
	}
	*size = value;
	return 0;
}

static int take_option(struct options *opt, int letter, const char *value)
{
	switch (letter) {
	case 'a':
		return take_size(value, &opt->blank.alp_size);
	case 'c':
		return take_size(value, &opt->blank.capacity);
	case 'e':
		return take_size(value, &opt->blank.early_warning);
	case 'M':
		opt->media = value;
		if (ts_media_find(value))
			return 0;
		complain("the media are t10000b, t10000c, t10000d, lto1, lto2 and lto3");
		return -1;
	case 'm':
		opt->model = value;
		return 0;
	case 't':
		opt->timing = value;
		return 0;
	case 's':
		opt->serial = value;
		return 0;
	case 'K':
	case 'p':
		opt->kind = value ? value : "power";
		return 0;
	case 'w':
	case 'k':
		opt->blank.flags |= letter == 'w' ? TS_LABEL_WORM : TS_LABEL_CHECKSUMS;
		return 0;
	default:
		opt->memory |= letter == 'y';
		opt->write_protect |= letter == 'r';
		opt->no_signature |= letter == 'n';
		opt->force |= letter == 'f';
		opt->clear |= letter == 'C';
		opt->json |= letter == 'j';
		return letter == '?' ? -1 : 0;
	}
}

/* @given tells, for each letter, whether its option was on the command line. */
static int dispatch(const struct options *opt, const bool *given, int nr, char *const *args)
{
	const struct command *cmd = commands;

	if (!nr) {
		complain("no command; tapesim --help lists them");
		return STATUS_USAGE;
	}
	if (!strcmp(args[0], "help"))
		return print_help();
	while (cmd->name && strcmp(cmd->name, args[0]) != 0)
		cmd++;
	if (!cmd->name) {
		complain("there is no command '%s'; tapesim --help lists them", args[0]);
		return STATUS_USAGE;
	}
	for (const struct option *o = long_options; o->name; o++) {
		if (given[o->val] && !strchr(cmd->options, o->val)) {
			complain("%s has no option --%s", cmd->name, o->name);
			return STATUS_USAGE;
		}
	}
	if (nr - 1 < cmd->min_args || nr - 1 > cmd->max_args) {
		complain("usage: tapesim %s %s", cmd->name, cmd->usage);
		return STATUS_USAGE;
	}
	return cmd->run(opt, args + 1);
}

static int run(int argc, char **argv)
{
	bool given[UCHAR_MAX + 1] = { false };
	struct options opt = { 0 };
	int letter;

	while ((letter = getopt_long(argc, argv, "hV", long_options, NULL)) != -1) {
		if (letter == 'h')
			return print_help();
		if (letter == 'V')
			return puts("tapesim " ST_ALP_VERSION) < 0;
		if (take_option(&opt, letter, optarg))
			return STATUS_USAGE;
		given[letter] = true;
	}
	return dispatch(&opt, given, argc - optind, argv + optind);
}

int main(int argc, char **argv)
{
	int status;

	output_init();
	status = run(argc, argv);
	return output_close() && !status ? STATUS_FAILED : status;
}
