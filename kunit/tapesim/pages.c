// SPDX-License-Identifier: GPL-2.0
/* Included by tapesim_test.c: what a drive says of itself, and its settings. */
#include "rig.h"

static void inquiry_data(struct kunit *test)
{
	power_on(test, "t10000c");
	GOOD(data_in(255, "12 00 00 00 ff 00"));
	IS(RIG->cmd.transferred, 74);
	DATA_IS(0, "01 80 05 02 45");
	KUNIT_EXPECT_MEMEQ(test, RIG->data + 8, "STK     T10000C         ", 24);
	DATA_IS(55, "36");
	GOOD(data_in(255, "12 00 00 00 05 00"));
	IS(RIG->cmd.transferred, 5);
	GOOD(data_in(255, "12 01 00 00 ff 00"));
	DATA_IS(0, "01 00 00 04 00 80 83 b0");
	GOOD(data_in(255, "12 01 80 00 ff 00"));
	KUNIT_EXPECT_MEMEQ(test, RIG->data, "\x01\x80\x00\x0cSERIAL123456", 16);
	GOOD(data_in(255, "12 01 b0 00 ff 00"));
	DATA_IS(0, "01 b0 00 04 01");
	IS(data_in(255, "12 01 81 00 ff 00"), 0x052400);
	IS(data_in(255, "12 00 80 00 ff 00"), 0x052400);

	power_on(test, "ultrium960");
	GOOD(data_in(255, "12 00 00 00 ff 00"));
	KUNIT_EXPECT_MEMEQ(test, RIG->data + 8, "HP      Ultrium 3-SCSI  ", 24);
	DATA_IS(55, "00 0000 0040 0300 0360");	/* SAM-2, SPC-3 and SSC-2 */
}

static void bad_cdbs_point_at_their_field(struct kunit *test)
{
	start("t10000c");
	IS(send("28 00 00 00 00 00 00 00 00 00"), 0x052000);
	IS(send("00 00 00 10 00 00"), 0x052400);
	SENSE_IS(15, "cc 00 03");
	IS(send("10 02 00 00 01 00"), 0x052400);	/* setmarks */
	SENSE_IS(15, "c9 00 01");
	IS(send("01 00 00 00 00 40"), 0x052400);
	IS(data_in(32, "34 08 00 00 00 00 00 00 20 00"), 0x052400);
	IS(send("01 e0 00 00 00 00"), 0);
	IS(block_number(test), 0);
	start("ultrium960");
	IS(send(LOCATE_ALP, 0), 0x052400);
}

static void supported_opcodes(struct kunit *test)
{
	power_on(test, "t10000c");
	GOOD(data_in(64, "a3 0c 81 c5 0000 00000040 00 00"));
	DATA_IS(0, "00 85 00 0c c5 00 ff ff ff 11 00 00 ff ff 00 00 00 0a");
	/* 5 TB at 240 MB/s */
	KUNIT_EXPECT_GE(test, get_unaligned_be32(RIG->data + 24), 20833);
	GOOD(data_in(64, "a3 0c 01 2b 0000 00000040 00 00"));
	DATA_IS(0, "00 03 00 0a 2b 07 00 ff ff ff ff ff ff 40");
	GOOD(data_in(64, "a3 0c 02 34 0006 00000040 00 00"));
	DATA_IS(0, "00 03 00 0a 34 06");
	IS(data_in(64, "a3 0c 01 34 0000 00000040 00 00"), 0x052400);
	IS(data_in(64, "a3 0c 02 2b 0000 00000040 00 00"), 0x052400);
	GOOD(data_in(1024, "a3 0c 00 00 0000 00000400 00 00"));
	IS(get_unaligned_be32(RIG->data) + 4, RIG->cmd.transferred);
	DATA_IS(4, "00 00 0000 00 00 0006 01");
	DATA_IS(RIG->cmd.transferred - 8, "c5 00 0000 00 00 000c");

	power_on(test, "t10000b");
	GOOD(data_in(64, "a3 0c 01 c5 0000 00000040 00 00"));
	DATA_IS(0, "00 01 00 00");
}

