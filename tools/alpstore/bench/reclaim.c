// SPDX-License-Identifier: GPL-2.0
/*
 * Tapes that are kept full. Beside each stands a pair of plain tapes with the same
 * files: when one is full, its live files are copied to the other. Their time is
 * only that of streaming, with no move at all, which favours them.
 */
#include "../../../drivers/scsi/tapesim/model/model.h"
#include "alpstore/bench/bench.h"

#define ROUNDS		20
#define FILES_MOST	4096
#define YEAR		365

/* The bytes that were put, and that plain tapes have copied and now hold */
struct ledger {
	uint64_t put;
	uint64_t copied;
	uint64_t plain_used;
	double started;
	double least_live;
};

static uint64_t seed, serial;

/* Whether to fill the tape only until no ALP is free, and to leave the ends of shared ones */
static bool whole_alps_only;

static void begin(const struct kind *kind, struct ledger *ledger)
{
	new_full_tape(kind);
	seed = 1;
	*ledger = (struct ledger){ .least_live = 100, .started = drive_seconds() };
}

static uint64_t alp_size(void)
{
	return ts_media_get(ts_model_find(full_alps.model)->media)->alp_size;
}

static uint64_t random_size(uint64_t least, uint64_t most)
{
	return (least + next_random(&seed) % (most - least)) / BLOCK * BLOCK;
}

static double live_share(void)
{
	struct space space = space_now();

	return 100.0 * (double)space.live / (double)space.capacity;
}

static void note_live(struct ledger *ledger)
{
	double share = live_share();

	if (share < ledger->least_live)
		ledger->least_live = share;
}

/* Call before bytes are added. */
static void account(struct ledger *ledger, uint64_t bytes)
{
	struct space space = space_now();

	if (ledger->plain_used + bytes > space.capacity) {
		ledger->copied += space.live;
		ledger->plain_used = space.live;
	}
	ledger->plain_used += bytes;
	ledger->put += bytes;
}

/* One add of as many files as fit. Half of them, at random, are marked for each later round. */
static uint64_t refill(struct ledger *ledger, uint64_t least, uint64_t most, unsigned int round)
{
	struct item *items = new_items(FILES_MOST);
	uint64_t room = space_now().available, bytes = 0;
	size_t count = 0;

	if (whole_alps_only)
		room = min_u64(room, space_now().free_zones * label_now().geometry.zone_size);
	for (; count < FILES_MOST; count++) {
		unsigned int last_round = round + 1;
		char prefix[16];

		while (next_random(&seed) % 2)
			last_round++;
		snprintf(prefix, sizeof(prefix), "%u-", last_round);
		name_item(&items[count], prefix, serial++);
		items[count].size = random_size(least, most);
		if (bytes + items[count].size + count * KIB(1) > room)
			break;
		bytes += items[count].size;
	}
	account(ledger, bytes);
	CHECK_EQ(do_add(items, count, false), STATUS_OK);
	free(items);
	return bytes;
}

static void remove_half(unsigned int round)
{
	char pattern[16];

	snprintf(pattern, sizeof(pattern), "%u-*", round);
	CHECK_EQ(do_remove(pattern), STATUS_OK);
}

/* Leaves the first filling out of the totals. */
static void restart(struct ledger *ledger)
{
	ledger->started = drive_seconds();
	ledger->put = 0;
}

static void report(const struct kind *kind, const char *name, const struct ledger *ledger,
		   uint64_t rewritten)
{
	double put = streaming_seconds(ledger->put) / 3600;
	double copy = streaming_seconds(ledger->copied) / 3600;
	char what[96];

	snprintf(what, sizeof(what), "%s: least live", name);
	row(kind, what, "%.1f%%", ledger->least_live);
	snprintf(what, sizeof(what), "%s: rewritten", name);
	row(kind, what, "%.1f TB; plain tapes %.1f TB; put %.1f TB", (double)rewritten / 1e12,
	    (double)ledger->copied / 1e12, (double)ledger->put / 1e12);
	snprintf(what, sizeof(what), "%s: total", name);
	row(kind, what,
	    "%.1f h; streaming alone %.1f h; plain tapes %.1f h, or %.1f h if two drives stream together",
	    (drive_seconds() - ledger->started) / 3600, put, put + 2 * copy, put + copy);
}

/* Files of 0.5 to 5 ALPs of a T10000C, whatever the tape */
static void time_fragmented(const struct kind *kind)
{
	struct item *items = new_items(30);
	uint64_t bytes = 0;
	double started;

	for (size_t i = 0; i < 30; i++) {
		name_item(&items[i], "last", i);
		items[i].size = random_size(alp_size() / 2, 5 * alp_size());
		bytes += items[i].size;
	}
	started = drive_seconds();
	CHECK_EQ(do_add(items, 30, false), STATUS_OK);
	row(kind, "add 30 large files to that tape", "%.2f times streaming",
	    (drive_seconds() - started) / streaming_seconds(bytes));
	started = drive_seconds();
	extract("last*");
	row(kind, "extract them", "%.2f times streaming",
	    (drive_seconds() - started) / streaming_seconds(bytes));
	free(items);
}

