// SPDX-License-Identifier: GPL-2.0
/* The options and commands. Parsing and help both come from these tables. */
#include <limits.h>
#include <linux/mtio.h>

#include "cmd/commands.h"
#include "table.h"

const struct cli_option options[OPT_COUNT] = {
	[OPT_DEVICE]	= { "device", .letters = "ft", .value = "DEV", .global = true,
			    .help = "the drive; else $TAPE, or /dev/tape" },
	[OPT_WAIT]	= { "wait", .global = true,
			    .help = "wait up to two minutes for a cartridge" },
	[OPT_YES]	= { "yes", .help = "allow the cartridge to be erased" },
	[OPT_REWIND]	= { "rewind", .help = "rewind first" },
	[OPT_INSPECT]	= { "inspect", .help = "visit each chain, and return" },
	[OPT_SVG]	= { "svg", .help = "draw it as SVG, with arrows for the links" },
	[OPT_COLOR]	= { "color", .value = "WHEN",
			    .help = "auto, always or never; auto honours NO_COLOR" },
	[OPT_HEX]	= { "hex", .value = "HEX", .help = "the pattern, as pairs of hex digits" },
	[OPT_FILE]	= { "file", .value = "FILE",
			    .help = "the pattern, as all the bytes of a file" },
	[OPT_OFFSET]	= { "offset", .value = "N",
			    .help = "compare only at byte N of each block" },
	[OPT_STOP_AT_FILEMARK] = { "stop-at-filemark", .help = "stop after the first filemark" },
	[OPT_ALL]	= { "all", .help = "list every match, and go on to the end" },
	[OPT_ALL_VOLUMES] = { "all-volumes", .help = "search every volume or partition" },
	[OPT_ENGINE]	= { "engine", .value = "WHO", .help = "auto, drive or host" },
	[OPT_FORCE]	= { "force", .help = "erase it even if ALPs are locked", .yields = true },
	[OPT_FILL]	= { "fill", .help = "also fill a partition that is large", .yields = true },
};

#define OPT(name)	CLI_BIT(OPT_##name)

#define MT_OP(...)	.data = &(const struct mt_op){ __VA_ARGS__ }
#define PLAIN(operation) .run = cmd_mt, MT_OP(.op = (operation))
#define WITH_COUNT(operand, ...) \
	.run = cmd_mt, .print_help = help_mt, .usage = "[" operand "]", .max_args = 1, \
	MT_OP(__VA_ARGS__)
#define COUNTED(operation, operand, highest) \
	WITH_COUNT(operand, .op = (operation), .max = (highest))
#define WRITING(operation, operand, lowest, highest) \
	WITH_COUNT(operand, .op = (operation), .min = (lowest), .max = (highest), \
		   .open = MTALP_WRITE)
#define SETTING(operation, operand, highest) \
	WITH_COUNT(operand, .op = (operation), .max = (highest), .open = MTALP_EMPTY_OK)
#define ST_SETTING(code, operand, lowest, highest) \
	WITH_COUNT(operand, .op = MTSETDRVBUFFER, .request = (code), .min = (lowest), \
		   .max = (highest), .open = MTALP_EMPTY_OK)
#define ST_FLAGS(code) \
	.run = cmd_stoptions, .print_help = help_stoptions, .usage = "[KEYWORD|BITS...]", \
	.max_args = CLI_MANY, MT_OP(.op = MTSETDRVBUFFER, .request = (code))

