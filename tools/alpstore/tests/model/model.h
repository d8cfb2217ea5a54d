/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of the model test share. main.c says what it tests. */
#ifndef ALPSTORE_TESTS_MODEL_H
#define ALPSTORE_TESTS_MODEL_H

#include "alpstore/store/model.h"
#include "alpstore/store/tests/mock.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

#define MINUTE		60ULL
#define DAY		86400ULL

/* The names are f0 to f7, the files d/f8 to d/fb, and last their directory d. */
#define FIRST_BELOW	8
#define FILES		12
#define DIRECTORY	FILES
#define NAMES		(FILES + 1)
#define for_each_name(name)	for (unsigned int name = 0; name < NAMES; name++)
#define for_each_in_tree(name)	for (unsigned int name = FIRST_BELOW; name < NAMES; name++)

#define DIRECTORY_MODE	0750

#define VALUE_TEXT	64

/* ---- shell.c ---- */

/* The clock that commands see, and what the last one printed */
extern uint64_t now;
extern char *output, *messages;

/* Goes to a new directory. If the test fails, it prints what was last noted or run. */
void shell_start(void);
void __printf(1, 2) note(const char *format, ...);
void seed_random(uint64_t seed);
uint64_t below(uint64_t limit);

static inline bool one_in(uint64_t chances)
{
	return !below(chances);
}

/* Runs alpstore with these words, as cron would. Gives its status, or MOCK_KILLED. */
int __printf(1, 2) alpstore(const char *format, ...);
bool said(const char *text);
/* The next value of a key in JSON, without quotes; or "" */
const char *value_of(const char *json, const char *key, char value[VALUE_TEXT]);
bool value_is(const char *json, const char *key, const char *wanted);

/* A file's bytes and a NUL, to free(); or NULL if it is missing */
char *read_whole(const char *path, size_t *size);
void write_whole(const char *path, const void *bytes, size_t size);

/* ---- ledger.c ---- */

/* What is owed under one name. failed is only what ls has shown of it. */
struct version {
	bool live;
	uint64_t checksum;
	uint64_t created;
	uint64_t expires;
	bool held;
	bool failed;
};

struct ledger {
	struct version file[NAMES];
};

extern struct ledger owed;

const char *name_of(unsigned int name);
void ledger_start(void);
/* Writes a new file of about this size on the disk, and gives what storing it now would owe. */
struct version make_file(const char *path, uint64_t size);
/* Reads the first entry of a listing in JSON. */
struct version listed_version(const char *json);
/* Reads the output of ls. stranger receives a name that is none of ours, or "". */
void read_listing(struct ledger *listed, char stranger[VALUE_TEXT]);
/* Whether all that is expected is listed, and unless more is allowed nothing else */
bool ledger_matches(const struct ledger *expected, const struct ledger *listed, bool more);
void note_ledger(const char *title, const struct ledger *ledger);
bool is_empty(const struct version *version);
unsigned int count_files(const struct ledger *ledger);

/* Whether a block is a file's data. Once it is written off, no more than it may be lost. */
bool is_file_data(const struct mock_extent *block);
void write_off(const struct mock_extent *block);
bool may_be_damaged(const struct version *version);
void forget_write_offs(void);
/* Checks and removes what was read of a file. Gives whether it was whole. */
bool check_bytes(const char *path, const struct version *version);

/* ---- mishap.c ---- */

/* What every run of the test must see. The first are those of enum fault. */
enum event {
	SEEN_BAD_ZONE = FAULT_COUNT,
	SEEN_BAD_BLOCK,
	SEEN_BAD_LABEL,
	SEEN_STRAY_WRITE,
	SEEN_LOCK,
	SEEN_LOST_CATALOG,
	SEEN_OLD_CATALOG,
	SEEN_FAILED_PRODUCER,
	SEEN_EARLY_CLOCK,
	SEEN_LATE_CLOCK,
	SEEN_FULL,
	SEEN_UNDELETE,
	SEEN_COMPACTION,
	SEEN_KEEP,
	SEEN_SALVAGE,
	SEEN_COPY,
	SEEN_FIRST_FORMAT,
	SEEN_TREE,
	SEEN_CLONE,
	SEEN_ONE_LABEL,
	SEEN_COUNT,
};

extern unsigned int seen[SEEN_COUNT];

/**
 * struct history - what has befallen the tape in use
 * @partitions: how many it has, or 0 for ALPs
 * @locked: a blank ALP that the operator has locked, or 0
 * @worn: a zone is bad or retired, so it may come to refuse changes
 * @scarred: a block has gone bad, or a command was cut short
 * @label_harmed: a label may be unreadable, so the catalog must not be lost too
 * @catalog_young: the catalog was lost since the last change, so the labels must not be
 * @given_up: it is worn out, and its files fit on no single new tape
 */
struct history {
	unsigned int partitions;
	unsigned int locked;
	bool worn;
	bool scarred;
	bool label_harmed;
	bool catalog_young;
	bool given_up;
};

extern struct history history;

/* Runs a command that a fault may strike. struck says whether a fault or a bad zone did. */
int run_at_risk(const char *line, bool *struck);
/* One thing goes wrong between two commands. */
void mishap(void);

/* ---- advice.c ---- */

/* Does what the last command's messages say, and what ls then says, until ls is content. */
void settle(const struct ledger *one, const struct ledger *other);
bool advised_to_leave(void);
void init_tape(const char *device);
/* Copies all to a new tape, and goes on with that. */
void leave_tape(void);
/* Makes a copy of the cartridge, takes it for the original, and may go on with it. */
void clone_cartridge(void);

/* ---- day.c ---- */

void live_a_day(void);
/* Reads back all that is owed. */
void audit(void);

#endif
