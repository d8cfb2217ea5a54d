// SPDX-License-Identifier: GPL-2.0
/* What is said to fit does, what does not is refused first, and space comes back. */
#include <xxhash.h>

#include "alpstore/store/tests/harness.h"

#define NAME_TEXT	16

static struct item *numbered_items(size_t count, uint64_t size)
{
	struct item *items = xcalloc(count, sizeof(*items) + NAME_TEXT);
	char *names = (char *)(items + count);

	for (size_t i = 0; i < count; i++) {
		items[i] = (struct item){ names + i * NAME_TEXT, size, i };
		snprintf(names + i * NAME_TEXT, NAME_TEXT, "%u", (unsigned int)i);
	}
	return items;
}

static void check_available(const char *subject)
{
	struct item item = { "rest", space_now().available, 99 };
	uint64_t writes = mock->cartridge[0].writes;

	if (!item.size)
		return;
	save_all();
	CHECK_FOR(subject, do_put("rest", item.size + KIB(4), 99) == STATUS_FULL);
	CHECK_FOR(subject, mock->cartridge[0].writes == writes);
	CHECK_FOR(subject, do_add(&item, 1, false) == STATUS_OK);
	CHECK_FOR(subject, do_verify() == STATUS_OK);
	restore_all();
}

/* Whatever is put and removed, each live file reads back, and the rest of the tape can be used. */
static void churn(const struct kind *kind, uint64_t seed, unsigned int rounds)
{
	struct item *items = numbered_items(24, 0);
	bool live[24] = { 0 };
	char subject[64];

	new_tape(kind);
	for (unsigned int round = 0; round < rounds; round++) {
		size_t i = next_random(&seed) % ARRAY_SIZE(live);
		struct item item = items[i];
		int status;

		snprintf(subject, sizeof(subject), "%s, round %u", kind->name, round);
		item.size = next_random(&seed) % (next_random(&seed) % 3 ? KIB(900) : KIB(20));
		item.seed = round;
		item.expires = START_TIME + DAY * (10U << next_random(&seed) % 3 * 2);
		item.flags = next_random(&seed) % 3 ? 0 : ITEM_STREAM;
		if (live[i] && next_random(&seed) % 3) {
			CHECK_FOR(subject, do_remove(item.name) == STATUS_OK);
			live[i] = false;
			continue;
		}
		status = do_add(&item, 1, true);
		CHECK_FOR(subject, status == STATUS_OK || status == STATUS_FULL);
		if (!status) {
			items[i] = item;
			live[i] = true;
		}
		if (round % 16 == 15)
			CHECK_FOR(subject, do_compact() == STATUS_OK);
		if (round % 8 == 0)
			check_available(subject);
	}
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	for (size_t i = 0; i < ARRAY_SIZE(live); i++)
		CHECK_FOR(items[i].name, reads_back(&items[i]) == live[i]);
	free(items);
}

static void a_full_tape_gives_its_space_back(const struct kind *kind)
{
	const struct item endless = { "endless", 64 * SMALL_ZONE, 1, .flags = ITEM_STREAM };
	struct item item = { "a", .expires = START_TIME + DAY };
	struct space space;

	new_tape(kind);
	item.size = space_now().available;
	CHECK_EQ(do_add(&endless, 1, false), STATUS_FULL);
	CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	space = space_now();
	CHECK(space.next_time == item.expires && space.next_bytes >= item.size);
	CHECK_EQ(space.capacity, space.occupied + space.free + space.stranded);
	options.now += DAY;
	CHECK_EQ(do_expire(0), STATUS_OK);
	CHECK_EQ(do_put("small", 10, 2), STATUS_OK);
	CHECK_EQ(do_put("large", item.size / 8 * 7, 3), STATUS_OK);
}