static void mode_values(struct kunit *test)
{
	start("t10000c");
	GOOD(data_in(12, "1a 00 00 00 0c 00"));
	DATA_IS(0, "0b 00 10 08 4c 00 00 00 00 00 00 00");
	GOOD(select6(test, 28, "00 00 00 08 4c 000000 00 000400 0f 0e c0 80 00000001 00000001"));
	GOOD(data_in(32, "5a 00 0f 00 00 00 00 00 20 00"));
	DATA_IS(0, "00 1e 00 00 00 00 00 08 4c 000000 00 000400 0f 0e c0 80");
	GOOD(data_in(20, "1a 08 4f 00 14 00"));
	DATA_IS(4, "0f 0e 80 00 00000000 00000000 00000000");
	GOOD(data_in(20, "1a 08 8f 00 14 00"));
	DATA_IS(4, "0f 0e 40 80");
	GOOD(data_in(20, "1a 08 10 00 14 00"));
	DATA_IS(4 + 14, "01");
	IS(data_in(20, "1a 08 cf 00 14 00"), 0x053900);
	IS(data_in(20, "1a 08 03 00 14 00"), 0x052400);
	IS(send("10 01 00 00 01 00"), 0x052400);	/* Immed, but unbuffered */

	IS(reset(test, TS_RESET_HOST), 0x062900);
	GOOD(data_in(28, "1a 00 0f 00 1c 00"));
	DATA_IS(0, "1b 00 10 08 4c 000000 00 000000 0f 0e 40");
}

static void mode_select_is_all_or_nothing(struct kunit *test)
{
	u32 len;

	start("t10000d");
	IS(select6(test, 24, "00 00 10 08 00 000000 00 000400 01 0a 09"), 0x052600);
	SENSE_IS(15, "80 00 0e");
	IS(select6(test, 23, "00 00 10 08 00 000000 00 000400 01 0a 08"), 0x051a00);
	IS(select6(test, 12, "00 00 10 08 4c 000000 00 000400"), 0x052600);
	IS(select6(test, 12, "00 00 10 08 00 000000 00 200001"), 0x052600);
	IS(select6(test, 11, "00 00 10 08"), 0x051a00);
	IS(data_out(4, "15 11 00 00 04 00"), 0x052400);

	/* All that MODE SENSE returns can be sent back. */
	GOOD(data_in(255, "1a 00 3f ff ff 00"));
	DATA_IS(4, "4d 000000 00 000000 01 0a");
	len = RIG->cmd.transferred;
	IS(RIG->data[0] + 1, len);
	RIG->data[0] = 0;
	IS(data_out(len, "15 10 00 00 %02x 00", len), 0);
}

