// SPDX-License-Identifier: GPL-2.0
/* The time that a drive would take, and its write delay. */
#include "rig.h"

static u64 spent_ms(struct kunit *test)
{
	u64 ms = div_u64(RIG->drive.stats.drive_time_ns, NSEC_PER_MSEC);

	RIG->drive.stats.drive_time_ns = 0;
	return ms;
}

static void seeks_in_a_section_average_10_s(struct kunit *test)
{
	static const u16 section2[] = { 2, 7, 12, 17, 102, 107, 252, 257, 362, 367, 472, 477 };
	u32 from, to, seeks = 0;
	u64 total = 0;

	start_alp(test, "");
	GOOD(send(LOCATE_ALP, 4));
	IS(spent_ms(test), 0);
	RIG->drive.timing.mode = TS_TIMING_COUNT;
	for (from = 0; from < ARRAY_SIZE(section2); from++) {
		for (to = 0; to < ARRAY_SIZE(section2); to++) {
			if (from == to)
				continue;
			GOOD(send(LOCATE_ALP, section2[from]));
			spent_ms(test);
			GOOD(send(LOCATE_ALP, section2[to]));
			total += spent_ms(test);
			seeks++;
		}
	}
	KUNIT_EXPECT_TRUE(test, total >= 8000 * seeks && total <= 12000 * seeks);

	/* ALP 5 starts at the far end of the tape. */
	GOOD(send(LOCATE_ALP, 5));
	spent_ms(test);
	GOOD(send(REWIND));
	KUNIT_EXPECT_GT(test, spent_ms(test), 50000);
	GOOD(send(REWIND));
	IS(spent_ms(test), 0);
}

static void streaming_rate(struct kunit *test)
{
	start("t10000c");
	RIG->drive.timing.mode = TS_TIMING_COUNT;
	GOOD(put(test, 2, 1200000, 0));
	IS(spent_ms(test), 10);
	IS(RIG->drive.stats.bytes_from_host, 2400000);
}

/* A host sends 2000 MB at a steady @rate in MB/s. */
static void stream_at(struct kunit *test, u32 rate)
{
	u32 i;

	start("ultrium960");
	RIG->drive.timing.mode = TS_TIMING_COUNT;
	for (i = 0; i < 2000; i++)
		ts_timing_transfer(&RIG->drive, 1000000, 1000000, (u64)i * (NSEC_PER_SEC / rate));
	RIG->drive.timing.mode = TS_TIMING_OFF;
}

static void rate_matching(struct kunit *test)
{
	stream_at(test, 200);
	IS(spent_ms(test), 25000);
	stream_at(test, 40);
	IS((spent_ms(test) + 500) / 1000, 50);
	stream_at(test, 28);
	IS(RIG->drive.stats.repositions, 0);
	stream_at(test, 25);
	KUNIT_EXPECT_GT(test, RIG->drive.stats.repositions, 0);
	stream_at(test, 10);
	KUNIT_EXPECT_GT(test, RIG->drive.stats.repositions, 10);
}

static void immediate_command_is_busy(struct kunit *test)
{
	start_alp(test, "");
	GOOD(send(LOCATE_ALP, 5));
	RIG->drive.timing.mode = TS_TIMING_REAL;
	GOOD(send("01 01 00 00 00 00"));
	IS(send(TEST_READY), 0x08);
	IS(data_in(36, "12 00 00 00 24 00"), 0);
	IS(reset(test, TS_RESET_LU), 0x062903);
}

#define COMPRESSION_ON	"00 00 10 00 0f 0e c0 80 00000001 00000001"

/* The tape runs at 240 MB/s, and the interface at 400. */
static void compression_is_faster(struct kunit *test)
{
	start("t10000c");
	GOOD(select6(test, 20, COMPRESSION_ON));
	RIG->drive.timing.mode = TS_TIMING_COUNT;
	GOOD(put(test, 2, 1200000, 0));
	IS(spent_ms(test), 6);
	get_random_bytes(RIG->data, 1200000);
	GOOD(data_out(1200000, "0a 00 %06x 00", 1200000));
	IS(spent_ms(test), 5);
	GOOD(send(REWIND));
	spent_ms(test);
	GOOD(get(test, 2, 1200000, 0));
	IS(spent_ms(test), 6);
}

