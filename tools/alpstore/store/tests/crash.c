// SPDX-License-Identifier: GPL-2.0
/*
 * Each kind of change meets each kind of fault at its steps, on each kind of tape.
 * It must then have happened wholly or not at all, the tape alone must say the same
 * as the catalog, and filling the tape must harm nothing.
 *
 *	alpstore-crash [STRIDE]		try every STRIDE-th step; 1 tries them all
 */
#include "alpstore/store/tests/harness.h"

#define STRIDE_DEFAULT	13

static unsigned int stride = STRIDE_DEFAULT, trials;

static const struct item old_items[] = {
	{ "old/small", 3000, 1 },
	{ "old/long", KIB(300), 2 },
	{ "old/empty", 0, 3 },
};

static const struct item new_items[] = {
	{ "old/small", 5000, 4 },
	{ "new/empty", 0, 5 },
	{ "new/long", KIB(280), 6 },
	{ "new/link", KIB(280), 6, .flags = ITEM_LINK },
};

static int add(void)
{
	return do_add(new_items, ARRAY_SIZE(new_items), true);
}

static int remove_old(void)
{
	return do_remove("old/*");
}

static int undelete(void)
{
	return do_undelete("gone");
}

static int set(void)
{
	return do_set("old/long", "renamed", START_TIME + DAY, true);
}

static void populate(const struct kind *kind)
{
	new_tape(kind);
	CHECK_EQ(do_put("gone", KIB(100), 7), STATUS_OK);
	CHECK_EQ(do_add(old_items, ARRAY_SIZE(old_items), false), STATUS_OK);
	CHECK_EQ(do_remove("gone"), STATUS_OK);
}

/* The new files need a second run, in space that a removed one had. */
static void crowd(const struct kind *kind)
{
	new_tape(kind);
	CHECK_EQ(do_put("filler", space_now().available / 2, 8), STATUS_OK);
	CHECK_EQ(do_add(old_items, ARRAY_SIZE(old_items), false), STATUS_OK);
	CHECK_EQ(do_put("other filler", space_now().available - KIB(50), 9), STATUS_OK);
	CHECK_EQ(do_remove("*filler"), STATUS_OK);
}

static void strand(const struct kind *kind)
{
	const struct item items[] = {
		{ "gone", kind->partitions ? KIB(600) : KIB(200), 7 },
		{ "stays", KIB(20), 8 },
		{ "link", KIB(20), 8, .flags = ITEM_LINK },
	};

	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK_EQ(do_remove("gone"), STATUS_OK);
}

/* As a crash while it was written would leave it */
static void tear_first_label(const struct kind *kind)
{
	populate(kind);
	mock->cartridge[0].zone[0].extents = 1;
	mock_load(&mock->drive[0], &mock->cartridge[0]);
}

/* On an ALP tape, the label then moves. A partitioned one is left with its second copy. */
static void spoil_first_zone(const struct kind *kind)
{
	populate(kind);
	mock->cartridge[0].zone[0].bad = true;
}

static void lose_first_zone(const struct kind *kind)
{
	spoil_first_zone(kind);
	CHECK_EQ(do_relabel("test", false), STATUS_OK);
}

static void first_format(const struct kind *kind)
{
	new_first_format_tape(old_items, ARRAY_SIZE(old_items));
}

static void two_tapes(const struct kind *kind)
{
	populate(kind);
	options.device = "mock1";
	CHECK_EQ(do_init("source", kind->partitions, false), STATUS_OK);
	CHECK_EQ(add(), STATUS_OK);
	options.device = "mock0";
}

static const struct scene {
	const char *name;
	void (*prepare)(const struct kind *kind);
	int (*command)(void);
} scenes[] = {
	{ "add", populate, add },
	{ "add to a crowded tape", crowd, add },
	{ "add after a torn label", tear_first_label, add },
	{ "remove after a torn label", tear_first_label, remove_old },
	{ "remove as zone 0 fails", spoil_first_zone, remove_old },
	{ "remove without zone 0", lose_first_zone, remove_old },
	{ "remove", populate, remove_old },
	{ "undelete", populate, undelete },
	{ "set", populate, set },
	{ "compact", strand, do_compact },
	{ "copy", two_tapes, do_copy },
	{ "add to format 1", first_format, add },
	{ "remove from format 1", first_format, remove_old },
};

