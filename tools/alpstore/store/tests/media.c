// SPDX-License-Identifier: GPL-2.0
/* Bad blocks, bad zones, lost labels and stray writes cost no more than they must. */
#include "alpstore/store/tests/harness.h"

static const struct item items[] = {
	{ "a", KIB(100), 1 },
	{ "b", KIB(600), 2 },
	{ "c", 10, 3 },
};

static struct mock_cartridge *cartridge(void)
{
	return &mock->cartridge[0];
}

static void spoil(unsigned int zone, uint64_t block)
{
	struct mock_extent *object = mock_object(cartridge(), zone, block);

	CHECK(object);
	object->unreadable = true;
}

static void spoil_label(unsigned int copy)
{
	struct label label = label_now();

	spoil(label.place[copy].zone, label.place[copy].block);
}

static void stocked_tape(const struct kind *kind)
{
	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
}

static void check_all_read_back(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		CHECK_FOR(items[i].name, reads_back(&items[i]));
}

static void a_bad_block_is_one_hole(const struct kind *kind)
{
	static char expected[BLOCK_SIZE_MAX];
	uint64_t holes = 0, bytes = 0, block_size;
	struct store *store;
	struct piece piece;
	struct file file;
	struct part part;
	int piece_kind;

	stocked_tape(kind);
	part = first_part("b");
	block_size = label_now().geometry.block_size;
	spoil(part.first_zone, part.header_block + 3);
	store = store_open(&options, STORE_READ);
	CHECK(store && store_find(store, "b", &file) > 0);
	store_read_begin(store, &file);
	while ((piece_kind = store_read(store, &piece)) != PIECE_END) {
		CHECK(piece_kind > 0);
		item_bytes(&items[1], piece.offset, expected, piece.length);
		if (piece_kind == PIECE_HOLE) {
			CHECK_EQ(piece.offset, 2 * block_size);
			memset(expected, 0, piece.length);
			holes++;
		}
		CHECK(!memcmp(expected, piece.data, piece.length));
		bytes += piece.length;
	}
	CHECK(holes == 1 && bytes == items[1].size && store_read_end(store) == FILE_DAMAGED);
	CHECK(strcasestr(store_read_error(store), "medium error"));
	finish(store, 0);
	CHECK(reads_back(&items[0]) && reads_back(&items[2]));

	/* The result is kept, and goes to the tape with the next change. */
	CHECK_EQ(do_verify(), STATUS_DAMAGE);
	CHECK_EQ(do_put("d", 1, 4), STATUS_OK);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(find_file("b", 0, &file) && file.failed && file.verified == START_TIME);
	CHECK(find_file("a", 0, &file) && !file.failed && file.verified == START_TIME);
}

static void bad_records_cost_no_data(const struct kind *kind)
{
	struct part last;

	stocked_tape(kind);
	spoil(first_part("a").first_zone, first_part("a").header_block);
	last = first_part("c");
	spoil(last.last_zone, last.trailer_block);
	CHECK_EQ(do_put("d", 1, 4), STATUS_OK);
	check_all_read_back();
	CHECK_EQ(do_verify(), STATUS_DAMAGE);
}

static void a_bad_zone_is_retired(const struct kind *kind)
{
	const struct item stream = { "stream", KIB(50), 4, .flags = ITEM_STREAM };
	struct label label;
	struct part part;

	/* The second zone that the files reach fails, after the first has buffered some. */
	new_tape(kind);
	save_all();
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	part = first_part("b");
	restore_all();
	cartridge()->zone[part.last_zone].bad = true;
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK(mock->write_errors == 1 && said("is retired"));
	check_all_read_back();
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	label = label_now();
	CHECK(mtalp_set_has(&label.retired, part.last_zone) &&
	      mtalp_set_count(&label.retired) == 1);

	/* A stream is not stored, but the zone is retired all the same. */
	cartridge()->zone[first_part("c").last_zone].bad = true;
	CHECK_EQ(do_add(&stream, 1, false), STATUS_FAILED);
	CHECK(mock->write_errors == 2 && said("cannot be read again"));
	CHECK_EQ(do_add(&stream, 1, false), STATUS_OK);
	CHECK_EQ(do_put("rest", space_now().available, 5), STATUS_OK);
	CHECK(mock->write_errors == 2 && reads_back(&stream));
	check_all_read_back();
}

static void a_bad_drive_retires_few_zones(void)
{
	struct label label;

	new_tape(&alp_kind);
	for (unsigned int zone = 1; zone < alp_kind.zones; zone++)
		cartridge()->zone[zone].bad = zone != 10;
	CHECK_EQ(do_put("a", 1, 1), STATUS_FAILED);
	CHECK(said("clean the drive"));
	label = label_now();
	CHECK_EQ(mtalp_set_count(&label.retired), 4);
}

