// SPDX-License-Identifier: GPL-2.0
/* Included by tapesim_test.c: the ALP rules, and search. */
#include "rig.h"

static void alp_page_bytes(struct kunit *test)
{
	start("t10000c", .alp_size = SZ_256K);
	GOOD(sense_alp_page(test));
	DATA_IS(0, "08 96 00 10 00 00 00 00 51 e0 08 8c 41 4c 50 70 00 00 01 e0 00 00 01 00");
	DATA_IS(152, "fffe");
	GOOD(alp_action(test, 1, ""));
	GOOD(set_mask(test, "80 40"));
	IS(put(test, 2, SZ_256K, 0), 0x400002);
	GOOD(alp_action(test, 4, "01 80"));
	GOOD(sense_alp_page(test));
	IS(RIG->cmd.transferred, 2200);
	DATA_IS(16, "03 00 01 e0 00 00 01 00 01 80 00");
	DATA_IS(152, "0009 fffc");
	DATA_IS(152 + 2 * 9, "ffff");
	DATA_IS(152 + 2 * 479, "fffc fffe");
	DATA_IS(152 + 2 * 1023, "fffe");
	IS(data_in(255, "1a 08 11 e0 ff 00"), 0x052400);

	start("t10000b");
	GOOD(sense_alp_page(test));
	DATA_IS(18, "00 c0");
	start("t10000d");
	GOOD(sense_alp_page(test));
	DATA_IS(18, "02 58");
	start("ultrium960");
	IS(sense_alp_page(test), 0x052400);
	IS(alp_action(test, 1, ""), 0x052600);
}

static void alp_page_refusals(struct kunit *test)
{
	start("t10000c", .alp_size = 8192);
	GOOD(put(test, 1, 10, 1));
	IS(alp_action(test, 1, ""), 0x053c00);
	GOOD(send(REWIND));
	IS(alp_action(test, 1, "80"), 0x052600);
	IS(alp_action(test, 2, ""), 0x052600);
	IS(alp_action(test, 3, "80"), 0x052600);
	IS(alp_action(test, 5, ""), 0x052600);
	RIG->data[16] = 1;
	RIG->data[15] = 'P';
	IS(data_out(152, "55 10 00 00 00 00 00 00 98 00"), 0x052600);
	SENSE_IS(15, "80 00 0c");
	IS(send(LOCATE_ALP, 0), 0x052400);
	IS(send(NEW_VOLUME), 0x052400);
	IS(data_in(20, "34 00 00 00 00 00 00 00 00 40"), 0x052400);

	RIG->drive.hide_signature = true;
	GOOD(sense_alp_page(test));
	DATA_IS(8, "51 e0 08 8c 00 00 00 00");
	IS(alp_action(test, 1, ""), 0x052600);
	IS(RIG->drive.stats.alp_selects, 7);
	IS(get(test, 1, 10, 1), 0);
}

static void conversion_erases(struct kunit *test)
{
	start_alp(test, "c0");
	GOOD(put(test, 9, 1024, 0));
	GOOD(alp_action(test, 4, "20"));
	GOOD(send(REWIND));
	GOOD(alp_action(test, 1, ""));
	CHAINS_ARE("");
	DATA_IS(16, "01 00 01 e0 00 00 00 08 00");
	IS(put(test, 1, 10, 0), 0x053005);
	GOOD(set_mask(test, "80"));
	GOOD(put(test, 1, 10, 0));
	GOOD(send(REWIND));
	GOOD(alp_action(test, 2, ""));
	IS(get(test, 1, 10, 0), 0x080005);
	IS(put(test, 20, 1024, 0), 0);
}

static void mask_rules(struct kunit *test)
{
	start_alp(test, "80");
	GOOD(put(test, 1, 10, 0));
	IS(alp_action(test, 3, "c0"), 0x053c00);
	GOOD(send(LOCATE_ALP, 1));
	IS(alp_action(test, 3, "c0"), 0x053c00);
	IS(put(test, 1, 10, 0), 0x053005);
	IS(send(MARK), 0x053005);
	IS(send(NEW_VOLUME), 0x053005);

	/* ALP 479 is the last; a mask with 480 leaves the old one in force. */
	GOOD(set_mask(test, "80"));
	RIG->data[24 + 59] = 0x01;
	GOOD(data_out(152, "55 10 00 00 00 00 00 00 98 00"));
	RIG->data[24 + 59] = 0;
	RIG->data[24 + 60] = 0x80;
	IS(data_out(152, "55 10 00 00 00 00 00 00 98 00"), 0x052600);
	GOOD(put(test, 9, 1024, 0));
	AT(479, 9);

	IS(reset(test, TS_RESET_LU), 0x062903);
	IS(put(test, 1, 10, 0), 0x053005);
	GOOD(get(test, 9, 1024, 0));
	GOOD(set_mask(test, "80"));
	GOOD(send(UNLOAD));
	GOOD(send(LOAD));
	IS(send(TEST_READY), 0x062800);
	IS(put(test, 1, 10, 0), 0x053005);
}