static const struct cli_command motion[] = {
	{ .name = "rewind", PLAIN(MTREW),
	  .summary = "go to the beginning of the tape",
	  .help = "On an ALP tape that is the start of ALP 0, and on a partitioned tape that of the\n"
		  "current partition. It ends a lost position." },
	{ .name = "eod", .aliases = { "seod" }, PLAIN(MTEOM),
	  .summary = "go to the end of the data, to append",
	  .help = "On an ALP tape that is the end of the current volume." },
	{ .name = "fsf", COUNTED(MTFSF, "COUNT", MAX_SPACE),
	  .summary = "go forward over filemarks",
	  .help = "The tape stops just after the last one, at the start of a file." },
	{ .name = "fsfm", COUNTED(MTFSFM, "COUNT", MAX_SPACE),
	  .summary = "go forward to a filemark",
	  .help = "As fsf, but the tape stops just before the last one, at the end of a file." },
	{ .name = "bsf", COUNTED(MTBSF, "COUNT", MAX_SPACE),
	  .summary = "go back over filemarks",
	  .help = "The tape stops just before the last one, at the end of a file." },
	{ .name = "bsfm", COUNTED(MTBSFM, "COUNT", MAX_SPACE),
	  .summary = "go back to a filemark",
	  .help = "As bsf, but the tape stops just after the last one, at the start of a file." },
	{ .name = "asf", .run = cmd_asf, .usage = "[FILE]", .max_args = 1,
	  .summary = "go to the start of a file, by number",
	  .help = "Rewinds, then passes FILE filemarks. The first file, and the default, is 0." },
	{ .name = "fsr", COUNTED(MTFSR, "COUNT", MAX_SPACE),
	  .summary = "go forward over blocks",
	  .help = "A filemark on the way is passed, and ends the command with an error." },
	{ .name = "bsr", COUNTED(MTBSR, "COUNT", MAX_SPACE),
	  .summary = "go back over blocks",
	  .help = "A filemark on the way is passed, and ends the command with an error." },
	{ .name = "fss", COUNTED(MTFSS, "COUNT", MAX_SPACE),
	  .summary = "go forward over setmarks",
	  .help = "T10000 and LTO drives have no setmarks." },
	{ .name = "bss", COUNTED(MTBSS, "COUNT", MAX_SPACE),
	  .summary = "go back over setmarks",
	  .help = "T10000 and LTO drives have no setmarks." },
	{ .name = "seek", COUNTED(MTSEEK, "BLOCK", UINT32_MAX),
	  .summary = "go to a block that tell reported",
	  .help = "On an ALP tape it stays in the current volume; alp-locate reaches the others." },
	{ .name = "setpartition", COUNTED(MTSETPART, "PARTITION", UINT8_MAX),
	  .summary = "go to an ordinary partition",
	  .help = "These are not ALPs. It needs 'stsetoptions can-partitions', and st knows only\n"
		  "four; partition-locate has neither limit." },
	{ .name = "partseek", .run = cmd_partseek, .usage = "[PARTITION [BLOCK]]", .max_args = 2,
	  .summary = "go to a block in an ordinary partition",
	  .help = "Both are 0 by default. It needs 'stsetoptions can-partitions'." },
	{ 0 }
};

static const struct cli_command writing[] = {
	{ .name = "weof", .aliases = { "eof" }, WRITING(MTWEOF, "COUNT", 0, MAX_24_BITS),
	  .summary = "write filemarks",
	  .help = "Like any write, it ends the data there. 'weof 0' only flushes the drive." },
	{ .name = "wset", WRITING(MTWSM, "COUNT", 0, MAX_24_BITS),
	  .summary = "write setmarks",
	  .help = "T10000 and LTO drives have no setmarks." },
	{ .name = "erase", WRITING(MTERASE, "0", 0, INT_MAX),
	  .summary = "erase: long (hours), or short with 0",
	  .help = "'erase' is the long erase. It overwrites the tape from here to its end, takes\n"
		  "many hours and cannot be stopped. 'erase 0' is the short erase, which only\n"
		  "marks the end of the data here; a T10000 ignores it. On an ALP tape the long\n"
		  "erase clears the ALPs in the writable mask." },
	{ .name = "mkpartition", WRITING(MTMKPART, "MEGABYTES", -INT_MAX, INT_MAX),
	  .summary = "erase the tape and partition it",
	  .help = "0 makes one partition. A positive size is that of partition 1, and a negative\n"
		  "one that of partition 0. It needs 'stsetoptions can-partitions'." },
	{ 0 }
};

static const struct cli_command reports[] = {
	{ .name = "status", .run = cmd_status,
	  .summary = "show the state of the drive",
	  .help = "mt-st's lines come first. After them comes the ALP state of a drive that has\n"
		  "ALP, and how to recover if the position or the mask is lost." },
	{ .name = "tell", .run = cmd_tell,
	  .summary = "show the current block",
	  .help = "Filemarks count as blocks. A second line gives the ALP, or a partition after\n"
		  "the first." },
	{ .name = "densities", .run = cmd_densities,
	  .summary = "list the density codes",
	  .help = "It needs no drive." },
	{ .name = "stshowoptions", .run = cmd_stshowoptions,
	  .summary = "show st's options for the drive",
	  .help = "'mt-alp help stoptions' explains them." },
	{ 0 }
};

