// SPDX-License-Identifier: GPL-2.0
/* Included by tapesim_test.c: reading, writing and moving on a standard tape. */
#include "rig.h"

/* Blocks 0 1 2 | 4 5 | | 8, where each bar is a filemark */
static void write_three_files(struct kunit *test, const char *model)
{
	start(model);
	GOOD(put(test, 3, 100, 0));
	GOOD(send(MARK));
	GOOD(put(test, 2, 100, 4));
	GOOD(send("10 00 00 00 02 00"));
	GOOD(put(test, 1, 100, 8));
	GOOD(send(REWIND));
}

static void read_meets_filemark_and_eod(struct kunit *test)
{
	write_three_files(test, "t10000c");
	GOOD(get(test, 3, 100, 0));
	IS(data_in(4096, "08 00 00 10 00 00"), 0x800001);
	SENSE_IS(0, "f0 00 80 00 00 10 00 12 00 00 00 00 00 01 00 00 00 00 00 00 00 00 00 00 10 00");
	IS(RIG->cmd.transferred, 0);
	GOOD(get(test, 2, 100, 4));
	GOOD(send(LOCATE, 8));
	GOOD(get(test, 1, 100, 8));
	IS(get(test, 1, 100, 0), 0x080005);
	INFO_IS(100);
	IS(block_number(test), 9);
}

static void read_of_another_length(struct kunit *test)
{
	write_three_files(test, "t10000c");
	IS(data_in(150, "08 00 00 00 96 00"), 0x200000);
	INFO_IS(50);
	IS(RIG->cmd.transferred, 100);
	IS(data_in(30, "08 00 00 00 1e 00"), 0x200000);
	INFO_IS(-70);
	IS(RIG->cmd.transferred, 30);
	DATA_IS(29, "01");
	IS(data_in(150, "08 02 00 00 96 00"), 0);
	IS(RIG->cmd.transferred, 100);
	IS(data_in(0, "08 00 00 00 00 00"), 0);
	IS(data_in(10, "08 00 00 00 64 00"), 0x050e03);
	IS(block_number(test), 3);
}

static void fixed_blocks(struct kunit *test)
{
	start("t10000c");
	IS(data_out(512, "0a 01 00 00 01 00"), 0x052400);
	GOOD(select6(test, 12, "00 00 10 08 00 00 00 00 00 00 02 00"));
	memset(RIG->data, 7, 1024);
	memset(RIG->data + 1024, 8, 512);
	GOOD(data_out(1536, "0a 01 00 00 03 00"));
	GOOD(send(MARK));
	GOOD(put(test, 1, 512, 9));
	GOOD(put(test, 1, 100, 10));
	GOOD(send(REWIND));

	IS(data_in(2560, "08 03 00 00 05 00"), 0x052400);
	IS(data_in(2560, "08 01 00 00 05 00"), 0x800001);
	INFO_IS(2);
	IS(RIG->cmd.transferred, 1536);
	DATA_IS(1023, "07 08");
	IS(data_in(2560, "08 01 00 00 05 00"), 0x200000);
	INFO_IS(4);
	IS(block_number(test), 6);
}

static void longest_block(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 1, 1, 1));
	GOOD(put(test, 2, 2097152, 2));
	IS(put(test, 1, 2097153, 0), 0x052400);
	GOOD(send(REWIND));
	GOOD(get(test, 1, 1, 1));
	GOOD(get(test, 2, 2097152, 2));
	IS(get(test, 1, 1, 0), 0x080005);
}

static void space_blocks(struct kunit *test)
{
	write_three_files(test, "t10000c");
	GOOD(space(test, 0, 1));
	IS(space(test, 0, 5), 0x800001);
	INFO_IS(3);
	IS(block_number(test), 4);
	GOOD(space(test, 0, 2));
	IS(space(test, 0, -5), 0x800001);
	INFO_IS(3);
	IS(block_number(test), 3);
	IS(space(test, 0, -5), 0x400004);
	INFO_IS(2);
	IS(block_number(test), 0);
	GOOD(send(LOCATE, 8));
	IS(space(test, 0, 0x7fffff), 0x080005);
	INFO_IS(0x7ffffe);
	IS(space(test, 2, 1), 0x052400);
	IS(space(test, 4, 1), 0x052400);
}

static void space_filemarks(struct kunit *test)
{
	write_three_files(test, "t10000c");
	GOOD(space(test, 1, 2));
	IS(block_number(test), 7);
	GOOD(space(test, 1, -2));
	IS(block_number(test), 3);
	IS(space(test, 1, 5), 0x080005);
	INFO_IS(2);
	IS(block_number(test), 9);
	IS(space(test, 1, -0x800000), 0x400004);
	INFO_IS(0x800000 - 3);
	GOOD(send(TO_EOD));
	IS(block_number(test), 9);
}

