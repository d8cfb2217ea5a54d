/* SPDX-License-Identifier: GPL-2.0 */
#ifndef MT_ALP_H
#define MT_ALP_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "common/jsonout.h"
#include "common/output.h"
#include "mtalp.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))

/* 0 to 3 are mt-st's. Handlers, and most functions here, return one. */
enum exit_status {
	EXIT_OK,
	EXIT_USAGE,	/* also a drive that cannot be opened */
	EXIT_FAILED,
	EXIT_BAD_UNIT,
	EXIT_NOT_FOUND,
};

enum option_id {
	OPT_DEVICE,
	OPT_JSON,
	OPT_WAIT,
	OPT_HELP,
	OPT_VERSION,
	OPT_FIRST_LOCAL,	/* the rest belong to some commands only */
	OPT_YES = OPT_FIRST_LOCAL,
	OPT_REWIND,
	OPT_INSPECT,
	OPT_SVG,
	OPT_COLOR,
	OPT_HEX,
	OPT_FILE,
	OPT_OFFSET,
	OPT_STOP_AT_FILEMARK,
	OPT_ALL,
	OPT_ALL_VOLUMES,
	OPT_ENGINE,
	OPT_COUNT,
};

#define OPT(name)	(1U << OPT_##name)

struct option_info {
	const char *name;
	const char *value;	/* what its value is called, if it takes one */
	const char *help;
};

struct run;

/**
 * struct command - a row of the command table
 * @name: its name
 * @aliases: its other names
 * @usage: its operands, as the help shows them
 * @summary: a few words for the list of commands
 * @help: the rest of its page of help
 * @handler: checks the operands, opens the drive and does the work
 * @min_args: the operands that it needs
 * @max_args: the operands that it takes
 * @options: the local options that it takes
 * @open: flags for mtalp_open()
 * @op: the MTIOCTOP operation of a classic command
 * @code: what it adds to the count: one of st's MT_ST_ requests
 * @min: its lowest count
 * @max: its highest count
 */
struct command {
	const char *name;
	const char *aliases[2];
	const char *usage;
	const char *summary;
	const char *help;
	int (*handler)(struct run *run);
	int min_args;
	int max_args;
	unsigned int options;
	unsigned int open;
	int op;
	uint32_t code;
	int64_t min;
	int64_t max;
};

struct command_group {
	const char *title;
	const struct command *commands;	/* ends with a row that has no name */
	bool classic;			/* mt-st has these */
};

/**
 * struct run - one run of the program
 * @command: the command
 * @option: each option's value, "" if it has none, or NULL if it was not given
 * @args: the command's operands
 * @arg_count: how many there are
 * @tape: the drive, once open_drive() has succeeded
 * @report: with --json, the object to print at the end; NULL for text
 */
struct run {
	const struct command *command;
	const char *option[OPT_COUNT];
	char **args;
	int arg_count;
	struct mtalp *tape;
	struct json_object *report;
};

/* table.c */
extern const struct option_info options[OPT_COUNT];
extern const struct command_group groups[];

/* lookup.c: sets run->command from a name or its abbreviation */
int find_command(struct run *run, const char *word);

/* run.c: these print the error, add it to the report, and return the status */
__printf(4, 5) int fail(struct run *run, int status, unsigned int reason, const char *format, ...);
int fail_library(struct run *run, int status);
#define fail_usage(run, ...)	fail(run, EXIT_USAGE, MT_ALP_BAD_ARGUMENT, __VA_ARGS__)

/* 0, or the library's error as a failed operation */
static inline int check(struct run *run, int result)
{
	return result < 0 ? fail_library(run, EXIT_FAILED) : EXIT_OK;
}

const char *device_path(const struct run *run);
int open_drive(struct run *run, unsigned int more_flags);
int close_drive(struct run *run, int status);
int get_number(struct run *run, const char *what, const char *text, uint64_t max, uint64_t *value);

/* input.c: "-" is standard input. The result is to be freed. */
int read_file(struct run *run, const char *path, size_t limit, char **data, size_t *length);
int read_text_file(struct run *run, const char *path, size_t limit, char **text);

/* help.c */
void print_usage(FILE *out);
int cmd_help(struct run *run);

/* classic.c */
int get_count(struct run *run, const char *text, int64_t min, int64_t max, int64_t *count);
int cmd_op(struct run *run);
int cmd_asf(struct run *run);
int cmd_partseek(struct run *run);

/* stoptions.c */
void print_st_options(void);
int cmd_stoptions(struct run *run);
int cmd_stshowoptions(struct run *run);

/* density.c: NULL for a code without a name */
const char *density_name(unsigned int code);
int cmd_densities(struct run *run);

/* status.c */
void report_position(struct json_object *report, const struct mt_alp_position *position);
void report_state(struct json_object *report, const struct mt_alp_state *state);
void print_position(const struct mt_alp_position *position);
void print_mask_state(const struct run *run, const struct mt_alp_state *state, bool saved);
int cmd_status(struct run *run);
int cmd_tell(struct run *run);
int cmd_alp_status(struct run *run);
int cmd_alp_tell(struct run *run);

/* alp.c */
int get_alp_status(struct run *run, struct mt_alp_status *status);
void report_set(struct json_object *report, const char *key, const struct mtalp_set *set);
int cmd_alp_mode(struct run *run);
int cmd_alp_mask(struct run *run);
int cmd_alp_locks(struct run *run);
int cmd_alp_locate(struct run *run);
int cmd_alp_newvol(struct run *run);

/* links.c */
int cmd_alp_links(struct run *run);
int cmd_alp_map(struct run *run);

int cmd_search(struct run *run);
int cmd_alp_probe(struct run *run);
int cmd_ccw(struct run *run);

#endif
