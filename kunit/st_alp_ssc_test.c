// SPDX-License-Identifier: GPL-2.0
/* st_alp's pages and attributes, against bytes written out from the standards and from dumps. */
#include <kunit/test.h>

#include "../drivers/scsi/st_alp/ssc.c"

#define GB	1000000000ULL

/* A page of @len bytes after the header of MODE SENSE(10): buffered, write-protected */
#define SENSED(len, ...)	{ 0, 6 + (len), 0, 0x90, 0, 0, 0, 0, __VA_ARGS__ }
#define SELECTED(...)		{ 0, 0, 0, 0x10, 0, 0, 0, 0, __VA_ARGS__ }

#define PARSE(test, page, code, subpage, ...) do {					\
	static const u8 reply[] = __VA_ARGS__;						\
											\
	KUNIT_ASSERT_EQ(test, st_alp_parse_mode(reply, sizeof(reply), code, subpage, page), 0); \
} while (0)

#define EXPECT_LIST(test, page, ...) do {						\
	static const u8 want[] = __VA_ARGS__;						\
	u8 list[64];									\
											\
	KUNIT_ASSERT_EQ(test, st_alp_build_mode(page, list), sizeof(want));		\
	KUNIT_EXPECT_MEMEQ(test, list, want, sizeof(want));				\
} while (0)

static struct st_alp_mode_page page;
static struct mt_alp_layout layout;

static void lto5_partitions(struct kunit *test)
{
	static const u64 sizes[] = { 1, MT_ALP_SIZE_REST };

	PARSE(test, &page, 0x11, 0,
	      SENSED(12, 0x91, 0x0a, 0x01, 0, 0x3c, 0x03, 0x09, 0, 0x05, 0xf9, 0, 0));
	KUNIT_ASSERT_EQ(test, st_alp_parse_partitions(&page, &layout), 0);
	KUNIT_EXPECT_EQ(test, layout.count, 1);
	KUNIT_EXPECT_FALSE(test, st_alp_has_partitions(&page));
	KUNIT_EXPECT_EQ(test, layout.max_count, 2);
	KUNIT_EXPECT_EQ(test, layout.unit, GB);
	KUNIT_EXPECT_EQ(test, layout.size[0], 1529 * GB);
	KUNIT_EXPECT_TRUE(test, st_alp_partitions_await_format(&page));

	KUNIT_ASSERT_EQ(test, st_alp_put_partitions(&page, 2, sizes), 0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x11, 0x0a, 0x01, 0x01, 0x3c, 0x03, 0x09, 0, 0, 0x01, 0xff, 0xff));
}

static void lto6_partitions(struct kunit *test)
{
	static const u64 sizes[] = { MT_ALP_SIZE_REST, 256 * GB + 1, 256 * GB };

	PARSE(test, &page, 0x11, 0,
	      SENSED(16, 0x11, 0x0e, 0x03, 0x01, 0x3c, 0x03, 0x09, 0, 0, 0x26, 0x09, 0xef, 0, 0, 0, 0));
	KUNIT_ASSERT_EQ(test, st_alp_parse_partitions(&page, &layout), 0);
	KUNIT_EXPECT_EQ(test, layout.count, 2);
	KUNIT_EXPECT_TRUE(test, st_alp_has_partitions(&page));
	KUNIT_EXPECT_EQ(test, layout.max_count, 4);
	KUNIT_EXPECT_EQ(test, layout.size[0], 38 * GB);
	KUNIT_EXPECT_EQ(test, layout.size[1], 2543 * GB);

	KUNIT_ASSERT_EQ(test, st_alp_put_partitions(&page, 3, sizes), 0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x11, 0x0e, 0x03, 0x02, 0x3c, 0x03, 0x09, 0, 0xff, 0xff, 1, 1, 1, 0, 0, 0));
}

/* A T10000D's page may have room for its present partitions only. */
static void page_and_unit_grow(struct kunit *test)
{
	static const u64 sizes[] = { 65535000000ULL, 1, MT_ALP_SIZE_REST };

	PARSE(test, &page, 0x11, 0,
	      SENSED(10, 0x11, 0x08, 0x09, 0, 0x1c, 0x03, 0x06, 0, 0xff, 0xff));
	KUNIT_ASSERT_EQ(test, st_alp_parse_partitions(&page, &layout), 0);
	KUNIT_EXPECT_EQ(test, layout.max_count, 10);
	KUNIT_EXPECT_EQ(test, layout.size[0], 0);

	KUNIT_ASSERT_EQ(test, st_alp_put_partitions(&page, 3, sizes), 0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x11, 0x0c, 0x09, 0x02, 0x3c, 0x03, 0x07, 0, 0x19, 0x9a, 0, 1, 0xff, 0xff));
}