static void files_that_expire_together_share(const struct kind *kind)
{
	const struct item items[] = {
		{ "month", 100, 1, START_TIME + 30 * DAY },
		{ "year", 100, 2, START_TIME + 365 * DAY },
		{ "next month", 100, 3, START_TIME + 31 * DAY },
	};

	new_tape(kind);
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		CHECK_EQ(do_add(&items[i], 1, false), STATUS_OK);
	CHECK(first_part("month").first_zone != first_part("year").first_zone);
	CHECK_EQ(first_part("month").first_zone, first_part("next month").first_zone);
}

static void compression_is_tried(const struct kind *kind)
{
	struct item item = { "packs well", .seed = 1 };
	struct space space;

	new_tape(kind);
	mock->drive[0].percent = 40;
	item.size = space_now().capacity / 2 * 3;
	CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
	CHECK_EQ(do_put("more", item.size / 4, 2), STATUS_OK);
	space = space_now();
	CHECK(space.live > space.capacity && space.occupied <= space.capacity && reads_back(&item));
}

static void overhead_loses_nothing(const struct kind *kind)
{
	struct item *items = numbered_items(300, KIB(10));

	new_tape(kind);
	mock->drive[0].overhead = 700;
	CHECK_EQ(do_add(items, 300, false), STATUS_OK);
	CHECK_EQ(do_remove("*[1-8]"), STATUS_OK);
	CHECK_EQ(do_put("more", space_now().available / 2, 1), STATUS_OK);
	CHECK_EQ(do_verify(), STATUS_OK);
	free(items);
}

static void the_index_outgrows_an_alp(void)
{
	struct item *items = numbered_items(3000, 0);
	struct label label;

	new_tape(&alp_kind);
	CHECK_EQ(do_add(items, 3000, false), STATUS_OK);
	label = label_now();
	CHECK(mtalp_set_count(&label.place[0].own) > 1 && mtalp_set_count(&label.place[1].own) > 1);
	CHECK_EQ(do_put("rest", space_now().available, 1), STATUS_OK);
	mock_object(&mock->cartridge[0], 0, 1)->unreadable = true;
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK_EQ(space_now().files, 3001);
	CHECK_EQ(do_remove("*"), STATUS_OK);
	CHECK_EQ(do_put("all", space_now().available, 1), STATUS_OK);
	label = label_now();
	CHECK_EQ(mtalp_set_count(&label.place[0].own), 1);
	free(items);
}

static void a_full_index_is_refused_first(void)
{
	struct item *items = numbered_items(3000, 0);
	uint64_t writes;

	new_tape(&ten_kind);
	writes = mock->cartridge[0].writes;
	CHECK_EQ(do_add(items, 3000, false), STATUS_FULL);
	CHECK(mock->cartridge[0].writes == writes && said("index has no room"));
	/* The entries of removed files make way. */
	for (unsigned int round = 0; round < 3; round++) {
		CHECK_EQ(do_add(items, 1200, false), STATUS_OK);
		CHECK_EQ(do_remove("*"), STATUS_OK);
	}
	free(items);
}

static void compaction_frees_zones(const struct kind *kind)
{
	struct item *items = numbered_items(200, KIB(20));
	struct space before;
	char *old, *new;

	new_tape(kind);
	CHECK_EQ(do_add(items, 200, false), STATUS_OK);
	CHECK_EQ(do_remove("*[1-8]"), STATUS_OK);
	before = space_now();
	old = listing();
	CHECK_EQ(do_compact(), STATUS_OK);
	CHECK(space_now().free > before.free + before.stranded / 2);
	CHECK_EQ(do_put("rest", space_now().available, 1), STATUS_OK);
	CHECK_EQ(do_remove("rest"), STATUS_OK);
	new = listing();
	CHECK_TEXT(new, old);
	free(old);
	free(new);
	free(items);
}

