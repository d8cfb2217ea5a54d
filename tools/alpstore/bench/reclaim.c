// SPDX-License-Identifier: GPL-2.0
/*
 * The workload of qemu-test/bench/reclaim.sh: fill a tape with files of 0.5 to 5
 * ALPs, and in each round remove a random half and fill it again. Two plain
 * tapes hold the same files, and reclaim by copying from one to the other.
 * alpstore's commands run in this process, since an emulated exec is slow.
 */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/store/store.h"
#include "alpstore/store/tests/check.h"
#include "alpstore/store/util.h"

#define MAX_FILES	(2 * MT_ALP_MAX)
#define PLAIN_BLOCK	KIB(256)

struct stored {
	char name[16];
	uint64_t size;
	uint64_t alp;
	uint64_t block;
	bool dead;
};

/* What drives have done, by tapesim's count */
struct cost {
	uint64_t written;
	uint64_t read;
	uint64_t ms;
};

struct drive {
	const char *stats;
	struct mtalp *tape;
};

static struct stored files[MAX_FILES];
static size_t file_count;
static struct drive alp, plain[2];
static struct geometry geometry;
static uint64_t state = 1;
static char *block;
static FILE *results;

static void collect(const struct drive *drive, struct cost *cost)
{
	FILE *stats = fopen(drive->stats, "r");
	char line[128];

	CHECK(stats);
	while (fgets(line, sizeof(line), stats)) {
		char *rest = line, *key = strsep(&rest, " ");
		uint64_t value = rest ? strtoull(rest, NULL, 10) : 0;

		if (!strcmp(key, "bytes_from_host"))
			cost->written += value;
		else if (!strcmp(key, "bytes_to_host"))
			cost->read += value;
		else if (!strcmp(key, "drive_time_ms"))
			cost->ms += value;
	}
	stats = freopen(drive->stats, "w", stats);
	CHECK(stats && fputs("0\n", stats) >= 0 && !fclose(stats));
}

/* Notes where the files start, and gives the bytes of those that have moved. */
static uint64_t survey(size_t first_new)
{
	static const struct options defaults = { .catalog = "catalog" };
	struct store *store = store_new(&defaults, false);
	uint64_t moved = 0;

	CHECK(store && !store_choose(store, NULL));
	geometry = store->labels.label.geometry;
	for (size_t i = 0; i < file_count; i++) {
		struct part_list parts = { 0 };
		struct stored *file = &files[i];
		struct entry entry;

		CHECK(!store_find(store, file->name, &entry) &&
		      !catalog_parts(store->catalog, &store->labels.label, entry.file.id, &parts));
		if (i < first_new &&
		    (file->alp != parts.part->first_alp || file->block != parts.part->header_block))
			moved += file->size;
		file->alp = parts.part->first_alp;
		file->block = parts.part->header_block;
		part_list_free(&parts);
	}
	store_close(store);
	return moved;
}

static void append_plain(struct mtalp *tape, uint64_t size)
{
	for (; size; size = excess(size, PLAIN_BLOCK))
		CHECK(!mtalp_write(tape, block, min_u64(size, PLAIN_BLOCK)));
	CHECK(!mtalp_write_filemarks(tape, 1));
}

/* Until a file does not fit. Each is the tail of standard input. Gives their bytes. */
static uint64_t refill(struct mtalp *plain_tape)
{
	static unsigned int serial;
	char program[] = "alpstore", command[] = "put", *words[4] = { program, command };
	uint64_t bytes = 0;

	for (;;) {
		struct stored *file = &files[file_count];
		int status;

		*file = (struct stored){ .size = geometry.alp_size / 2 };
		file->size += next_random(&state) % (geometry.alp_size * 9 / 2 + 1);
		snprintf(file->name, sizeof(file->name), "f%u", serial++);
		CHECK(lseek(STDIN_FILENO, -(off_t)file->size, SEEK_END) >= 0);
		words[2] = file->name;
		status = alpstore(3, words);
		if (status == STATUS_FULL)
			return bytes;
		CHECK(!status && ++file_count < MAX_FILES);
		append_plain(plain_tape, file->size);
		bytes += file->size;
	}
}

