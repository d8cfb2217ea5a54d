// SPDX-License-Identifier: GPL-2.0
/* st_alp's encoders and decoders, against bytes written out from the specification. */
#include <kunit/test.h>

#include "../drivers/scsi/st_alp/cdb.c"
#include "../drivers/scsi/st_alp/page.c"
#include "../drivers/scsi/st_alp/result.c"

#define EXPECT_CDB(test, built, ...) do {				\
	static const u8 want[] = { __VA_ARGS__ };			\
	const struct st_alp_cdb got = built;				\
									\
	KUNIT_EXPECT_EQ(test, (size_t)got.len, sizeof(want));		\
	KUNIT_EXPECT_MEMEQ(test, got.bytes, want, sizeof(want));	\
} while (0)

static void alp_cdbs(struct kunit *test)
{
	EXPECT_CDB(test, st_alp_cdb_locate_alp(479), 0x2b, 0x02, 0, 0, 0, 0, 0, 0x01, 0xdf, 0x40);
	EXPECT_CDB(test, st_alp_cdb_position(true), 0x34, 0, 0, 0, 0, 0, 0, 0, 0, 0x40);
	EXPECT_CDB(test, st_alp_cdb_new_volume(), 0x04, 0, 0x08, 0, 0, 0x40);
	EXPECT_CDB(test, st_alp_cdb_mode_sense(0x11, 0xe0, false, 4096),
		   0x5a, 0x08, 0x11, 0xe0, 0, 0, 0, 0x10, 0x00, 0);
	EXPECT_CDB(test, st_alp_cdb_mode_select(152), 0x55, 0x10, 0, 0, 0, 0, 0, 0, 0x98, 0);
}

static void standard_cdbs(struct kunit *test)
{
	EXPECT_CDB(test, st_alp_cdb_ready(), 0, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_position(false), 0x34, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_long_position(), 0x34, 0x06, 0, 0, 0, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_locate_partition(3), 0x2b, 0x02, 0, 0, 0, 0, 0, 0, 3, 0);
	EXPECT_CDB(test, st_alp_cdb_locate_block(0x0102030405060708),
		   0x92, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_opcode(0xc5), 0xa3, 0x0c, 0x81, 0xc5, 0, 0, 0, 0, 0, 64, 0, 0);
}

static void partition_cdbs(struct kunit *test)
{
	EXPECT_CDB(test, st_alp_cdb_rewind(), 0x01, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_filemarks(0x010203), 0x10, 0, 1, 2, 3, 0);
	EXPECT_CDB(test, st_alp_cdb_space_to_end(), 0x11, 0x03, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_locate_in(9, 0xfffefdfc),
		   0x2b, 0x02, 0, 0xff, 0xfe, 0xfd, 0xfc, 0, 9, 0);
	EXPECT_CDB(test, st_alp_cdb_locate_in(9, 0x100000002),
		   0x92, 0x02, 0, 9, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_allow_overwrite(3, 0x0102030405060708),
		   0x82, 0, 1, 3, 1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_allow_format(), 0x82, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_format(ST_ALP_FORMAT_DEFAULT_THEN_PARTITION),
		   0x04, 0, 2, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_format(ST_ALP_FORMAT_PARTITION), 0x04, 0, 1, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_format(ST_ALP_FORMAT_DEFAULT), 0x04, 0, 0, 0, 0, 0);
}

static void question_cdbs(struct kunit *test)
{
	EXPECT_CDB(test, st_alp_cdb_log_sense(0x17, 4096), 0x4d, 0, 0x57, 0, 0, 0, 0, 0x10, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_read_attribute(0x0401, 128),
		   0x8c, 0, 0, 0, 0, 0, 0, 0, 0x04, 0x01, 0, 0, 0, 0x80, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_block_limits(), 0x05, 0, 0, 0, 0, 0);
	EXPECT_CDB(test, st_alp_cdb_encryption_status(64),
		   0xa2, 0x20, 0x00, 0x20, 0, 0, 0, 0, 0, 64, 0, 0);
}

