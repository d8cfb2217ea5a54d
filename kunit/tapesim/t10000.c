// SPDX-License-Identifier: GPL-2.0
/* What the T10000's manual says, for every drive and then for a strict one. */
#include "rig.h"

#define FORMAT_BOTH	"04 00 02 00 00 00"
#define TWO_PARTITIONS	"00 00 10 00 11 0a 01 01 3c 03 09 00 03e8 ffff"
#define PAGE_0F_OFF	"0f 0e 40 80 00000001 00000001 00000000"
#define PAGE_10_ON	"10 0e 00000000 0064 50 00 10 000000 01 00"

static void short_erase_is_ignored(struct kunit *test)
{
	start("t10000c");
	GOOD(put(test, 2, 10, 0));
	GOOD(send(REWIND));
	GOOD(send(SHORT_ERASE));
	GOOD(get(test, 2, 10, 0));

	start_alp(test, "80");
	GOOD(put(test, 2, 10, 0));
	GOOD(send(REWIND));
	GOOD(send(SHORT_ERASE));
	GOOD(get(test, 2, 10, 0));
}

static void volsafe_keeps_one_filemark(struct kunit *test)
{
	start("t10000c", .flags = TS_LABEL_WORM);
	GOOD(sense_page(test, 0x1d, 0));
	DATA_IS(4, "1d 1e 01 00 00 02");
	GOOD(put(test, 1, 10, 0));
	GOOD(send("10 00 00 00 03 00"));
	GOOD(send(LOCATE, 1));
	IS(put(test, 1, 10, 1), 0x07300c);
	GOOD(send(LOCATE, 2));
	GOOD(put(test, 1, 10, 1));
	GOOD(send(LOCATE, 2));
	IS(send(MARK), 0x07300c);
}

static void ten_partitions(struct kunit *test)
{
	start("t10000d", .capacity = 100 * SZ_1M);
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 1a 09 00 1c");
	GOOD(select6(test, 12, "00 00 10 00 11 06 09 09 44"));
	GOOD(send(FORMAT_BOTH));
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 1a 09 09 3c");

	GOOD(send(LOCATE_PARTITION, 9, 0));
	GOOD(put(test, 2, SZ_1M, 0));
	GOOD(log_from(test, 0x31, 0x0109));
	DATA_IS(4, "0109 60 04 00000008 0200 60 04 0000000a");
	GOOD(log_from(test, 0x17, 0x0203));
	DATA_IS(4, "0203 63 50 07 00 0000 00000000");
	DATA_IS(80, "07 00 0009 00000003");
	GOOD(log_from(test, 0x0c, 0x8000));
	DATA_IS(4, "8000 60 04 00000800");
}

static void device_configuration(struct kunit *test)
{
	start("t10000c", .capacity = 10240, .early_warning = 2048);
	GOOD(select6(test, 4, "00 00 15 00"));
	IS(select6(test, 4, "00 00 16 00"), 0x052600);
	GOOD(sense_page(test, 0x10, 0));
	DATA_IS(2, "15 00 10 0e 00 00 00 00 0064 50 00 10");

	/* Byte 14 counts only without page 0Fh, in either order. */
	GOOD(select6(test, 36, "00 00 10 00" PAGE_0F_OFF PAGE_10_ON));
	GOOD(select6(test, 36, "00 00 10 00" PAGE_10_ON PAGE_0F_OFF));
	GOOD(sense_page(test, 0x0f, 0));
	DATA_IS(6, "40");
	GOOD(select6(test, 20, "00 00 10 00 10 0e 00000000 0000 40 00 10 000000 01"));
	GOOD(sense_page(test, 0x0f, 0));
	DATA_IS(6, "c0");

	/* With SEW, nothing stays in the buffer past early warning. */
	GOOD(select6(test, 20, "00 00 10 00 10 0e 00000000 0064 50 00 18"));
	GOOD(put(test, 7, 1024, 0));
	IS(buffered_objects(test), 7);
	IS(put(test, 1, 1024, 7), 0x400002);
	IS(buffered_objects(test), 0);
}

static void older_cartridges_are_read(struct kunit *test)
{
	static const char *const models[] = { "t10000b", "t10000c", "t10000d" };
	u32 i, j;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		power_on(test, models[i]);
		GOOD(data_in(256, "44 00 00 00 00 00 00 01 00 00"));
		IS(RIG->cmd.transferred, 4 + 52 * (i + 2));
		for (j = 0; j < i + 2; j++) {
			IS(RIG->data[4 + 52 * j], 0x4a + j);
			IS(RIG->data[6 + 52 * j], j == i + 1 ? 0xa0 : 0);
		}
	}
	start("t10000d", .media = TS_MEDIA_T10000B);
	IS(get(test, 1, 10, 0), 0x080005);
	IS(put(test, 1, 10, 0), 0x073005);
	power_on(test, "t10000c");
	IS(insert(test, (struct ts_blank){ .media = TS_MEDIA_T10000D }, false), -EMEDIUMTYPE);
}

