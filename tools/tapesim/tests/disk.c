// SPDX-License-Identifier: GPL-2.0
/* See disk.h. */
#include "common/tests/check.h"
#include "disk.h"

struct file {
	bool crashed;
};

static struct file live_file, crashed_file = { true };
struct disk disk;

static bool is_lucky(enum luck luck, u64 seed, u64 sector)
{
	return luck == SOME_SECTORS ? xxh64(&sector, sizeof(sector), seed) & 1 : luck == ALL_OF_IT;
}

static bool next_fails(void)
{
	bool fails;

	disk.operations++;
	fails = disk.operations >= disk.fail_from && disk.operations <= disk.fail_to;
	disk.failed += fails;
	return fails;
}

static void write_back(enum luck luck)
{
	for (u64 page = 0; page * TS_PAGE < disk.size; page++) {
		for (u64 at = page * TS_PAGE; disk.dirty[page] && at < (page + 1) * TS_PAGE;
		     at += SECTOR)
			if (is_lucky(luck, disk.operations, at / SECTOR))
				memcpy(disk.durable + at, disk.cache + at, SECTOR);
		disk.dirty[page] = false;
	}
}

void disk_drop_cache(void)
{
	for (u64 at = 0; at < disk.size; at += TS_PAGE)
		if (!disk.dirty[at / TS_PAGE])
			memcpy(disk.cache + at, disk.durable + at, TS_PAGE);
}

void disk_format(const struct ts_blank *blank)
{
	char why[TS_WHY_SIZE];
	struct ts_store store;

	memset(disk.cache, 0, round_up(disk.size + 1, TS_PAGE));
	memset(disk.durable, 0, round_up(disk.size + 1, TS_PAGE));
	memset(&disk, 0, offsetof(struct disk, cache));
	CHECK_FOR(why, !ts_cart_make_blank(&store, blank, why));
	CHECK(!ts_store_sync(&store));
	disk.operations = 0;
}

int ts_store_open(struct ts_store *store, const char *path, bool read_only, char *why)
{
	bool crashed = !strcmp(path, "crashed");

	*store = (struct ts_store){ .file = crashed ? &crashed_file : &live_file,
				    .read_only = read_only || crashed };
	return 0;
}

int ts_store_open_memory(struct ts_store *store)
{
	return ts_store_open(store, "memory", false, NULL);
}

void ts_store_borrow(struct ts_store *store, struct ts_store *owner)
{
	*store = *owner;
}

void ts_store_close(struct ts_store *store)
{
}

u64 ts_store_size(const struct ts_store *store)
{
	return store->file->crashed ? disk.durable_size : disk.size;
}

bool ts_store_has_room(struct ts_store *store, size_t len)
{
	return true;
}

int ts_store_read(struct ts_store *store, void *buf, size_t len, u64 offset)
{
	if (offset + len > ts_store_size(store))
		return -EIO;
	for (u64 at = offset, part; at < offset + len; at += part) {
		bool cached = !store->file->crashed ||
			      (disk.dirty[at / TS_PAGE] &&
			       is_lucky(disk.crash_luck, disk.crash_seed, at / SECTOR));

		part = min(SECTOR - at % SECTOR, offset + len - at);
		memcpy((u8 *)buf + (at - offset), (cached ? disk.cache : disk.durable) + at, part);
	}
	return 0;
}

static bool has_page(u64 page)
{
	u64 taken = 0;

	if (!disk.page_limit || disk.allocated[page])
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(disk.allocated); i++)
		taken += disk.allocated[i];
	return taken < disk.page_limit;
}

static int write_from(struct ts_store *store, struct iov_iter *iter, size_t len, u64 offset)
{
	bool fails = next_fails();

	CHECK(!store->read_only && offset + len < DISK_SIZE && len <= iter->count);
	if (fails && disk.fail_luck != ALL_OF_IT)
		len = disk.fail_luck == NONE_OF_IT ? 0 : len / 2;
	for (u64 at = offset, part; at < offset + len; at += part) {
		if (!has_page(at / TS_PAGE))
			return -ENOSPC;
		part = min(TS_PAGE - at % TS_PAGE, offset + len - at);
		memcpy(disk.cache + at, iter->at, part);
		iter->at += part;
		iter->count -= part;
		disk.dirty[at / TS_PAGE] = true;
		disk.allocated[at / TS_PAGE] = true;
		disk.size = max(disk.size, at + part);
	}
	return fails ? -EIO : 0;
}

int ts_store_write(struct ts_store *store, const void *buf, size_t len, u64 offset)
{
	struct iov_iter iter = { (u8 *)buf, len, true };

	return write_from(store, &iter, len, offset);
}

int ts_store_transfer(struct ts_store *store, struct iov_iter *iter, size_t len, u64 offset)
{
	int err;

	if (iter->source)
		return write_from(store, iter, len, offset);
	err = ts_store_read(store, iter->at, len, offset);
	iter->at += len;
	iter->count -= len;
	return err;
}

/* Every read of this disk is to go where it can be made to fail. */
bool ts_store_read_cached(struct ts_store *store, struct iov_iter *iter, size_t len, u64 offset)
{
	return false;
}

int ts_store_sync(struct ts_store *store)
{
	bool fails = next_fails();

	if (disk.before_sync)
		disk.before_sync();
	write_back(fails ? disk.fail_luck : ALL_OF_IT);
	if (!fails)
		disk.durable_size = disk.size;
	else if (disk.drops_cache)
		disk_drop_cache();
	return fails ? -EIO : 0;
}

void ts_store_discard(struct ts_store *store, u64 offset, u64 len)
{
	u64 end;

	if (offset >= disk.size)
		return;
	end = offset + min(len, round_up(disk.size, TS_PAGE) - offset);
	for (u64 at = offset, part; at < end; at += part) {
		part = min(TS_PAGE - at % TS_PAGE, end - at);
		if (!disk.allocated[at / TS_PAGE])
			continue;
		memset(disk.cache + at, 0, part);
		disk.dirty[at / TS_PAGE] = true;
		disk.allocated[at / TS_PAGE] = part < TS_PAGE;
	}
}
