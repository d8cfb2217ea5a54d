// SPDX-License-Identifier: GPL-2.0
/* Records as the format's description has them, and what damage does to them. */
#include <xxhash.h>

#include "alpstore/store/record.h"
#include "alpstore/store/text.h"
#include "alpstore/util.h"
#include "common/tests/check.h"

#define PART_KEYS	"id=00000000000000aa\ngeneration=3\ncreated=1800000000\nexpires=never\n" \
			"hot=0\npart=1\noffset=8192\n"
#define END_KEYS	"end_block=9\nstart_fill=0\nend_fill=99\nxxh64=00000000000000bb\n"

static const char header[] = "ALPSTORE 2 0000000000001234 header\nname=a%0a\xff%25\n" PART_KEYS
			     "zone=2\nblock=7\nmeta=mode=644\n";

static char block[LABEL_MAX];
static struct record record;

static size_t seal(const char *lines)
{
	return sprintf(block, "%scheck=" ID_FORMAT "\n", lines, XXH64(lines, strlen(lines), 0));
}

static enum record_verdict decode(const char *lines)
{
	return record_decode(&record, block, seal(lines));
}

static void a_header_is_as_described(void)
{
	char again[sizeof(block)];
	size_t length;

	CHECK_EQ(decode(header), RECORD_GOOD);
	CHECK(record.kind == RECORD_HEADER && record.label.tape == 0x1234 && record.index == 1);
	CHECK_TEXT(record.file.name, "a\n\xff%");
	CHECK_TEXT(record.file.meta, "mode=644");
	CHECK(record.file.data == 0xaa && record.file.expires == NEVER);
	length = record_encode(&record, again);
	CHECK(length == seal(header) && !memcmp(again, block, length));
}

static void both_trailers_are_read(void)
{
	CHECK_EQ(decode("ALPSTORE 1 0000000000001234 trailer\nname=a\n" PART_KEYS
			"alp=2\nblock=7\nsize=5\nalps=2-4,9\n" END_KEYS), RECORD_GOOD);
	CHECK(record.last && record.file.size == 8197 && record.part.last_zone == 9);
	CHECK_EQ(decode("ALPSTORE 2 0000000000001234 trailer\nname=a\nnew=key\n" PART_KEYS
			"zone=2\nblock=7\nsize=5\nzones=2\n" END_KEYS), RECORD_GOOD);
	CHECK(record.file.checksum == 0xbb && record.file.format == 2);
	CHECK_EQ(decode("ALPSTORE 2 0000000000001234 trailer\nname=a\n" PART_KEYS
			"zone=2\nblock=7\nsize=5\nzones=3\n" END_KEYS), RECORD_DAMAGED);
}

static void damage_is_told_from_a_later_format(void)
{
	size_t length = seal(header);

	for (size_t i = 0; i < length; i++) {
		seal(header);
		block[i] ^= 1;
		CHECK_EQ(record_decode(&record, block, length),
			 i < strlen(RECORD_MAGIC) ? RECORD_FOREIGN : RECORD_DAMAGED);
		seal(header);
		CHECK(record_decode(&record, block, i) != RECORD_GOOD);
	}
	CHECK_EQ(decode("ALPSTORE 3 anything\n"), RECORD_NEWER);
	CHECK_EQ(decode("ALPSTORE 2 0000000000001234 header\nname=a\n"), RECORD_DAMAGED);
}

static void the_longest_label_fits(void)
{
	struct label *label = &record.label;
	static char room[4 * LABEL_MAX];

	record = (struct record){ .kind = RECORD_LABEL };
	memset(label->name, '%', TAPE_NAME_MAX);
	memset(label->serial, '%', SERIAL_MAX);
	for (unsigned int zone = 0; zone < ZONES_MAX; zone++)
		if (zone % 3)
			mtalp_set_add(&label->retired, zone);
	label->locked = label->retired;
	label->place[0].own = label->retired;
	label->place[1].own = label->retired;
	CHECK(record_encode(&record, room) < LABEL_MAX);
}

static void parts_are_parsed(void)
{
	static const char * const bad[] = { "2", "2:1:2:3:4", "4,2:1:2:3:4:5", "1024:1:2:3:4:5",
					    ":1:2:3:4:5", "2:1:2:3:4:5x" };
	const char *text = "2-4,9:7:100:11:5:6 1:0:0:1:0:9";
	struct part part;

	CHECK(part_next(&text, &part) == 1 && part.first_zone == 2 && part.size == 100);
	*put_part(block, &part) = '\0';
	CHECK_TEXT(block, "2-4,9:7:100:11:5:6");
	CHECK(part_next(&text, &part) == 1 && part.last_zone == 1 && !part_next(&text, &part));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		text = bad[i];
		CHECK_FOR(bad[i], part_next(&text, &part) < 0);
	}
}

int main(void)
{
	a_header_is_as_described();
	both_trailers_are_read();
	damage_is_told_from_a_later_format();
	the_longest_label_fits();
	parts_are_parsed();
	return 0;
}