/* Three partitions become two, on a drive in which ADDP and a partitioning type were left. */
static void page_shrinks(struct kunit *test)
{
	static const u64 sizes[] = { 4 * GB, MT_ALP_SIZE_REST };

	PARSE(test, &page, 0x11, 0,
	      SENSED(14, 0x11, 0x0c, 0x09, 0x02, 0x3d, 0x03, 0x29, 0, 1, 0, 1, 0, 1, 0));
	KUNIT_ASSERT_EQ(test, st_alp_put_partitions(&page, 2, sizes), 0);
	st_alp_trim_partitions(&page);
	EXPECT_LIST(test, &page,
		    SELECTED(0x11, 0x0a, 0x09, 0x01, 0x3c, 0x03, 0x09, 0, 0, 0x04, 0xff, 0xff));
}

static void older_partition_pages(struct kunit *test)
{
	static const u64 sizes[] = { 100000000, MT_ALP_SIZE_REST };

	/* In kB, chosen by the drive, and made by MODE SELECT itself */
	PARSE(test, &page, 0x11, 0,
	      SENSED(12, 0x11, 0x0a, 0x01, 0, 0x48, 0x03, 0, 0, 0x10, 0, 0, 0));
	KUNIT_ASSERT_EQ(test, st_alp_parse_partitions(&page, &layout), 0);
	KUNIT_EXPECT_EQ(test, layout.size[0], 4096000);
	KUNIT_EXPECT_FALSE(test, st_alp_partitions_await_format(&page));
	KUNIT_ASSERT_EQ(test, st_alp_put_partitions(&page, 2, sizes), 0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x11, 0x0a, 0x01, 0x01, 0x30, 0x03, 0, 0, 0, 0x64, 0xff, 0xff));

	/* One size for two partitions */
	PARSE(test, &page, 0x11, 0,
	      SENSED(10, 0x11, 0x08, 0x01, 0x01, 0x30, 0x03, 0, 0, 0, 0x64));
	KUNIT_ASSERT_EQ(test, st_alp_parse_partitions(&page, &layout), 0);
	KUNIT_EXPECT_EQ(test, layout.count, 2);
	KUNIT_EXPECT_EQ(test, layout.size[0], 0);

	PARSE(test, &page, 0x11, 0,
	      SENSED(8, 0x11, 0x06, 0xff, 0x40, 0x30, 0x03, 0, 0));
	KUNIT_EXPECT_EQ(test, st_alp_parse_partitions(&page, &layout), -EPROTO);
	PARSE(test, &page, 0x11, 0,
	      SENSED(4, 0x11, 0x02, 0x01, 0));
	KUNIT_EXPECT_EQ(test, st_alp_parse_partitions(&page, &layout), -EPROTO);
}

static void bad_mode_replies(struct kunit *test)
{
	u8 reply[] = { 0, 18, 0x01, 0x10, 0, 0, 0, 8, 0x5e, 0, 0, 0, 0, 0, 0, 0, 0x10, 2, 0, 0 };

	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0, 0, &page), 0);
	KUNIT_EXPECT_EQ(test, page.medium_type, 0x01);
	KUNIT_EXPECT_EQ(test, page.density, 0x5e);
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0x10, 0, &page), 0);

	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0x10, 1, &page), -ENOENT);
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0x11, 0, &page), -ENOENT);
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 19, 0x10, 0, &page), -EPROTO);
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 15, 0, 0, &page), -EPROTO);
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 7, 0, 0, &page), -EPROTO);
	reply[17] = 3;
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0x10, 0, &page), -EPROTO);

	/* The transfer ended before the page that the header promises. */
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 16, 0x10, 0, &page), -EPROTO);
	reply[1] = 14;
	KUNIT_EXPECT_EQ(test, st_alp_parse_mode(reply, 20, 0x10, 0, &page), -ENOENT);
}

static u32 setting(struct kunit *test, enum mt_alp_setting which)
{
	u32 value = 0;

	KUNIT_EXPECT_EQ(test, st_alp_get_setting(&page, which, &value), 0);
	return value;
}

