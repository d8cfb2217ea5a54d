// SPDX-License-Identifier: GPL-2.0
/*
 * The simulator, from its commands down to its storage. Expected bytes are
 * literals from the specifications. The cases are in tapesim/.
 */
#include <linux/module.h>

#include "tapesim/stream.c"
#include "tapesim/volumes.c"
#include "tapesim/pages.c"
#include "tapesim/faults.c"

static struct kunit_case stream_cases[] = {
	KUNIT_CASE(read_meets_filemark_and_eod),
	KUNIT_CASE(read_of_another_length),
	KUNIT_CASE(fixed_blocks),
	KUNIT_CASE(longest_block),
	KUNIT_CASE(space_blocks),
	KUNIT_CASE(space_filemarks),
	KUNIT_CASE(long_index),
	KUNIT_CASE(locate_and_position),
	KUNIT_CASE(write_and_erase_cut_the_tape),
	KUNIT_CASE(end_of_tape),
	KUNIT_CASE(write_protection),
	KUNIT_CASE(append_only),
	KUNIT_CASE(lto_generations),
	KUNIT_CASE(compression_saves_capacity),
	KUNIT_CASE(data_integrity),
	KUNIT_CASE(partitions),
	{}
};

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

static struct kunit_case pages_cases[] = {
	KUNIT_CASE(inquiry_data),
	KUNIT_CASE(bad_cdbs_point_at_their_field),
	KUNIT_CASE(supported_opcodes),
	KUNIT_CASE(mode_values),
	KUNIT_CASE(mode_select_is_all_or_nothing),
	KUNIT_CASE(log_pages),
	KUNIT_CASE(attributes),
	KUNIT_CASE(cartridge_identity),
	KUNIT_CASE(loading),
	KUNIT_CASE(reservations),
	{}
};

static struct kunit_case faults_cases[] = {
	KUNIT_CASE(fault_picks_its_command),
	KUNIT_CASE(fault_syntax),
	KUNIT_CASE(reset_around_a_command),
	KUNIT_CASE(deferred_error),
	KUNIT_CASE(bad_block),
	KUNIT_CASE(malformed_replies),
	KUNIT_CASE(full_storage_is_a_write_error),
	KUNIT_CASE(checksums_find_damaged_data),
	KUNIT_CASE(file_goes_bad_while_loaded),
	KUNIT_CASE(seeks_in_a_section_average_10_s),
	KUNIT_CASE(streaming_rate),
	KUNIT_CASE(rate_matching),
	KUNIT_CASE(immediate_command_is_busy),
	{}
};

#define TAPESIM_SUITE(topic)				\
static struct kunit_suite topic##_suite = {		\
	.name = "tapesim_" #topic,			\
	.init = rig_init,				\
	.exit = rig_exit,				\
	.test_cases = topic##_cases,			\
}

TAPESIM_SUITE(stream);
TAPESIM_SUITE(volumes);
TAPESIM_SUITE(pages);
TAPESIM_SUITE(faults);

kunit_test_suites(&stream_suite, &volumes_suite, &pages_suite, &faults_suite);

MODULE_DESCRIPTION("KUnit tests of tapesim");
MODULE_LICENSE("GPL");
