// SPDX-License-Identifier: GPL-2.0
/* The orders of events that are too narrow to bring about in a guest. */
#include <kunit/test.h>

#include "../drivers/scsi/st_alp/state.c"

#define EXPECT_STATE(test, s, mask, position) do {					\
	KUNIT_EXPECT_EQ(test, (s)->now.mask_state, MT_ALP_MASK_STATE_##mask);		\
	KUNIT_EXPECT_EQ(test, (s)->now.position_state, MT_ALP_POSITION_STATE_##position); \
} while (0)

static const u8 some_mask[MT_ALP_MAP_BYTES] = { 0xf0 };

static struct st_alp_state with_mask(enum st_alp_phase phase)
{
	struct st_alp_state s = { .started = true, .phase = phase };

	st_alp_on_mask(&s, some_mask, 0);
	return s;
}

static void first_power_on_loses_nothing(struct kunit *test)
{
	struct st_alp_state s = {};

	st_alp_on_reset(&s, MT_ALP_CAUSE_POWER_ON);
	EXPECT_STATE(test, &s, NONE, VALID);
	s.started = true;
	st_alp_on_reset(&s, MT_ALP_CAUSE_POWER_ON);
	EXPECT_STATE(test, &s, NONE, LOST);
	KUNIT_EXPECT_EQ(test, s.now.events, 2);
}

static void reset_just_after_the_drive_took_a_mask(struct kunit *test)
{
	struct st_alp_state s = { .started = true, .phase = ST_ALP_DATA };

	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	KUNIT_EXPECT_EQ(test, st_alp_on_mask(&s, some_mask, 0), -ESTALE);
	EXPECT_STATE(test, &s, LOST, LOST);
	KUNIT_EXPECT_EQ(test, s.now.mask_cause, MT_ALP_CAUSE_RESET);
}

static void swap_just_before_the_drive_took_a_mask(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_DATA);

	st_alp_on_load(&s);
	KUNIT_EXPECT_EQ(test, st_alp_on_mask(&s, some_mask, 0), -ESTALE);
	EXPECT_STATE(test, &s, LOST, LOST);
	KUNIT_EXPECT_TRUE(test, s.alp_tape);
	KUNIT_EXPECT_FALSE(test, s.saved);
}

static void reset_does_not_hide_a_swap(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_IDLE);

	st_alp_on_load(&s);
	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	KUNIT_EXPECT_TRUE(test, st_alp_is_swapped(&s.now));
	KUNIT_EXPECT_FALSE(test, s.saved);
}

static void load_after_a_restart_keeps_the_position_lost(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_CLOSED);

	st_alp_on_reset(&s, MT_ALP_CAUSE_POWER_ON);
	st_alp_on_load(&s);
	EXPECT_STATE(test, &s, NONE, LOST);
	st_alp_on_unload(&s);
	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	st_alp_on_load(&s);
	EXPECT_STATE(test, &s, NONE, VALID);
}

static void only_its_own_move_recovers_a_descriptor(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_IDLE);

	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	st_alp_on_located(&s, 0);
	s.phase = ST_ALP_DATA;
	st_alp_on_located(&s, 0);
	EXPECT_STATE(test, &s, LOST, LOST);
	s.phase = ST_ALP_POSITIONING;
	st_alp_on_located(&s, 0);
	EXPECT_STATE(test, &s, LOST, VALID);
	KUNIT_EXPECT_MEMEQ(test, s.mask, some_mask, sizeof(some_mask));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(first_power_on_loses_nothing),
	KUNIT_CASE(reset_just_after_the_drive_took_a_mask),
	KUNIT_CASE(swap_just_before_the_drive_took_a_mask),
	KUNIT_CASE(reset_does_not_hide_a_swap),
	KUNIT_CASE(load_after_a_restart_keeps_the_position_lost),
	KUNIT_CASE(only_its_own_move_recovers_a_descriptor),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_state",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests of st_alp's mask and position state");
MODULE_LICENSE("GPL");
