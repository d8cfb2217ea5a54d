// SPDX-License-Identifier: GPL-2.0
/* The options and commands, with their help. */
#include "run.h"

#define TAKES(option)	CLI_BIT(OPT_##option)
#define NEW_FILE	(TAKES(EXPIRES) | TAKES(HOT) | TAKES(HOLD) | TAKES(REPLACE) | \
			 TAKES(TRUST_CLOCK))

const struct cli_option alpstore_options[OPT_COUNT] = {
	[OPT_FILE] = {
		"file", .letters = "f", .value = "DEV", .global = true,
		.help = "the drive; by default $TAPE, or /dev/tape" },
	[OPT_DEVICE] = {
		"device", .value = "DEV", .global = true, .yields = true,
		.help = "the same" },
	[OPT_CATALOG] = {
		"catalog", .value = "FILE", .global = true,
		.help = "by default $ALPSTORE_CATALOG, or\n~/.local/share/alpstore/catalog.db" },
	[OPT_TAPE] = {
		"tape", .value = "TAPE", .global = true,
		.help = "insist on this tape, by id or name;\nls, df and map then need no drive" },
	[OPT_WAIT] = {
		"wait", .value = "TIME", .value_optional = true, .global = true, .yields = true,
		.help = "wait for a busy drive, or only so long" },
	[OPT_YES] = {
		"yes",
		.help = "confirm" },
	[OPT_FORCE] = {
		"force",
		.help = "erase a cartridge that holds data" },
	[OPT_NAME] = {
		"name", .value = "NAME",
		.help = "the tape's name" },
	[OPT_PARTITIONS] = {
		"partitions", .value = "N", .yields = true,
		.help = "make N ordinary partitions" },
	[OPT_NEW_ID] = {
		"new-id", .yields = true,
		.help = "make a copied cartridge a tape of its own" },
	[OPT_COMMAND] = {
		"command", .yields = true,
		.help = "store the output of the command after --" },
	[OPT_PREFIX] = {
		"prefix", .value = "DIR", .yields = true,
		.help = "put each name below DIR/" },
	[OPT_FILES_FROM] = {
		"files-from", .letters = "T", .value = "FILE", .yields = true,
		.help = "add the paths that FILE lists; - is standard input" },
	[OPT_NULL] = {
		"null", .yields = true,
		.help = "that list is from find -print0" },
	[OPT_ONE_FILE_SYSTEM] = {
		"one-file-system", .yields = true,
		.help = "do not go into other file systems" },
	[OPT_EXPIRES] = {
		"expires", .value = "WHEN",
		.help = "such as 2030-01-31, 90d, 6mo or never" },
	[OPT_HOLD] = {
		"hold", .yields = true,
		.help = "let nothing remove or replace it" },
	[OPT_RELEASE] = {
		"release", .yields = true,
		.help = "end a hold" },
	[OPT_RENAME] = {
		"rename", .value = "NEW", .yields = true,
		.help = "give it this name" },
	[OPT_HOT] = {
		"hot",
		.help = "keep it in section 0, where access is quickest" },
	[OPT_REPLACE] = {
		"replace",
		.help = "remove a file of the same name, once this is whole" },
	[OPT_TRUST_CLOCK] = {
		"trust-clock", .yields = true,
		.help = "accept a time before the tape's last change" },
	[OPT_DIRECTORY] = {
		"directory", .letters = "C", .value = "DIR", .yields = true,
		.help = "write below DIR" },
	[OPT_OVERWRITE] = {
		"overwrite", .yields = true,
		.help = "replace files that are on the disk" },
	[OPT_NUMERIC_OWNER] = {
		"numeric-owner", .yields = true,
		.help = "set owners by their numbers, not their names" },
	[OPT_KEEP_GOING] = {
		"keep-going", .yields = true,
		.help = "write zeros for unreadable blocks, and list them" },
	[OPT_DELETED] = {
		"deleted", .yields = true,
		.help = "show the removed files that can still come back" },
	[OPT_ID] = {
		"id", .value = "ID", .yields = true,
		.help = "this version, as ls --deleted shows it" },
	[OPT_RECURSIVE] = {
		"recursive", .letters = "r", .yields = true,
		.help = "also remove all below a directory" },
	[OPT_KEEP_LAST] = {
		"keep-last", .value = "N", .yields = true,
		.help = "spare the files of the N latest puts or adds" },
	[OPT_DRY_RUN] = {
		"dry-run",
		.help = "only say what would be done" },
	[OPT_SVG] = {
		"svg",
		.help = "draw in SVG" },
	[OPT_SPOOL] = {
		"spool", .value = "DIR", .yields = true,
		.help = "hold the files here; by default $TMPDIR or /var/tmp" },
	[OPT_LIMIT] = {
		"limit", .value = "SIZE", .yields = true,
		.help = "move at most so many bytes" },
	[OPT_TO] = {
		"to", .value = "DEV", .yields = true,
		.help = "the drive to copy to" },
	[OPT_SALVAGE] = {
		"salvage",
		.help = "neither label can be read: search for the files" },
	[OPT_KEEP] = {
		"keep", .yields = true,
		.help = "check and keep files that only the catalog lists" },
	[OPT_DROP] = {
		"drop", .yields = true,
		.help = "forget those files" },
};