static void set_all_bad(bool bad)
{
	for (unsigned int zone = 0; zone < alp_kind.zones; zone++)
		cartridge()->zone[zone].bad = bad;
}

/* Each try at a new place for the label destroys what was there. */
static void a_bad_drive_spares_removed_files(void)
{
	stocked_tape(&alp_kind);
	CHECK_EQ(do_remove("b"), STATUS_OK);
	set_all_bad(true);
	CHECK_EQ(do_remove("a"), STATUS_FAILED);
	set_all_bad(false);
	CHECK_EQ(do_undelete("b"), STATUS_OK);
	check_all_read_back();
	CHECK(mock->write_errors == 4 && said("clean the drive"));
}

/* These are the first four places that the label tries. */
static void the_operator_retires_what_the_label_cannot_pass(void)
{
	static const unsigned int bad[] = { 0, 20, 30, 4 };
	struct mtalp_set zones = { 0 };
	struct store *store;

	stocked_tape(&alp_kind);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		cartridge()->zone[bad[i]].bad = true;
		mtalp_set_add(&zones, bad[i]);
	}
	CHECK_EQ(do_set("a", "a", NEVER, true), STATUS_FAILED);
	CHECK(said("'alpstore retire' them"));
	store = store_open(&options, STORE_WRITE);
	CHECK(store && !store_retire(store, &zones));
	CHECK_EQ(finish(store, store_commit(store, NULL)), STATUS_OK);
	CHECK_EQ(do_set("a", "a", NEVER, true), STATUS_OK);
	check_all_read_back();
}

static void labels_leave_bad_alps(void)
{
	struct item rest = { "rest", .seed = 5 };

	stocked_tape(&alp_kind);
	cartridge()->zone[0].bad = true;
	CHECK_EQ(do_set("a", "a", NEVER, true), STATUS_OK);
	CHECK_EQ(do_retire(10), STATUS_OK);
	CHECK_EQ(do_set("a", "a", NEVER, false), STATUS_OK);
	rest.size = space_now().available;
	CHECK_EQ(do_add(&rest, 1, false), STATUS_OK);
	CHECK_EQ(mock->write_errors, 1);
	spoil(10, 0);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	check_all_read_back();
	CHECK(reads_back(&rest));
}

/* Only the ALPs of the file "gone" are free, and none of them is a multiple of 10. */
static void crowd_every_tenth_alp(struct item *rest)
{
	stocked_tape(&alp_kind);
	CHECK_EQ(do_add(&(struct item){ "gone", KIB(500), 4, START_TIME + DAY }, 1, false),
		 STATUS_OK);
	rest->size = space_now().available;
	CHECK_EQ(do_add(rest, 1, false), STATUS_OK);
	CHECK_EQ(do_remove("gone"), STATUS_OK);
}

static void labels_move_to_any_free_alp(void)
{
	struct item rest = { "rest", .seed = 5 };
	struct file file;

	crowd_every_tenth_alp(&rest);
	cartridge()->zone[0].bad = true;
	CHECK_EQ(do_set("a", "a", NEVER, true), STATUS_OK);
	CHECK(label_now().place[0].zone % 10);
	CHECK_EQ(do_remove("c"), STATUS_OK);

	/* Nothing that can be read says where that copy is. */
	spoil_label(1);
	CHECK(reads_back(&rest));
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(!find_file("c", 0, &file) && find_file("a", 0, &file) && file.held);

	cartridge()->zone[10].bad = true;
	CHECK_EQ(do_remove("b"), STATUS_OK);
	CHECK(label_now().place[1].zone % 10);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(space_now().files == 2 && reads_back(&items[0]) && reads_back(&rest));
}

static void check_removal_is_refused(const char *why)
{
	save_all();
	CHECK_EQ(do_remove("a"), STATUS_FAILED);
	CHECK(said(why));
	restore_all();
	CHECK_EQ(do_remove("a"), STATUS_FAILED);
	CHECK(said("'alpstore copy --to'"));
	check_all_read_back();
}

static void a_label_with_nowhere_to_go_costs_no_file(void)
{
	stocked_tape(&alp_kind);
	for (unsigned int zone = 0; zone < alp_kind.zones; zone++)
		if (!cartridge()->zone[zone].written)
			mtalp_set_add(&cartridge()->locks, zone);
	cartridge()->zone[0].bad = true;
	check_removal_is_refused("no ALP is free");

	stocked_tape(&four_kind);
	cartridge()->zone[0].sealed = true;
	check_removal_is_refused("still has the old label");

	stocked_tape(&two_kind);
	cartridge()->zone[0].bad = true;
	CHECK_EQ(do_set("a", "a", START_TIME, false), STATUS_OK);
	check_removal_is_refused("no other partition");
}