/* A hollow mock drops the blocks that start with a zero, and reports no error. */
static void compaction_reads_its_copies_back(const struct kind *kind)
{
	const struct item items[] = {
		{ "gone", kind->partitions ? KIB(600) : KIB(200), 1 },
		{ "first", KIB(1), 2 },
		{ "zeros", kind->partitions ? KIB(70) : KIB(40), UINT64_MAX },
	};
	unsigned int zone;
	struct file file;

	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK_EQ(do_remove("gone"), STATUS_OK);
	zone = first_part("zeros").first_zone;

	mock->hollow = label_now().geometry.block_size;
	CHECK_EQ(do_compact(), STATUS_DAMAGE);
	mock->hollow = 0;
	CHECK(said("nothing was moved"));
	CHECK(find_file("zeros", 0, &file) && !file.failed);
	lose_catalog();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	CHECK(first_part("first").first_zone == zone && first_part("zeros").first_zone == zone);
	CHECK(reads_back(&items[1]) && reads_back(&items[2]));

	CHECK_EQ(do_compact(), STATUS_OK);
	CHECK(first_part("zeros").first_zone != zone && reads_back(&items[2]));
	CHECK(find_file("zeros", 0, &file) && file.verified == options.now);
}

/* The first and the last of these nearly fill an ALP. */
static const struct item uneven[] = {
	{ "first", KIB(100), 1 },
	{ "second", KIB(120), 2 },
	{ "third", KIB(150), 3 },
};

static int add_uneven(void)
{
	return do_add(uneven, ARRAY_SIZE(uneven), false);
}

static bool uneven_read_back(void)
{
	return reads_back(&uneven[0]) && reads_back(&uneven[1]) && reads_back(&uneven[2]);
}

static void large_files_end_with_an_alp(void)
{
	uint64_t moves;

	new_tape(&alp_kind);
	CHECK_EQ(add_uneven(), STATUS_OK);
	CHECK_EQ(first_part("third").last_zone, first_part("first").first_zone);
	CHECK(first_part("second").first_zone > first_part("third").last_zone);

	/* To the second label and to the first file, and no move for the padding */
	moves = mock->drive[0].moves;
	CHECK_EQ(do_verify(), STATUS_OK);
	CHECK_EQ(mock->drive[0].moves - moves, 2);

	/* The padding hides no file from a scan, with or without the drive's search. */
	mock_object(&mock->cartridge[0], 0, 0)->unreadable = true;
	mock_object(&mock->cartridge[0], label_now().place[1].zone, 0)->unreadable = true;
	save_all();
	for (unsigned int search = 0; search < 2; search++) {
		restore_all();
		mock->drive[0].ssa = search;
		lose_catalog();
		CHECK_EQ(do_rebuild(REBUILD_SALVAGE), STATUS_OK);
		CHECK(uneven_read_back());
	}
}

static void faults_in_the_padding_lose_nothing(enum fault fault)
{
	unsigned int first, last;

	new_tape(&alp_kind);
	save_all();
	first = mock->steps;
	CHECK_EQ(add_uneven(), STATUS_OK);
	last = mock->steps;
	for (unsigned int step = first + 1; step <= last; step++) {
		int status;

		restore_all();
		mock->fault = fault;
		mock->fault_step = step;
		status = in_child(add_uneven);
		CHECK(mock->fired && (fault != FAULT_WRITE || status == STATUS_OK));
		mock->drive[0].write_fails = false;
		mock_load(&mock->drive[0], &mock->cartridge[0]);
		CHECK_EQ(do_verify(), STATUS_OK);
		CHECK(space_now().files ? uneven_read_back() : status != STATUS_OK);
	}
}

