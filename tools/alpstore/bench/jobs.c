// SPDX-License-Identifier: GPL-2.0
/* Single commands on small files, each from BOT; and the host's cost of a million files. */
#include <sys/resource.h>

#include "alpstore/bench/bench.h"

#define SMALL_FILE	10000
#define CROWD		1000000

static double started;

static void start(void)
{
	mock_load(&mock->drive[0], &mock->cartridge[0]);
	started = drive_seconds();
}

static void stop(const struct kind *kind, const char *job, size_t count)
{
	char what[64];

	snprintf(what, sizeof(what), "%s, %zu of 10 kB", job, count);
	row(kind, what, "%.1f s", drive_seconds() - started);
}

static void time_jobs(const struct kind *kind, size_t count)
{
	struct item *items = new_items(count);
	uint64_t seed = 1;
	size_t wanted = 200;

	for (size_t i = 0; i < count; i++) {
		bool picked = next_random(&seed) % (count - i) < wanted;

		name_item(&items[i], picked ? "picked" : "other", i);
		items[i].size = SMALL_FILE;
		wanted -= picked;
	}
	new_full_tape(kind);
	start();
	CHECK_EQ(do_add(items, count, false), STATUS_OK);
	stop(kind, "add", count);
	start();
	extract("*");
	stop(kind, "extract all", count);
	start();
	extract("picked*");
	stop(kind, "extract 200 at random", count);
	start();
	CHECK_EQ(do_verify(), STATUS_OK);
	stop(kind, "verify", count);
	lose_catalog();
	start();
	CHECK_EQ(do_rebuild(0), STATUS_OK);
	stop(kind, "rebuild", count);
	free(items);
}

void bench_jobs(void)
{
	const struct kind *kinds[] = { &full_alps, &full_ten, &full_four };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		new_full_tape(kinds[i]);
		start();
		CHECK_EQ(do_put("one", SMALL_FILE, 0), STATUS_OK);
		stop(kinds[i], "put on an empty tape", 1);
		time_jobs(kinds[i], 1000);
	}
	time_jobs(&full_alps, 10000);
	time_jobs(&full_alps, 100000);
}

static enum source_result open_nothing(void *context, struct file *file, const char *origin)
{
	return SOURCE_OK;
}

static ssize_t read_nothing(void *context, void *buffer, size_t size)
{
	return 0;
}

/* The mock's memory is shared, and so counts apart from the engine's. */
static uint64_t private_kib(void)
{
	FILE *status = fopen("/proc/self/status", "r");
	uint64_t kib = 0;
	char line[128];

	CHECK(status);
	while (fgets(line, sizeof(line), status))
		if (!strncmp(line, "RssAnon:", strlen("RssAnon:")))
			kib = strtoull(line + strlen("RssAnon:"), NULL, 10);
	fclose(status);
	return kib;
}

static enum source_result close_nothing(void *context, const struct file *file, bool whole)
{
	return SOURCE_OK;
}

/* SQLite's caches only grow, so what is held before the store closes is about the most. */
static int report_host(struct store *store, const char *what)
{
	struct rusage usage;

	CHECK(store && !getrusage(RUSAGE_SELF, &usage));
	row(&full_alps, what, "%ld s of processor, %" PRIu64 " MiB held at the end",
	    usage.ru_utime.tv_sec + usage.ru_stime.tv_sec, private_kib() >> 10);
	return finish(store, 0);
}

static int add_crowd(void)
{
	const struct source source = { open_nothing, read_nothing, close_nothing, .context = NULL };
	struct store *store = store_open(&options, STORE_WRITE);
	char name[64];

	CHECK(store);
	for (unsigned int i = 0; i < CROWD; i++) {
		struct file file = { .name = name, .expires = NEVER, .created = START_TIME,
				     .meta = "type=f mode=644 uid=1000 gid=1000 mtime=1800000000" };

		snprintf(name, sizeof(name), "home/someone/project/%04u/file-%07u", i / 1000, i);
		CHECK(!store_queue(store, &file, name, false));
	}
	CHECK(!store_write(store, &source) && !store_commit(store, NULL));
	return report_host(store, "add a million empty files");
}

static int rebuild_crowd(void)
{
	struct rebuild_report report;

	return report_host(store_rebuild(&options, 0, &report), "rebuild a million files");
}

static int remove_one(void)
{
	struct store *store = store_open(&options, STORE_WRITE);
	struct file file;

	CHECK(store && store_find(store, "home/someone/project/0000/file-0000000", &file) > 0);
	CHECK(!store_remove(store, &file) && !store_commit(store, NULL));
	return report_host(store, "remove one of a million files");
}

void bench_crowd(void)
{
	new_full_tape(&full_alps);
	CHECK_EQ(in_child(add_crowd), STATUS_OK);
	lose_catalog();
	CHECK_EQ(in_child(rebuild_crowd), STATUS_OK);
	CHECK_EQ(in_child(remove_one), STATUS_OK);
}
