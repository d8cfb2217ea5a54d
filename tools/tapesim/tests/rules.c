// SPDX-License-Identifier: GPL-2.0
/* The rules of the medium at its edges: room, WORM, and damage. */
#include "common/tests/check.h"
#include "disk.h"

static struct ts_medium tape;
static u8 data[KIB(256)];

static void load(void)
{
	char why[TS_WHY_SIZE];

	tape = (struct ts_medium){ .cart = ts_cart_open("live", false, why) };
	CHECK_FOR(why, !IS_ERR(tape.cart));
	ts_cart_mount(tape.cart);
}

static void unload(void)
{
	CHECK(!ts_cart_unmount(tape.cart));
	ts_cart_close(tape.cart);
}

/* Loads the cartridge again, which must be whole. */
static void reload(void)
{
	unload();
	load();
	for (u32 nr = 0; nr < tape.cart->img.nr_segments; nr++)
		CHECK(!ts_seg(&tape, nr)->damaged);
}

static void start(struct ts_blank blank)
{
	if (tape.cart)
		ts_cart_close(tape.cart);
	if (!blank.media)
		blank.media = TS_MEDIA_T10000C;
	disk_format(&blank);
	load();
}

static void start_alp(struct ts_blank blank, u8 mask)
{
	start(blank);
	CHECK_EQ(ts_alp_convert(&tape, true), TS_GOOD);
	tape.mask[0] = mask;
}

/* Writes a record, or a filemark for 0, and ends as the command would. */
static enum ts_sense put(u32 len)
{
	struct iov_iter iter = { data, len, true };
	enum ts_sense sense = ts_medium_write(&tape, &iter, len, len, 0);

	return !sense && ts_medium_past_warning(&tape) ? TS_EARLY_WARNING : sense;
}

static enum ts_sense put_until_stopped(u32 len)
{
	enum ts_sense sense;

	do
		sense = put(len);
	while (!sense);
	return sense;
}

static enum ts_sense peek(void)
{
	struct ts_record record;

	return ts_medium_peek(&tape, &record);
}

static void test_worm_filemarks(void)
{
	start((struct ts_blank){ .flags = TS_LABEL_WORM });
	CHECK(!put(100) && !put(0) && !put(0) && !put(0));
	for (u64 block = 0; block < 2; block++) {
		CHECK_EQ(ts_medium_locate(&tape, block), TS_GOOD);
		CHECK_EQ(put(100), TS_WORM_OVERWRITE);
	}
	CHECK_EQ(ts_medium_locate(&tape, 2), TS_GOOD);
	CHECK_EQ(put(100), TS_GOOD);
	CHECK_EQ(ts_seg(&tape, 0)->count, 3);

	/* Filemarks with data behind them are not at EOD. */
	CHECK(!put(0) && !put(0) && !put(100));
	CHECK_EQ(ts_medium_locate(&tape, 4), TS_GOOD);
	CHECK_EQ(put(0), TS_WORM_OVERWRITE);
}

/* The whole tape's margin is 1,210 MB. */
static void test_partition_margin(void)
{
	static const u64 sizes[] = { 1215000000, 100000000000 };

	start((struct ts_blank){ 0 });
	CHECK_EQ(ts_medium_format(&tape, sizes, 2), TS_GOOD);
	CHECK_EQ(ts_medium_until_warning(&tape), 1215000000LL / 8 * 7);
	ts_medium_goto(&tape, 1);
	CHECK_EQ(ts_medium_until_warning(&tape), 100000000000 - 1210000000);
}

static void test_warning_comes_first(void)
{
	const u32 alp = KIB(136);

	for (u32 len = 1000; len <= alp; len += len < 130000 ? 7000 : 2264) {
		/* Short records first, so that the long one comes as a surprise */
		for (u32 lead = 0; lead < 3; lead++) {
			start_alp((struct ts_blank){ .capacity = 64 << 20 }, lead ? 0x80 : 0xc0);
			CHECK_EQ(ts_seg(&tape, 0)->size, alp);
			for (u32 i = 0; i < lead; i++)
				CHECK_EQ(put(50000), TS_GOOD);
			CHECK_EQ(put_until_stopped(len), TS_EARLY_WARNING);
			CHECK_EQ(put(alp), TS_OVERFLOW);
			CHECK_EQ(put(0), TS_EARLY_WARNING);
			reload();
		}
	}
	start_alp((struct ts_blank){ .capacity = 64 << 20 }, 0xc0);
	CHECK_EQ(put(alp + 1), TS_OVERFLOW);

	start((struct ts_blank){ .capacity = alp });
	CHECK_EQ(put_until_stopped(50000), TS_EARLY_WARNING);
	CHECK_EQ(ts_medium_left(&tape, 0), 0);
}

static void test_filemarks_take_room(void)
{
	start((struct ts_blank){ .capacity = 1024 });
	CHECK_EQ(put_until_stopped(0), TS_EARLY_WARNING);
	CHECK_EQ(ts_block(&tape), 256 + (1024 - 128) / 16);
	for (int i = 0; i < 128 / 16; i++)
		CHECK_EQ(put(0), TS_EARLY_WARNING);
	CHECK_EQ(put(0), TS_OVERFLOW);
	CHECK_EQ(put(1), TS_OVERFLOW);
	reload();

	start_alp((struct ts_blank){ .alp_size = 1024 }, 0xa0);
	CHECK_EQ(put_until_stopped(0), TS_EARLY_WARNING);
	CHECK_EQ(ts_alp_link(&tape, 0), 2);
	reload();
}

