// SPDX-License-Identifier: GPL-2.0
/* alpstore-bench [WORKLOAD...] */
#include <stdarg.h>
#include <unistd.h>

#include "../../../drivers/scsi/tapesim/model/model.h"
#include "alpstore/bench/bench.h"
#include "alpstore/store/checksum.h"

const struct kind full_alps = { "T10000C, ALPs", "t10000c" };
const struct kind full_ten = { "T10000D, 10 partitions", "t10000d", 10 };
const struct kind full_four = { "LTO-8, 4 partitions", "lto8", 4 };

/* build.mk has the linker send these calls here, so that hollow blocks cost nothing. */
#define WRAP(name)	__wrap_##name
#define REAL(name)	__real_##name

void REAL(checksum_add)(struct checksum *sum, char **buffer, size_t length);
void WRAP(checksum_add)(struct checksum *sum, char **buffer, size_t length);
ssize_t REAL(pwrite64)(int fd, const void *data, size_t length, off_t offset);
ssize_t WRAP(pwrite64)(int fd, const void *data, size_t length, off_t offset);
ssize_t REAL(pread64)(int fd, void *data, size_t length, off_t offset);
ssize_t WRAP(pread64)(int fd, void *data, size_t length, off_t offset);

void WRAP(checksum_add)(struct checksum *sum, char **buffer, size_t length)
{
	if (!mock_is_hollow(*buffer, length))
		REAL(checksum_add)(sum, buffer, length);
}

ssize_t WRAP(pwrite64)(int fd, const void *data, size_t length, off_t offset)
{
	return mock_is_hollow(data, length) ? (ssize_t)length :
	       REAL(pwrite64)(fd, data, length, offset);
}

/* Only compaction reads whole blocks so. */
ssize_t WRAP(pread64)(int fd, void *data, size_t length, off_t offset)
{
	if (!length || length % BLOCK)
		return REAL(pread64)(fd, data, length, offset);
	item_bytes(&(struct item){ .size = length }, 0, data, length);
	return (ssize_t)length;
}

void new_full_tape(const struct kind *kind)
{
	new_tape(kind);
	mock->hollow = BLOCK;
	mock_load(&mock->drive[0], &mock->cartridge[0]);
}

void row(const struct kind *kind, const char *what, const char *format, ...)
{
	va_list args;

	printf("%s\t%s\t", kind->name, what);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

double drive_seconds(void)
{
	return (double)mock->drive[0].ns / 1e9;
}

double streaming_seconds(uint64_t bytes)
{
	return (double)bytes / 1e6 / mock->cartridge[0].media->rate;
}

void extract(const char *pattern)
{
	struct store *store = store_open(&options, STORE_READ);
	struct file file;

	CHECK(store && store_select(store, pattern, SELECT_GLOB) > 0);
	store_walk(store, ORDER_TAPE);
	while (store_next(store, &file) > 0)
		CHECK_FOR(file.name, store_check(store, &file) == FILE_SOUND);
	CHECK_EQ(finish(store, 0), STATUS_OK);
}

struct item *new_items(size_t count)
{
	struct item *items = xcalloc(count, sizeof(*items) + NAME_TEXT);

	for (size_t i = 0; i < count; i++)
		items[i].name = (char *)(items + count) + i * NAME_TEXT;
	return items;
}

void name_item(struct item *item, const char *prefix, uint64_t number)
{
	snprintf((char *)item->name, NAME_TEXT, "%s%07" PRIu64, prefix, number);
}

static const struct workload {
	const char *name;
	void (*run)(void);
} workloads[] = {
	{ "jobs", bench_jobs },
	{ "large", bench_large },
	{ "nightly", bench_nightly },
	{ "random", bench_random },
	{ "backup", bench_backup },
	{ "mixed", bench_mixed },
	{ "crowd", bench_crowd },
};

static const struct workload *find_workload(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++)
		if (!strcmp(name, workloads[i].name))
			return &workloads[i];
	CHECK_FAILED("'%s' is not jobs, large, nightly, random, backup, mixed or crowd", name);
}

int main(int argc, char **argv)
{
	harness_start();
	for (int i = 1; i < argc; i++)
		find_workload(argv[i])->run();
	for (size_t i = 0; argc == 1 && i < ARRAY_SIZE(workloads); i++)
		workloads[i].run();
	return 0;
}
