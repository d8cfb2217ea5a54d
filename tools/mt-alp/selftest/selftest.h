/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The checks of selftest. Each writes what it needs, so that one failure does
 * not cause the next. They go through libmtalp and st_alp, and so send just
 * what daily work sends; only sense.c sends commands of its own.
 */
#ifndef MT_ALP_SELFTEST_H
#define MT_ALP_SELFTEST_H

#include "common/util.h"
#include "mt-alp/probe/probe.h"

#define SAMPLE_BLOCK	4096
#define LONGEST_BLOCK	(1 << 20)	/* alpstore's */

/* The sample is three blocks, a filemark, one block and a filemark. */
#define SAMPLE_FILEMARK	3
#define SAMPLE_FILE_2	4
#define SAMPLE_END	6

enum outcome {
	OUTCOME_PASSED,
	OUTCOME_DIFFERS,
	OUTCOME_SKIPPED,
	OUTCOMES,
};

/* detail says what the drive did, or why the check was skipped. It never has a serial number. */
struct finding {
	const char *name;
	const char *assumption;
	enum outcome outcome;
	char detail[600];
};

/**
 * struct selftest - a selftest that is running
 * @tape: the drive
 * @fill: fill a partition, however long that takes
 * @replies: the drive's answers to alp-probe's questions
 * @status: the drive, before the first check
 * @cartridge: likewise
 * @layout: likewise
 * @settings: likewise
 * @refuses_seek: the drive has refused st's form of LOCATE
 * @finding: of the check that is running
 */
struct selftest {
	struct mtalp *tape;
	bool fill;
	struct reply replies[QUESTIONS];
	struct mt_alp_status status;
	struct mt_alp_cartridge cartridge;
	struct mt_alp_layout layout;
	struct mt_alp_settings settings;
	bool refuses_seek;
	struct finding finding;
};

/* run() returns false if the drive differs, with the detail filled in. */
struct check {
	const char *name;
	const char *assumption;
	bool (*run)(struct selftest *t);
};

/* Each ends with a row that has no name. They run in this order. */
extern const struct check stream_checks[], sense_checks[], search_checks[], partition_checks[],
	alp_checks[], setting_checks[];

const char *outcome_name(enum outcome outcome);

/* steps.c: each step returns whether it held, and otherwise fills in the detail. */
bool done(struct selftest *t, int library_result);
bool refuses(struct selftest *t, int library_result, const char *otherwise);
__printf(3, 4) bool holds(struct selftest *t, bool condition, const char *format, ...);

/* These two return true. */
bool skip(struct selftest *t, const char *why);
__printf(2, 3) bool observe(struct selftest *t, const char *format, ...);

/* Bytes that no drive can compress, which differ for each seed; valid until the next call */
const uint8_t *block_of(unsigned int seed, size_t length);

bool write_block(struct selftest *t, unsigned int seed, size_t length);
bool reads_block(struct selftest *t, unsigned int seed, size_t length);
bool reads_mark(struct selftest *t, enum mtalp_object mark);
bool seek(struct selftest *t, uint64_t block);
bool is_at(struct selftest *t, uint64_t block);
bool is_in(struct selftest *t, unsigned int zone, uint64_t block);

/* From where the tape is. The seed of block n is n more than the one given. */
bool write_sample(struct selftest *t, unsigned int seed);
bool reads_sample(struct selftest *t, unsigned int seed);

/* Writes the sample with seed 0 at the beginning, and goes to a block of it. */
bool start_with_sample(struct selftest *t, uint64_t block);

#endif
