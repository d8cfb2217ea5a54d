// SPDX-License-Identifier: GPL-2.0
/* Data integrity validation, VERIFY, and damaged records. */
#include "rig.h"

#define DIGITS		"313233343536373839"
#define VERIFY_CDB	"13 %02x %06x 00"
#define WRITE_DIGITS	"0a 00 00 00 0d 00"
#define READ_DIGITS	"08 00 00 00 0d 00"

static u32 select_div(struct kunit *test, u8 method, u8 flags)
{
	char list[48];

	snprintf(list, sizeof(list), "00 00 10 00 4a f0 00 1c %02x 04 %02x", method, flags);
	return select6(test, 36, list);
}

static u32 write_digits(struct kunit *test, const char *crc)
{
	from_hex(RIG->data + from_hex(RIG->data, DIGITS), crc);
	return data_out(13, WRITE_DIGITS);
}

/* Changes a bit in the data of partition 0. */
static void damage_data(struct kunit *test, u32 offset)
{
	struct ts_medium *m = &RIG->drive.medium;
	u64 at = (u64)ts_seg(m, 0)->data[0] * TS_UNIT + offset;
	u8 byte;

	GOOD(ts_store_read(&m->cart->store, &byte, 1, at));
	byte ^= 0x40;
	GOOD(ts_store_write(&m->cart->store, &byte, 1, at));
}

