// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random days of an operator's commands, mistakes and bad luck, through
 * the real command line. After each command, the tape must list what is owed:
 * each acknowledged file with its retention. Each night, all of it must read back.
 *
 *	alpstore-model [TAPES [SEED]]	so many tapes' lives, from this seed on
 *
 * With VERBOSE in the environment, it prints every command and message.
 */
#include <sys/stat.h>
#include <unistd.h>

#include "alpstore/store/tests/first.h"
#include "alpstore/tests/wrapped.h"
#include "common/number.h"
#include "model.h"

/* Without arguments, it goes on past the first count until it has seen every event. */
#define TAPES_DEFAULT	12
#define TAPES_AT_MOST	100

#define DAYS		12
#define FIRST_DAY	1800000000ULL
#define ZONES		32

/* On every fourth tape, the drives compress each block to this percentage. */
#define COMPRESSED	70

static const struct kind {
	const char *model;
	unsigned int partitions;
	bool first_format;
} kinds[] = {
	{ "t10000c", 0, false }, { "lto8", 4, false }, { "t10000c", 0, true },
	{ "t10000d", 10, false }, { "lto5", 2, false },
};

static const char * const event_names[SEEN_COUNT] = {
	[FAULT_KILL] = "kills",
	[FAULT_RESET] = "resets",
	[FAULT_POWER] = "power cycles of the drive",
	[FAULT_BLACKOUT] = "power cuts",
	[FAULT_SWAP] = "swapped cartridges",
	[FAULT_WRITE] = "write errors",
	[SEEN_BAD_ZONE] = "writes to a bad zone",
	[SEEN_BAD_BLOCK] = "reads around a bad block",
	[SEEN_BAD_LABEL] = "reads of a bad label",
	[SEEN_STRAY_WRITE] = "stray writes",
	[SEEN_LOCK] = "ALPs locked by hand",
	[SEEN_LOST_CATALOG] = "lost catalogs",
	[SEEN_OLD_CATALOG] = "catalogs from a backup",
	[SEEN_FAILED_PRODUCER] = "failed producers",
	[SEEN_EARLY_CLOCK] = "clocks in 2000",
	[SEEN_LATE_CLOCK] = "clocks in 2062",
	[SEEN_FULL] = "full tapes",
	[SEEN_UNDELETE] = "removals undone",
	[SEEN_COMPACTION] = "compactions",
	[SEEN_KEEP] = "runs of rebuild --keep",
	[SEEN_SALVAGE] = "runs of rebuild --salvage",
	[SEEN_COPY] = "moves to a new tape",
	[SEEN_FIRST_FORMAT] = "tapes of version 1",
	[SEEN_TREE] = "directories extracted",
	[SEEN_CLONE] = "copied cartridges",
	[SEEN_ONE_LABEL] = "changes without partition 0",
};

static uint64_t seed;

static void name_seed(int status, void *context)
{
	if (status && seed)
		fprintf(stderr, "To repeat it: VERBOSE=1 alpstore-model 1 %" PRIu64 "\n", seed);
}

static void inherit_first_format(void)
{
	struct first_file files[FIRST_FILES_MAX];
	char *data[FIRST_FILES_MAX];
	size_t size;

	for (unsigned int name = 0; name < FIRST_FILES_MAX; name++) {
		owed.file[name] = make_file("input", below(KIB(400)));
		data[name] = xcheck(read_whole("input", &size));
		files[name] = (struct first_file){ name_of(name), data[name], size };
	}
	write_first_format("catalog", now, files, FIRST_FILES_MAX);
	for (unsigned int name = 0; name < FIRST_FILES_MAX; name++)
		free(data[name]);
	seen[SEEN_FIRST_FORMAT]++;
}

static void live_with_tape(void)
{
	const struct kind *kind = &kinds[seed % ARRAY_SIZE(kinds)];

	note("seed %" PRIu64 ": %s, %u partitions\n", seed, kind->model, kind->partitions);
	seed_random(seed);
	mock_init(kind->model, ZONES, KIB(256));
	for (unsigned int i = 0; seed % 4 == 0 && i < MOCK_DRIVES; i++)
		mock->drive[i].percent = COMPRESSED;
	unlink("catalog");
	unlink("backup");
	ledger_start();
	history = (struct history){ .partitions = kind->partitions };
	now = FIRST_DAY;
	if (kind->first_format)
		inherit_first_format();
	else
		init_tape("mock0");
	settle(&owed, &owed);
	for (unsigned int day = 0; day < DAYS && !history.given_up; day++) {
		live_a_day();
		if (!history.given_up)
			audit();
	}
}

static bool has_seen_all(void)
{
	for (unsigned int event = 0; event < SEEN_COUNT; event++)
		if (!seen[event])
			return false;
	return true;
}

int __wrap_main(int argc, char **argv)
{
	uint64_t tapes = TAPES_DEFAULT, first = 1;

	if (argc > 3 || (argc > 1 && parse_number(argv[1], UINT32_MAX, &tapes)) ||
	    (argc > 2 && parse_number(argv[2], UINT32_MAX, &first))) {
		fputs("usage: alpstore-model [TAPES [SEED]]\n", stderr);
		return 2;
	}
	on_exit(name_seed, NULL);
	shell_start();
	CHECK(!mkdir("d", 0) && !chmod("d", DIRECTORY_MODE));
	for (seed = first; seed < first + tapes; seed++)
		live_with_tape();
	for (; argc == 1 && !has_seen_all() && seed <= TAPES_AT_MOST; seed++)
		live_with_tape();
	seed = 0;
	for (unsigned int event = 0; event < SEEN_COUNT; event++)
		printf("%6u %s\n", seen[event], event_names[event]);
	CHECK(argc > 1 || has_seen_all());
	return 0;
}