static void remove_half(void)
{
	char program[] = "alpstore", command[] = "rm", *words[MAX_FILES] = { program, command };
	size_t count = 0;

	while (count < file_count / 2) {
		struct stored *file = &files[next_random(&state) % file_count];

		if (!file->dead)
			words[2 + count++] = file->name;
		file->dead = true;
	}
	CHECK(!alpstore(2 + (int)count, words));
}

/* Copies the live files, spacing over the dead, and forgets those. */
static void copy_live(struct mtalp *from, struct mtalp *to)
{
	size_t kept = 0, length;
	int skipped = 0, object;

	CHECK(!mtalp_rewind(from) && !mtalp_rewind(to));
	for (size_t i = 0; i < file_count; i++) {
		if (files[i].dead) {
			skipped++;
			continue;
		}
		CHECK(!skipped || !mtalp_space_filemarks(from, skipped));
		skipped = 0;
		while ((object = mtalp_read(from, block, PLAIN_BLOCK, &length)) == MTALP_BLOCK)
			CHECK(!mtalp_write(to, block, length));
		CHECK(object == MTALP_FILEMARK && !mtalp_write_filemarks(to, 1));
		files[kept++] = files[i];
	}
	file_count = kept;
}

static void print_share(void)
{
	uint64_t live = 0;

	for (size_t i = 0; i < file_count; i++)
		live += files[i].size;
	fprintf(results, "share %f\n",
		(double)live / (double)(geometry.alp_count * geometry.alp_size));
}

static void print_cost(const char *name, const struct cost *cost)
{
	fprintf(results, "%s %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", name, cost->written,
		cost->read, cost->ms);
}

static void measure(unsigned long rounds)
{
	struct cost first = { 0 }, alp_rm = { 0 }, alp_put = { 0 }, copy = { 0 }, plain_put = { 0 };
	uint64_t added = 0, moved = 0;

	survey(0);
	refill(plain[0].tape);
	survey(0);
	print_share();
	collect(&alp, &first);
	collect(&plain[0], &first);
	collect(&plain[1], &first);

	for (unsigned long round = 0; round < rounds; round++) {
		const struct drive *from = &plain[round % 2], *to = &plain[(round + 1) % 2];
		size_t survivors;

		remove_half();
		collect(&alp, &alp_rm);
		copy_live(from->tape, to->tape);
		collect(from, &copy);
		collect(to, &copy);

		survivors = file_count;
		added += refill(to->tape);
		collect(&alp, &alp_put);
		collect(to, &plain_put);
		moved += survey(survivors);
		print_share();
	}
	fprintf(results, "added %" PRIu64 "\nmoved %" PRIu64 "\n", added, moved);
	print_cost("alp_reclaim", &alp_rm);
	print_cost("alp_refill", &alp_put);
	print_cost("plain_reclaim", &copy);
	print_cost("plain_refill", &plain_put);
}

int main(int argc, char **argv)
{
	if (argc != 8) {
		complain("usage: RESULTS ROUNDS ALP-STATS PLAIN-STATS PLAIN PLAIN-STATS PLAIN <DATA");
		return STATUS_USAGE;
	}
	results = fopen(argv[1], "w");
	alp.stats = argv[3];
	for (int i = 0; i < 2; i++) {
		plain[i] = (struct drive){ argv[4 + 2 * i], mtalp_open(argv[5 + 2 * i], MTALP_WRITE) };
		CHECK(plain[i].tape);
	}
	block = memset(alloc_pages(PLAIN_BLOCK), 1, PLAIN_BLOCK);
	CHECK(results && !setenv("ALPSTORE_CATALOG", "catalog", true));
	measure(strtoul(argv[2], NULL, 10));
	CHECK(!fclose(results));
	return 0;
}