static void settings(struct kunit *test)
{
	u32 value;

	PARSE(test, &page, 0x0a, 0xf0,
	      SENSED(8, 0x4a, 0xf0, 0, 4, 0, 0x04, 0, 0));
	KUNIT_EXPECT_EQ(test, setting(test, MT_ALP_SETTING_DIV), 0);
	st_alp_put_setting(&page, MT_ALP_SETTING_DIV, 0xf104c0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x4a, 0xf0, 0, 4, 0xf1, 0x04, 0xc0, 0));

	PARSE(test, &page, 0x10, 1,
	      SENSED(8, 0x50, 0x01, 0, 4, 0x0c, 0x12, 0x01, 0x2c));
	KUNIT_EXPECT_EQ(test, setting(test, MT_ALP_SETTING_APPEND_ONLY), 1);
	KUNIT_EXPECT_EQ(test, setting(test, MT_ALP_SETTING_EARLY_WARNING), 300);
	st_alp_put_setting(&page, MT_ALP_SETTING_APPEND_ONLY, 0);
	st_alp_put_setting(&page, MT_ALP_SETTING_EARLY_WARNING, 0x0203);
	EXPECT_LIST(test, &page,
		    SELECTED(0x50, 0x01, 0, 4, 0x0c, 0x02, 0x02, 0x03));

	PARSE(test, &page, 0x0f, 0,
	      SENSED(4, 0x0f, 2, 0xc0, 0x80));
	KUNIT_EXPECT_EQ(test, setting(test, MT_ALP_SETTING_COMPRESSION), 1);
	KUNIT_EXPECT_EQ(test, st_alp_get_setting(&page, MT_ALP_SETTING_DIV, &value), -ENOENT);
	st_alp_put_setting(&page, MT_ALP_SETTING_COMPRESSION, 0);
	EXPECT_LIST(test, &page,
		    SELECTED(0x0f, 2, 0x40, 0x80));

	/* The speed, in the low bits, stays. */
	PARSE(test, &page, 0, 0, { 0, 6, 0, 0x93, 0, 0, 0, 0 });
	KUNIT_EXPECT_EQ(test, setting(test, MT_ALP_SETTING_BUFFERED), 1);
	st_alp_put_setting(&page, MT_ALP_SETTING_BUFFERED, 0);
	EXPECT_LIST(test, &page, { 0, 0, 0, 0x03, 0, 0, 0, 0 });

	KUNIT_EXPECT_TRUE(test, st_alp_setting_is_valid(MT_ALP_SETTING_DIV, 0xf10480));
	KUNIT_EXPECT_FALSE(test, st_alp_setting_is_valid(MT_ALP_SETTING_DIV, 0x000480));
	KUNIT_EXPECT_FALSE(test, st_alp_setting_is_valid(MT_ALP_SETTING_DIV, 0xf10481));
	KUNIT_EXPECT_FALSE(test, st_alp_setting_is_valid(MT_ALP_SETTING_APPEND_ONLY, 2));
	KUNIT_EXPECT_FALSE(test, st_alp_setting_is_valid(MT_ALP_SETTING_ENCRYPTION, 0));
}

static void log_pages(struct kunit *test)
{
	static const u8 reply[] = {
		0x17, 0, 0, 33,
		0x00, 0x81, 0x03, 1, 0x01,
		0x02, 0x03, 0x03, 24,
		7, 0, 0, 0, 0x00, 0x00, 0x00, 0x02,
		7, 0, 0, 3, 0x00, 0x01, 0x00, 0x00,
		7, 0, 0, 1, 0xff, 0xff, 0xff, 0xff,
	};
	const size_t len = sizeof(reply);
	u64 value;

	KUNIT_EXPECT_TRUE(test, st_alp_log_number(reply, len, 0x17, 0x0081, &value) && value == 1);
	KUNIT_EXPECT_TRUE(test, st_alp_log_partition(reply, len, 0x17, 0x0203, 3, &value));
	KUNIT_EXPECT_EQ(test, value, 65536);

	KUNIT_EXPECT_FALSE(test, st_alp_log_partition(reply, len, 0x17, 0x0203, 1, &value));
	KUNIT_EXPECT_FALSE(test, st_alp_log_partition(reply, len, 0x17, 0x0203, 2, &value));
	KUNIT_EXPECT_FALSE(test, st_alp_log_partition(reply, len - 1, 0x17, 0x0203, 0, &value));
	KUNIT_EXPECT_FALSE(test, st_alp_log_number(reply, len, 0x17, 0x0203, &value));
	KUNIT_EXPECT_FALSE(test, st_alp_log_number(reply, len, 0x31, 0x0081, &value));
}

static void other_replies(struct kunit *test)
{
	static const u8 attribute[] = { 0, 0, 0, 9, 0x00, 0x09, 0x80, 0, 4, 0, 0, 0x01, 0x02 };
	static const u8 limits[] = { 0, 0x20, 0x00, 0x00, 0, 1 };
	static const u8 encryption[] = { 0x00, 0x20, 0, 20, 0x42, 0x02, 0x03 };
	u32 encrypts;
	u64 value;

	KUNIT_EXPECT_TRUE(test, st_alp_attribute_number(attribute, 13, 0x0009, &value));
	KUNIT_EXPECT_EQ(test, value, 0x0102);
	KUNIT_EXPECT_FALSE(test, st_alp_attribute_number(attribute, 12, 0x0009, &value));
	KUNIT_EXPECT_FALSE(test, st_alp_attribute_number(attribute, 13, 0x0008, &value));

	KUNIT_EXPECT_EQ(test, st_alp_parse_max_block(limits, 6), 2097152);
	KUNIT_EXPECT_EQ(test, st_alp_parse_max_block(limits, 3), 0);

	KUNIT_ASSERT_EQ(test, st_alp_parse_encryption(encryption, 7, &encrypts), 0);
	KUNIT_EXPECT_EQ(test, encrypts, 1);
	KUNIT_EXPECT_EQ(test, st_alp_parse_encryption(encryption, 5, &encrypts), -ENOENT);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(lto5_partitions),
	KUNIT_CASE(lto6_partitions),
	KUNIT_CASE(page_and_unit_grow),
	KUNIT_CASE(page_shrinks),
	KUNIT_CASE(older_partition_pages),
	KUNIT_CASE(bad_mode_replies),
	KUNIT_CASE(settings),
	KUNIT_CASE(log_pages),
	KUNIT_CASE(other_replies),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_ssc",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests of st_alp's mode pages, log pages and attributes");
MODULE_LICENSE("GPL");