/* More objects than a page of the index holds, cut at either end. */
static void long_index(struct kunit *test)
{
	u32 i;

	start("t10000c");
	for (i = 0; i < 10; i++) {
		GOOD(put(test, 99, 3, i * 100));
		GOOD(send("10 01 00 00 01 00"));
	}
	GOOD(space(test, 1, -4));
	IS(block_number(test), 699);
	GOOD(send(LOCATE, 768));
	GOOD(put(test, 2, 5, 1));
	GOOD(send(LOCATE, 255));
	GOOD(get(test, 2, 3, 255));
	GOOD(put(test, 1, 9, 2));
	GOOD(send(FLUSH));
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(send(LOCATE, 256));
	GOOD(get(test, 1, 3, 0));
	GOOD(get(test, 1, 9, 2));
	IS(get(test, 1, 3, 0), 0x080005);
}

static void locate_and_position(struct kunit *test)
{
	write_three_files(test, "t10000c");
	GOOD(data_in(20, "34 01 00 00 00 00 00 00 00 00"));
	DATA_IS(0, "80 00 00 00 00000000 00000000 00 000000 00000000");
	GOOD(send("2b 04 00 00000009 00 00 00"));
	GOOD(put(test, 2, 100, 0));
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 00"));
	DATA_IS(0, "00 00 00 00 0000000b 00000009 00 000002 000000c8");
	IS(send(LOCATE, 12), 0x080005);

	GOOD(send("92 00 00 00 0000000000000005 00 00 00 00"));
	GOOD(data_in(32, "34 06 00 00 00 00 00 00 00 00"));
	DATA_IS(0, "00000000 00000000 0000000000000005 0000000000000001 0000000000000000");
	GOOD(send("92 08 00 00 0000000000000003 00 00 00 00"));
	IS(block_number(test), 8);
	IS(send("92 00 00 00 0000000100000000 00 00 00 00"), 0x080005);
	IS(send("92 10 00 00 0000000000000000 00 00 00 00"), 0x052400);

	/* An immediate locate has answered before it can fail. */
	GOOD(send("2b 01 00 00000063 00 00 00"));
	IS(send(TEST_READY), 0x080005);
	SENSE_IS(0, "71");
}

static void write_and_erase_cut_the_tape(struct kunit *test)
{
	write_three_files(test, "ultrium960");
	GOOD(send(LOCATE, 5));
	GOOD(put(test, 1, 10, 1));
	GOOD(send(TO_EOD));
	IS(block_number(test), 6);
	GOOD(send(LOCATE, 2));
	GOOD(send(SHORT_ERASE));
	GOOD(send(REWIND));
	GOOD(get(test, 2, 100, 0));
	IS(get(test, 1, 100, 2), 0x080005);
	GOOD(send(REWIND));
	GOOD(send(LONG_ERASE));
	IS(get(test, 1, 100, 0), 0x080005);
}

static void end_of_tape(struct kunit *test)
{
	start("t10000c", .capacity = 10240, .early_warning = 2048);
	IS(put(test, 7, 1024, 0), 0);
	IS(put(test, 1, 1024, 7), 0x400002);
	INFO_IS(0);
	IS(put(test, 1, 1024, 8), 0x400002);
	IS(put(test, 1, 1025, 0), 0x4d0002);
	INFO_IS(1025);
	IS(put(test, 1, 1024, 9), 0x400002);
	IS(send(MARK), 0x400002);
	GOOD(send(REWIND));
	GOOD(get(test, 10, 1024, 0));
	IS(get(test, 1, 1024, 0), 0x800001);
	IS(get(test, 1, 1024, 0), 0x480005);
}

static void write_protection(struct kunit *test)
{
	power_on(test, "t10000c");
	GOOD(insert(test, (struct ts_blank){ 0 }, true));
	IS(put(test, 1, 10, 0), 0x072700);
	IS(send(MARK), 0x072700);
	IS(send(SHORT_ERASE), 0x072700);
	IS(send("04 00 00 00 00 00"), 0x072700);
	IS(alp_action(test, 1, ""), 0x072700);
	GOOD(data_in(12, "1a 00 00 00 0c 00"));
	DATA_IS(0, "0b 00 90 08");
	IS(send(FLUSH), 0);
}

static void append_only(struct kunit *test)
{
	start("t10000c", .flags = TS_LABEL_WORM);
	IS(alp_action(test, 1, ""), 0x07300c);
	SENSE_IS(24, "12");

	start("ultrium960", .flags = TS_LABEL_WORM);
	GOOD(put(test, 2, 10, 0));
	GOOD(send(MARK));
	GOOD(space(test, 1, -1));
	IS(put(test, 1, 10, 0), 0x07300c);
	IS(send(MARK), 0x07300c);
	GOOD(data_in(324, "4d 00 2e 00 00 00 00 01 44 00"));
	DATA_IS(4 + 5 * 59, "00 3c 60 01 01");
	GOOD(data_in(324, "4d 00 2e 00 00 00 00 01 44 00"));
	DATA_IS(4 + 5 * 59, "00 3c 60 01 00");
	GOOD(send(TO_EOD));
	IS(send(SHORT_ERASE), 0x07300c);
	IS(send(LONG_ERASE), 0x07300c);
	GOOD(put(test, 1, 10, 3));
	GOOD(send(REWIND));
	GOOD(get(test, 2, 10, 0));
}

