// SPDX-License-Identifier: GPL-2.0
/*
 * What others have set in the drive or locked on the tape is respected, and the
 * tape moves little.
 */
#include "alpstore/store/tests/harness.h"

#define FILES	200

static void settings_are_put_back(const struct kind *kind)
{
	const struct item item = { "a", KIB(300), 1 };
	struct mt_alp_settings *settings, left;

	new_tape(kind);
	settings = &mock->drive[0].settings;
	settings->value[MT_ALP_SETTING_DIV] = 0xf104c0;
	settings->value[MT_ALP_SETTING_EARLY_WARNING] = 100;
	settings->value[MT_ALP_SETTING_APPEND_ONLY] = !!kind->partitions;
	left = *settings;
	CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	CHECK_EQ(do_put("b", 10, 2), STATUS_OK);
	CHECK_EQ(do_remove("b"), STATUS_OK);
	CHECK(reads_back(&item));
	CHECK(!memcmp(settings->value, left.value, sizeof(left.value)));
}

static void an_operators_lock_is_kept(void)
{
	struct mock_cartridge *cartridge;
	struct label label;

	new_tape(&alp_kind);
	cartridge = &mock->cartridge[0];
	memset(&cartridge->locks, 0, sizeof(cartridge->locks));
	mtalp_set_add(&cartridge->locks, 2);
	CHECK_EQ(do_put("a", 10, 1), STATUS_OK);
	CHECK_EQ(do_put("rest", space_now().available, 2), STATUS_OK);
	CHECK_EQ(do_remove("*"), STATUS_OK);
	CHECK(!cartridge->zone[2].written && mtalp_set_has(&cartridge->locks, 2));
	CHECK_EQ(mtalp_set_count(&cartridge->locks), 1 + LABEL_COPIES);

	mtalp_set_remove(&cartridge->locks, 2);
	CHECK_EQ(do_put("a", 10, 1), STATUS_OK);
	label = label_now();
	CHECK(mtalp_set_is_empty(&label.locked));
}

static uint64_t moves_for(const struct kind *kind, size_t count)
{
	static char names[FILES][8];
	static struct item items[FILES];
	uint64_t moves;

	for (unsigned int i = 0; i < FILES; i++) {
		snprintf(names[i], sizeof(names[i]), "%u", i);
		items[i] = (struct item){ names[i], 100, i };
	}
	new_tape(kind);
	moves = mock->drive[0].moves;
	CHECK_EQ(do_add(items, count, false), STATUS_OK);
	CHECK_EQ(do_remove("*[1-8]"), STATUS_OK);
	CHECK_EQ(do_verify(), STATUS_OK);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	return mock->drive[0].moves - moves;
}

int main(void)
{
	const struct kind *kinds[] = { &alp_kind, &four_kind };

	harness_start();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		settings_are_put_back(kinds[i]);
		CHECK_EQ(moves_for(kinds[i], FILES), moves_for(kinds[i], 10));
	}
	an_operators_lock_is_kept();
	return 0;
}