/* The second ALP's write needs the room that the first has given up. */
static void test_rewrite_on_a_full_disk(void)
{
	start_alp((struct ts_blank){ .alp_size = KIB(256) }, 0x80);
	disk.page_limit = 64 + 30;
	CHECK_EQ(put_until_stopped(10000), TS_WRITE_ERROR);
	CHECK_EQ(ts_medium_flush(&tape), TS_GOOD);
	CHECK_EQ(ts_alp_set_locks(&tape, data), TS_GOOD);
	tape.mask[0] = 0xc0;
	CHECK_EQ(ts_medium_locate(&tape, 0), TS_GOOD);
	CHECK_EQ(put(100), TS_GOOD);
	ts_medium_goto(&tape, 1);
	CHECK_EQ(put(50000), TS_GOOD);
}

static void test_set_capacity(void)
{
	u32 changes;

	start((struct ts_blank){ .media = TS_MEDIA_LTO9 });
	changes = ts_medium_changes(&tape);
	reload();
	CHECK_EQ(ts_medium_changes(&tape), changes);
	CHECK_EQ(ts_medium_set_capacity(&tape, 1000000), TS_GOOD);
	reload();
	CHECK(ts_medium_changes(&tape) != changes);
	CHECK_EQ(ts_medium_capacity(&tape), 1000000);
	CHECK_EQ(ts_medium_until_warning(&tape), 875000);
}

/* Totals beyond 16 TiB, which only LTO-9 reaches, survive beside a record's flags. */
static void test_widest_entry(void)
{
	const struct ts_entry entry = { (1ULL << 46) - 1, 18000000000000, 7, TS_RECORD_FLAGS };
	struct ts_disk_segment stored;
	struct ts_entry back;

	ts_entry_encode(&stored.end, &entry);
	ts_entry_decode(&back, &stored.end);
	CHECK(!memcmp(&back, &entry, sizeof(entry)));
	start((struct ts_blank){ .media = TS_MEDIA_LTO9 });
	CHECK(ts_extent_start(TS_DATA_EXTENTS) > ts_medium_capacity(&tape));
	ts_seg(&tape, 0)->data[TS_DATA_EXTENTS - 1] = 12345;
	ts_segment_encode(&tape.cart->img, 0, &stored);
	ts_segment_decode(&tape.cart->img, 1, &stored);
	CHECK_EQ(ts_seg(&tape, 1)->data[TS_DATA_EXTENTS - 1], 12345);
}

static void damage(u64 offset)
{
	unload();
	disk.cache[offset] ^= 0x40;
	load();
}

/* ALPs 0 to 2 hold four records each, and there are filemarks in 1 and 2. */
static void test_damaged_index(void)
{
	u32 left;

	start_alp((struct ts_blank){ .alp_size = 4096 }, 0xf0);
	for (int i = 0; i < 12; i++)
		CHECK(!put(1024) && (i % 5 || !i || !put(0)));
	damage((u64)ts_seg(&tape, 1)->index[0] * TS_UNIT + 20);

	CHECK_EQ(ts_medium_space_blocks(&tape, 3, &left), TS_GOOD);
	for (u64 block = 3; block < 14; block++) {
		enum ts_sense whole = block == 12 ? TS_FILEMARK : TS_GOOD;

		CHECK_EQ(peek(), block >= 4 && block < 9 ? TS_READ_ERROR : whole);
		ts_medium_advance(&tape);
	}
	CHECK_EQ(ts_medium_locate_file(&tape, 1), TS_READ_ERROR);
	CHECK_EQ(ts_medium_locate_file(&tape, 2), TS_GOOD);
	CHECK_EQ(ts_block(&tape), 13);

	/* Only a write from its start is taken, and that mends it. */
	tape.mask[0] = 0x40;
	CHECK_EQ(ts_medium_locate(&tape, 6), TS_GOOD);
	CHECK_EQ(put(100), TS_WRITE_ERROR);
	CHECK_EQ(ts_alp_link(&tape, 1), 2);
	CHECK_EQ(ts_medium_locate(&tape, 4), TS_GOOD);
	CHECK_EQ(put(100), TS_GOOD);
	reload();
}

static void test_damaged_label(void)
{
	static const u32 offsets[] = { 0, 8, 16, 24, 3000, 4095 };

	start((struct ts_blank){ 0 });
	CHECK_EQ(put(100), TS_GOOD);
	for (size_t i = 0; i < ARRAY_SIZE(offsets); i++) {
		u8 good = disk.cache[offsets[i]];

		damage(offsets[i]);
		CHECK_EQ(peek(), TS_GOOD);
		CHECK_EQ(disk.durable[offsets[i]], good);
	}
}

int main(void)
{
	test_worm_filemarks();
	test_partition_margin();
	test_warning_comes_first();
	test_filemarks_take_room();
	test_rewrite_on_a_full_disk();
	test_set_capacity();
	test_widest_entry();
	test_damaged_index();
	test_damaged_label();
	return 0;
}
