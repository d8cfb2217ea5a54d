// SPDX-License-Identifier: GPL-2.0
/* tapesim: make cartridges, and run the tapesim module's drives through configfs. */
#include "tool.h"

static const struct cli_option options[] = {
	[OPT_MODEL] = { "model", .value = "M", .help = "the drive; " DEFAULT_MODEL " by default" },
	[OPT_MEDIA] = { "media", .value = "NAME", .help = "another cartridge than the drive's own" },
	[OPT_CAPACITY] = { "capacity", .value = "SIZE", .help = "bytes on the standard tape" },
	[OPT_ALP_SIZE] = { "alp-size", .value = "SIZE",
			   .help = "bytes in each ALP once it is converted" },
	[OPT_EARLY_WARNING] = { "early-warning", .value = "SIZE",
				.help = "margin before the end (an eighth of an ALP)" },
	[OPT_WORM] = { "worm", "volsafe", .help = "append only" },
	[OPT_CHECKSUMS] = { "checksums", .help = "keep and check a checksum of each record" },
	[OPT_BARCODE] = { "barcode", .value = "TEXT", .help = "the cartridge's own barcode",
			  .yields = true },
	[OPT_MEMORY] = { "memory", .help = "a blank cartridge in memory" },
	[OPT_WRITE_PROTECT] = { "write-protect", .help = "set the cartridge's tab" },
	[OPT_TIMING] = { "timing", .value = "off|count|real",
			 .help = "add up a drive's time, or also wait for it" },
	[OPT_SERIAL] = { "serial", .value = "S", .help = "up to 12 letters and digits" },
	[OPT_NO_SIGNATURE] = { "no-signature", .help = "blank the provisional ALP Control page" },
	[OPT_STRICT] = { "strict", .help = "answer only what the drive's manual documents",
			 .yields = true },
	[OPT_FORCE] = { "force", .help = "even if the host has locked it in" },
	[OPT_POWER] = { "power", .help = "a power cycle, which loses the buffer" },
	[OPT_KIND] = { "kind", .value = "lu|target|bus|host", .help = "the kind of reset" },
	[OPT_CLEAR] = { "clear", .help = "set the counts to zero" },
	[OPT_DRIVES] = { "drives", .value = "N", .help = "1 by default", .yields = true },
	[OPT_SLOTS] = { "slots", .value = "N", .help = "8 by default", .yields = true },
	[OPT_MAIL_SLOTS] = { "mail-slots", .value = "N", .help = "none by default", .yields = true },
	[OPT_DIR] = { "dir", .value = "DIR", .yields = true,
		      .help = "keep the inventory and cartridges there, not in memory" },
	[OPT_MAIL] = { "mail", .help = "into a mail slot", .yields = true },
};

static const struct cli_command cartridge_commands[] = {
	{ "mkcart", .usage = "FILE", .summary = "make a blank standard cartridge",
	  .min_args = 1, .max_args = 1, .run = cmd_mkcart,
	  .options = CLI_BIT(OPT_MODEL) | CLI_BIT(OPT_BARCODE) | CARTRIDGE_OPTIONS },
	{ "inspect", .usage = "FILE", .summary = "print a cartridge's ALPs, chains and files",
	  .min_args = 1, .max_args = 1, .run = cmd_inspect },
	{ "salvage", .usage = "FILE NEW",
	  .summary = "copy all that can be read of a damaged cartridge",
	  .help = "FILE is not changed. The exit status is 3 if NEW may lack something.",
	  .min_args = 2, .max_args = 2, .run = cmd_salvage },
	{ "models", .summary = "list the models, and the media that each takes",
	  .run = cmd_models },
	CLI_HELP_COMMAND,
	{ 0 }
};

