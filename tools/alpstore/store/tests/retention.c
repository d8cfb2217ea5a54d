// SPDX-License-Identifier: GPL-2.0
/* A good copy goes only when it is told to, and can come back while the space allows. */
#include "alpstore/store/tests/harness.h"

static const struct item good = { "db", KIB(40), 1 };

static void failed_input_replaces_nothing(const struct kind *kind)
{
	const struct item fails = { "db", KIB(1100), 2, .flags = ITEM_FAILS | ITEM_STREAM };
	const struct item batch[] = {
		{ "first", 100, 3 },
		{ "db", KIB(1100), 4, .flags = ITEM_CHANGES },
		{ "link", KIB(1100), 4, .flags = ITEM_LINK },
		{ "last", 100, 5 },
	};
	struct file file;

	new_tape(kind);
	CHECK_EQ(do_add(&good, 1, false), STATUS_OK);
	CHECK_EQ(do_add(&good, 1, false), STATUS_FAILED);
	CHECK_EQ(do_add(&fails, 1, true), STATUS_FAILED);
	CHECK_EQ(do_add(batch, ARRAY_SIZE(batch), true), STATUS_OK);
	CHECK(reads_back(&good) && reads_back(&batch[0]) && reads_back(&batch[3]));
	CHECK(!find_file("link", 0, &file));
}

static void removal_can_be_undone(const struct kind *kind)
{
	const struct item other = { "db", 10, 2 };
	struct file file;

	new_tape(kind);
	CHECK_EQ(do_add(&good, 1, false), STATUS_OK);
	CHECK_EQ(do_remove("db"), STATUS_OK);
	CHECK_EQ(do_put("later", KIB(300), 3), STATUS_OK);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK_EQ(do_undelete("db"), STATUS_OK);
	CHECK(reads_back(&good));

	CHECK_EQ(do_add(&other, 1, true), STATUS_OK);
	CHECK_EQ(do_undelete("db"), STATUS_OK);
	CHECK(reads_back(&good) && said("removed in turn"));
	CHECK_EQ(do_undelete("db"), STATUS_OK);
	CHECK(reads_back(&other));

	CHECK_EQ(do_remove("*"), STATUS_OK);
	CHECK_EQ(do_put("all", space_now().available, 4), STATUS_OK);
	CHECK(!find_file("db", SELECT_DELETED, &file));
	CHECK_EQ(do_undelete("db"), STATUS_NO_FILE);
}

static int put_everything(void)
{
	return do_put("all", space_now().available, 4);
}

/* The index does not know what a killed put has overwritten. */
static void undelete_checks_the_data(const struct kind *kind)
{
	unsigned int steps;
	struct file file;

	new_tape(kind);
	CHECK_EQ(do_add(&good, 1, false), STATUS_OK);
	CHECK_EQ(do_remove("db"), STATUS_OK);
	save_all();
	CHECK_EQ(put_everything(), STATUS_OK);
	steps = mock->steps;
	restore_all();
	mock->fault = FAULT_KILL;
	mock->fault_step = steps - 40;
	CHECK_EQ(in_child(put_everything), MOCK_KILLED);
	CHECK(find_file("db", SELECT_DELETED, &file));
	CHECK_EQ(do_undelete("db"), STATUS_DAMAGE);
	CHECK(!find_file("db", 0, &file));
}

static void the_longest_freed_goes_first(const struct kind *kind)
{
	struct file file;
	uint64_t third;

	new_tape(kind);
	third = space_now().available / 3;
	for (unsigned int i = 0; i < 3; i++)
		CHECK_EQ(do_put((char[]){ 'a' + i, 0 }, third - KIB(16), i), STATUS_OK);
	CHECK_EQ(do_remove("b"), STATUS_OK);
	CHECK_EQ(do_remove("a"), STATUS_OK);
	CHECK_EQ(do_put("d", third / 2, 4), STATUS_OK);
	CHECK(!find_file("b", SELECT_DELETED, &file));
	CHECK_EQ(do_undelete("a"), STATUS_OK);
}

static void retention_lies_on_the_tape(const struct kind *kind)
{
	struct file file;

	new_tape(kind);
	for (unsigned int night = 0; night < 4; night++, options.now += DAY) {
		const struct item item = { (char[]){ 'a' + night, 0 }, 100, night,
					   options.now + DAY };

		CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	}
	CHECK_EQ(do_set("a", "b", NEVER, false), STATUS_FAILED);
	CHECK_EQ(do_set("a", "held", START_TIME, true), STATUS_OK);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK_EQ(do_remove("held"), STATUS_FAILED);
	CHECK_EQ(do_put("held", 1, 1), STATUS_FAILED);

	CHECK_EQ(do_add(&(struct item){ "empty", 0, 0, options.now }, 1, false), STATUS_OK);
	options.now += 100 * DAY;
	CHECK_EQ(do_expire(2), STATUS_OK);
	CHECK(!find_file("empty", 0, &file));
	CHECK(!find_file("b", 0, &file) && find_file("c", 0, &file) && find_file("d", 0, &file));
	CHECK_EQ(do_expire(0), STATUS_OK);
	CHECK(space_now().files == 1 && reads_back(&(struct item){ "held", 100, 0 }));
}

