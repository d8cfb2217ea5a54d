// SPDX-License-Identifier: GPL-2.0
/* Ordinary partitions */
#include <errno.h>
#include <inttypes.h>
#include <sys/mtio.h>

#include "common/number.h"
#include "common/progress.h"
#include "mt-alp/run.h"
#include "selftest.h"

/* Early warning is sought in a sixteenth of the tape, or in this much if that is less. */
#define SMALL_PARTITION	1000000000
#define QUICK_FILL	(256 << 20)

/* What the first check made, for the next ones */
static struct mt_alp_layout made;

static bool go_to(struct selftest *t, unsigned int partition, uint64_t block)
{
	return done(t, mtalp_locate_partition(t->tape, partition, block, 0, NULL)) &&
	       is_in(t, partition, block);
}

static unsigned int seed_of(unsigned int partition)
{
	return 100 * (partition + 1);
}

static bool make(struct selftest *t)
{
	unsigned int count = t->layout.max_count;
	char first[SIZE_TEXT], last[SIZE_TEXT];
	struct mt_alp_layout layout;

	if (count == 1)
		return skip(t, "the drive has no partitions");
	if (!done(t, mtalp_rewind(t->tape)) ||
	    !done(t, mtalp_set_layout(t->tape, count, NULL, MT_ALP_LAYOUT_ERASE, NULL)) ||
	    !done(t, mtalp_get_layout(t->tape, &layout)) ||
	    !holds(t, layout.count == count, "the drive made %u of %u", layout.count, count))
		return false;
	for (unsigned int i = 0; i < count; i++)
		if (!holds(t, layout.size[i], "the drive gives no size for partition %u", i))
			return false;
	made = layout;
	return observe(t, "%u, the first of %s and the last of %s, in units of %" PRIu64 " bytes",
		       count, format_size(made.size[0], first),
		       format_size(made.size[count - 1], last), (uint64_t)made.unit);
}

static bool lacks_partitions(struct selftest *t)
{
	return !made.count && skip(t, "no partitions were made");
}

static bool write_each(struct selftest *t)
{
	bool good = true;

	for (unsigned int i = 0; good && i < made.count; i++)
		good = go_to(t, i, 0) && write_sample(t, seed_of(i)) && is_in(t, i, SAMPLE_END);
	return good;
}

static bool start_empty(struct selftest *t)
{
	bool good = true;

	if (lacks_partitions(t))
		return true;
	for (unsigned int i = 0; good && i < made.count; i++)
		good = go_to(t, i, 0) && reads_mark(t, MTALP_EOD);
	return good;
}

static bool locate(struct selftest *t)
{
	bool good;

	if (lacks_partitions(t))
		return true;
	good = write_each(t);
	for (unsigned int i = 0; good && i < made.count; i++)
		good = go_to(t, i, SAMPLE_FILE_2) &&
		       reads_block(t, seed_of(i) + SAMPLE_FILE_2, SAMPLE_BLOCK);
	for (unsigned int i = 0; good && i < made.count; i++)
		good = done(t, mtalp_locate_partition(t->tape, i, 0, MT_ALP_LOCATE_END, NULL)) &&
		       is_in(t, i, SAMPLE_END);
	return good;
}

static bool locate_past_end(struct selftest *t)
{
	int err;

	if (lacks_partitions(t))
		return true;
	if (!go_to(t, 1, 0) || !write_sample(t, 0) || !go_to(t, 0, 0))
		return false;
	err = mtalp_locate_partition(t->tape, 1, SAMPLE_END + 100, 0, NULL);
	if (err && errno != ENODATA)
		return done(t, err);
	return holds(t, err, "the drive reports success") && is_in(t, 1, SAMPLE_END);
}

/* st_alp follows the partition by these two rules, and its mask depends on that. */
static bool rewind_and_load(struct selftest *t)
{
	if (lacks_partitions(t))
		return true;
	return go_to(t, 1, 0) && write_sample(t, 0) &&
	       done(t, mtalp_rewind(t->tape)) && is_in(t, 1, 0) &&
	       done(t, mtalp_op(t->tape, MTLOAD, 1)) && is_in(t, 0, 0);
}

/* alpstore announces each overwrite, whether or not the drive has an append-only mode. */
static bool rewrite(struct selftest *t, unsigned int partition, unsigned int seed)
{
	return done(t, mtalp_locate_partition(t->tape, partition, 0, MT_ALP_LOCATE_OVERWRITE, NULL)) &&
	       is_in(t, partition, 0) && write_sample(t, seed);
}

/* This is the one that all reclaiming rests on. The even partitions are rewritten. */
static bool independent(struct selftest *t)
{
	bool good;

	if (lacks_partitions(t))
		return true;
	good = write_each(t);
	for (unsigned int i = 0; good && i < made.count; i += 2)
		good = rewrite(t, i, seed_of(i) + 50);
	for (unsigned int i = 0; good && i < made.count; i++)
		good = go_to(t, i, 0) && reads_sample(t, seed_of(i) + (i % 2 ? 0 : 50));
	return good;
}

