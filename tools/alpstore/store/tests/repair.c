// SPDX-License-Identifier: GPL-2.0
/* A repair or a copy prefers nothing without saying so, and claims no more than it has checked. */
#include <libgen.h>
#include <sys/stat.h>
#include <unistd.h>

#include "alpstore/store/tests/harness.h"

#define NOBODY	65534

static const struct item items[] = { { "a", KIB(20), 1 }, { "b", KIB(20), 2 } };

static void stocked_tape(const struct kind *kind)
{
	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
}

static void spoil_label(unsigned int copy)
{
	struct label_place place = label_now().place[copy];

	mock_object(&mock->cartridge[0], place.zone, place.block)->unreadable = true;
}

/* The tape goes back to what save_all() kept, and the catalog does not. */
static void set_tape_back(void)
{
	mock_restore();
	said("");
}

static void rebuild_names_what_it_undoes(void)
{
	stocked_tape(&alp_kind);
	save_all();
	CHECK_EQ(do_remove("a"), STATUS_OK);
	set_tape_back();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(said("'a' was removed, but the tape still lists it"));

	CHECK_EQ(do_retire(7), STATUS_OK);
	set_tape_back();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(said("ALP 7 was retired"));

	spoil_label(0);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(said("only one of the two labels"));
}

static void keep_names_what_it_overrules(void)
{
	stocked_tape(&alp_kind);
	save_all();
	CHECK_EQ(do_remove("a"), STATUS_OK);
	set_tape_back();
	CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_OK);
	CHECK(said("'a' is removed"));

	save_all();
	CHECK_EQ(do_set("b", "b", START_TIME, false), STATUS_OK);
	set_tape_back();
	CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_OK);
	CHECK(said("'b' gets another name or retention"));
}

static void the_original_is_not_called_a_copy(void)
{
	stocked_tape(&four_kind);
	save_all();
	CHECK_EQ(do_put("later", 1, 3), STATUS_OK);
	set_tape_back();
	/* An old second copy serves, which is reason enough for the tape to be behind. */
	spoil_label(0);
	CHECK_EQ(do_remove("a"), STATUS_FAILED);
	CHECK_EQ(do_rebuild(0), STATUS_FAILED);
	CHECK(!said("relabel") && said("rebuild --keep"));
}

/* A copy of a cartridge's file has the serial number too. */
static void a_byte_copy_is_not_taken_for_the_original(void)
{
	const struct item later = { "later", KIB(20), 3 };
	struct mock_cartridge *original = &mock->cartridge[0], *copy = &mock->cartridge[2];
	const char *catalog = options.catalog;
	char *elsewhere = xasprintf("%s-elsewhere", catalog);

	stocked_tape(&four_kind);
	mock_clone(copy, original);
	memcpy(copy->serial, original->serial, sizeof(copy->serial));
	CHECK_EQ(do_add(&later, 1, false), STATUS_OK);
	mock_load(&mock->drive[0], copy);

	/* It is first behind the original, then level with it, and then ahead. */
	for (unsigned int changes = 0; changes < 3; changes++) {
		said("");
		CHECK_EQ(do_remove("a"), STATUS_FAILED);
		CHECK(said("relabel --new-id"));
		if (changes < 2) {
			CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_FAILED);
			CHECK(said("relabel --new-id"));
		}
		options.catalog = elsewhere;
		CHECK_EQ(do_rebuild(0), STATUS_OK);
		CHECK_EQ(do_put("own", 1, 4), STATUS_OK);
		CHECK(!unlink(elsewhere));
		options.catalog = catalog;
	}
	CHECK_EQ(do_relabel("copy", true), STATUS_OK);
	CHECK_EQ(do_remove("a"), STATUS_OK);
	mock_load(&mock->drive[0], original);
	CHECK(reads_back(&items[0]) && reads_back(&later));
	free(elsewhere);
}

/* The headers on a copy with a new id still have the original's. */
static void salvage_asks_which_of_two_twins_it_is(void)
{
	struct file file;

	stocked_tape(&alp_kind);
	mock_clone(&mock->cartridge[2], &mock->cartridge[0]);
	mock_load(&mock->drive[0], &mock->cartridge[2]);
	CHECK_EQ(do_relabel("copy", true), STATUS_OK);
	CHECK_EQ(do_remove("a"), STATUS_OK);
	mock_object(&mock->cartridge[2], 0, 0)->unreadable = true;
	mock_object(&mock->cartridge[2], 10, 0)->unreadable = true;
	CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_FAILED);
	CHECK(said("give --tape"));
	options.tape = "copy";
	CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_OK);
	options.tape = NULL;
	CHECK(reads_back(&items[1]) && !reads_back(&items[0]) && find_file("a", 0, &file));
	mock_load(&mock->drive[0], &mock->cartridge[0]);
	CHECK_EQ(do_verify(), STATUS_OK);
}

/* Two symbolic links differ only so. An odd seed gives an item attributes. */
static void copy_tells_files_by_their_attributes_too(void)
{
	struct file file;

	new_tape(&alp_kind);
	CHECK_EQ(do_put("link", 0, 2), STATUS_OK);
	options.device = "mock1";
	CHECK_EQ(do_init("source", 0, false), STATUS_OK);
	CHECK_EQ(do_put("link", 0, 1), STATUS_OK);
	options.device = "mock0";
	CHECK_EQ(do_copy(), STATUS_OK);
	CHECK(find_file("link", 0, &file) && *file.meta);
}