static const struct cli_command drive_commands[] = {
	{ "add", .usage = "NAME", .summary = "make an empty drive, and print its /dev/nstN",
	  .min_args = 1, .max_args = 1, .run = cmd_add,
	  .options = CLI_BIT(OPT_MODEL) | CLI_BIT(OPT_TIMING) | CLI_BIT(OPT_SERIAL) |
		     CLI_BIT(OPT_NO_SIGNATURE) | CLI_BIT(OPT_STRICT) },
	{ "load", .usage = "NAME (FILE | --memory)", .summary = "put a cartridge in a drive",
	  .min_args = 1, .max_args = 2, .run = cmd_load,
	  .options = CLI_BIT(OPT_MEMORY) | CLI_BIT(OPT_WRITE_PROTECT) | CARTRIDGE_OPTIONS },
	{ "unload", .usage = "NAME", .summary = "take the cartridge out",
	  .min_args = 1, .max_args = 1, .run = cmd_unload, .options = CLI_BIT(OPT_FORCE) },
	{ "remove", .usage = "NAME", .summary = "take away a drive, or a library with its drives",
	  .min_args = 1, .max_args = 1, .run = cmd_remove },
	{ "list", .summary = "show the drives and their device nodes", .run = cmd_list },
	{ "set", .usage = "NAME SETTING VALUE", .summary = "change a setting",
	  .help = "The settings are timing off|count|real, and signature on|off.",
	  .min_args = 3, .max_args = 3, .run = cmd_set },
	{ "stats", .usage = "NAME", .summary = "count commands by opcode, bytes, and drive time",
	  .min_args = 1, .max_args = 1, .run = cmd_stats, .options = CLI_BIT(OPT_CLEAR) },
	{ "reset", .usage = "NAME", .summary = "reset a drive from outside this host",
	  .min_args = 1, .max_args = 1, .run = cmd_reset,
	  .options = CLI_BIT(OPT_POWER) | CLI_BIT(OPT_KIND) },
	{ "inject", .usage = "NAME [FAULT [WHEN...]]",
	  .summary = "arm a fault, or list those that are armed", .help = fault_help,
	  .min_args = 1, .max_args = CLI_MANY, .run = cmd_inject },
	{ 0 }
};

static const struct cli_command library_commands[] = {
	{ "add-library", .usage = "NAME",
	  .summary = "make a changer and its drives, and print its /dev/sgN",
	  .help = "The drives are NAME-0, NAME-1 and so on. stats, reset and inject take NAME too.",
	  .min_args = 1, .max_args = 1, .run = cmd_add_library,
	  .options = CLI_BIT(OPT_DRIVES) | CLI_BIT(OPT_MODEL) | CLI_BIT(OPT_SLOTS) |
		     CLI_BIT(OPT_MAIL_SLOTS) | CLI_BIT(OPT_DIR) | CLI_BIT(OPT_TIMING) |
		     CLI_BIT(OPT_STRICT) },
	{ "insert", .usage = "NAME BARCODE", .summary = "put a cartridge in the first empty slot",
	  .help = "It is the file DIR/BARCODE, which is made if it is missing.\n"
		  "A barcode is six of A-Z and 0-9, and then the medium, such as T2 or L8.",
	  .min_args = 2, .max_args = 2, .run = cmd_insert,
	  .options = CLI_BIT(OPT_MAIL) | CLI_BIT(OPT_MODEL) | CARTRIDGE_OPTIONS },
	{ "eject", .usage = "NAME BARCODE", .summary = "take a cartridge out of its slot",
	  .help = "Its file stays. A cartridge in memory is discarded.",
	  .min_args = 2, .max_args = 2, .run = cmd_eject },
	{ 0 }
};

static const struct cli_group groups[] = {
	{ "Cartridges, which need neither the module nor root", cartridge_commands, false },
	{ "Drives", drive_commands, false },
	{ "Libraries", library_commands, false },
	{ 0 }
};

static int start(const struct cli *cli)
{
	struct run run = { .option = cli->option, .args = cli->args };

	return cli->command->run(&run);
}

static const struct cli_program program = {
	.name = "tapesim",
	.usage = "[--json]",
	.footer = "A SIZE takes K, M, G and T for powers of 1024. tapesim help inject lists the faults.",
	.options = options,
	.option_count = ARRAY_SIZE(options),
	.groups = groups,
	.usage_status = STATUS_USAGE,
	.failure_status = STATUS_FAILED,
	.start = start,
};

int main(int argc, char **argv)
{
	return cli_main(&program, argc, argv);
}