static void search_cdbs(struct kunit *test)
{
	struct mt_ssa_search *search = kunit_kzalloc(test, sizeof(*search), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, search);
	search->length = 1024;
	search->flags = MT_SSA_INTERRUPTIBLE;
	EXPECT_CDB(test, st_alp_cdb_search(search), 0xc5, 0, 0, 0, 0, 0, 0, 0, 0x04, 0, 0, 0);
	search->length = 5;
	search->flags = MT_SSA_STOP_AT_FILEMARK;
	EXPECT_CDB(test, st_alp_cdb_search(search), 0xc5, 0, 0, 0, 0, 0x10, 0, 0, 0, 5, 0, 0);
	search->flags = MT_SSA_AT_OFFSET;
	search->offset = 0x123456;
	EXPECT_CDB(test, st_alp_cdb_search(search),
		   0xc5, 0, 0x12, 0x34, 0x56, 0x01, 0, 0, 0, 5, 0, 0);
}

static void positions(struct kunit *test)
{
	u8 reply[20] = { 0x40, 0x01, 0xdf, 0, 0x00, 0x01, 0x02, 0x03 };
	static const u8 long_reply[32] = { [8] = 0, 0, 0, 1, 0, 0, 0, 2 };
	struct mt_alp_position pos;

	KUNIT_EXPECT_EQ(test, st_alp_parse_position(reply, 20, true, &pos), 0);
	KUNIT_EXPECT_EQ(test, pos.alp, 479);
	KUNIT_EXPECT_EQ(test, pos.block, 0x010203);
	KUNIT_EXPECT_EQ(test, pos.flags,
			MT_ALP_POS_ALP | MT_ALP_POS_BLOCK | MT_ALP_POS_EARLY_WARNING);
	KUNIT_EXPECT_EQ(test, st_alp_parse_position(reply, 19, true, &pos), -EPROTO);

	reply[0] = 0x02;	/* PERR: the block number overflowed */
	KUNIT_EXPECT_EQ(test, st_alp_parse_position(reply, 20, false, &pos), 0);
	KUNIT_EXPECT_EQ(test, pos.flags, 0);
	KUNIT_EXPECT_EQ(test, st_alp_parse_long_position(long_reply, 31, &pos), -EPROTO);
	KUNIT_EXPECT_EQ(test, st_alp_parse_long_position(long_reply, 32, &pos), 0);
	KUNIT_EXPECT_EQ(test, pos.block, 0x100000002);

	reply[0] = 0x04;	/* LOLU: the drive does not know */
	KUNIT_EXPECT_EQ(test, st_alp_parse_position(reply, 20, true, &pos), -ESPIPE);
}

static void opcodes(struct kunit *test)
{
	u8 reply[28] = { 0, 0x85, 0, 12, [16] = 0, 0x0a, 0, 0, 0, 0, 0, 60, 0, 0, 0x70, 0x80 };
	struct st_alp_opcode opcode;

	KUNIT_EXPECT_EQ(test, st_alp_parse_opcode(reply, 28, &opcode), 0);
	KUNIT_EXPECT_TRUE(test, opcode.supported);
	KUNIT_EXPECT_EQ(test, opcode.seconds, 8 * 3600);
	KUNIT_EXPECT_EQ(test, st_alp_parse_opcode(reply, 27, &opcode), -EPROTO);
	KUNIT_EXPECT_FALSE(test, opcode.supported);

	reply[2] = 0xff;
	KUNIT_EXPECT_EQ(test, st_alp_parse_opcode(reply, 28, &opcode), -EPROTO);
	reply[1] = 0x01;
	KUNIT_EXPECT_EQ(test, st_alp_parse_opcode(reply, 4, &opcode), 0);
	KUNIT_EXPECT_FALSE(test, opcode.supported);
}

#define REPLY_LEN	2200
#define RAW		8	/* where the page starts in it */

struct page_fixture {
	u8 reply[REPLY_LEN];
	struct st_alp_page page;
};

/* 480 ALPs of 256 KiB, ALPs 0 and 9 locked, 0 > 9, and the rest blank */
static struct page_fixture *good_page(struct kunit *test)
{
	static const u8 start[] = {
		0x08, 0x96, 0, 0x90, 0, 0, 0, 0,
		0x51, 0xe0, 0x08, 0x8c, 'A', 'L', 'P', 'p', 0x03, 0, 0x01, 0xe0, 0, 0, 0x01, 0x00,
		0x80, 0x40,
	};
	struct page_fixture *x = kunit_kzalloc(test, sizeof(*x), GFP_KERNEL);
	unsigned int alp;

