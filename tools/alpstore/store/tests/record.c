// SPDX-License-Identifier: GPL-2.0
/*
 * The on-tape records against the format's own text, with checksums from xxhsum,
 * and the parser against mutations. An argument sets the count of those.
 */
#include <string.h>
#include <xxhash.h>

#include "alpstore/store/record.h"
#include "alpstore/store/util.h"
#include "check.h"

#define CHECK_LINE	23

static const char trailer[] =
	"ALPSTORE 1 0123456789abcdef trailer\n"
	"name=50%25%0ad\303\251j\303\240\nid=00000000000000ff\ngeneration=7\n"
	"created=1700000000\nexpires=never\nhot=1\npart=1\noffset=8192\nalp=9\nblock=40\n"
	"size=100\nalps=9,19-20\nend_block=43\nstart_fill=5\nend_fill=6\n"
	"xxh64=ef46db3751d8e999\ncheck=28741bc18c21af05\n";

static const char label[] =
	"ALPSTORE 1 0123456789abcdef label\n"
	"name=\ncreated=1700000000\nalp_count=480\nsections=5\nalp_size=262144\n"
	"block_size=8192\ngeneration=8\ntoken=0000000000000abc\nfiles=2\n"
	"list_check=ff4859c22984978d\ncheck=19151633107bb6f0\n";

static const char list[] = "00000000000000ff\n7fffffffffffffff\n";

static void check_encodes_as(const struct record *record, const char *text)
{
	char block[RECORD_MAX];

	CHECK(record_encode(record, block) == strlen(text) && !memcmp(block, text, strlen(text)));
}

static void test_trailer(void)
{
	struct record record;

	CHECK(record_decode(&record, trailer, strlen(trailer)) == RECORD_GOOD);
	CHECK(record.kind == RECORD_TRAILER && record.label.tape == 0x0123456789abcdef);
	CHECK(!strcmp(record.file.name, "50%\nd\303\251j\303\240") && record.file.id == 255);
	CHECK(record.file.expires == NEVER && record.file.hot && record.file.size == 8292);
	CHECK(record.part.first_alp == 9 && record.part.last_alp == 20);
	CHECK(mtalp_set_count(&record.part.alps) == 3 && mtalp_set_has(&record.part.alps, 19));
	CHECK(record.part.header_block == 40 && record.part.trailer_block == 43);
	check_encodes_as(&record, trailer);
}

static void test_label(void)
{
	struct id_list ids = { 0 };
	struct record record;
	char block[sizeof(list)];

	CHECK(record_decode(&record, label, strlen(label)) == RECORD_GOOD);
	CHECK(record.kind == RECORD_LABEL && record.label.geometry.alp_size == KIB(256));
	CHECK(record.label.generation == 8 && record.label.token == 0xabc);
	check_encodes_as(&record, label);

	CHECK(!list_decode(&ids, list, strlen(list)) && ids.count == 2 && ids.id[0] == 255);
	CHECK(list_check(&ids) == record.label.list_check);
	CHECK(list_encode(ids.id, 2, block) == strlen(list) && !memcmp(block, list, strlen(list)));
	CHECK(list_decode(&ids, list, strlen(list)));	/* not ascending */
	id_list_free(&ids);
	CHECK(list_decode(&ids, list, LIST_LINE + 1));
	CHECK(list_decode(&ids, "8000000000000000\n", LIST_LINE));
	CHECK(list_decode(&ids, "000000000000000G\n", LIST_LINE));
}

static size_t seal(char *block, size_t length)
{
	return length + sprintf(block + length, "check=" ID_FORMAT "\n", XXH64(block, length, 0));
}

/* The verdict on a record with one text replaced, under a checksum that is right */
static enum record_verdict edited(const char *text, const char *old, const char *new)
{
	const char *at = strstr(text, old);
	char block[2 * RECORD_MAX];
	struct record record;
	int length;

