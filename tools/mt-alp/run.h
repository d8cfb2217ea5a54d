/* SPDX-License-Identifier: GPL-2.0 */
/* One run of mt-alp, and what every command needs: errors, numbers, files and the drive */
#ifndef MT_ALP_RUN_H
#define MT_ALP_RUN_H

#include <stdbool.h>
#include <stdint.h>

#include "common/cli.h"
#include "common/output.h"
#include "mtalp.h"

/* 0 to 3 are mt-st's. Commands, and most functions here, return one. */
enum exit_status {
	EXIT_OK,
	EXIT_USAGE,	/* also a drive that cannot be opened */
	EXIT_FAILED,
	EXIT_BAD_UNIT,
	EXIT_NOT_FOUND,
};

enum option_id {
	OPT_DEVICE,
	OPT_WAIT,
	OPT_YES,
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
	OPT_FORCE,
	OPT_FILL,
	OPT_COUNT,
};

/**
 * struct run - one run of the program
 * @command: the command
 * @option: each option's value, "" if it has none, or NULL if it was not given
 * @args: the command's operands
 * @arg_count: how many there are
 * @print: prints reports, as text or as JSON
 * @tape: the drive, once open_drive() has succeeded
 */
struct run {
	const struct cli_command *command;
	const char *const *option;
	char *const *args;
	int arg_count;
	const struct printer *print;
	struct mtalp *tape;
};

/* These complain, and return the status. reason is one of enum mt_alp_reason. */
__printf(3, 4) int fail(int status, unsigned int reason, const char *format, ...);
int fail_library(int status);
#define fail_usage(...)	fail(EXIT_USAGE, MT_ALP_BAD_ARGUMENT, __VA_ARGS__)

/* 0, or the library's error as a failed operation */
static inline int check(int result)
{
	return result < 0 ? fail_library(EXIT_FAILED) : EXIT_OK;
}

/* A number of our own commands, and a count as mt-st reads it */
int get_number(const char *what, const char *text, uint64_t max, uint64_t *value);
int get_count(const struct run *run, const char *text, int64_t min, int64_t max, int64_t *count);

const char *device_path(const struct run *run);

/* flags are those of mtalp_open(). main() closes the drive. */
int open_drive(struct run *run, unsigned int flags);
int close_drive(struct run *run, int status);

/* Opens as mt-st would, and starts the line of progress. */
int open_like_mt(struct run *run, unsigned int flags);

/* From now on, a signal that would end the program only makes stop_signal() return it. */
void catch_signals(void);
int stop_signal(void);

/* input.c: "-" is standard input. The result is to be freed. */
int read_file(const char *path, size_t limit, char **data, size_t *length);
int read_text_file(const char *path, size_t limit, char **text);

#endif