static int copy_one(const char *name)
{
	struct store_options second = options;
	struct store *from, *to = store_open(&options, STORE_WRITE);
	struct copy_report report;
	int result;

	second.device = "mock1";
	from = store_open(&second, STORE_READ);
	CHECK(from && to && store_select(from, name, 0) == 1);
	result = store_copy(from, to, false, &report);
	store_close(from);
	return finish(to, result);
}

/* The newest night is copied first, and in two goes. Two runs share a second. */
static void copies_are_as_old_as_their_originals(void)
{
	static const char * const order[] = { "3b", "3a", "2 late", "1", "2 early" };
	const struct item nights[] = {
		{ "1", 10, 1, START_TIME }, { "2 early", 10, 2, START_TIME },
		{ "2 late", 10, 3, START_TIME },
		{ "3a", 10, 4, START_TIME }, { "3b", 10, 5, START_TIME },
	};
	struct file file;

	new_tape(&alp_kind);
	options.device = "mock1";
	CHECK_EQ(do_init("source", 0, false), STATUS_OK);
	CHECK_EQ(do_add(&nights[0], 1, false), STATUS_OK);
	options.now += DAY;
	CHECK_EQ(do_add(&nights[1], 1, false), STATUS_OK);
	CHECK_EQ(do_add(&nights[2], 1, false), STATUS_OK);
	options.now += DAY;
	CHECK_EQ(do_add(&nights[3], 2, false), STATUS_OK);
	options.device = "mock0";
	for (size_t i = 0; i < ARRAY_SIZE(order); i++)
		CHECK_EQ(copy_one(order[i]), STATUS_OK);
	CHECK_EQ(do_expire(2), STATUS_OK);
	for (size_t i = 0; i < ARRAY_SIZE(nights); i++)
		CHECK_FOR(nights[i].name, find_file(nights[i].name, 0, &file) == (i >= 2));
}

/* A run under a clock that was far ahead must not count as the latest for ever. */
static void a_file_from_the_future_displaces_none(void)
{
	const struct item wrong = { "wrong", 10, 1 }, right = { "right", 10, 2, START_TIME };

	new_tape(&alp_kind);
	options.now = START_TIME + 10000 * DAY;
	CHECK_EQ(do_add(&wrong, 1, false), STATUS_OK);
	options.now = START_TIME;
	options.trust_clock = true;
	CHECK_EQ(do_add(&right, 1, false), STATUS_OK);
	options.trust_clock = false;
	CHECK_EQ(do_expire(1), STATUS_OK);
	CHECK(reads_back(&right) && reads_back(&wrong));
}

static void only_what_was_read_counts_as_verified(void)
{
	const struct item mixed[] = {
		{ "gone", KIB(200), 1 }, { "stays", KIB(20), 2 },
		{ "link", KIB(20), 2, .flags = ITEM_LINK },
	};
	uint64_t bytes_read;
	struct file file;

	new_tape(&alp_kind);
	CHECK_EQ(do_add(mixed, ARRAY_SIZE(mixed), false), STATUS_OK);
	CHECK_EQ(do_remove("gone"), STATUS_OK);
	bytes_read = mock->drive[0].bytes_read;
	CHECK_EQ(do_verify(), STATUS_OK);
	CHECK(mock->drive[0].bytes_read - bytes_read < 2 * mixed[1].size);
	CHECK(find_file("link", 0, &file) && file.verified);
}

static void a_tape_without_labels_is_parked(void)
{
	stocked_tape(&four_kind);
	spoil_label(0);
	spoil_label(1);
	options.tape = "test";
	CHECK(reads_back(&items[0]));
	mock_stray_write(&mock->drive[0]);
	CHECK(reads_back(&items[1]));
	options.tape = NULL;
}

static int remove_a(void)
{
	return do_remove("a");
}

static int read_b_as_another_user(void)
{
	char *catalog = xstrdup(options.catalog);

	CHECK(!chmod(catalog, 0444) && !chmod(dirname(catalog), 0755));
	free(catalog);
	setenv("TMPDIR", "/tmp", 1);
	CHECK(geteuid() || !setuid(NOBODY));
	return !reads_back(&items[1]);
}

/* The run that notes a change in the catalog dies before it can settle it. */
static void a_read_only_catalog_serves_after_a_crash(void)
{
	char *journal = xasprintf("%s-journal", options.catalog);
	unsigned int steps;

	stocked_tape(&alp_kind);
	save_all();
	CHECK_EQ(remove_a(), STATUS_OK);
	steps = mock->steps;
	for (restore_all(); steps > mock->steps; steps--, restore_all()) {
		mock->fault = FAULT_KILL;
		mock->fault_step = steps;
		CHECK_EQ(in_child(remove_a), MOCK_KILLED);
		/* SQLite must write, to undo a transaction that was cut short. */
		if (access(journal, F_OK))
			CHECK_EQ(in_child(read_b_as_another_user), 0);
	}
	free(journal);
}

int main(void)
{
	harness_start();
	rebuild_names_what_it_undoes();
	keep_names_what_it_overrules();
	the_original_is_not_called_a_copy();
	a_byte_copy_is_not_taken_for_the_original();
	salvage_asks_which_of_two_twins_it_is();
	copy_tells_files_by_their_attributes_too();
	copies_are_as_old_as_their_originals();
	a_file_from_the_future_displaces_none();
	only_what_was_read_counts_as_verified();
	a_tape_without_labels_is_parked();
	a_read_only_catalog_serves_after_a_crash();
	return 0;
}