static const struct cli_command storing[] = {
	{
		.name = "add", .run = cmd_add, .usage = "PATH...", .max_args = CLI_MANY,
		.options = NEW_FILE | TAKES(PREFIX) | TAKES(FILES_FROM) |
			   TAKES(NULL) | TAKES(ONE_FILE_SYSTEM),
		.summary = "store files and trees, in one pass",
		.help = "A file is named by its path, less a leading / or ./, and keeps its attributes.\n"
			"One that cannot be read, or that changes, is left out and sets status 2.",
	},
	{
		.name = "extract", .run = cmd_extract, .usage = "[NAME...]", .max_args = CLI_MANY,
		.options = TAKES(DIRECTORY) | TAKES(OVERWRITE) | TAKES(NUMERIC_OWNER) |
			   TAKES(KEEP_GOING),
		.summary = "write files and trees to the disk",
		.help = "A name stands for all below NAME/ too. With none, it extracts everything.\n"
			"It never writes outside its directory.",
	},
	{
		.name = "put", .run = cmd_put, .usage = "NAME [FILE]",
		.min_args = 1, .max_args = CLI_MANY,
		.options = NEW_FILE | TAKES(COMMAND),
		.summary = "store one file, or standard input",
		.help = "'put NAME --command -- COMMAND...' stores the command's output, and only if it\n"
			"exits with 0. A pipe cannot tell that its writer has failed.",
	},
	{
		.name = "get", .run = cmd_get, .usage = "NAME [FILE]", .min_args = 1, .max_args = 2,
		.options = TAKES(KEEP_GOING),
		.summary = "read one file to FILE or standard output",
		.help = "FILE is replaced only after the check. Damage gives status 3.",
	},
	{
		.name = "copy", .run = cmd_copy, .usage = "[NAME...]", .max_args = CLI_MANY,
		.options = TAKES(TO) | TAKES(REPLACE),
		.summary = "copy files to the tape in another drive",
		.help = "It needs --to. The copies are read back, and keep their times and retention.",
	},
	{ 0 }
};

static const struct cli_command looking[] = {
	{
		.name = "ls", .run = cmd_ls, .usage = "[NAME...]", .max_args = CLI_MANY,
		.options = TAKES(DELETED),
		.summary = "list files",
		.help = "Named files also show their checksum, last verification and places.",
	},
	{
		.name = "find", .run = cmd_find, .usage = "PATTERN", .min_args = 1, .max_args = 1,
		.options = TAKES(DELETED),
		.summary = "look for names on every tape of the catalog",
		.help = "PATTERN is a part of a name, or a whole one with * ? and []. No drive is needed.",
	},
	{
		.name = "df", .run = cmd_df,
		.summary = "show the live, free and stranded space",
	},
	{
		.name = "map", .run = cmd_map,
		.options = TAKES(SVG),
		.summary = "draw the tape",
	},
	{
		.name = "tapes", .run = cmd_tapes,
		.summary = "list the tapes in the catalog",
	},
	{
		.name = "verify", .run = cmd_verify, .usage = "[NAME...]", .max_args = CLI_MANY,
		.summary = "read files back, and check them",
		.help = "The result and its date are kept for ls.",
	},
	{ 0 }
};

