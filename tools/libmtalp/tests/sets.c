// SPDX-License-Identifier: GPL-2.0
/* Lists, sections and chains, against the values in the vendor's papers */
#include <errno.h>
#include <limits.h>

#include "common/tests/check.h"
#include "mtalp.h"

/* The papers' table: each section's mask repeats these five bytes. */
static const uint8_t section_bytes[5][5] = {
	{ 0x80, 0x60, 0x18, 0x06, 0x01 },
	{ 0x40, 0x90, 0x24, 0x09, 0x02 },
	{ 0x21, 0x08, 0x42, 0x10, 0x84 },
	{ 0x12, 0x04, 0x81, 0x20, 0x48 },
	{ 0x0c, 0x03, 0x00, 0xc0, 0x30 },
};

static struct mtalp_set set_of(const char *list)
{
	struct mtalp_set set;

	CHECK_FOR(list, !mtalp_set_parse(&set, list, MT_ALP_MAX, 0));
	return set;
}

static const char *text_of(const struct mtalp_set *set)
{
	static char text[MTALP_SET_TEXT];

	mtalp_set_format(set, text, sizeof(text));
	return text;
}

static void test_lists(void)
{
	static const char *const cases[][2] = {
		{ "0-19", "0-19" },
		{ "10,9, 4 3\t2", "2-4,9-10" },
		{ "\xef\xbb\xbf# free\r\n2-4 # B\r\n\r\n9;10,\r\n", "2-4,9-10" },
		{ "2 - 4\u00a09\u201310 3..3", "2-4,9-10" },
		{ "#5\n\"2\",\"3\"#FREE", "2-3" },
		{ " ALL\n", "0-479" },
		{ "none # yet", "none" },
		{ "479", "479" },
	};
	char text[MTALP_SET_TEXT];

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct mtalp_set set = { { 0xff } };

		CHECK_FOR(cases[i][0], !mtalp_set_parse(&set, cases[i][0], 480, 5));
		mtalp_set_format(&set, text, sizeof(text));
		CHECK_TEXT(text, cases[i][1]);
	}
}

static void test_refusals(void)
{
	static const char *const cases[][2] = {
		{ "", "empty" },
		{ "# nothing\n", "empty" },
		{ "480", "last ALP of this cartridge is 479" },
		{ "4294967297", "last ALP" },
		{ "99999999999999999999999", "last ALP" },
		{ "9-2", "backward" },
		{ "0-19 -4", "expected" },
		{ "2 -4", "leave out" },
		{ "2-", "expected" },
		{ "1-2-3", "expected" },
		{ "1,#REF!,3", "'#REF!'" },
		{ "#N/A,3", "'#N/A'" },
		{ "1.5", "expected" },
		{ "010", "octal" },
		{ "80,60,18,06,01", "hex:" },
		{ "0x80", "hex:" },
		{ "all,3", "all or none" },
		{ "3,none", "whole list" },
		{ "allx", "expected" },
		{ "section:5", "0 to 4" },
		{ "section:0-1", "one section" },
		{ "hex:80 60 18 06 01", "5 of its 60 bytes" },
		{ "hex:8", "two hex digits" },
		{ "1\n2\nthree\n", "line 3: 'three'" },
	};
	struct mtalp_set set = { { 0x55 } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		CHECK_FOR(cases[i][0], mtalp_set_parse(&set, cases[i][0], 480, 5) == -1 &&
			  errno == EINVAL && strstr(mtalp_strerror(), cases[i][1]));
		CHECK_FOR(cases[i][0], set.map[0] == 0x55);
	}
	CHECK(mtalp_set_parse(&set, "section:0", 192, 0) && strstr(mtalp_strerror(), "no sections"));
}

static void test_sections(void)
{
	for (unsigned int section = 0; section < 5; section++) {
		struct mtalp_set expected = { 0 }, set;
		char name[16], hex[400] = "hex:";

		for (size_t i = 0; i < 60; i++) {
			expected.map[i] = section_bytes[section][i % 5];
			sprintf(hex + strlen(hex), section % 2 ? "0x%02X," : "%02x",
				expected.map[i]);
		}
		sprintf(name, "section:%u", section);
		CHECK_FOR(name, !mtalp_set_parse(&set, name, 480, 5) &&
			  !memcmp(&set, &expected, sizeof(set)) && mtalp_set_count(&set) == 96);
		CHECK_FOR(hex, !mtalp_set_parse(&set, hex, 480, 5) &&
			  !memcmp(&set, &expected, sizeof(set)));
		CHECK_FOR(hex, !mtalp_set_parse(&set, hex, 600, 5));
		CHECK_FOR(hex, mtalp_set_parse(&set, hex, 192, 0) &&
			  strstr(mtalp_strerror(), "is 191"));
	}
}

