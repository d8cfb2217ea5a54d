// SPDX-License-Identifier: GPL-2.0
/* A tape with as many files as its labels can list: one more is refused, and rm works. */
#include <string.h>

#include "alpstore/store/store.h"
#include "alpstore/store/util.h"
#include "harness.h"

#define LIMIT	(MOCK_ALP_SIZE / 32)

/* Entries without data, since the mock's ALPs cannot hold so many records */
static void invent_files(unsigned int count)
{
	struct options options = { .catalog = CATALOG };
	struct store *store = store_open(&options, STORE_WRITE);
	struct part part = { .first_alp = 1, .last_alp = 1, .end_fill = MOCK_ALP_SIZE };
	struct change nothing = { 0 };

	CHECK(store);
	mtalp_set_add(&part.alps, 1);
	db_begin(store->catalog);
	for (unsigned int i = 0; i < count; i++) {
		struct file file = { .id = random_id(), .expires = NEVER };

		snprintf(file.name, sizeof(file.name), "f%05u", i);
		catalog_add_file(store->catalog, store->labels.label.tape, &file,
				 &(struct part_list){ &part, 1 });
		id_list_add(&store->labels.live, file.id);
	}
	id_list_sort(&store->labels.live);
	CHECK(!db_end(store->catalog) && !store_commit(store, &nothing));
	store_close(store);
}

static void check_listing(void)
{
	struct json_object *listing = report("ls");
	struct json_object *files = json_object_object_get(listing, "files");
	char name[16];

	CHECK(json_object_array_length(files) == LIMIT);
	for (unsigned int i = 0; i < LIMIT - 1; i++) {
		struct json_object *file = json_object_array_get_idx(files, i);

		snprintf(name, sizeof(name), "f%05u", i);
		CHECK(!strcmp(json_object_get_string(json_object_object_get(file, "name")), name));
	}
	json_object_put(listing);
}

int main(void)
{
	start_afresh();
	invent_files(LIMIT - 1);
	CHECK(!put_file("last", 10) && df("files") == LIMIT && df("max_files") == LIMIT);
	check_listing();
	CHECK(put_file("more", 11) == STATUS_FULL && strstr(errors(), "limit of 8192 files"));
	CHECK(!put_file("last --replace", 12) && !run("rm f00007") && !put_file("more", 11));
	CHECK(reads_back("last", 12) && reads_back("more", 11));
	return 0;
}
