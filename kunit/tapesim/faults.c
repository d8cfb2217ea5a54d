// SPDX-License-Identifier: GPL-2.0
/* Injected faults, and failing storage. */
#include "rig.h"

static void fault_picks_its_command(struct kunit *test)
{
	start("t10000c");
	GOOD(inject(test, "sense=43/0c/01 op=write nth=2 count=2 info=-3"));
	GOOD(put(test, 1, 10, 0));
	GOOD(send(MARK));
	IS(put(test, 1, 10, 0), 0x430c01);
	INFO_IS(-3);
	IS(put(test, 1, 10, 0), 0x430c01);
	GOOD(put(test, 1, 10, 0));
	IS(block_number(test), 3);

	GOOD(inject(test, "sense=4/44/00 op=0a after"));
	GOOD(inject(test, "busy cdb=1:03"));
	IS(put(test, 1, 10, 0), 0x044400);
	IS(block_number(test), 4);
	IS(send(TO_EOD), 0x08);
	GOOD(inject(test, "attention=2a/01"));
	GOOD(inject(test, "attention=3f/01"));
	IS(send(TO_EOD), 0x062a01);
	IS(send(TO_EOD), 0x063f01);
	IS(send(TO_EOD), 0);
	IS(RIG->drive.stats.opcodes[0x11], 4);
}

static void fault_syntax(struct kunit *test)
{
	static const char *const bad[] = {
		"", "nonsense", "sense", "sense=3/11", "sense=3/11/00/00", "sense=0/0/0",
		"busy=1", "busy nth=0", "busy count=0", "busy op=100", "busy op", "busy after",
		"busy cdb=16:00", "hold=0", "hold after=1", "reset=soft", "patch=1", "patch=1:a",
		"patch=1:", "short", "medium-error=1 op=space", "fail-abort=host", "clear op=08",
	};
	u32 i;

	start("t10000c");
	for (i = 0; i < ARRAY_SIZE(bad); i++)
		KUNIT_EXPECT_EQ_MSG(test, inject(test, bad[i]), -EINVAL, "%s", bad[i]);
	IS(send(TEST_READY), 0);
	for (i = 0; i < 16; i++)
		GOOD(inject(test, "busy"));
	IS(inject(test, "busy"), -ENOSPC);
	GOOD(inject(test, "clear"));
	GOOD(send(TEST_READY));
}

static void reset_around_a_command(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 1, 10, 0));
	GOOD(inject(test, "reset op=write"));
	IS(put(test, 1, 10, 1), 0x062903);
	GOOD(get(test, 1, 10, 0));
	GOOD(inject(test, "reset=bus after"));
	put(test, 1, 10, 1);
	KUNIT_EXPECT_TRUE(test, RIG->cmd.lost);
	IS(send(TEST_READY), 0x062902);
	GOOD(get(test, 2, 10, 0));
	GOOD(inject(test, "power answer"));
	GOOD(put(test, 1, 10, 2));
	KUNIT_EXPECT_FALSE(test, RIG->cmd.lost);
	IS(send(TEST_READY), 0x062901);
	GOOD(send(TO_EOD));
	IS(block_number(test), 2);
}

static void deferred_error(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 1, 10, 0));
	GOOD(send(MARK));
	GOOD(inject(test, "deferred nth=2"));
	GOOD(put(test, 2, 10, 1));
	IS(send(MARK), 0x030c00);
	SENSE_IS(0, "71");
	IS(block_number(test), 2);
	IS(get(test, 1, 10, 0), 0x080005);
}

static void bad_block(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 3, 10, 'a'));
	GOOD(inject(test, "medium-error=1"));
	GOOD(send(REWIND));
	IS(get(test, 2, 10, 'a'), 0x031100);
	GOOD(get(test, 1, 10, 'c'));
	GOOD(send(REWIND));
	IS(find(test, 0, 0, "c"), 0x031100);
	GOOD(data_in(128, "4d 00 43 00 00 00 06 00 80 00"));
	DATA_IS(4, "0006 60 04 00000002");
	GOOD(inject(test, "medium-error=4 op=write"));
	GOOD(send(TO_EOD));
	IS(put(test, 2, 10, 0), 0x030c00);
	IS(block_number(test), 4);
}

static void malformed_replies(struct kunit *test)
{
	start("t10000c");
	GOOD(inject(test, "patch=4:aabbcc"));
	GOOD(data_in(8, "05 00 00 00 00 00"));
	DATA_IS(0, "00 200000 aabb ee");
	GOOD(inject(test, "short=2"));
	GOOD(data_in(6, "05 00 00 00 00 00"));
	IS(RIG->cmd.transferred, 2);
	DATA_IS(0, "00 20 00 00 00 00");
}

static void full_storage_is_a_write_error(struct kunit *test)
{
	u32 written;

	start("t10000c");
	ts_memory_mb = 1;
	IS(put(test, 100, SZ_32K, 0), 0x030c00);
	written = block_number(test);
	KUNIT_EXPECT_TRUE(test, written > 16 && written < 32);
	GOOD(send(MARK));
	GOOD(send(REWIND));
	GOOD(get(test, written, SZ_32K, 0));
	/* Erasing gives the space back. */
	GOOD(send(REWIND));
	GOOD(send(LONG_ERASE));
	GOOD(put(test, 16, SZ_32K, 0));
	ts_memory_mb = 0;
}

static void damage(struct kunit *test, u64 offset)
{
	struct ts_store *store = &RIG->drive.medium.cart->store;
	u8 byte;

	GOOD(ts_store_read(store, &byte, 1, offset));
	byte ^= 0x40;
	GOOD(ts_store_write(store, &byte, 1, offset));
}

static void checksums_find_damaged_data(struct kunit *test)
{
	start("t10000c", .flags = TS_LABEL_CHECKSUMS);
	GOOD(put(test, 3, 100, 'a'));
	GOOD(send(REWIND));
	damage(test, (u64)ts_seg(&RIG->drive.medium, 0)->data[0] * TS_UNIT + 150);
	IS(get(test, 2, 100, 'a'), 0x031100);
	GOOD(get(test, 1, 100, 'c'));
	GOOD(send(REWIND));
	IS(find(test, 0, 0, "c"), 0x031100);
}

static void file_goes_bad_while_loaded(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 3, 100, 0));
	GOOD(send(MARK));
	GOOD(send("1d 04 00 00 00 00"));
	damage(test, TS_PAGE + 8);
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(get(test, 3, 100, 0));

	damage(test, 100);
	IS(send("1d 04 00 00 00 00"), 0x043e03);
	/* The drive keeps its own copy of the directory, so the data can still be saved. */
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(get(test, 3, 100, 0));
	IS(send(UNLOAD), 0);
}

static struct kunit_case faults_cases[] = {
	KUNIT_CASE(fault_picks_its_command),
	KUNIT_CASE(fault_syntax),
	KUNIT_CASE(reset_around_a_command),
	KUNIT_CASE(deferred_error),
	KUNIT_CASE(bad_block),
	KUNIT_CASE(malformed_replies),
	KUNIT_CASE(full_storage_is_a_write_error),
	KUNIT_CASE(checksums_find_damaged_data),
	KUNIT_CASE(file_goes_bad_while_loaded),
	{}
};

TAPESIM_SUITE(faults);