static void log_pages(struct kunit *test)
{
	static const char *const capacities[][2] = {
		{ "t10000b", "0003 60 04 000e8d4a" },
		{ "t10000d", "0003 60 04 00746a52" },
		{ "t10000c", "0003 60 04 0048c273" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(capacities); i++) {
		start(capacities[i][0]);
		GOOD(data_in(64, "4d 00 71 00 00 00 03 00 40 00"));
		DATA_IS(4, capacities[i][1]);
	}
	GOOD(put(test, 3, SZ_1M, 0));
	GOOD(data_in(64, "4d 00 71 00 00 00 00 00 40 00"));
	DATA_IS(0, "31 00 00 20 0001 60 04 0048c270");
	GOOD(data_in(64, "4d 00 40 00 00 00 00 00 40 00"));
	DATA_IS(0, "00 00 00 08 00 02 03 06 0c 17 2e 31");
	GOOD(data_in(64, "4d 00 4c 00 00 00 00 00 40 00"));
	DATA_IS(4, "0000 60 08 0000000000300000");
	GOOD(send("4c 02 00 00 00 00 00 00 00 00"));
	GOOD(data_in(64, "4d 00 4c 00 00 00 00 00 40 00"));
	DATA_IS(4, "0000 60 08 0000000000000000");
	IS(data_in(64, "4d 00 71 00 00 00 05 00 40 00"), 0x052400);
	IS(data_in(64, "4d 00 45 00 00 00 00 00 40 00"), 0x052400);
}

static void attributes(struct kunit *test)
{
	start("t10000c");
	GOOD(read_attribute(test, 0, 0));
	DATA_IS(4, "0000 80 0008 000000000048c273");
	IS(read_attribute(test, 0, 0x0401), 0x052400);	/* no serial number */
	GOOD(write_attribute(test, 0, "00000000 0805 00 0001 81 1400 00 0002 aabb"));
	IS(write_attribute(test, 0, "00000000 0805 00 0001 01 0806 01 0001 41"), 0x052600);
	IS(write_attribute(test, 0, "00000000 0001 00 0008 0000000000000000"), 0x052600);
	IS(write_attribute(test, 0, "00000000 1401 00 0000 1400 00 0000"), 0x052600);
	IS(write_attribute(test, 0, "00000000 1400 00 0002 aa"), 0x051a00);
	from_hex(RIG->data, "00000000 1401 00 0c00");
	IS(data_out(3081, "8d 00 00 00 00 00 00 00 00 00 00000c09 00 00"), 0x055506);

	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(read_attribute(test, 0, 0x0805));
	DATA_IS(0, "0000000d 0805 00 0001 81 1400 00 0002 aabb");
	GOOD(write_attribute(test, 0, "00000000 0805 00 0000 1400 00 0001 cc"));
	IS(read_attribute(test, 0, 0x0805), 0x052400);
	GOOD(read_attribute(test, 0, 0x1400));
	DATA_IS(0, "00000006 1400 00 0001 cc");
}

static void cartridge_identity(struct kunit *test)
{
	start("ultrium960", .id = { 0x12, 0x34 });
	IS(read_attribute(test, 0, 0x1000), 0x031112);
	GOOD(send(MARK));
	GOOD(read_attribute(test, 0, 0x1000));
	DATA_IS(0, "00000021 1000 80 001c 12 34");
}

static void loading(struct kunit *test)
{
	power_on(test, "t10000c");
	IS(send(TEST_READY), 0x023a00);
	IS(send(LOAD), 0x023a00);
	IS(put(test, 1, 10, 0), 0x023a00);
	GOOD(insert(test, (struct ts_blank){ 0 }, false));
	GOOD(put(test, 1, 10, 1));
	IS(insert(test, (struct ts_blank){ 0 }, false), -EBUSY);
	GOOD(send("1e 00 00 00 01 00"));
	IS(send(UNLOAD), 0x055302);
	IS(block_number(test), 1);
	GOOD(send("1e 00 00 00 00 00"));
	GOOD(send(UNLOAD));
	IS(send(REWIND), 0x023a00);
	GOOD(send(LOAD));
	GOOD(data_in(36, "12 00 00 00 24 00"));
	GOOD(data_in(26, "03 00 00 00 1a 00"));
	DATA_IS(0, "70 00 06 00 00 00 00 12 00 00 00 00 28 00");
	IS(get(test, 1, 10, 1), 0);
}

static void reservations(struct kunit *test)
{
	start("t10000c");
	GOOD(send("16 00 00 00 00 00"));
	IS(inject(test, "reserved"), -EBUSY);
	GOOD(send("57 00 00 00 00 00 00 00 00 00"));
	GOOD(inject(test, "reserved"));
	IS(put(test, 1, 10, 0), 0x18);
	IS(send("17 00 00 00 00 00"), 0);
	IS(send("16 00 00 00 00 00"), 0x18);
	IS(data_in(36, "12 00 00 00 24 00"), 0);
	IS(reset(test, TS_RESET_TARGET), 0x062903);
	IS(get(test, 1, 10, 0), 0x080005);
}

static struct kunit_case pages_cases[] = {
	KUNIT_CASE(inquiry_data),
	KUNIT_CASE(bad_cdbs_point_at_their_field),
	KUNIT_CASE(supported_opcodes),
	KUNIT_CASE(mode_values),
	KUNIT_CASE(mode_select_is_all_or_nothing),
	KUNIT_CASE(log_pages),
	KUNIT_CASE(attributes),
	KUNIT_CASE(cartridge_identity),
	KUNIT_CASE(loading),
	KUNIT_CASE(reservations),
	{}
};

TAPESIM_SUITE(pages);
