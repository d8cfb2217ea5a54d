// SPDX-License-Identifier: GPL-2.0
/* LTO-5 to LTO-9: their media and partitions, and the commands that LTFS needs. */
#include "rig.h"

#define FORMAT_DEFAULT		"04 00 00 00 00 00"
#define FORMAT_PARTITIONS	"04 00 01 00 00 00"
#define SPACE_16		"91 %02x 0000 %016llx 0000 00 00"
#define ALLOW_OVERWRITE		"82 00 %02x %02x %016x 00000000"
#define LONG_POSITION		"34 06 00 00 00 00 00 00 00 00"
#define EXTENSION_PAGE		"00 00 10 00 50 01 00 1c 00"

/* 80 wraps of 1 MB */
#define SMALL_LTO5		80000000

static void identities(struct kunit *test)
{
	static const struct {
		const char *model, *name, *density;
		u32 partitions;
	} drives[] = {
		{ "lto5", "HP      Ultrium 5-SCSI  ", "58 58 a0 0000 000000 007f 0500 0016e360", 2 },
		{ "lto6", "HP      Ultrium 6-SCSI  ", "5a 5a a0 0000 000000 007f 0880 002625a0", 4 },
		{ "lto7", "HP      Ultrium 7-SCSI  ", "5c 5c a0 0000 000000 007f 0e00 005b8d80", 4 },
		{ "lto8", "HPE     Ultrium 8-SCSI  ", "5e 5e a0 0000 000000 007f 1a00 00b71b00", 4 },
		{ "lto9", "HPE     Ultrium 9-SCSI  ", "60 60 a0 0000 000000 007f 2300 0112a880", 4 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(drives); i++) {
		start(drives[i].model);
		GOOD(data_in(36, "12 00 00 00 24 00"));
		KUNIT_EXPECT_MEMEQ(test, RIG->data + 8, drives[i].name, 24);
		GOOD(data_in(256, "44 00 00 00 00 00 00 01 00 00"));
		DATA_IS(RIG->cmd.transferred - 52, drives[i].density);
		GOOD(data_in(6, "05 00 00 00 00 00"));
		DATA_IS(0, "00 ffffff 0001");
		GOOD(sense_page(test, 0x11, 0));
		IS(RIG->data[6] + 1, drives[i].partitions);
	}
}

/* What a drive of each generation does with each cartridge: writes, reads or refuses it. */
static void media_compatibility(struct kunit *test)
{
	static const char *const uses[] = { "w----", "ww---", "rww--", "--ww-", "---ww" };
	char model[8];
	u32 drive, media;

	for (drive = 0; drive < 5; drive++) {
		snprintf(model, sizeof(model), "lto%u", 5 + drive);
		for (media = 0; media < 5; media++) {
			char use = uses[drive][media];

			power_on(test, model);
			IS(insert(test, (struct ts_blank){ .media = TS_MEDIA_LTO5 + media }, false),
			   use == '-' ? -EMEDIUMTYPE : 0);
			if (use != '-')
				IS(put(test, 1, 10, 0), use == 'r' ? 0x073005 : 0);
		}
	}
	/* The cartridge limits the partitions. */
	start("lto6", .media = TS_MEDIA_LTO5);
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0e 01 00");
}

static void longest_record(struct kunit *test)
{
	u8 *record = kvmalloc(SZ_16M, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, record);
	start("lto6", .flags = TS_LABEL_CHECKSUMS);
	RIG->buffer = memset(record, 0x5a, SZ_16M);
	IS(data_out(0xffffff, "0a 00 ffffff 00"), 0);
	IS(send(REWIND), 0);
	IS(data_in(0xffffff, "08 00 ffffff 00"), 0);
	KUNIT_EXPECT_FALSE(test, memchr_inv(record, 0x5a, 0xffffff));
	RIG->buffer = RIG->data;
	kvfree(record);
}

/* The pages of the LTO-5 and the LTO-6 are those of real drives. */
static void partitions_are_pairs_of_wraps(struct kunit *test)
{
	start("lto5");
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0a 01 00 3c 03 09 00 05f9 0000");
	start("lto6");
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0e 03 00 3c 03 09 00 0a3c 0000 0000 0000");
	GOOD(select6(test, 20, "00 00 10 00 11 0e 03 01 3c 03 09 00 ffff 0001"));
	GOOD(send(FORMAT_PARTITIONS));
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0e 03 01 3c 03 09 00 09ef 0026 0000 0000");

	/* Of 208 wraps: 2, 52, 52, three gaps of 2, and 96 */
	start("lto8");
	IS(select6(test, 20, "00 00 10 00 11 0e 03 01 3c 03 09 00 2ed6 ffff"), 0x052600);
	IS(select6(test, 20, "00 00 10 00 11 0e 03 04 3c 03 09 00 0001 0001 0001 ffff"), 0x052600);
	GOOD(select6(test, 20, "00 00 10 00 11 0e 03 03 3c 03 09 00 0001 0bb8 0bb8 ffff"));
	GOOD(send("04 00 02 00 00 00"));
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0e 03 03 3c 03 09 00 0073 0bb8 0bb8 15a2");
	GOOD(send(LOCATE_PARTITION, 3, 0));
	IS(send(FORMAT_DEFAULT), 0x053b0c);
	GOOD(send(LOAD));
	GOOD(send(FORMAT_DEFAULT));
	IS(send(LOCATE_PARTITION, 1, 0), 0x052400);
}

/* LTFS's request: 1 GB, and the rest */
static void start_as_ltfs(struct kunit *test, const char *model, u64 capacity)
{
	start(model, .capacity = capacity, .id = { 0x12, 0x34, 0x56, 0x78, 0x9a });
	GOOD(sense_page(test, 0x11, 0));
	from_hex(RIG->data + 7, "01 3c 03 09 00 0001 ffff");
	GOOD(data_out(RIG->cmd.transferred, "15 10 00 00 %02x 00", RIG->cmd.transferred));
	GOOD(send(FORMAT_PARTITIONS));
}

static void small_cartridge_scales_the_request(struct kunit *test)
{
	start_as_ltfs(test, "lto5", SMALL_LTO5);
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0a 01 01 3c 03 04 00 00c8 1db0");

	/* Filling one partition leaves the other alone. */
	GOOD(send(LOCATE_PARTITION, 1, 0));
	GOOD(put(test, 1, 100, 7));
	GOOD(send(LOCATE_PARTITION, 0, 0));
	IS(put(test, 21, 100000, 0), 0x4d0002);
	IS(block_number(test), 20);
	GOOD(send(LOCATE_PARTITION, 1, 0));
	GOOD(get(test, 1, 100, 7));

	/* A request in finer units means what it says. */
	IS(select6(test, 16, "00 00 10 00 11 0a 01 01 3c 03 06 00 0064 ffff"), 0x052600);

	/* A pair of wraps is 0.5 MB here, which LTFS would count as nothing. */
	start_as_ltfs(test, "lto9", 70000000);
	GOOD(log_from(test, 0x17, 0x0202));
	DATA_IS(4, "0202 63 10 07 00 0000 00000002 07 00 0001 00000043");
}

static void capacity_logs(struct kunit *test)
{
	start_as_ltfs(test, "lto8", 208000000);
	GOOD(send(LOCATE_PARTITION, 1, 0));
	GOOD(put(test, 3, 1000000, 0));
	GOOD(log_from(test, 0x17, 0x0202));
	DATA_IS(4, "0202 63 10 07 00 0000 00000002 07 00 0001 000000cc");
	DATA_IS(24, "0203 63 10 07 00 0000 00000000 07 00 0001 00000003");
	DATA_IS(44, "0204 63 10 07 00 0000 00000002 07 00 0001 000000c9");

	/* The LTO-5 has only what is used there, and the rest in MiB on page 31h. */
	start_as_ltfs(test, "lto5", SMALL_LTO5);
	GOOD(put(test, 1, 1000000, 0));
	GOOD(log_from(test, 0x17, 0x0202));
	DATA_IS(2, "0014 0203 63 10 07 00 0000 00000001");
	GOOD(log_from(test, 0x31, 0));
	DATA_IS(2, "0020 0001 60 04 00000000 0002 60 04 00000048");
	DATA_IS(20, "0003 60 04 00000001 0004 60 04 00000048");
}

static void worm_cartridge(struct kunit *test)
{
	start("lto7");
	GOOD(sense_page(test, 0x1d, 0));
	DATA_IS(1, "00 10 00 1d 1e 00");
	start("lto7", .flags = TS_LABEL_WORM);
	GOOD(sense_page(test, 0x1d, 0));
	DATA_IS(1, "01 10 00 1d 1e 01 00 00 02");
	GOOD(select6(test, 20, "00 00 10 00 11 0e 03 01 3c 03 09 00 ffff 0001"));
	IS(send(FORMAT_PARTITIONS), 0x07300c);
	IS(send("0b 00 00 8000 00"), 0x07300c);
	GOOD(read_attribute(test, 0, 0x0408));
	DATA_IS(4, "0408 80 0001 80");
}

static void each_partition_has_attributes(struct kunit *test)
{
	start_as_ltfs(test, "lto6", SMALL_LTO5);
	GOOD(read_attribute(test, 1, 0x0401));
	DATA_IS(4, "0401 81 0020");
	KUNIT_EXPECT_MEMEQ(test, RIG->data + 9, "123456789a  ", 12);

	/* LTFS counts the length field in itself. */
	GOOD(write_attribute(test, 1, "0000000b 080c 00 0002 bbbb"));
	IS(read_attribute(test, 0, 0x080c), 0x052400);
	GOOD(write_attribute(test, 0, "0000000b 080c 00 0002 aaaa"));
	IS(write_attribute(test, 2, "0000000b 080c 00 0002 cccc"), 0x052400);
	IS(write_attribute(test, 0, "0000000b 280c 00 0002 cccc"), 0x052600);
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(read_attribute(test, 0, 0x080c));
	DATA_IS(0, "00000007 080c 00 0002 aaaa");
	GOOD(read_attribute(test, 1, 0x080c));
	DATA_IS(0, "00000007 080c 00 0002 bbbb");

	GOOD(send(FORMAT_PARTITIONS));
	IS(read_attribute(test, 1, 0x080c), 0x052400);
}

static u32 change_reference(struct kunit *test)
{
	GOOD(read_attribute(test, 0, 0x0009));
	DATA_IS(4, "0009 80 0004");
	return get_unaligned_be32(RIG->data + 9);
}

static void change_reference_follows_writes(struct kunit *test)
{
	static const char *const changes[] = { MARK, SHORT_ERASE, FORMAT_DEFAULT };
	u32 before, i;

	start("lto5");
	for (i = 0; i < ARRAY_SIZE(changes); i++) {
		GOOD(put(test, 1, 10, 0));
		GOOD(send(REWIND));
		before = change_reference(test);
		GOOD(send("%s", changes[i]));
		KUNIT_EXPECT_NE(test, change_reference(test), before);
	}
	before = change_reference(test);
	GOOD(put(test, 1, 10, 0));
	KUNIT_EXPECT_NE(test, change_reference(test), before);

	before = change_reference(test);
	GOOD(write_attribute(test, 0, "00000006 080c 00 0001 aa"));
	GOOD(send(UNLOAD));
	GOOD(send(LOAD));
	IS(send(TEST_READY), 0x062800);
	GOOD(get(test, 1, 10, 0));
	IS(change_reference(test), before);
}

static void long_commands(struct kunit *test)
{
	start("lto5");
	GOOD(put(test, 3, 100, 0));
	GOOD(send(MARK));
	GOOD(put(test, 2, 100, 4));
	GOOD(data_in(32, "34 08 00 00 00 00 00 00 20 00"));
	DATA_IS(0, "00 00 001c 00 000002 0000000000000006 0000000000000004 00000000000000c8");

	GOOD(send(SPACE_16, 1, -1ULL));
	IS(block_number(test), 3);
	IS(send(SPACE_16, 0, -5ULL), 0x400004);
	INFO_IS(2);
	IS(send(SPACE_16, 0, 0x80000002ULL), 0x800001);
	INFO_IS(0x7fffffff);
	IS(send(SPACE_16, 1, 1ULL << 63), 0x400004);
	SENSE_IS(0, "70");
	GOOD(send(SPACE_16, 3, 0ULL));
	IS(block_number(test), 6);

	GOOD(send(REWIND));
	IS(send("92 00 00 00 ffffffffffffffff 00 00 00 00"), 0x080005);
	IS(block_number(test), 6);
	start("t10000c");
	IS(send(SPACE_16, 3, 0ULL), 0x052000);
}

static void set_capacity(struct kunit *test)
{
	start_as_ltfs(test, "lto5", 65535000);
	GOOD(put(test, 1, 10, 0));
	IS(send("0b 00 00 2710 00"), 0x053b0c);
	GOOD(send(REWIND));
	IS(send("0b 00 00 0000 00"), 0x052400);
	GOOD(send("0b 00 00 2710 00"));
	IS(get(test, 1, 10, 0), 0x080005);

	/* The short tape stays so, through a loss of power and a format. */
	IS(reset(test, TS_RESET_POWER), 0x062901);
	GOOD(send(FORMAT_DEFAULT));
	GOOD(sense_page(test, 0x11, 0));
	DATA_IS(4, "11 0a 01 00 3c 03 03 00 2710 0000");
	GOOD(send("0b 00 00 ffff 00"));
	GOOD(log_from(test, 0x17, 0x0016));
	DATA_IS(4, "0016 60 04 00000041");
}

/* Early warning is at 9 MB, and the programmed one 2 MB before it. */
static void programmable_early_warning(struct kunit *test)
{
	start("lto8", .capacity = 10000000, .early_warning = 1000000);
	GOOD(select6(test, 36, EXTENSION_PAGE "00 0002"));
	GOOD(sense_page(test, 0x10, 1));
	DATA_IS(4, "50 01 001c 00 00 0002");
	GOOD(put(test, 6, 1000000, 0));
	GOOD(data_in(32, LONG_POSITION));
	DATA_IS(0, "00");
	IS(put(test, 1, 1000000, 6), 0x400007);
	INFO_IS(0);
	GOOD(data_in(32, LONG_POSITION));
	DATA_IS(0, "01 000000 00000000 0000000000000007");
	IS(put(test, 1, 1000000, 7), 0);
	IS(put(test, 1, 1000000, 8), 0x400002);
	GOOD(data_in(32, LONG_POSITION));
	DATA_IS(0, "41");
	GOOD(send(LOCATE, 6));
	IS(put(test, 1, 1000000, 6), 0x400007);
}

static void append_only_mode(struct kunit *test)
{
	start("lto6");
	GOOD(select6(test, 36, EXTENSION_PAGE "10"));
	GOOD(put(test, 3, 10, 0));
	GOOD(send(LOCATE, 1));
	IS(put(test, 1, 10, 9), 0x075a02);
	IS(send(MARK), 0x075a02);
	IS(send(SHORT_ERASE), 0x075a02);
	IS(send(ALLOW_OVERWRITE, 1, 0, 2), 0x053b00);
	IS(send(ALLOW_OVERWRITE, 1, 1, 1), 0x053b00);

	/* The exception is for one position, and ends when the tape moves. */
	GOOD(send(ALLOW_OVERWRITE, 1, 0, 1));
	GOOD(get(test, 1, 10, 1));
	IS(put(test, 1, 10, 9), 0x075a02);
	GOOD(send(LOCATE, 1));
	IS(put(test, 1, 10, 9), 0x075a02);
	GOOD(send(ALLOW_OVERWRITE, 1, 0, 1));
	GOOD(send(ALLOW_OVERWRITE, 0, 0, 0));
	IS(put(test, 1, 10, 9), 0x075a02);
	GOOD(get(test, 2, 10, 1));
	GOOD(send(LOCATE, 1));
	GOOD(send(ALLOW_OVERWRITE, 1, 0, 1));
	GOOD(put(test, 2, 10, 8));

	GOOD(send(REWIND));
	GOOD(send(ALLOW_OVERWRITE, 1, 0, 0));
	IS(send(FORMAT_DEFAULT), 0x075a02);
	IS(send("0b 00 00 ffff 00"), 0x075a02);
	GOOD(send(ALLOW_OVERWRITE, 2, 0, 0));
	GOOD(send(FORMAT_DEFAULT));
	IS(send(FORMAT_DEFAULT), 0x075a02);
	GOOD(select6(test, 36, EXTENSION_PAGE "00"));
	GOOD(send(FORMAT_DEFAULT));
}

static void strict_append_only_mode(struct kunit *test)
{
	RIG->drive.strict = true;
	start("lto8");
	GOOD(put(test, 1, 10, 0));
	IS(select6(test, 36, EXTENSION_PAGE "10"), 0x052600);
	GOOD(send(REWIND));
	GOOD(select6(test, 36, EXTENSION_PAGE "10"));
	IS(select6(test, 36, EXTENSION_PAGE "00"), 0x052600);
	GOOD(send(UNLOAD));
	GOOD(select6(test, 36, EXTENSION_PAGE "00"));
}

static struct kunit_case lto_cases[] = {
	KUNIT_CASE(identities),
	KUNIT_CASE(media_compatibility),
	KUNIT_CASE(longest_record),
	KUNIT_CASE(partitions_are_pairs_of_wraps),
	KUNIT_CASE(small_cartridge_scales_the_request),
	KUNIT_CASE(capacity_logs),
	KUNIT_CASE(worm_cartridge),
	KUNIT_CASE(each_partition_has_attributes),
	KUNIT_CASE(change_reference_follows_writes),
	KUNIT_CASE(long_commands),
	KUNIT_CASE(set_capacity),
	KUNIT_CASE(programmable_early_warning),
	KUNIT_CASE(append_only_mode),
	KUNIT_CASE(strict_append_only_mode),
	{}
};

TAPESIM_SUITE(lto);
