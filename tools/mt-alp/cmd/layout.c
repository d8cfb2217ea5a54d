// SPDX-License-Identifier: GPL-2.0
/* layout: show or make ordinary partitions */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "commands.h"
#include "common/number.h"
#include "common/progress.h"
#include "mt-alp/drive.h"

#define SEPARATORS	", \t\n"

struct wish {
	unsigned int count;
	uint64_t sizes[MT_ALP_MAX_PARTITIONS];
};

static bool is_bare_number(const char *word)
{
	return !word[strspn(word, "0123456789")];
}

/* mt's mkpartition counts megabytes, so a size without a unit is refused. */
static int get_size(const char *word, uint64_t *size)
{
	if (!strcasecmp(word, "rest") || !strcmp(word, "*"))
		*size = MTALP_SIZE_SHARE;
	else if (!strcasecmp(word, "min"))
		*size = 1;
	else if (is_bare_number(word))
		return fail_usage("the size %s needs a unit, as in %sGB", word, word);
	else if (parse_size(word, MT_ALP_SIZE_REST - 1, size) || !*size)
		return fail_usage("'%s' is not a size; write a whole number and a unit, as in 1500GB, or min, or rest",
				  word);
	return EXIT_OK;
}

static int get_sizes(char *text, struct wish *wish)
{
	int status = EXIT_OK;

	for (char *word = strtok(text, SEPARATORS); word && !status;
	     word = strtok(NULL, SEPARATORS)) {
		if (wish->count == MT_ALP_MAX_PARTITIONS)
			return fail_usage("a tape has at most %d partitions", MT_ALP_MAX_PARTITIONS);
		status = get_size(word, &wish->sizes[wish->count++]);
	}
	if (!status && wish->count < 2)
		return fail_usage("give the number of partitions, or a size for each of two or more, as in 100GB,rest");
	return status;
}

static int get_wish(const struct run *run, struct wish *wish)
{
	uint64_t count = 0;
	char *text;
	int status;

	if (run->arg_count == 1 && *run->args[0] && is_bare_number(run->args[0])) {
		if (parse_number(run->args[0], MT_ALP_MAX_PARTITIONS, &count) || !count)
			return fail_usage("a tape has 1 to %d partitions, not %s",
					  MT_ALP_MAX_PARTITIONS, run->args[0]);
		wish->count = count;
		return EXIT_OK;
	}
	text = join_operands(run);
	status = get_sizes(text, wish);
	free(text);
	return status;
}

static int make_layout(struct run *run)
{
	struct wish wish = { 0 };
	int status = get_wish(run, &wish);

	if (!status)
		status = require_yes(run);
	if (!status)
		status = open_drive(run, MTALP_NEED_DRIVER | MTALP_WRITE);
	if (status)
		return status;
	progress_start("making the partitions", 0);
	status = check(mtalp_set_layout(run->tape, wish.count, wish.sizes, MT_ALP_LAYOUT_ERASE,
					NULL));
	progress_end();
	if (status && mtalp_failure()->detail == MTALP_DETAIL_PARTITION_MASK)
		remark("any mask forbids this, also the one that alpstore leaves; 'partition-mask off' ends it");
	return status;
}

static int read_layout(struct mtalp *tape, struct layout_report *report)
{
	struct mt_alp_status drive;

	if (mtalp_get_layout(tape, &report->layout) || mtalp_status(tape, &drive))
		return fail_library(EXIT_FAILED);
	report->alp_tape = drive.info & MT_ALP_INFO_ALP_TAPE;
	for (unsigned int i = 0; i < report->layout.count && !report->alp_tape; i++)
		if (mtalp_get_space(tape, i, &report->space[i]))
			return fail_library(EXIT_FAILED);
	return EXIT_OK;
}

/* A drive rounds the sizes, so a new layout is shown too, as it is read back. */
int cmd_layout(struct run *run)
{
	static struct layout_report report;
	int status;

	if (run->option[OPT_YES] && !run->arg_count)
		return fail_usage("--yes needs the number of partitions, or their sizes");
	if (run->arg_count)
		status = make_layout(run);
	else
		status = open_drive(run, MTALP_NEED_DRIVER);
	if (!status)
		status = read_layout(run->tape, &report);
	if (!status)
		SHOW(run, layout, &report);
	return status;
}