static void a_link_stays_behind_its_file(void)
{
	const struct item items[] = {
		uneven[0], uneven[1], { "link", KIB(120), 2, .flags = ITEM_LINK }, uneven[2],
	};

	new_tape(&alp_kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	CHECK(uneven_read_back() && reads_back(&items[2]));
}

/* Any other order would wind the tape that is read. */
static void a_copy_keeps_the_order(void)
{
	new_tape(&alp_kind);
	options.device = "mock1";
	CHECK_EQ(do_init("source", 2, false), STATUS_OK);
	CHECK_EQ(add_uneven(), STATUS_OK);
	options.device = "mock0";
	CHECK_EQ(do_copy(), STATUS_OK);
	options.tape = "test";
	CHECK(first_part("second").header_block < first_part("third").header_block);
	options.tape = NULL;
}

static unsigned int blank_alps(void)
{
	unsigned int count = 0;

	for (unsigned int zone = 0; zone < mock->cartridge[0].zones; zone++)
		count += !mock->cartridge[0].zone[zone].written;
	return count;
}

/*
 * Blank ALPs go first, those of section 0 too, and then removed files in their order.
 * One may stay blank: a mask's last ALP can be needed only to put off early warning.
 */
static void the_oldest_space_goes_first(uint64_t size, unsigned int flags)
{
	static const char *const removed[] = { "2", "0", "3", "1" };
	struct item *old = numbered_items(ARRAY_SIZE(removed), 4 * SMALL_ZONE);
	struct item item = { "", size, .flags = flags };
	size_t lost = 0;
	struct file file;

	new_tape(&alp_kind);
	CHECK_EQ(do_add(old, ARRAY_SIZE(removed), false), STATUS_OK);
	for (size_t i = 0; i < ARRAY_SIZE(removed); i++)
		CHECK_EQ(do_remove(removed[i]), STATUS_OK);
	for (char name[] = "A"; lost < ARRAY_SIZE(removed); name[0]++) {
		item.name = name;
		CHECK_EQ(do_add(&item, 1, false), STATUS_OK);
		while (lost < ARRAY_SIZE(removed) && !find_file(removed[lost], SELECT_DELETED, &file))
			lost++;
		CHECK_FOR(name, !lost || blank_alps() <= 1);
		CHECK_FOR(name, space_now().deleted == ARRAY_SIZE(removed) - lost);
	}
	free(old);
}

/* Past its first MiB, a file's blocks are summed by a thread. Each of them is different. */
static void long_files_have_their_xxh64(const struct kind *kind)
{
	const struct item items[] = { { "long", KIB(3500) + 1, 1 }, { "short", 10, 2 } };
	char *data = xmalloc(items[0].size);
	struct file file;

	new_tape(kind);
	CHECK_EQ(do_add(items, ARRAY_SIZE(items), false), STATUS_OK);
	for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
		item_bytes(&items[i], 0, data, items[i].size);
		CHECK(find_file(items[i].name, 0, &file));
		CHECK_EQ(file.checksum, XXH64(data, items[i].size, 0));
		CHECK(reads_back(&items[i]));
	}
	CHECK_EQ(do_verify(), STATUS_OK);
	mock_object(&mock->cartridge[0], first_part("long").first_zone,
		    first_part("long").trailer_block - 2)->data[0] ^= 1;
	CHECK_EQ(do_verify(), STATUS_DAMAGE);
	free(data);
}

/* alpstore-space [ROUNDS [SEED]] */
int main(int argc, char **argv)
{
	const struct kind *kinds[] = { &alp_kind, &four_kind, &ten_kind, &two_kind };
	unsigned int rounds = argc > 1 ? strtoul(argv[1], NULL, 10) : 64;
	uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;

	harness_start();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		printf("%s\n", kinds[i]->name);
		a_full_tape_gives_its_space_back(kinds[i]);
		compression_is_tried(kinds[i]);
		overhead_loses_nothing(kinds[i]);
		churn(kinds[i], seed + i, rounds);
		if (kinds[i] == &two_kind)
			continue;
		files_that_expire_together_share(kinds[i]);
		compaction_frees_zones(kinds[i]);
		compaction_reads_its_copies_back(kinds[i]);
	}
	long_files_have_their_xxh64(&alp_kind);
	large_files_end_with_an_alp();
	faults_in_the_padding_lose_nothing(FAULT_WRITE);
	faults_in_the_padding_lose_nothing(FAULT_BLACKOUT);
	a_link_stays_behind_its_file();
	a_copy_keeps_the_order();
	for (uint64_t size = KIB(200); size < KIB(900); size += KIB(150)) {
		the_oldest_space_goes_first(size, 0);
		the_oldest_space_goes_first(size, ITEM_STREAM);
	}
	the_index_outgrows_an_alp();
	a_full_index_is_refused_first();
	return 0;
}