/* A reader with no catalog would take the two old copies for the last. */
static void no_change_leaves_both_old_labels_whole(bool by_hand)
{
	const struct item late = { "late", KIB(20), 4 };
	int status;

	stocked_tape(&alp_kind);
	cartridge()->zone[0].sealed = !by_hand;
	cartridge()->zone[10].sealed = true;
	if (by_hand) {
		CHECK_EQ(do_retire(0), STATUS_FAILED);
		CHECK(said("nothing was changed"));
	}
	status = do_add(&late, 1, false);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK_EQ(reads_back(&late), status == STATUS_OK);
	CHECK_EQ(status, by_hand ? STATUS_OK : STATUS_FAILED);
	check_all_read_back();
}

static void removal_outlasts_partition_0(const struct kind *kind)
{
	struct item rest = { "rest", .seed = 5 };
	struct file file;

	stocked_tape(kind);
	rest.size = space_now().available;
	CHECK_EQ(do_add(&rest, 1, false), STATUS_OK);
	cartridge()->zone[0].bad = true;
	CHECK_EQ(do_remove("c"), STATUS_OK);
	CHECK(said("'alpstore copy --to'"));
	CHECK_EQ(do_set("a", "a", START_TIME, false), STATUS_OK);
	CHECK_EQ(do_expire(0), STATUS_OK);
	CHECK_EQ(do_put("d", 1, 4), STATUS_FAILED);
	CHECK(said("takes no data"));
	CHECK_EQ(do_undelete("a"), STATUS_OK);
	CHECK_EQ(do_remove("b"), STATUS_OK);

	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(!find_file("b", 0, &file) && !find_file("c", 0, &file));
	CHECK(reads_back(&items[0]) && reads_back(&rest));
}

static void either_label_serves(const struct kind *kind)
{
	for (unsigned int copy = 0; copy < LABEL_COPIES; copy++) {
		stocked_tape(kind);
		spoil_label(copy);
		lose_catalog();
		CHECK_EQ(do_rebuild(0), STATUS_OK);
		check_all_read_back();
		CHECK_EQ(do_expire(0), STATUS_OK);
		spoil_label(!copy);
		check_all_read_back();
		CHECK(mock->read_errors);
	}
}

/* A put reaches only the first label, which then goes bad. */
static void rebuild_drops_nothing_unasked(void)
{
	const struct item late = { "late", KIB(20), 4 };
	struct mock_zone *mirror;
	struct mock_extent old[3];
	struct file file;

	stocked_tape(&alp_kind);
	mirror = &cartridge()->zone[10];
	CHECK_EQ(mirror->extents, ARRAY_SIZE(old));
	memcpy(old, mirror->extent, sizeof(old));
	CHECK_EQ(do_add(&late, 1, false), STATUS_OK);
	memcpy(mirror->extent, old, sizeof(old));
	spoil_label(0);
	save_all();

	CHECK_EQ(do_put("next", 1, 5), STATUS_FAILED);
	CHECK(said("is newer than"));
	CHECK_EQ(do_rebuild(0), STATUS_FAILED);
	CHECK(said("would drop 'late'"));
	CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_OK);
	CHECK_EQ(do_put("rest", space_now().available, 5), STATUS_OK);
	CHECK(reads_back(&late));
	check_all_read_back();

	/* A bad block in it is no reason to give the rest up. */
	restore_all();
	spoil(first_part("late").first_zone, first_part("late").header_block + 1);
	CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_DAMAGE);
	CHECK(find_file("late", 0, &file) && file.failed);

	restore_all();
	CHECK_EQ(do_rebuild(REBUILD_DROP), STATUS_OK);
	CHECK(said("dropping 'late'") && !find_file("late", 0, &file));
}

static void salvage_finds_whole_files(const struct kind *kind, bool ssa)
{
	struct file file;

	stocked_tape(kind);
	mock->drive[0].ssa &= ssa;
	CHECK_EQ(do_set("c", "renamed", NEVER, true), STATUS_OK);
	spoil_label(0);
	spoil_label(1);
	CHECK_EQ(do_put("d", 1, 4), STATUS_FAILED);
	save_all();

	CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_OK);
	CHECK(find_file("renamed", 0, &file) && file.held && space_now().files == 3);

	restore_all();
	lose_catalog();
	CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_OK);
	CHECK_EQ(do_relabel("test", false), STATUS_OK);
	CHECK(find_file("a", 0, &file) && *file.meta);
	CHECK_EQ(do_put("rest", space_now().available, 5), STATUS_OK);
	check_all_read_back();
}