static const struct cli_command drive[] = {
	{ .name = "offline", .aliases = { "rewoffl", "eject" }, PLAIN(MTOFFL),
	  .summary = "rewind and unload the cartridge",
	  .help = "The writable mask of an ALP tape is forgotten." },
	{ .name = "load", SETTING(MTLOAD, "CODE", INT_MAX),
	  .summary = "load the cartridge that is in the drive",
	  .help = "With some HP autoloaders, a CODE of 10000 + N loads slot N." },
	{ .name = "retension", PLAIN(MTRETEN),
	  .summary = "wind the tape to its end and back",
	  .help = "The tape is left at its beginning." },
	{ .name = "lock", PLAIN(MTLOCK),
	  .summary = "lock the door",
	  .help = "The eject button does nothing until unlock. For ALP locks, see alp-locks." },
	{ .name = "unlock", PLAIN(MTUNLOCK),
	  .summary = "unlock the door",
	  .help = "The eject button works again." },
	{ .name = "setblk", SETTING(MTSETBLK, "BYTES", MAX_24_BITS),
	  .summary = "set the block size; 0 is variable",
	  .help = "In variable mode each write makes one block of its own size." },
	{ .name = "setdensity", SETTING(MTSETDENSITY, "CODE", UINT8_MAX),
	  .summary = "set the density",
	  .help = "'mt-alp densities' lists the codes." },
	{ .name = "compression", SETTING(MTCOMPRESSION, "0|1", 1),
	  .summary = "turn the drive's compression off or on",
	  .help = "It applies to what is written from now on." },
	{ .name = "drvbuffer", SETTING(MTSETDRVBUFFER, "MODE", 7),
	  .summary = "set the drive's buffering",
	  .help = "With 0 each write waits for the tape; 1 is the usual mode. It needs root." },
	{ 0 }
};

static const struct cli_command st[] = {
	{ .name = "stoptions", ST_FLAGS(MT_ST_BOOLEANS),
	  .summary = "set these options, and clear the others",
	  .help = "Keywords may be abbreviated. BITS are those of <linux/mtio.h>." },
	{ .name = "stsetoptions", ST_FLAGS(MT_ST_SETBOOLEANS),
	  .summary = "set these options",
	  .help = "The others stay as they are." },
	{ .name = "stclearoptions", ST_FLAGS(MT_ST_CLEARBOOLEANS),
	  .summary = "clear these options",
	  .help = "The others stay as they are." },
	{ .name = "defblksize", ST_SETTING(MT_ST_DEF_BLKSIZE, "BYTES", -1, MAX_24_BITS),
	  .summary = "set the block size for each new cartridge",
	  .help = "0 is variable, and -1 leaves it to the drive." },
	{ .name = "defdensity", ST_SETTING(MT_ST_DEF_DENSITY, "CODE", -1, UINT8_MAX),
	  .summary = "set the density for each new cartridge",
	  .help = "-1 leaves it to the drive." },
	{ .name = "defdrvbuffer", ST_SETTING(MT_ST_DEF_DRVBUFFER, "MODE", -1, 7),
	  .summary = "set the buffering for each new cartridge",
	  .help = "-1 leaves it to the drive." },
	{ .name = "defcompression", ST_SETTING(MT_ST_DEF_COMPRESSION, "0|1", -1, UINT16_MAX),
	  .summary = "set compression for each new cartridge",
	  .help = "-1 leaves it to the drive. Bits 8 to 15 may name an algorithm." },
	{ .name = "sttimeout", ST_SETTING(MT_ST_SET_TIMEOUT, "SECONDS", 0, 0xfffff),
	  .summary = "set the time-out of quick commands",
	  .help = "It applies to reading and writing. A time-out resets the drive." },
	{ .name = "stlongtimeout", ST_SETTING(MT_ST_SET_LONG_TIMEOUT, "SECONDS", 0, 0xfffff),
	  .summary = "set the time-out of slow commands",
	  .help = "It applies to moving the tape. An erase gets eight times as long." },
	{ .name = "stsetcln", ST_SETTING(MT_ST_SET_CLN, "RULE", 0, MAX_24_BITS),
	  .summary = "set how st sees a request for cleaning",
	  .help = "From its low byte up, RULE is a byte of the sense data, a mask, and a value." },
	{ .name = "stwrthreshold", ST_SETTING(MT_ST_WRITE_THRESHOLD, "KILOBYTES", 0, 0xfffffff),
	  .summary = "set the write threshold",
	  .help = "Today's st accepts it and does nothing." },
	{ 0 }
};