/* Files of 0.5 to 5 ALPs. Each round removes a random half, and fills the tape again. */
static void reclaim_large(const char *name)
{
	struct ledger ledger;
	uint64_t alp;

	begin(&full_alps, &ledger);
	alp = label_now().geometry.zone_size;
	refill(&ledger, alp / 2, 5 * alp, 0);
	restart(&ledger);
	for (unsigned int round = 1; round <= ROUNDS; round++) {
		remove_half(round);
		refill(&ledger, alp / 2, 5 * alp, round);
		note_live(&ledger);
	}
	report(&full_alps, name, &ledger, 0);
	remove_half(ROUNDS + 1);
	time_fragmented(&full_alps);
}

void bench_large(void)
{
	whole_alps_only = true;
	reclaim_large("large files, 20 rounds, until no ALP is free");
	whole_alps_only = false;
	reclaim_large("large files, 20 rounds, until nothing fits");
}

/* The same with files of 0.05 to 0.5 ALP, and compact until 85% of the tape can be live. */
void bench_random(void)
{
	uint64_t alp, rewritten = 0;
	struct ledger ledger;

	begin(&full_alps, &ledger);
	alp = label_now().geometry.zone_size;
	refill(&ledger, alp / 20, alp / 2, 0);
	restart(&ledger);
	for (unsigned int round = 1; round <= ROUNDS / 4; round++) {
		remove_half(round);
		for (;;) {
			uint64_t written = mock->drive[0].bytes_written;
			struct space before = space_now();

			if (before.live + before.available >= before.capacity / 200 * 171)
				break;
			CHECK_EQ(do_compact(), STATUS_OK);
			rewritten += mock->drive[0].bytes_written - written;
			if (space_now().free <= before.free)
				break;
		}
		refill(&ledger, alp / 20, alp / 2, round);
		note_live(&ledger);
	}
	report(&full_alps, "small files removed at random, 5 rounds", &ledger, rewritten);
}

/*
 * Each night expires what is due, and adds files for each retention, such that the
 * share of the tape is live in the end. Gives false if a night does not fit.
 */
static bool run_nights(const struct kind *kind, struct ledger *ledger, const unsigned int *days,
		       size_t classes, double share)
{
	struct item *items = new_items(2);
	uint64_t nightly, kept = 0;
	int status = STATUS_OK;

	begin(kind, ledger);
	for (size_t i = 0; i < classes; i++)
		kept += days[i];
	nightly = (uint64_t)(share / 100 * (double)space_now().capacity / (double)kept);
	for (unsigned int night = 0; night < 2 * YEAR && !status; night++, options.now += DAY) {
		CHECK_EQ(do_expire(0), STATUS_OK);
		account(ledger, classes * nightly);
		for (size_t i = 0; i < classes && !status; i++) {
			items[0].size = random_size(nightly / 4, nightly / 4 * 3);
			items[1].size = (nightly - items[0].size) / BLOCK * BLOCK + BLOCK;
			for (size_t j = 0; j < 2; j++) {
				name_item(&items[j], "night", serial++);
				items[j].expires = options.now + days[i] * DAY;
			}
			status = do_add(items, 2, false);
		}
		if (night >= YEAR)
			note_live(ledger);
	}
	CHECK(status == STATUS_OK || status == STATUS_FULL);
	free(items);
	return !status;
}

static const unsigned int mixed[] = { 30, 90, 365 }, single[] = { 90 };

/* Reports the share that is aimed at, or that it does not last two years. */
static bool try_share(const struct kind *kind, const char *name, const unsigned int *days,
		      size_t classes, unsigned int share)
{
	struct ledger ledger;
	bool fits = run_nights(kind, &ledger, days, classes, share);

	if (fits)
		report(kind, name, &ledger, 0);
	else
		row(kind, name, "%u%% live does not fit", share);
	return fits;
}

void bench_nightly(void)
{
	try_share(&full_alps, "nightly files kept 30, 90 or 365 days, 2 years", mixed,
		  ARRAY_SIZE(mixed), 90);
}

static void keep_one_retention(const struct kind *kind, unsigned int share)
{
	if (!try_share(kind, "nightly backup kept 90 days, 2 years", single, 1, share))
		return;
	options.now += single[0] / 2 * DAY;
	CHECK_EQ(do_expire(0), STATUS_OK);
	time_fragmented(kind);
}

void bench_backup(void)
{
	keep_one_retention(&full_ten, 85);
	keep_one_retention(&full_four, 63);
}

/* Goes from a guess to a share that fits, while one that is a point greater does not. */
static void find_greatest_share(const struct kind *kind, unsigned int share)
{
	static const char name[] = "nightly backups kept 30, 90 or 365 days, 2 years";
	struct ledger ledger;

	while (run_nights(kind, &ledger, mixed, ARRAY_SIZE(mixed), share + 1))
		share++;
	row(kind, name, "%u%% live does not fit", share + 1);
	while (!try_share(kind, name, mixed, ARRAY_SIZE(mixed), share))
		share--;
}

void bench_mixed(void)
{
	find_greatest_share(&full_ten, 63);
	find_greatest_share(&full_four, 22);
}