static void lto_generations(struct kunit *test)
{
	start("ultrium960", .media = TS_MEDIA_LTO1);
	IS(put(test, 1, 10, 0), 0x073005);
	GOOD(data_in(12, "1a 00 00 00 0c 00"));
	DATA_IS(0, "0b 00 90 08 40");
	start("ultrium960", .media = TS_MEDIA_LTO2);
	IS(put(test, 1, 10, 0), 0);

	/* 384, 512 and 704 tracks; 100, 200 and 400 GB; only the first is not writable. */
	GOOD(data_in(160, "44 00 00 00 00 00 00 00 a0 00"));
	DATA_IS(0, "00 9e 00 00 40 40 00");
	DATA_IS(4 + 10, "0180 000186a0");
	DATA_IS(56, "42 42 80");
	DATA_IS(56 + 10, "0200 00030d40");
	DATA_IS(108, "44 44 a0");
	DATA_IS(108 + 10, "02c0 00061a80");
	GOOD(data_in(160, "44 01 00 00 00 00 00 00 a0 00"));
	DATA_IS(0, "00 36 00 00 42 42 80");

	power_on(test, "t10000c");
	IS(insert(test, (struct ts_blank){ .media = TS_MEDIA_LTO3 }, false), -EMEDIUMTYPE);
}

static void compression_saves_capacity(struct kunit *test)
{
	start("ultrium960", .capacity = SZ_64K);
	IS(put(test, 5, SZ_16K, 0), 0x4d0002);
	GOOD(send(REWIND));
	GOOD(select6(test, 20, "00 00 10 00 0f 0e c0 80 00000001 00000001"));
	IS(put(test, 50, SZ_16K, 0), 0);
	get_random_bytes(RIG->data, SZ_64K);
	IS(data_out(SZ_64K, "0a 00 01 00 00 00"), 0x400002);
	IS(put(test, 1, SZ_16K, 0), 0x4d0002);
	GOOD(send(REWIND));
	GOOD(get(test, 50, SZ_16K, 0));
}

static void partitions(struct kunit *test)
{
	start("t10000c", .capacity = 10000);
	IS(select6(test, 16, "00 00 10 00 11 0a 01 02 24 00 00 00 0001 ffff"), 0x052600);
	IS(select6(test, 16, "00 00 10 00 11 0a 01 01 2c 00 00 00 000b ffff"), 0x052600);
	GOOD(select6(test, 16, "00 00 10 00 11 0a 01 01 2c 00 00 00 ffff 0003"));
	GOOD(put(test, 1, 10, 0));
	IS(send("04 00 01 00 00 00"), 0x053b0c);
	IS(send("2b 02 00 00000000 00 01 00"), 0x052400);
	GOOD(send(REWIND));
	GOOD(send("04 00 01 00 00 00"));
	GOOD(data_in(16, "1a 08 11 00 10 00"));
	DATA_IS(4, "11 0a 01 01 3c 03 00 00 1b58 0bb8");

	GOOD(put(test, 2, 10, 1));
	GOOD(send("2b 02 00 00000000 00 01 00"));
	IS(put(test, 4, 1000, 5), 0x4d0002);
	GOOD(send(REWIND));
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 00"));
	DATA_IS(0, "80 01");
	GOOD(get(test, 3, 1000, 5));
	GOOD(send("2b 02 00 00000001 00 00 00"));
	GOOD(get(test, 1, 10, 2));

	start("t10000d");
	GOOD(select6(test, 12, "00 00 10 00 11 06 09 09 44"));
	GOOD(send("04 00 01 00 00 00"));
	GOOD(send("92 02 00 09 0000000000000000 00 00 00 00"));
}

static struct kunit_case stream_cases[] = {
	KUNIT_CASE(read_meets_filemark_and_eod),
	KUNIT_CASE(read_of_another_length),
	KUNIT_CASE(fixed_blocks),
	KUNIT_CASE(longest_block),
	KUNIT_CASE(space_blocks),
	KUNIT_CASE(space_filemarks),
	KUNIT_CASE(long_index),
	KUNIT_CASE(locate_and_position),
	KUNIT_CASE(write_and_erase_cut_the_tape),
	KUNIT_CASE(end_of_tape),
	KUNIT_CASE(write_protection),
	KUNIT_CASE(append_only),
	KUNIT_CASE(lto_generations),
	KUNIT_CASE(compression_saves_capacity),
	KUNIT_CASE(partitions),
	{}
};

TAPESIM_SUITE(stream);