	CHECK(at);
	length = sprintf(block, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
	return record_decode(&record, block, seal(block, length - CHECK_LINE));
}

static void test_edits(void)
{
	static const char * const bad[][3] = {
		{ trailer, "hot=1\n", "" },
		{ trailer, "hot=1\n", "hot=1\nhot=1\n" },
		{ trailer, "hot=1", "hot=2" },
		{ trailer, "size=100", "size=18446744073709551716" },
		{ trailer, "size=100", "size=-1" },
		{ trailer, "alps=9,19-20", "alps=9,20,19" },
		{ trailer, "alps=9,19-20", "alps=9,1024" },
		{ trailer, "alps=9,19-20", "alps=9-10" },
		{ trailer, "alps=9,19-20", "alps=19" },
		{ trailer, "alps=9,19-20", "alps=" },
		{ trailer, "end_block=43", "end_block=40" },
		{ trailer, "%25", "%00" },
		{ trailer, "%25", "%ff" },
		{ trailer, "%25%0ad\303\251j\303\240", "%2" },
		{ trailer, "xxh64=ef", "xxh64=" },
		{ trailer, "trailer", "footer" },
		{ label, "alp_count=480", "alp_count=1025" },
		{ label, "block_size=8192", "block_size=0" },
		{ label, "block_size=8192", "block_size=16384" },
		{ label, "files=2", "files=8193" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		CHECK(edited(bad[i][0], bad[i][1], bad[i][2]) == RECORD_DAMAGED);
	CHECK(edited(trailer, "hot=1\n", "hot=1\nlater_key=x=y\n") == RECORD_GOOD);
	CHECK(edited(label, "ALPSTORE 1 ", "ALPSTORE 12 ") == RECORD_NEWER);
	CHECK(edited(label, "ALPSTORE", "alpstore") == RECORD_FOREIGN);
}

static void test_any_flipped_bit_or_cut_shows(void)
{
	char block[sizeof(trailer)];
	struct record record;

	for (size_t bit = 0; bit < 8 * strlen(trailer); bit++) {
		enum record_verdict expected = bit / 8 < 9 ? RECORD_FOREIGN : RECORD_DAMAGED;

		memcpy(block, trailer, sizeof(trailer));
		block[bit / 8] = (char)(block[bit / 8] ^ 1 << bit % 8);
		CHECK(record_decode(&record, block, strlen(trailer)) == expected);
		CHECK(record_decode(&record, trailer, bit / 8) == expected);
	}
}

static void test_longest_record_fits(void)
{
	struct record record, again;
	char block[2 * RECORD_MAX];
	size_t length;

	record_decode(&record, trailer, strlen(trailer));
	memset(record.file.name, '\n', FILE_NAME_MAX);
	for (unsigned int alp = 12; alp < MT_ALP_MAX; alp++)
		if (alp % 3)
			mtalp_set_add(&record.part.alps, alp);
	length = record_encode(&record, block);
	CHECK(length < RECORD_MAX - 512 && record_decode(&again, block, length) == RECORD_GOOD);
	CHECK(!strcmp(again.file.name, record.file.name));
}

static size_t mutate(char *block, size_t length, uint64_t *state)
{
	static const char telling[] = "0123456789af%=,-\n \303\377";
	size_t at = next_random(state) % length, span = next_random(state) % (length - at);

	switch (next_random(state) % 5) {
	case 0:
		block[at] = (char)next_random(state);
		return length;
	case 1:
		span = min_u64(span, 8);
		memmove(block + at, block + at + span, length - at - span);
		return length - span;
	case 2:
		span = next_random(state) % (next_random(state) % 8 ? 4 : 3000);
		memmove(block + at + span, block + at, length - at);
		memset(block + at, block[at + span], span);
		return length + span;
	default:
		block[at] = telling[next_random(state) % sizeof(telling)];
		return length;
	}
}

/* Mutations are sealed again, or the checksum would keep them from the parser. */
static void fuzz(unsigned long rounds)
{
	char block[2 * RECORD_MAX], again[RECORD_MAX], *exact;
	unsigned long accepted = 0;
	struct record record, second;
	uint64_t state = 1;

	for (unsigned long round = 0; round < rounds; round++) {
		struct id_list ids = { 0 };
		size_t length = stpcpy(block, round % 3 ? trailer : label) - block - CHECK_LINE;

		for (uint64_t count = 1 + next_random(&state) % 4; count; count--)
			length = mutate(block, length, &state);
		length = seal(block, length);
		exact = memcpy(must(malloc(length)), block, length);
		if (record_decode(&record, exact, length) == RECORD_GOOD) {
			accepted++;
			CHECK(record.part.first_alp <= record.part.last_alp);
			CHECK(record.kind != RECORD_LABEL || geometry_valid(&record.label.geometry));
			CHECK(record_decode(&second, again, record_encode(&record, again)) ==
			      RECORD_GOOD);
			CHECK(!strcmp(record.file.name, second.file.name));
			CHECK(!memcmp(&record.part, &second.part, sizeof(record.part)));
		}
		CHECK(list_decode(&ids, exact, length));
		id_list_free(&ids);
		free(exact);
	}
	CHECK(accepted > rounds / 100 && accepted < rounds / 2);
}

int main(int argc, char **argv)
{
	test_trailer();
	test_label();
	test_edits();
	test_any_flipped_bit_or_cut_shows();
	test_longest_record_fits();
	fuzz(argc > 1 ? strtoul(argv[1], NULL, 10) : 200000);
	return 0;
}