static void a_wrong_clock_is_refused_or_undone(void)
{
	const struct item item = { "db", 100, 1, START_TIME + 30 * DAY };

	new_tape(&alp_kind);
	CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	options.now = START_TIME - 1000 * DAY;
	CHECK_EQ(do_put("early", 1, 2), STATUS_FAILED);
	CHECK(said("the clock says"));
	CHECK_EQ(do_set("db", "db", item.expires, false), STATUS_OK);
	CHECK_EQ(do_put("early", 1, 2), STATUS_FAILED);

	options.now = START_TIME + 10000 * DAY;
	CHECK_EQ(do_expire(0), STATUS_OK);
	options.now = START_TIME + DAY;
	CHECK_EQ(do_undelete("db"), STATUS_OK);
	CHECK(reads_back(&item));
	CHECK_EQ(do_put("next", 1, 2), STATUS_FAILED);
	options.trust_clock = true;
	CHECK_EQ(do_put("next", 1, 2), STATUS_OK);
	options.trust_clock = false;
	CHECK_EQ(do_put("last", 1, 2), STATUS_OK);
}

static void a_link_outlives_its_first_name(const struct kind *kind)
{
	const struct item items[] = { { "a", KIB(300), 2 },
				      { "b", KIB(300), 2, .flags = ITEM_LINK } };

	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK_EQ(space_now().live, KIB(300));
	CHECK_EQ(do_remove("a"), STATUS_OK);
	CHECK_EQ(space_now().live, KIB(300));
	CHECK_EQ(put_everything(), STATUS_OK);
	CHECK(reads_back(&items[1]));
}

/* A serial number shows a copy at once, and without one the generation does. */
static void a_copied_cartridge_is_not_the_original(const struct kind *kind)
{
	struct mock_drive *drive = &mock->drive[0];

	new_tape(kind);
	CHECK_EQ(do_add(&good, 1, false), STATUS_OK);
	mock_clone(&mock->cartridge[2], &mock->cartridge[0]);
	if (!*mock->cartridge[0].serial)
		CHECK_EQ(do_put("later", 1, 2), STATUS_OK);
	mock_load(drive, &mock->cartridge[2]);
	CHECK_EQ(do_remove("db"), STATUS_FAILED);
	CHECK(said("relabel --new-id"));
	CHECK_EQ(do_rebuild(0), STATUS_FAILED);
	CHECK(said("relabel --new-id"));
	CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_FAILED);
	save_all();
	CHECK_EQ(do_relabel("copy", true), STATUS_OK);
	CHECK(reads_back(&good));
	CHECK_EQ(do_remove("db"), STATUS_OK);
	mock_load(drive, &mock->cartridge[0]);
	CHECK(reads_back(&good));

	restore_all();
	CHECK_EQ(do_init("erased", kind->partitions, true), STATUS_OK);
	mock_load(drive, &mock->cartridge[0]);
	CHECK_EQ(do_verify(), STATUS_OK);
}

static void init_erases_only_what_is_meant(const struct kind *kind)
{
	new_tape(kind);
	CHECK_EQ(do_add(&good, 1, false), STATUS_OK);
	CHECK_EQ(do_init("test", 0, false), STATUS_FAILED);
	options.device = "mock1";
	mock_stray_write(&mock->drive[1]);
	CHECK_EQ(do_init("test", 0, false), STATUS_FAILED);
	CHECK(said("another program's data"));
	CHECK_EQ(do_init("test", 0, true), STATUS_OK);
	options.device = "mock0";
	options.tape = "test";
	CHECK_EQ(do_init("new", 0, true), STATUS_FAILED);
	options.tape = NULL;
	CHECK_EQ(do_init("new", 11, true), STATUS_FAILED);
	CHECK(reads_back(&good));
}

static void a_copy_keeps_retention(const struct kind *kind)
{
	const struct item items[] = {
		{ "a", KIB(300), 1, START_TIME + DAY },
		{ "link", KIB(300), 1, START_TIME + DAY, ITEM_LINK },
		{ "bad", KIB(300), 2 },
		{ "z", 0, 3 },
	};
	char *original, *copy;
	struct mock_zone *zone;

	new_tape(kind);
	options.device = "mock1";
	CHECK_EQ(do_init("source", 0, false), STATUS_OK);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK_EQ(do_set("z", "z", NEVER, true), STATUS_OK);
	original = listing();
	options.device = "mock0";
	options.now += DAY;
	save_all();
	CHECK_EQ(do_copy(), STATUS_OK);
	CHECK_EQ(do_set("z", "z", START_TIME, false), STATUS_OK);
	CHECK_EQ(do_copy(), STATUS_OK);
	copy = listing();
	CHECK_TEXT(copy, original);
	CHECK(space_now().live == KIB(600) && !space_now().deleted);

	/* The block before the last two records belongs to "bad". */
	restore_all();
	for (zone = mock->cartridge[1].zone + MOCK_ZONES - 1; !zone->extents || zone->extents < 8;)
		zone--;
	zone->extent[zone->extents - (kind->partitions ? 9 : 6)].unreadable = true;
	CHECK_EQ(do_copy(), STATUS_DAMAGE);
	CHECK(said("'bad' is not copied") && space_now().files == 3 && reads_back(&items[1]));
	free(original);
	free(copy);
}

int main(void)
{
	const struct kind *kinds[] = { &alp_kind, &four_kind, &two_kind };

	harness_start();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		printf("%s\n", kinds[i]->name);
		failed_input_replaces_nothing(kinds[i]);
		removal_can_be_undone(kinds[i]);
		undelete_checks_the_data(kinds[i]);
		retention_lies_on_the_tape(kinds[i]);
		a_link_outlives_its_first_name(kinds[i]);
		a_copied_cartridge_is_not_the_original(kinds[i]);
		init_erases_only_what_is_meant(kinds[i]);
		a_copy_keeps_retention(kinds[i]);
	}
	the_longest_freed_goes_first(&alp_kind);
	the_longest_freed_goes_first(&ten_kind);
	a_wrong_clock_is_refused_or_undone();
	return 0;
}