/* The CRCs are the published check values, and a long division by the generator. */
static void div_methods(struct kunit *test)
{
	static const struct {
		const char *model, *crc;
		u8 method;
	} methods[] = {
		{ "t10000b", "2639f4cb", 0xf0 }, { "t10000b", "839206e3", 0xf1 },
		{ "t10000c", "4b4f673a", 0x01 }, { "t10000d", "839206e3", 0xf1 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(methods); i++) {
		start(methods[i].model);
		GOOD(select_div(test, methods[i].method, 0xe0));
		GOOD(write_digits(test, methods[i].crc));
		GOOD(send(REWIND));
		GOOD(data_in(13, READ_DIGITS));
		DATA_IS(9, methods[i].crc);
	}

	/* A record is read by whichever method is on, or by none. */
	GOOD(select_div(test, 0x01, 0x40));
	GOOD(send(REWIND));
	GOOD(data_in(13, READ_DIGITS));
	DATA_IS(0, DIGITS "4b4f673a");
	GOOD(select_div(test, 0, 0));
	GOOD(send(REWIND));
	GOOD(data_in(9, "08 00 00 00 09 00"));

	IS(select_div(test, 0xf1, 0x20), 0x052600);
	IS(select_div(test, 0x00, 0x80), 0x052600);
	IS(select_div(test, 0xf0, 0xc0), 0x052600);
	IS(select_div(test, 0x02, 0xc0), 0x052600);
}

static void bad_crc_is_not_written(struct kunit *test)
{
	start("t10000c");
	GOOD(select_div(test, 0xf1, 0xc0));
	GOOD(data_in(6, "05 00 00 00 00 00"));
	DATA_IS(0, "00 200004 0001");
	IS(data_out(4, "0a 00 00 00 04 00"), 0x052400);

	GOOD(write_digits(test, "839206e2"));
	IS(write_digits(test, "839206e3"), 0x041001);
	SENSE_IS(0, "71");
	GOOD(select6(test, 4, "00 00 00 00"));
	IS(write_digits(test, "839206e2"), 0x041001);
	SENSE_IS(0, "f0");
	IS(block_number(test), 0);
}

static void crc_is_stored(struct kunit *test)
{
	start("t10000c");
	GOOD(select_div(test, 0xf1, 0xc0));
	GOOD(write_digits(test, "839206e3"));
	GOOD(send(REWIND));
	damage_data(test, 0);
	GOOD(data_in(13, READ_DIGITS));
	DATA_IS(0, "713233343536373839 839206e3");

	/* Wherever the host does not get that CRC, the drive checks it. */
	GOOD(send(REWIND));
	IS(send(VERIFY_CDB, 0, 13), 0x031100);
	GOOD(send(REWIND));
	IS(find(test, 0x01, 4, "5"), 0x031100);
	GOOD(select_div(test, 0x01, 0x40));
	GOOD(send(REWIND));
	IS(data_in(13, READ_DIGITS), 0x031100);
	GOOD(select_div(test, 0, 0));
	GOOD(send(REWIND));
	IS(data_in(9, "08 00 00 00 09 00"), 0x031100);
}

static void search_at_an_offset_finds_damage(struct kunit *test)
{
	start("t10000c", .flags = TS_LABEL_CHECKSUMS);
	GOOD(put(test, 3, 100, 'a'));
	GOOD(send(REWIND));
	damage_data(test, 150);
	IS(find(test, 0x01, 2, "c"), 0x031100);
	IS(find(test, 0x01, 2, "c"), 0);
	IS(block_number(test), 2);
	GOOD(send(REWIND));
	IS(find(test, 0x01, 200, "c"), 0x031100);
}

/* Blocks 0 1 | 3 4 | 6, where each bar is a filemark */
static void write_three_files(struct kunit *test, const char *model)
{
	start(model, .flags = TS_LABEL_CHECKSUMS);
	GOOD(put(test, 2, 100, 0));
	GOOD(send(MARK));
	GOOD(put(test, 2, 100, 3));
	GOOD(send(MARK));
	GOOD(put(test, 1, 100, 6));
	GOOD(send(REWIND));
}

static void verify_blocks(struct kunit *test)
{
	write_three_files(test, "t10000c");
	GOOD(send(VERIFY_CDB, 0, 0));
	GOOD(send(VERIFY_CDB, 0, 100));
	IS(send(VERIFY_CDB, 0, 130), 0x200000);
	INFO_IS(30);
	IS(send(VERIFY_CDB, 0, 100), 0x800001);
	IS(send(VERIFY_CDB, 0x02, 100), 0x052400);	/* nothing is compared */
	IS(send(VERIFY_CDB, 0x01, 1), 0x052400);
	GOOD(select6(test, 12, "00 00 10 08 00 000000 00 000064"));
	IS(send(VERIFY_CDB, 0x01, 5), 0x800001);
	INFO_IS(3);

	damage_data(test, 150);
	IS(send("8f 01 00 00 0000000000000000 000002 00"), 0x031100);
	INFO_IS(1);
	GOOD(send("8f 01 00 00 0000000000000003 000002 00"));
	IS(block_number(test), 5);
	IS(send("8f 01 00 01 0000000000000000 000001 00"), 0x052400);
	IS(send("8f 01 00 00 0000000000000007 000001 00"), 0x080005);
}

static void verify_files(struct kunit *test)
{
	write_three_files(test, "lto6");
	IS(send(VERIFY_CDB, 0x28, 1), 0x052400);
	GOOD(send(VERIFY_CDB, 0x08, 1));
	IS(block_number(test), 3);
	IS(send(VERIFY_CDB, 0x08, 3), 0x080005);
	INFO_IS(2);
	GOOD(send(REWIND));
	GOOD(send(VERIFY_CDB, 0x20, 0));
	IS(block_number(test), 7);

	/* With Immed the error is a deferred one. */
	GOOD(send(REWIND));
	GOOD(inject(test, "medium-error=4"));
	GOOD(send(VERIFY_CDB, 0x24, 0));
	IS(send(TEST_READY), 0x031100);
	SENSE_IS(0, "71");
	IS(block_number(test), 5);
}

static struct kunit_case integrity_cases[] = {
	KUNIT_CASE(div_methods),
	KUNIT_CASE(bad_crc_is_not_written),
	KUNIT_CASE(crc_is_stored),
	KUNIT_CASE(search_at_an_offset_finds_damage),
	KUNIT_CASE(verify_blocks),
	KUNIT_CASE(verify_files),
	{}
};

TAPESIM_SUITE(integrity);