	KUNIT_ASSERT_NOT_NULL(test, x);
	memcpy(x->reply, start, sizeof(start));
	for (alp = 1; alp < 1024; alp++) {
		x->reply[RAW + 144 + 2 * alp] = 0xff;
		x->reply[RAW + 145 + 2 * alp] = alp == 9 ? 0xff : alp < 480 ? 0xfc : 0xfe;
	}
	x->reply[RAW + 145] = 9;
	return x;
}

static void page_decodes(struct kunit *test)
{
	struct page_fixture *x = good_page(test);

	KUNIT_ASSERT_EQ(test, st_alp_parse_page(x->reply, REPLY_LEN, &x->page), 0);
	KUNIT_EXPECT_TRUE(test, x->page.alp_tape && x->page.alp0_written);
	KUNIT_EXPECT_EQ(test, x->page.count, 480);
	KUNIT_EXPECT_EQ(test, x->page.size, 262144);
	KUNIT_EXPECT_TRUE(test, st_alp_map_test(x->page.locks, 9));
	KUNIT_EXPECT_FALSE(test, st_alp_map_test(x->page.locks, 8));
	KUNIT_EXPECT_EQ(test, x->page.links[0], 9);
	KUNIT_EXPECT_EQ(test, x->page.links[1], 0xfffc);
	KUNIT_EXPECT_EQ(test, st_alp_check_links(&x->page), 0);
}

static void page_encodes(struct kunit *test)
{
	static const u8 map[128] = { 0x80, 0x60, 0x18, 0x06, 0x01 };
	u8 want[152] = {
		0, 0, 0, 0x10, 0, 0, 0, 0,
		0x51, 0xe0, 0, 140, 'A', 'L', 'P', 'p', 3, 0, 0, 0, 0, 0, 0, 0,
		0x80, 0x60, 0x18, 0x06, 0x01,
	};
	struct page_fixture *x = good_page(test);

	KUNIT_ASSERT_EQ(test, st_alp_parse_page(x->reply, REPLY_LEN, &x->page), 0);
	KUNIT_EXPECT_EQ(test, st_alp_build_page(&x->page, ST_ALP_SET_MASK, map, x->reply), 152);
	KUNIT_EXPECT_MEMEQ(test, x->reply, want, 152);

	want[16] = 4;
	st_alp_build_page(&x->page, ST_ALP_SET_LOCKS, map, x->reply);
	KUNIT_EXPECT_MEMEQ(test, x->reply, want, 152);

	memset(&want[24], 0, 5);
	want[16] = 1;
	st_alp_build_page(&x->page, ST_ALP_CONVERT, NULL, x->reply);
	KUNIT_EXPECT_MEMEQ(test, x->reply, want, 152);
	want[16] = 2;
	st_alp_build_page(&x->page, ST_ALP_REVERT, NULL, x->reply);
	KUNIT_EXPECT_MEMEQ(test, x->reply, want, 152);
}

static void bad_pages(struct kunit *test)
{
	static const struct {
		const char *what;
		size_t offset;
		u16 value;
		int err;
	} patches[] = {
		{ "no signature", RAW + 6, 0, -ENOPROTOOPT },
		{ "another page", RAW, 0x4af0, -ENOPROTOOPT },
		{ "no page", 0, 6, -ENOPROTOOPT },
		{ "data length too large", 0, 0xffff, -EPROTO },
		{ "data length inside the page", 0, 100, -EPROTO },
		{ "descriptors past the end", 6, 0xfff0, -EPROTO },
		{ "page length too large", RAW + 2, 0xffff, -EPROTO },
		{ "page length too small", RAW + 2, 140, -EPROTO },
		{ "1025 ALPs", RAW + 10, 1025, -EPROTO },
		{ "no ALPs", RAW + 10, 0, -EPROTO },
		{ "no size", RAW + 14, 0, -EPROTO },
		{ "a lock past the last ALP", RAW + 16 + 60, 0x8000, -EPROTO },
	};
	struct page_fixture *x;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(patches); i++) {
		x = good_page(test);
		put_unaligned_be16(patches[i].value, &x->reply[patches[i].offset]);
		KUNIT_EXPECT_EQ_MSG(test, st_alp_parse_page(x->reply, REPLY_LEN, &x->page),
				    patches[i].err, "%s", patches[i].what);
		KUNIT_EXPECT_NULL(test, x->page.layout);
	}
	x = good_page(test);
	for (i = 0; i < REPLY_LEN; i++)
		KUNIT_EXPECT_EQ(test, st_alp_parse_page(x->reply, i, &x->page), -EPROTO);
}