static const struct cli_command others[] = {
	{ .name = "search", .run = cmd_search, .usage = "[TEXT]", .max_args = 1,
	  .options = OPT(HEX) | OPT(FILE) | OPT(OFFSET) | OPT(STOP_AT_FILEMARK) | OPT(ALL) |
		     OPT(ALL_VOLUMES) | OPT(ENGINE),
	  .summary = "find bytes on the tape, on any drive",
	  .help = "Searches forward for 1 to 1024 bytes, and leaves the tape before the block that\n"
		  "holds them. A match never spans two blocks. With no match the exit status is 4,\n"
		  "and the tape is at the end of the data. A drive with SSA does the work itself;\n"
		  "otherwise the host reads each block. Ctrl-C leaves a known position." },
	{ .name = "ccw", .run = cmd_ccw, .usage = "FILE", .min_args = 1, .max_args = 1,
	  .options = OPT(YES) | OPT(FORCE),
	  .summary = "carry out z/OS channel commands",
	  .help = "Each line of FILE is a command code and its data, as in X'BF' X'0002'.\n"
		  "  X'77' X'400008'      set host type, before any other partition command\n"
		  "  X'77' X'180000000000300000000000', then X'3E'     report the state\n"
		  "  X'77' X'66008000..'  map the writable partitions\n"
		  "  X'77' X'67000000'    revert to a standard tape at the next write\n"
		  "  X'BF' locate partition   X'B2' report links    X'07' rewind\n"
		  "  X'01' write              X'02' read            X'1F' tape mark\n"
		  "  X'43' synchronize        X'22' read block ID   X'4F' locate block\n"
		  "A write after a map converts a standard tape, and a write after X'BF' starts a\n"
		  "volume. Converting and reverting need --yes." },
	{ .name = "selftest", .run = cmd_selftest, .options = OPT(YES) | OPT(FORCE) | OPT(FILL),
	  .summary = "check a drive, erasing a scratch cartridge",
	  .help = "Runs the commands that st-alp relies on, and says of each assumption whether it\n"
		  "holds. The report has no serial numbers, so it can be sent to the project. The\n"
		  "exit status is 2 if the drive differs. It needs --yes, root and st_alp." },
	CLI_HELP_COMMAND,
	{ 0 }
};

#define LIST_HELP \
	"LIST is numbers, ranges and sections, as in '2,3 9-10 section:0'; or all, none,\n" \
	"hex: and a mask's bytes, or @FILE for a file that holds one of these."