static void test_format_room(void)
{
	struct mtalp_set set = { 0 }, again;
	char text[MTALP_SET_TEXT];

	/* Pairs with one ALP between them make the longest text. */
	for (unsigned int alp = 0; alp <= MT_ALP_MAX; alp++)
		if (alp % 3)
			mtalp_set_add(&set, alp);
	CHECK(mtalp_set_format(&set, text, sizeof(text)) < sizeof(text));
	CHECK(!mtalp_set_parse(&again, text, MT_ALP_MAX, 0) && !memcmp(&set, &again, sizeof(set)));
	CHECK(mtalp_set_format(&set, text, 6) > 6);
	CHECK_TEXT(text, "1-2,4");
}

static void test_chains(void)
{
	enum { END = MT_ALP_LINK_UNLINKED, BLANK = MT_ALP_LINK_BLANK };
	static const uint32_t expected[][3] = {
		{ 0, 1, 2 }, { 2, 10, 5 }, { 5, 5, 1 }, { 6, 15, 4 }, { 8, 8, 1 }, { 11, 13, 3 },
		{ 16, 19, 4 },
	};
	struct mtalp_links links = { 22, {
		1, END, 3, 4, 9, END, 7, 14, END, 10, END, 12, 13, END, 15, END, 17, 18, 19, END,
		BLANK, BLANK,
	} };
	struct mtalp_chain chains[8];

	CHECK(mtalp_chains(&links, NULL, 0) == 7);
	CHECK(mtalp_chains(&links, chains, 8) == 7);
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		CHECK(chains[i].first == expected[i][0] && chains[i].last == expected[i][1] &&
		      chains[i].length == expected[i][2] &&
		      chains[i].flags == (i ? 0 : MTALP_CHAIN_HAS_START));

	links.next[12] = MT_ALP_LINK_UNKNOWN;
	CHECK(mtalp_chains(&links, chains, 8) == 8);
	CHECK(chains[5].flags == MTALP_CHAIN_LINK_UNKNOWN && chains[6].first == 13 &&
	      chains[6].flags == MTALP_CHAIN_AFTER_UNKNOWN);

	links.next[19] = 16;
	CHECK(mtalp_chains(&links, chains, 8) == -1 && errno == EPROTO);
	links.next[19] = 22;
	CHECK(mtalp_chains(&links, chains, 8) == -1);
	links.next[19] = END;
	links.next[8] = 9;
	CHECK(mtalp_chains(&links, chains, 8) == -1);
}

static void test_heads(void)
{
	enum { END = MT_ALP_LINK_UNLINKED, BLANK = MT_ALP_LINK_BLANK, LOST = MT_ALP_LINK_UNKNOWN };
	struct mtalp_links links = { 7, { 1, END, 5, BLANK, LOST, 6, END } };
	struct mtalp_set set;

	CHECK(!mtalp_chain_heads(&links, &set));
	CHECK_TEXT(text_of(&set), "0,2,4");
	CHECK(!mtalp_chain_members(&links, 2, &set));
	CHECK_TEXT(text_of(&set), "2,5-6");
	CHECK(mtalp_chain_members(&links, 7, &set) == -1 && errno == EINVAL);

	links.next[6] = 2;
	CHECK(mtalp_chain_heads(&links, &set) == -1 && errno == EPROTO);
	CHECK(mtalp_chain_members(&links, 2, &set) == -1 && errno == EPROTO);
}

static void test_algebra(void)
{
	const struct mtalp_set a = set_of("0-9,1023"), b = set_of("5-14"), none = { 0 };
	struct mtalp_set set = a;

	mtalp_set_union(&set, &b);
	CHECK_TEXT(text_of(&set), "0-14,1023");
	CHECK(mtalp_set_is_subset(&a, &set) && !mtalp_set_is_subset(&set, &a));
	mtalp_set_subtract(&set, &b);
	CHECK_TEXT(text_of(&set), "0-4,1023");
	CHECK(mtalp_set_overlaps(&set, &a) && !mtalp_set_overlaps(&set, &b));
	mtalp_set_complement(&set, 7);
	CHECK_TEXT(text_of(&set), "5-6");
	set = a;
	CHECK(mtalp_set_equal(&set, &a) && !mtalp_set_equal(&set, &b));
	mtalp_set_intersect(&set, &b);
	CHECK_TEXT(text_of(&set), "5-9");
	mtalp_set_add_range(&set, 1020, UINT_MAX);
	mtalp_set_add_range(&set, 20, 0);
	CHECK_TEXT(text_of(&set), "5-9,1020-1023");
	CHECK(mtalp_set_is_empty(&none) && !mtalp_set_is_empty(&set));
}

