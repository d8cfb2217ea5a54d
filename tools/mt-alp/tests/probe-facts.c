// SPDX-License-Identifier: GPL-2.0
/* The simulator agrees with our inferences by design; here are drives that do not. */
#include "common/tests/check.h"
#include "mt-alp/probe/probe.h"

static struct reply replies[QUESTIONS];

static void set(enum question question, const void *data, size_t length)
{
	memset(&replies[question], 0, sizeof(replies[question]));
	memcpy(replies[question].data, data, length);
	replies[question].length = length;
}

#define SET(question, ...) \
	set(question, (uint8_t[]){ __VA_ARGS__ }, sizeof((uint8_t[]){ __VA_ARGS__ }))

static int judge(const char *name)
{
	for (const struct fact *fact = facts; fact->name; fact++)
		if (!strcmp(fact->name, name))
			return (int)fact->judge(replies);
	return -1;
}

int main(void)
{
	uint8_t inquiry[74] = "\1\0\0\0\105\0\0\0STK     T10000D         ";

	inquiry[55] = 0x20;
	set(ASK_INQUIRY, inquiry, sizeof(inquiry));
	for (const struct fact *fact = facts; fact->name; fact++)
		CHECK_FOR(fact->name, fact->judge(replies) == VERDICT_OPEN);

	SET(ASK_SEARCH_MASK, 0, 5, 0, 12, 0xc5, 0, 0xff, 0xff, 0xff, 0x11, 0, 0, 0xff, 0xff, 0, 0);
	CHECK(judge("search-sofm") == VERDICT_CONFIRMED);
	CHECK(judge("search-dboe") == VERDICT_CONFIRMED);
	CHECK(judge("t10000d-ssa") == VERDICT_CONFIRMED);
	replies[ASK_SEARCH_MASK].data[9] = 0x22;
	CHECK(judge("search-sofm") == VERDICT_CONTRADICTED);
	CHECK(judge("search-dboe") == VERDICT_CONTRADICTED);
	replies[ASK_SEARCH_MASK].data[9] = 0xff;
	CHECK(judge("search-sofm") == VERDICT_OPEN);
	SET(ASK_SEARCH_MASK, 0, 3, 0xff, 0xff, 0xc5, 0, 0xff, 0xff, 0xff, 0x11);
	CHECK(judge("search-sofm") == VERDICT_OPEN);
	SET(ASK_SEARCH_MASK, 0, 1, 0, 0);
	CHECK(judge("t10000d-ssa") == VERDICT_CONTRADICTED);

	SET(ASK_LOCATE_MASK, 0, 3, 0, 10, 0x2b, 7, 0, 0xff, 0xff, 0xff, 0xff, 0, 0xff, 0x80);
	CHECK(judge("locate-alp-bit") == VERDICT_CONTRADICTED);
	CHECK(judge("locate-opcode") == VERDICT_CONTRADICTED);

	SET(ASK_POSITION, 0, 0, 0, 9);
	CHECK(judge("position-index") == VERDICT_CONTRADICTED);
	SET(ASK_POSITION, 0, 0, 9, 0);
	CHECK(judge("position-index") == VERDICT_CONFIRMED);
	SET(ASK_CONTROL_PAGE, 0, 14, 0, 0, 0, 0, 0xff, 0xff, 0x51, 0xe0, 0, 4, 1, 2, 3, 4);
	CHECK(judge("page-layout") == VERDICT_CONTRADICTED);

	/* Another vendor may use byte 55 for anything. */
	replies[ASK_INQUIRY].data[8] = 'X';
	CHECK(!drive_has_alp(&replies[ASK_INQUIRY]));
	CHECK(judge("locate-alp-bit") == VERDICT_OPEN);
	return 0;
}
