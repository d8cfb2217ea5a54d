// SPDX-License-Identifier: GPL-2.0
/* The last operations, for a mismatch, and the count of each outcome. */
#include <stdarg.h>

#include "model.h"

#define HISTORY		40
#define MAX_OUTCOMES	200

static unsigned long seed, operations;

static struct entry {
	const char *operation, *outcome;
	long a, b;
	int alp;
	uint64_t block;
} history[HISTORY];

static struct outcome {
	const char *operation, *outcome;
	unsigned long count;
} outcomes[MAX_OUTCOMES];
static size_t outcome_count;

/* A run that never saw one of these has not shown what it is meant to. */
static const char *const important[][2] = {
	{ "write", "success" }, { "write", "linked" }, { "write", "linked over a volume" },
	{ "write", "cut a chain" }, { "write", "early warning" }, { "write", "ENOSPC" },
	{ "write", "overflow" }, { "write", "EROFS" }, { "write", "ESTALE" },
	{ "write", "ESPIPE" },
	{ "read", "success" }, { "read", "followed a link" }, { "read", "filemark" },
	{ "read", "EOD" }, { "read", "ESPIPE" },
	{ "filemarks", "success" }, { "filemarks", "EROFS" },
	{ "space", "success" }, { "space", "EIO" },
	{ "locate block", "success" }, { "locate block", "ENODATA" }, { "locate block", "ERANGE" },
	{ "new volume", "success" }, { "new volume", "EROFS" },
	{ "mask", "success" }, { "mask", "EBADFD" }, { "mask", "EPERM" },
	{ "restore mask", "success" }, { "locks", "success" },
	{ "search", "match" }, { "search", "filemark" }, { "search", "EOD" },
	{ "links", "some unknown" }, { "reopen", "filemark" },
	{ "reset", "done" }, { "power cycle", "done" }, { "swap", "done" },
};

void report_start(unsigned long new_seed)
{
	seed = new_seed;
	printf("seed %lu\n", seed);
}

static struct entry *current(void)
{
	return &history[(operations - 1) % HISTORY];
}

void begin(const char *operation, long a, long b)
{
	operations++;
	*current() = (struct entry){ operation, "", a, b, drive.alp, drive_block() };
}

unsigned long operations_done(void)
{
	return operations;
}

static struct outcome *find(const char *operation, const char *outcome)
{
	size_t i;

	for (i = 0; i < outcome_count; i++)
		if (*outcomes[i].operation == *operation && !strcmp(outcomes[i].outcome, outcome) &&
		    !strcmp(outcomes[i].operation, operation))
			return &outcomes[i];
	if (outcome_count == MAX_OUTCOMES)
		errx(1, "too many kinds of outcome");
	outcomes[outcome_count] = (struct outcome){ operation, outcome, 0 };
	return &outcomes[outcome_count++];
}

/* Each operation ends with one call of this. */
void tally(const char *outcome)
{
	current()->outcome = outcome;
	find(current()->operation, outcome)->count++;
}

void mismatch(const char *format, ...)
{
	unsigned long i = operations > HISTORY ? operations - HISTORY : 0;
	va_list args;

	for (; i < operations; i++) {
		const struct entry *e = &history[i % HISTORY];

		fprintf(stderr, "%8lu  at ALP %3d block %3llu: %s (%ld, %ld) %s\n", i + 1, e->alp,
			(unsigned long long)e->block, e->operation, e->a, e->b, e->outcome);
	}
	fprintf(stderr, "seed %lu, operation %lu: ", seed, operations);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fprintf(stderr, "\n");
	exit(1);
}

void expect(const char *what, uint64_t got, uint64_t want)
{
	if (got != want)
		mismatch("%s is %llu, and %llu in the model", what, (unsigned long long)got,
			 (unsigned long long)want);
}

/* Compare, and count the errno as the outcome. */
void expect_errno(int got, int want)
{
	if (got != want)
		mismatch("%s, and %s in the model", errno_name(got), errno_name(want));
	tally(errno_name(got));
}

static int by_name(const void *left, const void *right)
{
	const struct outcome *a = left, *b = right;

	return strcmp(a->operation, b->operation) ?: strcmp(a->outcome, b->outcome);
}

/* Returns false if an outcome that is needed never occurred. */
bool report_counts(bool need_all)
{
	bool complete = true;
	size_t i;

	qsort(outcomes, outcome_count, sizeof(*outcomes), by_name);
	for (i = 0; i < outcome_count; i++)
		printf("%8lu %s: %s\n", outcomes[i].count, outcomes[i].operation,
		       outcomes[i].outcome);
	printf("%8lu operations\n", operations);

	for (i = 0; need_all && i < ARRAY_SIZE(important); i++) {
		if (!find(important[i][0], important[i][1])->count) {
			warnx("never occurred: %s: %s", important[i][0], important[i][1]);
			complete = false;
		}
	}
	return complete;
}