/* 5.5 TB are 5,245,208 MiB. */
static void maximum_capacity(struct kunit *test)
{
	start("t10000c");
	GOOD(select6(test, 36, "00 00 10 00 25 1e 00 00 00 01 00 00 80"));
	GOOD(sense_page(test, 0x25, 0));
	DATA_IS(4, "25 1e 00 00 00 01 00 00 80");
	GOOD(log_from(test, 0x31, 3));
	DATA_IS(4, "0003 60 04 00500918");
	IS(reset(test, TS_RESET_LU), 0x062903);
	GOOD(log_from(test, 0x31, 3));
	DATA_IS(4, "0003 60 04 0048c273");
	start("t10000b");
	IS(sense_page(test, 0x25, 0), 0x052400);
}

static void strict_partitions(struct kunit *test)
{
	static const char *const refused[] = {
		"00 00 10 00 11 0a 01 01 1c 03 09 00 03e8 ffff",	/* no IDP */
		"00 00 10 00 11 0a 01 01 34 03 00 00 03e8 ffff",	/* in MB */
		"00 00 10 00 11 0a 01 01 5c 03 09 00",			/* SDP */
		"00 00 10 00 11 0a 01 01 9c 03 09 00",			/* FDP */
	};
	u32 i;

	RIG->drive.strict = true;
	start("t10000c");
	for (i = 0; i < ARRAY_SIZE(refused); i++)
		KUNIT_EXPECT_EQ_MSG(test, select6(test, 16, refused[i]), 0x052600, "%s",
				    refused[i]);
	IS(select6(test, 14, "00 00 10 00 11 08 01 00 3c 03 09 00 ffff"), 0x052600);
	GOOD(select6(test, 16, TWO_PARTITIONS));
	IS(send("04 00 01 00 00 00"), 0x052400);
	IS(send("04 01 02 00 00 00"), 0x052400);
	GOOD(send(FORMAT_BOTH));
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0a 01 01 3c 03 09 00 03e8 0f9f");	/* it has just under 5000 GB */

	start("t10000d");
	IS(select6(test, 12, "00 00 10 00 11 06 09 00 3c 03 09 00"), 0x052600);
	GOOD(select6(test, 14, "00 00 10 00 11 08 09 00 3c 03 09 00 ffff"));
}

static void strict_refusals(struct kunit *test)
{
	RIG->drive.strict = true;
	start("t10000c");
	IS(sense_alp_page(test), 0x052400);
	IS(alp_action(test, 1, ""), 0x052600);
	IS(sense_page(test, 0x0a, 0), 0x052400);
	GOOD(sense_page(test, 0x0a, 0xf0));
	IS(select6(test, 20, "00 00 10 00 10 0e 00000000 0000 40 00 10"), 0x052600);
	GOOD(send("92 00 00 00 0000000000000000 00 00 00 00"));
	IS(send("92 08 00 00 0000000000000000 00 00 00 00"), 0x052400);
	IS(send("92 18 00 00 0000000000000000 00 00 00 00"), 0x052400);
	SENSE_IS(15, "c0 00 01");

	GOOD(data_in(255, "12 01 b0 00 ff 00"));
	DATA_IS(0, "01 b0 00 02 01 00");
	GOOD(data_in(255, "12 01 83 00 ff 00"));
	DATA_IS(2, "002c 01");
	DATA_IS(16, "01");
	DATA_IS(28, "01");
	DATA_IS(36, "01");

	start("t10000b");
	IS(select6(test, 36, "00 00 10 00 4a f0 00 1c f1 04 c0"), 0x052600);
	GOOD(select6(test, 36, "00 00 10 00 4a f0 00 1c f0 04 c0"));
}

static void strict_attributes(struct kunit *test)
{
	start("t10000c");
	GOOD(read_attribute(test, 0, 0x0009));
	DATA_IS(4, "0009 80 0008");
	GOOD(read_attribute(test, 0, 0x0224));
	DATA_IS(4, "0224 80 0008 ffffffffffffffff");

	RIG->drive.strict = true;
	start("t10000c");
	GOOD(data_in(64, "8c 01 00 00 00 00 00 00 0000 00000040 00 00"));
	DATA_IS(0, "00000004 0009 0224");
	IS(write_attribute(test, 0, "00000006 0805 00 0001 81"), 0x052600);
	GOOD(select6(test, 16, TWO_PARTITIONS));
	GOOD(send(FORMAT_BOTH));
	GOOD(write_attribute(test, 0, "00000006 0805 00 0001 81"));
	GOOD(data_in(64, "8c 01 00 00 00 00 00 00 0000 00000040 00 00"));
	DATA_IS(0, "00000006 0009 0224 0805");
}

static struct kunit_case t10000_cases[] = {
	KUNIT_CASE(short_erase_is_ignored),
	KUNIT_CASE(volsafe_keeps_one_filemark),
	KUNIT_CASE(ten_partitions),
	KUNIT_CASE(device_configuration),
	KUNIT_CASE(older_cartridges_are_read),
	KUNIT_CASE(maximum_capacity),
	KUNIT_CASE(strict_partitions),
	KUNIT_CASE(strict_refusals),
	KUNIT_CASE(strict_attributes),
	{}
};

TAPESIM_SUITE(t10000);