static void stray_writes_are_borne(const struct kind *kind)
{
	struct mock_drive *drive = &mock->drive[0];

	stocked_tape(kind);
	mock_stray_write(drive);
	check_all_read_back();
	mock_stray_write(drive);
	CHECK_EQ(do_verify(), STATUS_OK);

	/* After a load, the tape is before the first label. */
	mock_load(drive, cartridge());
	mock_stray_write(drive);
	check_all_read_back();
	CHECK_EQ(do_put("d", 1, 4), STATUS_OK);
	spoil_label(1);
	check_all_read_back();
}

static int remove_a(void)
{
	return do_remove("a");
}

/* A removal is killed between its two labels, and the first label goes bad later. */
static void an_unfinished_change_stays_undone(void)
{
	unsigned int first, tried = 0;
	struct file file;

	stocked_tape(&four_kind);
	save_all();
	first = mock->steps;
	for (unsigned int step = first + 1; !tried; step++) {
		restore_all();
		mock->fault_step = step;
		mock->fault = FAULT_KILL;
		CHECK_EQ(in_child(remove_a), MOCK_KILLED);
		CHECK(reads_back(&items[0]));
		spoil_label(0);
		if (do_rebuild(0) == STATUS_FAILED && said("would drop 'a'")) {
			CHECK_EQ(do_rebuild(REBUILD_KEEP), STATUS_OK);
			check_all_read_back();
			tried++;
		}
		CHECK(find_file("a", 0, &file));
	}
}

static void salvage_lets_nothing_expire_unseen(void)
{
	const struct item item = { "a", 10, 1, START_TIME + DAY };

	new_tape(&alp_kind);
	CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	CHECK_EQ(do_set("a", "a", item.expires, true), STATUS_OK);
	spoil_label(0);
	spoil_label(1);
	lose_catalog();
	options.now += 2 * DAY;
	CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_OK);
	CHECK_EQ(do_expire(0), STATUS_OK);
	CHECK(said("now never expire") && reads_back(&item));
}

static void a_lost_file_of_format_1_is_kept(void)
{
	const struct item old[] = { { "a", KIB(100), 1 }, { "b", KIB(300), 2 } };
	struct file file;
	struct part part;

	new_first_format_tape(old, ARRAY_SIZE(old));
	part = first_part("b");
	spoil(part.last_zone, part.trailer_block);
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(said("its old entry is kept") && reads_back(&old[1]));

	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_DAMAGE);
	CHECK(find_file("b", 0, &file) && file.lost && reads_back(&old[0]));
	CHECK_EQ(do_set("b", "b", START_TIME, false), STATUS_OK);
	CHECK_EQ(do_expire(0), STATUS_OK);
	CHECK_EQ(do_put("rest", space_now().available, 5), STATUS_OK);
	CHECK(find_file("b", 0, &file) && file.lost);
	CHECK(mock_object(cartridge(), part.last_zone, part.trailer_block)->unreadable);
}

int main(void)
{
	const struct kind *kinds[] = { &alp_kind, &four_kind, &ten_kind, &two_kind };

	harness_start();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		printf("%s\n", kinds[i]->name);
		a_bad_block_is_one_hole(kinds[i]);
		bad_records_cost_no_data(kinds[i]);
		either_label_serves(kinds[i]);
		salvage_finds_whole_files(kinds[i], true);
		if (kinds[i] != &two_kind)
			a_bad_zone_is_retired(kinds[i]);
		if (kinds[i]->partitions)
			stray_writes_are_borne(kinds[i]);
	}
	salvage_finds_whole_files(&alp_kind, false);
	a_bad_drive_retires_few_zones();
	a_bad_drive_spares_removed_files();
	the_operator_retires_what_the_label_cannot_pass();
	no_change_leaves_both_old_labels_whole(false);
	no_change_leaves_both_old_labels_whole(true);
	labels_leave_bad_alps();
	labels_move_to_any_free_alp();
	a_label_with_nowhere_to_go_costs_no_file();
	removal_outlasts_partition_0(&four_kind);
	removal_outlasts_partition_0(&ten_kind);
	rebuild_drops_nothing_unasked();
	an_unfinished_change_stays_undone();
	salvage_lets_nothing_expire_unseen();
	a_lost_file_of_format_1_is_kept();
	return 0;
}