static void alp_0_comes_first(struct kunit *test)
{
	start_alp(test, "c0");
	IS(alp_action(test, 4, "01"), 0x053c00);
	GOOD(send(LOCATE_ALP, 1));
	IS(send(NEW_VOLUME), 0x053c00);
	IS(put(test, 1, 10, 0), 0x053c00);
	GOOD(send(REWIND));
	GOOD(send(MARK));
	GOOD(send(LOCATE_ALP, 1));
	GOOD(send(NEW_VOLUME));
}

static void locks_guard_new_masks(struct kunit *test)
{
	start_alp(test, "c0");
	GOOD(put(test, 1, 1024, 0));
	GOOD(alp_action(test, 4, "40"));
	GOOD(put(test, 8, 1024, 1));
	AT(1, 9);
	IS(reset(test, TS_RESET_POWER), 0x062901);
	IS(set_mask(test, "c0"), 0x072700);
	IS(put(test, 1, 10, 0), 0x053005);
	GOOD(alp_action(test, 4, ""));
	GOOD(set_mask(test, "c0"));
}

static void locate_alp_cdb(struct kunit *test)
{
	start_alp(test, "");
	GOOD(send("2b 02 00 00 00 00 00 01 df 40"));
	GOOD(data_in(20, "34 00 00 00 00 00 00 00 00 40"));
	DATA_IS(0, "00 01 df 00 00000000");
	IS(get(test, 1, 10, 0), 0x080005);
	IS(send("2b 02 00 00 00 00 00 01 e0 40"), 0x052400);
	IS(send("2b 00 00 00 00 00 00 00 01 40"), 0x052400);
	IS(send("2b 03 00 00 00 00 00 00 01 40"), 0x052400);
	IS(send("2b 02 00 00 00 00 01 00 01 40"), 0x052400);
	IS(send("2b 02 00 00 00 00 00 00 01 80"), 0x052400);
	IS(send("04 00 08 00 00 00"), 0x052400);
	AT(479, 0);
}

static void fill_volume(struct kunit *test, const char *mask, u32 alp, u32 alps, u8 tag)
{
	GOOD(set_mask(test, mask));
	GOOD(send(LOCATE_ALP, alp));
	GOOD(send(NEW_VOLUME));
	IS(put(test, alps * 8 - 2, 1024, tag), 0);
	IS(put(test, 2, 1024, tag + alps * 8 - 2), 0x400002);
	IS(put(test, 1, 1, 0), 0x4d0002);
}

static void example_save_space(struct kunit *test)
{
	start_alp(test, "");
	fill_volume(test, "ff ff f0", 0, 20, 0);
	fill_volume(test, "38 60", 2, 5, 200);
	fill_volume(test, "03 03", 6, 4, 170);
	CHAINS_ARE("0>1 2>3>4>9>10 5 6>7>14>15 8 11>12>13 16>17>18>19");

	GOOD(send(LOCATE_ALP, 1));
	GOOD(get(test, 8, 1024, 8));
	IS(get(test, 1, 1024, 0), 0x080005);
	GOOD(send(LOCATE_ALP, 11));
	GOOD(send(LOCATE, 90));
	GOOD(get(test, 22, 1024, 90));
	GOOD(send(LOCATE_ALP, 2));
	GOOD(get(test, 40, 1024, 200));
	GOOD(send(LOCATE_ALP, 6));
	GOOD(get(test, 32, 1024, 170));
}

static void example_locate(struct kunit *test)
{
	start("t10000c", .alp_size = SZ_256K);
	GOOD(alp_action(test, 1, ""));
	GOOD(set_mask(test, "f0"));
	/* Each ALP gets 10000 blocks, which leave no room for another record. */
	GOOD(put(test, 1, 100000, 0));
	GOOD(send("10 00 00 27 0f 00"));
	GOOD(put(test, 1, 100000, 1));
	GOOD(send("10 00 00 27 0f 00"));
	GOOD(put(test, 1, 100000, 2));
	GOOD(send(LOCATE, 10000));
	AT(1, 10000);

	GOOD(send(NEW_VOLUME));
	GOOD(put(test, 1, 10, 0));
	GOOD(send(LOCATE_ALP, 0));
	IS(send(LOCATE, 10000), 0x080005);
	AT(0, 10000);
	GOOD(send(LOCATE_ALP, 2));
	AT(2, 20000);
	IS(send(LOCATE, 20001), 0);
	IS(send(LOCATE, 10000), 0x053b0c);
	AT(2, 20000);
	IS(space(test, 0, -1), 0x400004);
	IS(space(test, 1, -1), 0x400004);
}

