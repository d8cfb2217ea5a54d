/* SPDX-License-Identifier: GPL-2.0 */
/* What commands report, and the two printers of it. No printer uses the drive. */
#ifndef MT_ALP_PRINT_H
#define MT_ALP_PRINT_H

#include <stdbool.h>
#include <stdint.h>

#include "common/alpmap.h"
#include "mtalp.h"

struct ccw_result;
struct finding;
struct reply;

/* Who made the drive, as sysfs has it */
struct identity {
	char vendor[64];
	char product[64];
	char revision[64];
};

/* needless: the tape is writable without a mask. saved: there is one to restore. */
struct mask_report {
	const char *path;
	struct mtalp_set mask;
	struct mt_alp_state state;
	bool of_partitions;
	bool saved;
	bool needless;
};

struct layout_report {
	struct mt_alp_layout layout;
	struct mt_alp_space space[MT_ALP_MAX_PARTITIONS];
	bool alp_tape;
};

struct volumes {
	struct mtalp_links links;
	struct mtalp_chain chains[MT_ALP_MAX];
	int count;
	bool inspected;
};

enum map_style {
	MAP_PLAIN,
	MAP_COLOUR,
	MAP_SVG,
};

/* A match, with the bytes of the block from there on */
struct hit {
	struct mt_alp_position position;
	uint32_t offset;
	uint32_t block_length;
	uint8_t excerpt[40];
	size_t excerpt_length;
};

/**
 * struct search_report - a search, while it runs and after it
 * @all: every match is listed
 * @count: the matches so far
 * @first: the first of them
 * @end: how it ended
 * @failed: it did not reach its end
 * @interrupted: a signal was the cause of that
 */
struct search_report {
	bool all;
	uint64_t count;
	struct hit first;
	struct mtalp_match end;
	bool failed;
	bool interrupted;
};

/*
 * path is the drive's, for the commands that the text suggests. A printer
 * leaves out the functions for what it does not show: call through SHOW().
 */
struct printer {
	void (*st_status)(const struct mtget *st);
	void (*st_position)(const char *path, bool lost);
	void (*driver_status)(const char *path, const struct mt_alp_status *status);
	void (*alp_status)(const char *path, const struct identity *identity,
			   const struct mt_alp_status *status);
	void (*st_options)(uint32_t bits);
	void (*densities)(void);

	void (*tell)(const struct mt_alp_position *position);
	void (*position)(const struct mt_alp_position *position);
	void (*arrival)(const struct mt_alp_position *position);

	void (*mask)(const struct mask_report *report);
	void (*new_mask)(const struct mask_report *report);
	void (*locks)(const struct mtalp_set *locks);
	void (*new_locks)(const struct mtalp_set *locks);
	void (*volumes)(const struct volumes *volumes);
	void (*layout)(const struct layout_report *report);
	void (*append_only)(bool offered, bool on);
	/* volumes is NULL for ordinary partitions. */
	void (*map)(const struct alpmap *map, const struct volumes *volumes, enum map_style style);

	void (*hit)(const struct search_report *report, const struct hit *hit);
	void (*search_end)(const struct search_report *report);
	void (*ccw)(const struct ccw_result *result);
	void (*probe)(const struct reply *replies);

	void (*selftest_start)(const struct identity *identity, unsigned int density);
	void (*finding)(const struct finding *finding);
	void (*selftest_end)(const unsigned int *totals);
};

extern const struct printer text_printer, json_printer;

#define SHOW(run, what, ...) ((run)->print->what ? (run)->print->what(__VA_ARGS__) : (void)0)

/* The size in page 11h, or else the log pages'; 0 if the drive gives neither */
static inline uint64_t partition_size(const struct layout_report *report, unsigned int index)
{
	if (report->layout.size[index])
		return report->layout.size[index];
	if (report->space[index].info & MT_ALP_SPACE_CAPACITY)
		return report->space[index].capacity;
	return 0;
}

/* "complete", "partial" or "unknown" */
static inline const char *chain_kind(const struct mtalp_chain *chain)
{
	const uint32_t whole = MTALP_CHAIN_HAS_START | MTALP_CHAIN_HAS_END;

	if (chain->flags & (MTALP_CHAIN_NO_START | MTALP_CHAIN_NO_END))
		return "partial";
	return (chain->flags & whole) == whole ? "complete" : "unknown";
}

#endif