static bool capacity(struct selftest *t)
{
	unsigned int known = 0;

	if (lacks_partitions(t))
		return true;
	for (unsigned int i = 0; i < made.count; i++) {
		struct mt_alp_space space;
		uint64_t slack;

		if (!done(t, mtalp_get_space(t->tape, i, &space)))
			return false;
		/* The driver falls back on page 11h, which would agree with itself. */
		if (!(space.info & MT_ALP_SPACE_CAPACITY) || space.capacity == made.size[i])
			continue;
		known++;
		slack = made.size[i] / 8 + made.unit + space.unit;
		if (!holds(t, space.capacity + slack >= made.size[i] &&
			   space.capacity <= made.size[i] + slack,
			   "partition %u has %" PRIu64 " bytes by page 11h, and %" PRIu64 " by the log",
			   i, (uint64_t)made.size[i], (uint64_t)space.capacity))
			return false;
	}
	if (!known)
		return skip(t, "the log pages give no size of their own");
	return observe(t, "known for %u of %u partitions", known, made.count);
}

/* A drive might take a format that changes no size for one that has nothing to do. */
static bool make_again(struct selftest *t)
{
	uint64_t sizes[MT_ALP_MAX_PARTITIONS];

	if (lacks_partitions(t))
		return true;
	for (unsigned int i = 0; i < made.count; i++)
		sizes[i] = i + 1 < made.count ? made.size[i] : MT_ALP_SIZE_REST;
	return write_each(t) &&
	       done(t, mtalp_set_layout(t->tape, made.count, sizes, MT_ALP_LAYOUT_ERASE, NULL)) &&
	       start_empty(t);
}

/* Writes until st reports early warning. *blocks is how many it took. */
static bool fill(struct selftest *t, uint64_t size, size_t length, unsigned int *blocks)
{
	for (*blocks = 0; (uint64_t)*blocks * length <= 2 * size; ++*blocks) {
		if (stop_signal())
			return holds(t, false, "interrupted");
		if (mtalp_write(t->tape, block_of(*blocks, length), length))
			return errno == ENOSPC || done(t, -1);
		progress_update((uint64_t)*blocks * length);
	}
	return holds(t, false, "there was no warning in twice the partition's size");
}

static bool early_warning(struct selftest *t)
{
	uint64_t sizes[2] = { 0, MT_ALP_SIZE_REST }, size;
	char written[SIZE_TEXT], all[SIZE_TEXT];
	struct mt_alp_layout small;
	unsigned int blocks;
	size_t length;

	if (lacks_partitions(t))
		return true;
	sizes[0] = made.size[0] * made.count / 16;
	if (sizes[0] > SMALL_PARTITION)
		sizes[0] = SMALL_PARTITION;
	if (!done(t, mtalp_rewind(t->tape)) ||
	    !done(t, mtalp_set_layout(t->tape, 2, sizes, MT_ALP_LAYOUT_ERASE, &small)))
		return false;
	size = small.size[0];
	if (size > QUICK_FILL && !t->fill)
		return skip(t, "it fills a partition, which can take ten minutes; add --fill");
	length = size > QUICK_FILL ? 256 << 10 : 4 * SAMPLE_BLOCK;
	return go_to(t, 1, 0) && write_sample(t, seed_of(1)) &&
	       go_to(t, 0, 0) && fill(t, size, length, &blocks) &&
	       holds(t, (uint64_t)blocks * length >= size / 2, "the warning came after %s of %s",
		     format_size((uint64_t)blocks * length, written), format_size(size, all)) &&
	       write_block(t, 0, SAMPLE_BLOCK) && done(t, mtalp_write_filemarks(t->tape, 1)) &&
	       go_to(t, 0, blocks - 1) && reads_block(t, blocks - 1, length) &&
	       reads_block(t, 0, SAMPLE_BLOCK) && reads_mark(t, MTALP_FILEMARK) &&
	       go_to(t, 1, 0) && reads_sample(t, seed_of(1)) &&
	       observe(t, "after %s of %s", format_size((uint64_t)blocks * length, written),
		       format_size(size, all));
}

static bool unmake(struct selftest *t)
{
	struct mt_alp_layout layout;

	if (t->layout.max_count == 1)
		return skip(t, "the drive has no partitions");
	return done(t, mtalp_rewind(t->tape)) &&
	       done(t, mtalp_set_layout(t->tape, 1, NULL, MT_ALP_LAYOUT_ERASE, &layout)) &&
	       holds(t, layout.count == 1, "the drive reports %u partitions", layout.count) &&
	       is_at(t, 0);
}

const struct check partition_checks[] = {
	{ "partitions-make", "the drive makes as many partitions as it offers", make },
	{ "partitions-empty", "each is empty, and starts at block 0", start_empty },
	{ "partitions-locate", "LOCATE reaches a block and the end of each", locate },
	{ "partitions-past-end", "LOCATE past the data stops at its end", locate_past_end },
	{ "partitions-rewind", "REWIND stays in one, and LOAD goes to the first", rewind_and_load },
	{ "partitions-apart", "rewriting one leaves the others whole", independent },
	{ "partitions-capacity", "the log pages agree with page 11h on their sizes", capacity },
	{ "partitions-again", "making the same ones again empties each", make_again },
	{ "early-warning", "after the warning, a block and a filemark still fit", early_warning },
	{ "partitions-undo", "the tape goes back to one partition", unmake },
	{ 0 }
};
