// SPDX-License-Identifier: GPL-2.0
/* Placement on a T10000C with ALPs of 1 MiB */
#include <fnmatch.h>
#include <string.h>

#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"
#include "alpstore/store/util.h"
#include "check.h"

#define DAYS(count)	((count) * 86400ULL)

static const struct geometry geometry = { 480, 5, KIB(1024), KIB(32) };
static struct usage usage;

static void add(const char *alps, uint64_t end_block, uint64_t fill, uint64_t expires)
{
	struct part part = { .size = fill, .trailer_block = end_block, .end_fill = fill };

	CHECK(!alps_decode(&part, alps));
	usage_add(&usage, end_block, &part);
	usage.alp[part.last_alp].tail.expires = expires;
}

/* Such as "new 1-3" or "append 4,7" */
static bool plans(uint64_t size, uint64_t expires, bool hot, const char *expected)
{
	struct request request = { .size = size, .expires = expires, .hot = hot };
	char text[MTALP_SET_TEXT + 8] = "nothing";
	struct placement placement;

	if (plan_part(&usage, &request, &placement)) {
		CHECK(mtalp_set_next(&placement.mask, 0) == (int)placement.alp);
		mtalp_set_format(&placement.mask, stpcpy(text, placement.append ? "append " : "new "),
				 MTALP_SET_TEXT);
	}
	puts(text);
	return !fnmatch(expected, text, 0);
}

static void test_empty_tape(void)
{
	usage_init(&usage, &geometry);
	CHECK(plans(0, NEVER, false, "new 1"));
	CHECK(plans(KIB(2500), NEVER, false, "new 1-3"));
	CHECK(plans(KIB(9000), NEVER, false, "new 1-8,11-12"));
	CHECK(plans(SIZE_UNKNOWN, NEVER, false, "new 1-8,11-18,21-28,*"));
	CHECK(plans(KIB(2500), NEVER, true, "new 9,19-20"));
	/* Too much for the cold zone alone */
	CHECK(plans(KIB(400 * 1024), NEVER, false, "new 1-9,11-*"));
}

static void test_sharing_by_expiry(void)
{
	usage_init(&usage, &geometry);
	add("1", 5, KIB(100), NEVER);
	add("2", 5, KIB(100), DAYS(30));
	add("3", 5, KIB(100), DAYS(365));
	CHECK(plans(1000, NEVER, false, "append 1,4"));
	CHECK(plans(1000, DAYS(33), false, "append 2,4"));
	CHECK(plans(1000, DAYS(400), false, "append 3-4"));
	CHECK(plans(1000, DAYS(100), false, "new 4"));
	CHECK(plans(1000, NEVER, true, "new 9"));
}

static void test_freed_alps_come_first(void)
{
	usage_init(&usage, &geometry);
	add("1", 5, KIB(1024), NEVER);
	add("4-5", 70, KIB(700), NEVER);
	CHECK(plans(KIB(100), NEVER, false, "append 5-6"));
	CHECK(plans(KIB(2500), NEVER, false, "new 2-3,6"));
}

static void test_only_the_last_part_is_a_tail(void)
{
	usage_init(&usage, &geometry);
	add("1", 90, KIB(500), NEVER);
	add("1", 20, KIB(100), NEVER);
	CHECK(usage.alp[1].tail.trailer_block == 90 && usage_room(&usage, 1) == KIB(524));
	add("1,7", 130, KIB(10), NEVER);
	CHECK(usage_state(&usage, 1) == ALP_FULL && usage_state(&usage, 2) == ALP_FREE);
}

static void test_full_tape(void)
{
	struct space space;

	usage_init(&usage, &geometry);
	add("1-9,11-100", 1, KIB(512), DAYS(1));
	add("101-479", 1, KIB(1000), NEVER);
	usage_space(&usage, false, &space);
	CHECK(space.capacity == KIB(478 * 1024) && space.free == KIB(512) && !space.free_alps);
	CHECK(plans(KIB(900), NEVER, false, "append 100"));
	add("100", 2, KIB(1024), NEVER);
	CHECK(plans(1, NEVER, false, "nothing") && !usage_available(&usage, false));
}

int main(void)
{
	CHECK(plan_block_size(KIB(256)) == KIB(8) && plan_block_size(KIB(1000)) == KIB(16));
	CHECK(plan_block_size(9000000000) == KIB(256));
	test_empty_tape();
	test_sharing_by_expiry();
	test_freed_alps_come_first();
	test_only_the_last_part_is_a_tail();
	test_full_tape();
	return 0;
}