static void bad_links(struct kunit *test)
{
	/* To itself, a cycle, out of range, a second link to ALP 9, no known value */
	static const u16 links[][2] = { { 3, 3 }, { 9, 0 }, { 3, 480 }, { 3, 9 }, { 3, 0xfffb } };
	struct page_fixture *x = good_page(test);
	size_t i;

	for (i = 0; i < ARRAY_SIZE(links); i++) {
		KUNIT_ASSERT_EQ(test, st_alp_parse_page(x->reply, REPLY_LEN, &x->page), 0);
		x->page.links[links[i][0]] = links[i][1];
		KUNIT_EXPECT_EQ_MSG(test, st_alp_check_links(&x->page), -EPROTO, "row %zu", i);
	}
}

static void sense_gives_reason(struct kunit *test)
{
	static const struct {
		u8 code, key, asc, ascq;
		enum mt_alp_reason reason;
		int err;
	} rows[] = {
		{ 0x70, 5, 0x30, 0x05, MT_ALP_NOT_WRITABLE, -EROFS },
		{ 0x70, 7, 0x27, 0x00, MT_ALP_NOT_WRITABLE, -EROFS },
		{ 0x70, 5, 0x3b, 0x0c, MT_ALP_BEFORE_START, -ERANGE },
		{ 0x70, 5, 0x3c, 0x00, MT_ALP_NOT_AT_BOT, -EBADFD },
		{ 0x70, 5, 0x2c, 0x00, MT_ALP_NOT_AT_BOT, -EBADFD },
		{ 0x70, 5, 0x20, 0x00, MT_ALP_UNSUPPORTED, -EOPNOTSUPP },
		{ 0x70, 5, 0x26, 0x00, MT_ALP_BAD_ARGUMENT, -EINVAL },
		{ 0x70, 2, 0x3a, 0x00, MT_ALP_NO_TAPE, -ENOMEDIUM },
		{ 0xf0, 8, 0x00, 0x05, MT_ALP_PAST_END, -ENODATA },
		{ 0x70, 3, 0x11, 0x00, MT_ALP_IO_ERROR, -EIO },
		{ 0x70, 1, 0x17, 0x01, MT_ALP_OK, 0 },
		{ 0x71, 1, 0x17, 0x01, MT_ALP_IO_ERROR, -EIO },	/* deferred: not run */
	};
	struct mt_alp_result result;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		const u8 sense[96] = {
			rows[i].code, 0, rows[i].key, [7] = 18, [12] = rows[i].asc, rows[i].ascq,
			[26] = 0xee,
		};

		st_alp_set_sense(&result, sense);
		KUNIT_EXPECT_EQ(test, result.sense_len, 26);
		KUNIT_EXPECT_EQ(test, result.sense[26], 0);
		KUNIT_EXPECT_EQ(test, st_alp_conclude(&result, st_alp_sense_errno(&result)),
				rows[i].err);
		KUNIT_EXPECT_EQ(test, result.reason, rows[i].reason);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(alp_cdbs),
	KUNIT_CASE(standard_cdbs),
	KUNIT_CASE(partition_cdbs),
	KUNIT_CASE(question_cdbs),
	KUNIT_CASE(search_cdbs),
	KUNIT_CASE(positions),
	KUNIT_CASE(opcodes),
	KUNIT_CASE(page_decodes),
	KUNIT_CASE(page_encodes),
	KUNIT_CASE(bad_pages),
	KUNIT_CASE(bad_links),
	KUNIT_CASE(sense_gives_reason),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_wire",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests of st_alp's encoders and decoders");
MODULE_LICENSE("GPL");