static void check_listing(const char *subject, const char *expected)
{
	char *now = listing();

	CHECK_FOR(subject, !strcmp(now, expected));
	free(now);
}

/* A tape whose first partition or only other one has gone bad takes no data. */
static void check_tape_goes_on(const char *subject, const char *outcome)
{
	struct label label = label_now();

	if ((mock->write_errors || mock->cartridge[0].zone[0].bad) && !label.geometry.linked)
		return;
	CHECK_FOR(subject, do_put("~", space_now().available, 10) == STATUS_OK);
	CHECK_FOR(subject, do_remove("~") == STATUS_OK);
	check_listing(subject, outcome);
}

static void try_fault(const char *subject, const struct scene *scene, const char *before,
		      const char *after)
{
	struct mock_drive *drive = &mock->drive[0];
	uint64_t other_writes = mock->cartridge[MOCK_CARTRIDGES - 1].writes;
	int status = in_child(scene->command);
	struct label label;
	char *outcome;

	CHECK_FOR(subject, mock->fired);
	CHECK_FOR(subject, status == STATUS_OK || status == STATUS_FAILED ||
			   status == STATUS_FULL || status == MOCK_KILLED);
	CHECK_FOR(subject, mock->cartridge[MOCK_CARTRIDGES - 1].writes == other_writes);
	CHECK_FOR(subject, mtalp_set_is_empty(&drive->mask));
	/* One bad ALP stops no change. */
	if (mock->fault == FAULT_WRITE && mock->cartridge[0].converted)
		CHECK_FOR(subject, status == STATUS_OK);
	mock->fault_step = 0;
	drive->write_fails = false;
	if (mock->fault != FAULT_KILL)
		mock_load(drive, &mock->cartridge[0]);

	outcome = listing();
	CHECK_FOR(subject, !strcmp(outcome, after) || (status && !strcmp(outcome, before)));
	if (trials++ % 2) {
		lose_catalog();
		CHECK_FOR(subject, do_rebuild(0) == STATUS_OK);
		check_listing(subject, outcome);
	}
	if (stride == 1 || trials % 3 == 0)
		check_tape_goes_on(subject, outcome);
	/* No lock that a crash left is taken for an operator's. */
	label = label_now();
	CHECK_FOR(subject, mtalp_set_is_empty(&label.locked));
	free(outcome);
}

static void try_scene(const struct kind *kind, const struct scene *scene)
{
	char *before, *after, subject[128];
	unsigned int first, steps;

	scene->prepare(kind);
	/* A tape of the same kind waits to be swapped in. */
	mock_clone(&mock->cartridge[MOCK_CARTRIDGES - 1], &mock->cartridge[0]);
	save_all();
	before = listing();
	restore_all();
	first = mock->steps;
	CHECK_FOR(scene->name, scene->command() == STATUS_OK);
	steps = mock->steps - first;
	after = listing();
	CHECK_FOR(scene->name, scene->command == do_compact || strcmp(before, after));

	for (enum fault fault = 0; fault < FAULT_COUNT; fault++) {
		for (unsigned int step = 1 + fault % stride; step <= steps; step += stride) {
			restore_all();
			mock->fault = fault;
			mock->fault_step = first + step;
			/*
			 * Before the label is read, another cartridge is simply
			 * the one that is meant.
			 */
			if (fault == FAULT_SWAP && step <= (scene->prepare == first_format ? 8 : 1))
				continue;
			snprintf(subject, sizeof(subject), "%s, %s, fault %d at step %u",
				 kind->name, scene->name, fault, step);
			try_fault(subject, scene, before, after);
		}
	}
	free(before);
	free(after);
}

int main(int argc, char **argv)
{
	const struct kind *kinds[] = { &four_kind, &two_kind, &alp_kind };

	if (argc > 1)
		stride = max_u64(strtoul(argv[1], NULL, 10), 1);
	harness_start();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(scenes); j++) {
			/*
			 * Format 1 has only ALPs, and with one partition for
			 * files nothing can move, not even the label.
			 */
			if ((kinds[i]->partitions && scenes[j].prepare == first_format) ||
			    (kinds[i] == &two_kind && (scenes[j].command == do_compact ||
						       scenes[j].prepare == lose_first_zone)))
				continue;
			try_scene(kinds[i], &scenes[j]);
		}
		printf("%s: %u faults so far\n", kinds[i]->name, trials);
	}
	return 0;
}
