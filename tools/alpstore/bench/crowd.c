// SPDX-License-Identifier: GPL-2.0
/*
 * A crowded catalog, for qemu-test/bench/reclaim.sh.
 *
 *   alpstore-crowd fill CATALOG COUNT   invent that many files on a T10000C
 *   alpstore-crowd label CATALOG        list them in the labels of $TAPE
 *   alpstore-crowd plan CATALOG         plan a put, and print where it would go
 *
 * The files have no data, so label is for a simulated cartridge only.
 */
#include <string.h>

#include "alpstore/store/record.h"
#include "alpstore/store/store.h"
#include "alpstore/store/tests/check.h"
#include "alpstore/store/util.h"

#define ALP_SIZE	(9ULL << 30)
#define FILE_SIZE	(32ULL << 20)

static void add_file(struct store *store, uint64_t serial, unsigned int alp, uint64_t place)
{
	struct file file = { .id = random_id(), .created = 1700000000 + serial, .size = FILE_SIZE };
	struct part part = {
		.size = FILE_SIZE,
		.first_alp = alp,
		.last_alp = alp,
		.header_block = place * 132,
		.trailer_block = place * 132 + 130,
		.start_fill = place * FILE_SIZE,
		.end_fill = (place + 1) * FILE_SIZE,
	};

	file.expires = file.created + 1000 * 86400ULL;
	snprintf(file.name, sizeof(file.name), "projects/%03u/run-%06" PRIu64 ".tar", alp, serial);
	snprintf(file.checksum, sizeof(file.checksum), ID_FORMAT, random_id());
	mtalp_set_add(&part.alps, alp);
	catalog_add_file(store->catalog, store->labels.label.tape, &file,
			 &(struct part_list){ &part, 1 });
}

static void fill(struct store *store, uint64_t count)
{
	unsigned int alp = 1;
	uint64_t place = 0;

	store->labels.label = (struct label){
		.tape = random_id(),
		.name = "crowd",
		.geometry = { 480, 5, ALP_SIZE, plan_block_size(ALP_SIZE) },
		.generation = 1,
		.token = random_id(),
	};
	db_begin(store->catalog);
	catalog_add_tape(store->catalog, &store->labels.label);
	for (uint64_t serial = 0; serial < count; serial++) {
		if (place == ALP_SIZE / FILE_SIZE) {
			alp += 1 + is_label_alp(alp + 1);
			place = 0;
		}
		CHECK(alp < 480);
		add_file(store, serial, alp, place++);
	}
	CHECK(!db_end(store->catalog));
}

static void write_labels(struct store *store)
{
	struct labels *labels = &store->labels;

	CHECK(!store_choose(store, "crowd"));
	CHECK(!catalog_usage(store->catalog, &labels->label, &store->usage, &labels->live));
	labels->label.files = labels->live.count;
	labels->label.list_check = list_check(&labels->live);
	store->tape = tape_open(NULL, true);
	CHECK(store->tape && !store_prepare(store));
}

static void plan(struct store *store)
{
	struct request request = { .size = 3 * ALP_SIZE, .expires = NEVER };
	struct placement placement;

	CHECK(!store_choose(store, "crowd") && !store_load_usage(store));
	CHECK(plan_part(&store->usage, &request, &placement));
	printf("ALP %u\n", placement.alp);
}

int main(int argc, char **argv)
{
	struct options options = { 0 };
	struct store *store;

	CHECK(argc >= 3);
	options.catalog = argv[2];
	store = store_new(&options, true);
	CHECK(store);
	if (argc == 4 && !strcmp(argv[1], "fill"))
		fill(store, strtoull(argv[3], NULL, 10));
	else if (!strcmp(argv[1], "label"))
		write_labels(store);
	else
		plan(store);
	store_close(store);
	return 0;
}