static const struct cli_command alp[] = {
	{ .name = "alp-status", .run = cmd_alp_status,
	  .summary = "show features, cartridge, position and mask",
	  .help = "It answers whatever state the drive is in, and moves nothing." },
	{ .name = "alp-format", .run = cmd_alp_format,
	  .options = OPT(YES) | OPT(REWIND) | OPT(FORCE),
	  .summary = "erase the cartridge and divide it into ALPs",
	  .help = "The tape must be at its beginning. Then set a mask, and write ALP 0 first." },
	{ .name = "alp-revert", .run = cmd_alp_revert,
	  .options = OPT(YES) | OPT(REWIND) | OPT(FORCE),
	  .summary = "erase the cartridge and make it standard",
	  .help = "The tape must be at its beginning. The vendor advises this only for a cartridge\n"
		  "that was converted by mistake and never used." },
	{ .name = "alp-mask", .run = cmd_alp_mask, .usage = "[LIST|unlocked|restore]",
	  .max_args = CLI_MANY, .options = OPT(REWIND),
	  .summary = "show or set the ALPs that may be written",
	  .help = "Setting needs the tape at its beginning. A load or a reset clears the mask.\n"
		  "restore sends the last one again, unless a change of cartridge was seen.\n"
		  "unlocked is every ALP that is not locked, whatever it holds.\n"
		  LIST_HELP },
	{ .name = "alp-locks", .run = cmd_alp_locks, .usage = "[LIST]", .max_args = CLI_MANY,
	  .summary = "show or set the locked ALPs",
	  .help = "LIST replaces all locks. They stay on the cartridge, and no later mask may name\n"
		  "a locked ALP. The mask in force does not change.\n" LIST_HELP },
	{ .name = "alp-locate", .run = cmd_alp_locate, .usage = "ALP [BLOCK]", .min_args = 1,
	  .max_args = 2,
	  .summary = "go to an ALP, or to a block of its volume",
	  .help = "alp-tell gives both numbers. It ends a lost position." },
	{ .name = "alp-tell", .run = cmd_alp_tell,
	  .summary = "show the current ALP and block",
	  .help = "Record both before writing a file: alp-locate needs them to find it again." },
	{ .name = "alp-newvol", .run = cmd_alp_newvol, .usage = "ALP", .min_args = 1,
	  .max_args = 1,
	  .summary = "start a new volume in an ALP",
	  .help = "The ALP must be in the mask. Its links are broken, and the next write replaces\n"
		  "its data, as block 0." },
	{ .name = "alp-links", .run = cmd_alp_links, .options = OPT(INSPECT),
	  .summary = "show the chains of linked ALPs",
	  .help = "Each chain is a volume. It is complete if it has block 0 and its end of data,\n"
		  "and partial if a reused ALP took either. Only --inspect can tell which." },
	{ .name = "alp-map", .run = cmd_alp_map, .options = OPT(SVG) | OPT(COLOR),
	  .summary = "draw the tape",
	  .help = "Shows each ALP in its section, with its volume, and whether it is blank,\n"
		  "writable, locked, current, or has an unknown link. On a standard cartridge it\n"
		  "shows how full each ordinary partition is. It moves nothing." },
	{ .name = "alp-probe", .run = cmd_alp_probe,
	  .summary = "report what a drive speaks",
	  .help = "Asks a T10000 about itself, and says which of our inferences it confirms or\n"
		  "contradicts. It neither writes nor moves the tape. It needs root, not st_alp." },
	{ 0 }
};

static const struct cli_command partitions[] = {
	{ .name = "layout", .run = cmd_layout, .usage = "[N | SIZE,SIZE...]", .max_args = CLI_MANY,
	  .options = OPT(YES),
	  .summary = "show partitions, or erase and make them",
	  .help = "With --yes it erases the cartridge, and makes N equal partitions or one for each\n"
		  "SIZE. A SIZE is a whole number with a unit, as in 100GB or 2TiB; or min, for the\n"
		  "drive's least; or rest, for an equal share of what the others leave. Drives\n"
		  "round the sizes, so it shows what was made." },
	{ .name = "partition-locate", .run = cmd_partition_locate, .usage = "N [BLOCK|end]",
	  .min_args = 1, .max_args = 2,
	  .summary = "go to a partition, or to a block of it",
	  .help = "end is the end of its data, to append there. It ends a lost position." },
	{ .name = "partition-mask", .run = cmd_partition_mask, .usage = "[LIST|restore|off]",
	  .max_args = CLI_MANY,
	  .summary = "show or set those that may be written",
	  .help = "st_alp enforces the mask on this host, until the cartridge is unloaded.\n"
		  "After a reset nothing is writable until restore sets it again. off drops it.\n"
		  "LIST is numbers and ranges, as in '1 3-4'; or all, none, or @FILE." },
	{ .name = "append-only", .run = cmd_append_only, .usage = "[on|off]", .max_args = 1,
	  .summary = "have an LTO drive refuse stray overwrites",
	  .help = "The drive then writes only at the end of the data, for every host, unless a\n"
		  "program announces an overwrite. alpstore and layout do. Rewind before on, and\n"
		  "unload before off. A reset is taken to end the mode." },
	{ 0 }
};

const struct cli_group groups[] = {
	{ "Reports", reports, true },
	{ "Moving the tape", motion, true },
	{ "Writing", writing, true },
	{ "The drive", drive, true },
	{ "Settings of the st driver, for root", st, true },
	{ "Ordinary partitions, on any drive", partitions, false },
	{ "Automatically linked partitions", alp, false },
	{ "Others", others, false },
	{ 0 }
};
