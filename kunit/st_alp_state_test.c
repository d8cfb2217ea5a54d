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

	st_alp_on_mask(&s, some_mask, MT_ALP_MAP_SET, 0);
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
	struct st_alp_state s = { .started = true, .phase = ST_ALP_CALL };

	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	KUNIT_EXPECT_EQ(test, st_alp_on_mask(&s, some_mask, MT_ALP_MAP_SET, 0), -ESTALE);
	EXPECT_STATE(test, &s, LOST, LOST);
	KUNIT_EXPECT_EQ(test, s.now.mask_cause, MT_ALP_CAUSE_RESET);
}

static void swap_just_before_the_drive_took_a_mask(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_CALL);

	st_alp_on_load(&s);
	KUNIT_EXPECT_EQ(test, st_alp_on_mask(&s, some_mask, MT_ALP_MAP_SET, 0), -ESTALE);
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

static void only_a_whole_move_recovers_a_descriptor(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_CALL);

	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	st_alp_on_rewind(&s);
	st_alp_on_alp(&s, 3);
	st_alp_on_load_command(&s);
	EXPECT_STATE(test, &s, LOST, LOST);
	KUNIT_EXPECT_FALSE(test, st_alp_may_write_here(&s));
	st_alp_on_arrival(&s);
	EXPECT_STATE(test, &s, LOST, VALID);
	KUNIT_EXPECT_MEMEQ(test, s.mask, some_mask, sizeof(some_mask));
}

static void failed_move_keeps_the_old_choice(struct kunit *test)
{
	struct st_alp_state s = { .started = true, .phase = ST_ALP_CALL };
	const struct st_alp_place from = s.place;

	st_alp_on_partition(&s, 7);
	st_alp_on_moved(&s, MT_ALP_CAUSE_MISPLACED);
	st_alp_on_failed_move(&s, &from, 0);
	KUNIT_EXPECT_EQ(test, s.place.chosen, 0);

	/* Another node's rewind would stay in partition 7. */
	s.phase = ST_ALP_CLOSED;
	st_alp_on_rewind(&s);
	EXPECT_STATE(test, &s, UNKNOWN, LOST);
	st_alp_on_partition(&s, 0);
	EXPECT_STATE(test, &s, UNKNOWN, VALID);
}

static void restart_with_a_load_leaves_the_partition_in_doubt(struct kunit *test)
{
	struct st_alp_state s = { .started = true };

	st_alp_on_partition(&s, 2);
	st_alp_on_reset(&s, MT_ALP_CAUSE_POWER_ON);
	st_alp_on_load(&s);
	KUNIT_EXPECT_TRUE(test, s.place.ambiguous);
	st_alp_on_choice(&s, 1);
	KUNIT_EXPECT_FALSE(test, s.place.ambiguous);
}

static void only_unflushed_data_is_lost(struct kunit *test)
{
	struct st_alp_state s = { .started = true, .phase = ST_ALP_IDLE };

	st_alp_on_reset(&s, MT_ALP_CAUSE_RESET);
	KUNIT_EXPECT_EQ(test, s.data_lost_at, 0);
	st_alp_on_arrival(&s);
	s.unflushed = true;
	st_alp_on_unload(&s);
	KUNIT_EXPECT_EQ(test, s.data_lost_at, s.now.events);
}

static void revoked_mask_outlasts_a_reset(struct kunit *test)
{
	struct st_alp_state s = with_mask(ST_ALP_CLOSED);

	st_alp_on_mask_revoked(&s);
	st_alp_on_reset(&s, MT_ALP_CAUSE_TIMEOUT);
	st_alp_on_rewind(&s);
	EXPECT_STATE(test, &s, NONE, VALID);
	KUNIT_EXPECT_FALSE(test, st_alp_may_write_here(&s));
	st_alp_on_unload(&s);
	KUNIT_EXPECT_TRUE(test, st_alp_may_write_here(&s));
}

static struct kunit_case cases[] = {
	KUNIT_CASE(first_power_on_loses_nothing),
	KUNIT_CASE(reset_just_after_the_drive_took_a_mask),
	KUNIT_CASE(swap_just_before_the_drive_took_a_mask),
	KUNIT_CASE(reset_does_not_hide_a_swap),
	KUNIT_CASE(load_after_a_restart_keeps_the_position_lost),
	KUNIT_CASE(only_a_whole_move_recovers_a_descriptor),
	KUNIT_CASE(failed_move_keeps_the_old_choice),
	KUNIT_CASE(restart_with_a_load_leaves_the_partition_in_doubt),
	KUNIT_CASE(only_unflushed_data_is_lost),
	KUNIT_CASE(revoked_mask_outlasts_a_reset),
	{}
};

static struct kunit_suite suite = {
	.name = "st_alp_state",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit tests of st_alp's mask and position state");
MODULE_LICENSE("GPL");
