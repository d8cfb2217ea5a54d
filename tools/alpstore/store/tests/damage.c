// SPDX-License-Identifier: GPL-2.0
/* Damaged headers, trailers, data and labels, with and without SSA. */
#include <string.h>
#include <unistd.h>

#include "alpstore/store/record.h"
#include "harness.h"

#define DAMAGE	3
#define SIZE_A	KIB(300)
#define SIZE_B	KIB(600)
#define SIZE_C	KIB(30)

/* A flipped bit in a record's first byte, one further in, or a medium error */
enum harm {
	HARM_MAGIC,
	HARM_BODY,
	HARM_MEDIUM,
	HARM_COUNT,
};

static enum harm harm;
static bool ssa;

static void spoil_object(struct mock_alp *alp, unsigned int index)
{
	struct mock_object *object = &alp->object[index];

	if (harm == HARM_MEDIUM)
		object->unreadable = true;
	else
		alp->data[object->offset + (harm == HARM_BODY ? object->length / 2 : 0)] ^= 1;
}

/* Spoils the block that lies skip blocks after the first one with this text. */
static void spoil(const char *text, unsigned int skip)
{
	for (struct mock_alp *alp = mock->cartridge.alp; alp < mock->cartridge.alp + MOCK_ALPS; alp++)
		for (unsigned int i = 0; i < alp->count; i++)
			if (memmem(alp->data + alp->object[i].offset, alp->object[i].length, text,
				   strlen(text))) {
				spoil_object(alp, i + skip);
				return;
			}
	CHECK(!"the text is on the tape");
}

static void set_up(const char *test)
{
	snprintf(context, sizeof(context), "%s, harm %d, SSA %d", test, harm, ssa);
	start_afresh();
	mock->ssa = ssa;
	CHECK(!put_file("a", SIZE_A) && !put_file("b", SIZE_B) && !put_file("c", SIZE_C));
}

static void test_header(void)
{
	set_up(__func__);
	spoil("header\nname=b\n", 0);
	CHECK(run("verify") == DAMAGE && strstr(errors(), "'b': skipping a damaged header"));
	unlink(CATALOG);
	CHECK(!run("rebuild") && strstr(errors(), "'b': skipping a damaged header"));
	CHECK(reads_back("a", SIZE_A) && reads_back("b", SIZE_B) && reads_back("c", SIZE_C));
}

static void test_data(void)
{
	set_up(__func__);
	spoil("header\nname=b\n", 3);
	CHECK(run("get b") == DAMAGE && run("get b kept") == DAMAGE && access("kept", F_OK));
	CHECK(run("verify") == DAMAGE && strstr(output(), "damaged: b\n3 files checked"));
	unlink(CATALOG);
	CHECK(!run("rebuild") && df("files") == 3 && reads_back("c", SIZE_C));
}

static void test_trailer(void)
{
	static struct mock_cartridge before;

	set_up(__func__);
	spoil("trailer\nname=c\n", 0);
	CHECK(run("verify") == DAMAGE && strstr(errors(), "'c': a trailer is damaged"));
	CHECK(!run("rebuild") && reads_back("c", SIZE_C));
	CHECK(!put_file("d", 10) && strstr(errors(), "not shared") && !run("rm d"));
	CHECK(reads_back("c", SIZE_C));

	/* Without the catalog its end is unknown, and nothing that may be it is overwritten. */
	unlink(CATALOG);
	CHECK(run("rebuild") == DAMAGE && strstr(errors(), "'c' is damaged"));
	CHECK(run("get c") == DAMAGE && reads_back("b", SIZE_B) && !run("rm a b"));
	before = mock->cartridge;
	CHECK(!put_file("filler", df("available")));
	CHECK(mock_same(&before.alp[4], &mock->cartridge.alp[4], sizeof(before.alp[4])));
	CHECK(!run("rm c filler") && df("free") == df("capacity"));
}

static void test_both_records(void)
{
	set_up(__func__);
	spoil("header\nname=b\n", 0);
	spoil("trailer\nname=b\n", 0);
	unlink(CATALOG);
	CHECK(run("rebuild") == DAMAGE && strstr(errors(), "'lost-") && df("files") == 3);
	CHECK(reads_back("a", SIZE_A) && reads_back("c", SIZE_C));
}

/* Of either copy, the label record or the list */
static void test_one_label(unsigned int alp, unsigned int block)
{
	set_up(__func__);
	CHECK(!run("rm b"));
	spoil_object(&mock->cartridge.alp[alp], block);
	CHECK(!run("verify") && strstr(errors(), "torn or old"));
	check_store();
	CHECK(!run("expire") && !run("verify") && !*errors());
}

static void test_both_labels(void)
{
	set_up(__func__);
	CHECK(!put_file("c --replace", SIZE_C + 1) && !run("rm b") && !put_file("d --expires 9d", 99));
	CHECK(run("rebuild --salvage") == 2 && strstr(errors(), "has a readable label"));
	spoil_object(&mock->cartridge.alp[0], 0);
	spoil_object(&mock->cartridge.alp[10], 0);
	CHECK(put_file("e", 1) == 2 && strstr(errors(), "no alpstore label"));
	CHECK(run("init --yes") == 2 && strstr(errors(), "holds data"));

	/* The first c comes back under another name. b does not, since d took its middle. */
	unlink(CATALOG);
	CHECK(!run("rebuild --salvage") && strstr(errors(), "'replaced-") && df("files") == 4);
	CHECK(reads_back("a", SIZE_A) && reads_back("c", SIZE_C + 1) && reads_back("d", 99));
	CHECK(!put_file("e", KIB(500)));
	check_store();
}

/* Of the dead data at the start of a partial volume, SSA lets none be read. */
static void test_rebuild_reads_no_data(void)
{
	set_up(__func__);
	CHECK(!run("rm a") && !put_file("d --expires 9d", 99));
	mock->bytes_read = 0;
	CHECK(!run("rebuild") && df("files") == 3);
	CHECK(mock->bytes_read < (ssa ? KIB(8) : KIB(16)));
}

static void test_dead_data(void)
{
	set_up(__func__);
	CHECK(!run("rm a") && !put_file("d --expires 9d", 99));
	spoil_object(&mock->cartridge.alp[2], 1);
	check_store();
}

/* A file that holds a later trailer for another, where its own header is damaged */
static void test_record_as_data(void)
{
	const struct mock_alp *alp = &mock->cartridge.alp[2];
	char block[RECORD_MAX];
	struct record record;
	unsigned int i = 0;
	FILE *in;

	set_up(__func__);
	while (alp->object[i++].length)
		;
	CHECK(!record_decode(&record, alp->data + alp->object[i].offset, alp->object[i].length));
	record.part.trailer_block += 1000;
	record.part.size = 1;
	in = fopen("in", "w");
	CHECK(in && fwrite(block, record_encode(&record, block), 1, in));
	CHECK(!fclose(in) && !run("put forged"));
	spoil("header\nname=forged\n", 0);
	unlink(CATALOG);
	CHECK(!run("rebuild") && df("files") == 4 && reads_back("a", SIZE_A));
}

int main(void)
{
	for (int round = 0; round < 2 * HARM_COUNT; round++) {
		ssa = round % 2;
		harm = round / 2;
		test_header();
		test_data();
		test_trailer();
		test_both_records();
		for (unsigned int i = 0; i < 4; i++)
			test_one_label(i / 2 * 10, i % 2);
		test_both_labels();
		test_rebuild_reads_no_data();
		test_dead_data();
		test_record_as_data();
	}
	return 0;
}