static void flush_stops_the_tape(struct kunit *test)
{
	start("t10000d");
	RIG->drive.timing.mode = TS_TIMING_COUNT;
	GOOD(put(test, 1, 10, 0));
	GOOD(send("10 01 00 00 01 00"));
	IS(spent_ms(test), 0);
	GOOD(send(FLUSH));
	IS(spent_ms(test), 2500);
	GOOD(send(FLUSH));
	IS(spent_ms(test), 0);
	GOOD(send(MARK));
	IS(spent_ms(test), 2500);
	GOOD(select6(test, 4, "00 00 00 00"));
	GOOD(put(test, 2, 10, 0));
	IS(spent_ms(test), 5000);
}

/* 208 wraps of 100 kB, and 960 m at 10 m/s */
static void seeks_follow_the_wraps(struct kunit *test)
{
	start("lto8", .capacity = 20800000);
	GOOD(select6(test, 20, "00 00 10 00 11 0e 03 01 3c 03 06 00 0001 ffff"));
	GOOD(send("04 00 02 00 00 00"));
	GOOD(send(LOCATE_PARTITION, 1, 0));
	GOOD(put(test, 4, 50000, 0));
	GOOD(send(LOCATE_PARTITION, 0, 0));
	RIG->drive.timing.mode = TS_TIMING_COUNT;

	/* Each partition starts at BOT, and its second wrap comes back there. */
	GOOD(send(LOCATE_PARTITION, 1, 0));
	IS(spent_ms(test), 5000);
	GOOD(send(LOCATE, 2));
	IS(spent_ms(test), 5000 + 96000);
	GOOD(send(LOCATE, 3));
	IS(spent_ms(test), 5000 + 48000);
	GOOD(send(LOCATE, 1));
	IS(spent_ms(test), 5000);
}

/* Lets the write delay's timer expire as if the last write were @seconds old. */
static void idle_for(struct kunit *test, u32 seconds)
{
	RIG->drive.last_write = jiffies - seconds * HZ;
	flush_delayed_work(&RIG->drive.write_delay);
}

static void idle_buffer_is_written(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 2, 10, 0));
	idle_for(test, 0);
	IS(buffered_objects(test), 2);
	idle_for(test, 10);
	IS(buffered_objects(test), 0);
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(get(test, 2, 10, 0));
}

static u16 progress(struct kunit *test, const char *code)
{
	GOOD(data_in(18, "03 00 00 00 12 00"));
	DATA_IS(0, "70 00 00");
	DATA_IS(12, code);
	DATA_IS(15, "80");
	return get_unaligned_be16(RIG->data + 16);
}

/* The erase takes hours; the test puts the start of it further back. */
static void immediate_commands_show_progress(struct kunit *test)
{
	struct ts_timing *timing = &RIG->drive.timing;

	start("lto8");
	timing->mode = TS_TIMING_REAL;
	GOOD(send("19 03 00 00 00 00"));
	KUNIT_EXPECT_LT(test, progress(test, "00 18"), 0x1000);
	timing->began -= timing->ready - timing->began;
	IS(progress(test, "00 18") >> 12, 8);
	IS(reset(test, TS_RESET_LU), 0x062903);

	/* Its error waits until a VERIFY has ended. */
	GOOD(send("13 04 00 00 0a 00"));
	timing->ready = ktime_add_ms(ktime_get(), 3600000);
	progress(test, "00 1c");
	IS(send(TEST_READY), 0x08);
	timing->ready = 0;
	IS(send(TEST_READY), 0x080005);
}

static struct kunit_case timing_cases[] = {
	KUNIT_CASE(seeks_in_a_section_average_10_s),
	KUNIT_CASE(streaming_rate),
	KUNIT_CASE(rate_matching),
	KUNIT_CASE(immediate_command_is_busy),
	KUNIT_CASE(compression_is_faster),
	KUNIT_CASE(flush_stops_the_tape),
	KUNIT_CASE(seeks_follow_the_wraps),
	KUNIT_CASE(idle_buffer_is_written),
	KUNIT_CASE(immediate_commands_show_progress),
	{}
};

TAPESIM_SUITE(timing);