static const struct cli_command retention[] = {
	{
		.name = "set", .run = cmd_set, .usage = "NAME...",
		.min_args = 1, .max_args = CLI_MANY,
		.options = TAKES(EXPIRES) | TAKES(HOLD) | TAKES(RELEASE) |
			   TAKES(RENAME) | TAKES(TRUST_CLOCK),
		.summary = "change expiry, hold or name",
		.help = "A name stands for all below NAME/ too. No data is rewritten.",
	},
	{
		.name = "expire", .run = cmd_expire, .usage = "[PREFIX]", .max_args = 1,
		.options = TAKES(KEEP_LAST) | TAKES(DRY_RUN) | TAKES(TRUST_CLOCK),
		.summary = "remove the files whose time has come",
		.help = "With PREFIX, only names that start with it. Held and lost files stay.",
	},
	{
		.name = "rm", .run = cmd_rm, .usage = "NAME...",
		.min_args = 1, .max_args = CLI_MANY,
		.options = TAKES(RECURSIVE) | TAKES(DRY_RUN),
		.summary = "remove files, all or none",
	},
	{
		.name = "undelete", .run = cmd_undelete, .usage = "NAME...",
		.min_args = 1, .max_args = CLI_MANY,
		.options = TAKES(ID) | TAKES(RENAME) | TAKES(EXPIRES) |
			   TAKES(REPLACE) | TAKES(TRUST_CLOCK),
		.summary = "check removed files, and bring them back",
		.help = "A named file takes the place of a live one, which is removed in turn.\n"
			"Files below NAME/ do so only with --replace.",
	},
	{ 0 }
};

static const struct cli_command care[] = {
	{
		.name = "init", .run = cmd_init, .usage = "--yes",
		.options = TAKES(YES) | TAKES(FORCE) | TAKES(NAME) |
			   TAKES(PARTITIONS),
		.summary = "erase the cartridge, and label it",
		.help = "It makes ALPs where the drive can write them, and else the most partitions.",
	},
	{
		.name = "compact", .run = cmd_compact,
		.options = TAKES(SPOOL) | TAKES(LIMIT) | TAKES(DRY_RUN),
		.summary = "move files, to free stranded space",
		.help = "It first says what it will gain and cost. All is moved, or nothing.",
	},
	{
		.name = "retire", .run = cmd_retire, .usage = "ZONE...",
		.min_args = 1, .max_args = CLI_MANY,
		.summary = "never write to these ALPs or partitions again",
		.help = "Files that are there stay, and can be read.",
	},
	{
		.name = "rebuild", .run = cmd_rebuild,
		.options = TAKES(SALVAGE) | TAKES(KEEP) | TAKES(DROP),
		.summary = "restore the catalog from the tape",
	},
	{
		.name = "relabel", .run = cmd_relabel,
		.options = TAKES(NAME) | TAKES(NEW_ID),
		.summary = "give the tape a new name or id",
	},
	{
		.name = "forget", .run = cmd_forget, .usage = "TAPE --yes",
		.min_args = 1, .max_args = 1,
		.options = TAKES(YES),
		.summary = "drop a tape from the catalog",
		.help = "The tape itself is not touched.",
	},
	CLI_HELP_COMMAND,
	{ 0 }
};

const struct cli_group alpstore_commands[] = {
	{ "Storing and reading", storing, false },
	{ "Looking", looking, false },
	{ "Retention", retention, false },
	{ "Care of a tape", care, false },
	{ 0 }
};