static void test_decimal_commas(void)
{
	static const char *const refused[] = {
		"2,0\n3,0\n", "2,0\n", "2,0;3,0", "2,0\t3,0", "\"2,0\",\"3,0\"", "2,0,3,0", "7\n2,0",
		"2,0-4,0", "0,0\n1,0",
	};
	static const char *const lists[][2] = {
		{ "2,0", "0,2" }, { "0,2\n3\n", "0,2-3" }, { "5,3,0\n", "0,3,5" },
		{ "2, 0\n", "0,2" }, { "2,0,3\n", "0,2-3" }, { "2,10\n3,20\n", "2-3,10,20" },
	};
	const struct mtalp_list_scope file = { .flags = MTALP_LIST_FILE, .count = 480 };
	struct mtalp_set set;

	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		CHECK_FOR(refused[i], mtalp_set_parse(&set, refused[i], 480, 5) == -1 &&
			  strstr(mtalp_strerror(), "decimal comma"));
	for (size_t i = 0; i < ARRAY_SIZE(lists); i++) {
		set = set_of(lists[i][0]);
		CHECK_TEXT(text_of(&set), lists[i][1]);
	}
	CHECK(mtalp_list_parse(&set, "2,0", 3, &file) == -1);
	CHECK_EQ(mtalp_failure()->detail, MTALP_DETAIL_LIST);
}

static void test_scopes(void)
{
	const struct mtalp_set locked = set_of("0-1,5");
	struct mtalp_list_scope scope = { .count = 8, .locked = &locked };
	struct mtalp_set set;

	CHECK(!mtalp_list_parse(&set, "Unlocked\n", 9, &scope));
	CHECK_TEXT(text_of(&set), "2-4,6-7");
	CHECK(mtalp_list_parse(&set, "unlocked,0", 10, &scope) == -1);
	CHECK(mtalp_list_parse(&set, "3,unlocked", 10, &scope) == -1);
	CHECK(mtalp_set_parse(&set, "unlocked", 8, 0) == -1 && strstr(mtalp_strerror(), "no locks"));

	scope.flags = MTALP_LIST_PARTITIONS;
	CHECK(mtalp_list_parse(&set, "8", 1, &scope) == -1);
	CHECK_TEXT(mtalp_strerror(), "'8': the last partition of this cartridge is 7");
	scope.reserved[3] = 1;
	CHECK(mtalp_list_parse(&set, "1", 1, &scope) == -1);
	CHECK_EQ(mtalp_failure()->detail, MTALP_DETAIL_CALLER);
}

#define BYTES(literal)	{ literal, sizeof(literal) - 1 }

static void test_encodings(void)
{
	/* The list 2-4, with an en dash where the encoding is a wide one */
	static const struct {
		const char *bytes;
		size_t length;
	} files[] = {
		BYTES("\xff\xfe" "2\0\x13\x20" "4\0\r\0\n\0"),
		BYTES("\xfe\xff\0" "2\x20\x13\0" "4\0#\xd8\x3d\xde\0"),
		BYTES("\xff\xfe\0\0" "2\0\0\0\x13\x20\0\0" "4\0\0\0"),
		BYTES("\xef\xbb\xbf" "2\r\xef\xbb\xbf" "3-4\r\x1a"),
	}, refused[] = {
		BYTES("2\0-\0" "4\0"), BYTES("\xff\xfe" "2\0" "4"), BYTES("2\n\0" "4"), BYTES(""),
	};
	const struct mtalp_list_scope scope = { .flags = MTALP_LIST_FILE, .count = 480 };
	struct mtalp_set set;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		CHECK_FOR(mtalp_strerror(),
			  !mtalp_list_parse(&set, files[i].bytes, files[i].length, &scope));
		CHECK_TEXT(text_of(&set), "2-4");
	}
	for (size_t i = 0; i < ARRAY_SIZE(refused); i++)
		CHECK(mtalp_list_parse(&set, refused[i].bytes, refused[i].length, &scope) == -1);
}

int main(void)
{
	test_lists();
	test_refusals();
	test_decimal_commas();
	test_scopes();
	test_encodings();
	test_sections();
	test_format_room();
	test_algebra();
	test_chains();
	test_heads();
	return 0;
}