static void example_improve_access(struct kunit *test)
{
	start_alp(test, "80 60 18 06 01");
	GOOD(put(test, 33, 1024, 0));
	CHAINS_ARE("0>9>10>19>20");
}

static void records_do_not_span(struct kunit *test)
{
	start_alp(test, "d0");
	GOOD(put(test, 2, 5000, 0));
	AT(1, 2);
	IS(put(test, 1, 8193, 0), 0x4d0002);
	GOOD(put(test, 1, 3192, 2));
	GOOD(send(MARK));
	AT(1, 4);
	GOOD(put(test, 1, 10, 4));
	GOOD(space(test, 1, -1));
	AT(1, 3);
	GOOD(space(test, 1, 1));
	AT(3, 4);
	GOOD(space(test, 0, 1));
	GOOD(send(REWIND));
	GOOD(get(test, 1, 5000, 0));
	AT(1, 1);
}

static void writing_cuts_the_chain(struct kunit *test)
{
	start_alp(test, "fc");
	GOOD(put(test, 40, 1024, 0));
	GOOD(send(LOCATE, 10));
	GOOD(put(test, 1, 1024, 99));
	CHAINS_ARE("0>1 2>3>4");
	GOOD(send(LOCATE_ALP, 2));
	GOOD(get(test, 24, 1024, 16));

	/* Linking into ALP 3 breaks 2>3 and 3>4. */
	GOOD(set_mask(test, "54"));
	GOOD(send(TO_EOD));
	GOOD(put(test, 6, 1024, 100));
	CHAINS_ARE("0>1>3 2 4");
	GOOD(send(LOCATE, 10));
	GOOD(get(test, 7, 1024, 99));
	GOOD(send(LOCATE_ALP, 4));
	GOOD(get(test, 8, 1024, 32));
}

static void new_volume_waits_for_a_write(struct kunit *test)
{
	start_alp(test, "f0");
	GOOD(put(test, 24, 1024, 0));
	GOOD(send(LOCATE, 10));
	GOOD(send(NEW_VOLUME));
	CHAINS_ARE("0 1 2");
	AT(1, 10);
	GOOD(put(test, 1, 10, 7));
	AT(1, 1);

	GOOD(send(LOCATE_ALP, 2));
	GOOD(send(NEW_VOLUME));
	GOOD(send(REWIND));
	GOOD(send(LOCATE_ALP, 2));
	GOOD(get(test, 1, 1024, 16));
	GOOD(send(MARK));
	AT(2, 18);
	GOOD(send(REWIND));
	GOOD(send(NEW_VOLUME));
	IS(reset(test, TS_RESET_BUS), 0x062902);
	GOOD(set_mask(test, "80"));
	GOOD(space(test, 0, 2));
	GOOD(send(MARK));
	AT(0, 3);
}

static void power_loss(struct kunit *test)
{
	start_alp(test, "fc");
	GOOD(put(test, 9, 1024, 0));
	GOOD(send(UNLOAD));
	GOOD(send(LOAD));
	IS(send(TEST_READY), 0x062800);
	GOOD(set_mask(test, "fc"));
	GOOD(send(TO_EOD));
	GOOD(put(test, 16, 1024, 9));
	GOOD(send(MARK));
	GOOD(put(test, 2, 1024, 0));
	GOOD(send("10 01 00 00 01 00"));
	IS(reset(test, TS_RESET_POWER), 0x062901);
	CHAINS_ARE("0>1? 2? 3?");
	GOOD(get(test, 17, 1024, 0));
	CHAINS_ARE("0>1>2? 3?");
	GOOD(get(test, 8, 1024, 17));
	IS(get(test, 1, 1024, 0), 0x800001);
	IS(get(test, 1, 1024, 0), 0x080005);
	CHAINS_ARE("0>1>2>3");
}

static void long_erase_follows_the_mask(struct kunit *test)
{
	start_alp(test, "f8");
	GOOD(put(test, 32, 1024, 0));
	GOOD(set_mask(test, ""));
	IS(send(LONG_ERASE), 0x053005);
	GOOD(set_mask(test, "41"));
	GOOD(send(LONG_ERASE));
	CHAINS_ARE("0 1 2>3 7");
	GOOD(get(test, 8, 1024, 0));
	GOOD(send(LOCATE_ALP, 1));
	IS(get(test, 1, 1024, 0), 0x080005);
	GOOD(send(LOCATE_ALP, 2));
	GOOD(get(test, 16, 1024, 16));

	start("t10000b", .alp_size = 8192);
	GOOD(send(LONG_ERASE));
	GOOD(alp_action(test, 1, ""));
	GOOD(set_mask(test, "80"));
	IS(send(LONG_ERASE), 0x052400);
}

static u32 put_text(struct kunit *test, const char *text)
{
	u32 len = strlen(text);

	memcpy(RIG->data, text, len);
	return data_out(len, "0a 00 %06x 00", len);
}

static void search_endings(struct kunit *test)
{
	start("t10000c");
	GOOD(put_text(test, "..nee"));
	GOOD(put_text(test, "dle.."));
	GOOD(send(MARK));
	GOOD(put_text(test, ".needle"));
	GOOD(put_text(test, "..needle"));
	GOOD(send(REWIND));
	IS(find(test, 0x10, 0, "needle"), 0x800001);
	IS(block_number(test), 3);
	GOOD(send(REWIND));
	GOOD(find(test, 0x00, 0, "needle"));
	GOOD(find(test, 0x00, 5, "needle"));
	IS(block_number(test), 3);
	GOOD(send(REWIND));
	GOOD(find(test, 0x01, 2, "needle"));
	IS(block_number(test), 4);
	IS(find(test, 0x11, 3, "needle"), 0x080005);
	IS(block_number(test), 5);

	IS(find(test, 0x20, 0, "x"), 0x052400);
	IS(find(test, 0x01, 0x200000, "x"), 0x052400);
	IS(find(test, 0x00, 0, ""), 0x052400);
	IS(data_out(1025, "c5 00 00 00 00 00 00 00 04 01 00 00"), 0x052400);
	start("t10000b");
	IS(find(test, 0x00, 0, "x"), 0x052000);
}

static void search_stays_in_its_volume(struct kunit *test)
{
	start_alp(test, "a8");
	GOOD(put(test, 17, 1024, 'a'));
	GOOD(send(REWIND));
	GOOD(find(test, 0, 0, "qq"));
	AT(4, 16);
	GOOD(send(NEW_VOLUME));
	GOOD(send(REWIND));
	IS(find(test, 0, 0, "qq"), 0x080005);
	AT(2, 16);
}

/* Two letters make the near misses that break a matcher. */
static void matcher_agrees_with_brute_force(struct kunit *test)
{
	struct ts_pattern *p = kunit_kzalloc(test, sizeof(*p), GFP_KERNEL);
	struct rnd_state rnd;
	u32 round, i, hits = 0;

	KUNIT_ASSERT_NOT_NULL(test, p);
	prandom_seed_state(&rnd, 1);
	for (round = 0; round < 5000; round++) {
		u32 len = 1 + round % 47, plen = 1 + round % 9;
		u8 *data = kmalloc(len, GFP_KERNEL);
		bool found = false;

		KUNIT_ASSERT_NOT_NULL(test, data);
		for (i = 0; i < len; i++)
			data[i] = prandom_u32_state(&rnd) % 3 ? 0x00 : 0x81;
		for (i = 0; i < plen; i++)
			p->bytes[i] = prandom_u32_state(&rnd) % 3 ? 0x00 : 0x81;
		for (i = 0; i + plen <= len; i++)
			found |= !memcmp(data + i, p->bytes, plen);
		ts_pattern_prepare(p, plen);
		IS(ts_pattern_in(p, data, len), found);
		hits += found;
		kfree(data);
	}
	KUNIT_EXPECT_TRUE(test, hits > 1000 && hits < 4000);
}

static struct kunit_case volumes_cases[] = {
	KUNIT_CASE(alp_page_bytes),
	KUNIT_CASE(alp_page_refusals),
	KUNIT_CASE(conversion_erases),
	KUNIT_CASE(mask_rules),
	KUNIT_CASE(alp_0_comes_first),
	KUNIT_CASE(locks_guard_new_masks),
	KUNIT_CASE(locate_alp_cdb),
	KUNIT_CASE(example_save_space),
	KUNIT_CASE(example_locate),
	KUNIT_CASE(example_improve_access),
	KUNIT_CASE(records_do_not_span),
	KUNIT_CASE(writing_cuts_the_chain),
	KUNIT_CASE(new_volume_waits_for_a_write),
	KUNIT_CASE(power_loss),
	KUNIT_CASE(long_erase_follows_the_mask),
	KUNIT_CASE(search_endings),
	KUNIT_CASE(search_stays_in_its_volume),
	KUNIT_CASE(matcher_agrees_with_brute_force),
	{}
};

TAPESIM_SUITE(volumes);
