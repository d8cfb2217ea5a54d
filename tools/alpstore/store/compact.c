// SPDX-License-Identifier: GPL-2.0
/* Emptying the most stranded zones, by writing their live files again elsewhere. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"
#include "alpstore/store/text.h"

/* For the estimate: a drive's rate, and the moves for each zone and for the commit */
#define BYTES_A_SECOND	240000000
#define ZONE_SECONDS	35
#define COMMIT_SECONDS	90

/* Each byte is read, written, and read back. */
#define PASSES		3

/* A zone is emptied only if that gains this share of it, or more. */
#define GAIN_SHARE	5

/* cost is the bytes of all the files that touch the zone, or SIZE_UNKNOWN if one cannot move. */
struct victim {
	unsigned int zone;
	uint64_t cost;
	uint64_t gain;
};

/* The moved files' data: fd holds size bytes, of which left more are to be read at offset. */
struct spool {
	int fd;
	const char *directory;
	uint64_t size;
	uint64_t offset;
	uint64_t left;
	uint64_t checksum;
};

#define LIVE_FILES	"SELECT " FILE_COLUMNS " FROM files WHERE tape = ? AND NOT deleted"

static uint64_t bytes_on_tape(const struct file *file)
{
	return file->size + 2 * (HEADER_BASE + strlen(file->name)) + strlen(file->meta);
}

static void count_costs(struct store *store, struct victim *victims)
{
	sqlite3_stmt *rows = db_query(store->db, LIVE_FILES, "n", tape_id(store));
	struct mtalp_set zones;
	struct file file;

	while (catalog_next_file(store->db, rows, &file)) {
		file_zones(&file, &zones);
		for_each_zone_in(zone, &zones) {
			if (file.lost || file.failed)
				victims[zone].cost = SIZE_UNKNOWN;
			else if (victims[zone].cost != SIZE_UNKNOWN)
				victims[zone].cost += bytes_on_tape(&file);
		}
	}
}

static int cheapest_first(const void *left, const void *right)
{
	const struct victim *a = left, *b = right;
	double a_price = (double)a->cost * (double)b->gain;
	double b_price = (double)b->cost * (double)a->gain;

	return (a_price > b_price) - (a_price < b_price);
}

/* Leaves the zones that are worth emptying at the start of victims, and gives their count. */
static size_t rank_victims(struct store *store, struct victim *victims)
{
	struct zone_report report;
	size_t count = 0;

	count_costs(store, victims);
	for (unsigned int zone = 0; zone < store->labels.label.geometry.zone_count; zone++) {
		uint64_t cost = victims[zone].cost, gain;

		store_zone(store, zone, &report);
		gain = excess(report.size - report.free, cost);
		if ((report.state == ZONE_OPEN || report.state == ZONE_FULL) &&
		    gain >= report.size / GAIN_SHARE)
			victims[count++] = (struct victim){ zone, cost, gain };
	}
	qsort(victims, count, sizeof(*victims), cheapest_first);
	return count;
}

/* The old copies stay until the commit, so the new ones must fit in the other zones. */
static void choose_victims(struct store *store, uint64_t max_bytes, struct compaction *plan)
{
	struct victim *victims = xcalloc(ZONES_MAX, sizeof(*victims));
	struct usage *others = xmalloc(sizeof(*others));
	size_t count = rank_victims(store, victims);
	uint64_t cost = 0, reserve = commit_reserve(store, 0);

	*others = store->usage;
	for (size_t i = 0; i < count; i++) {
		struct tail *tail = &others->zone[victims[i].zone].tail;
		bool closed = tail->closed;

		tail->closed = true;
		if (cost + victims[i].cost >
		    min_u64(max_bytes, excess(plan_available(others, false), reserve))) {
			tail->closed = closed;
			continue;
		}
		cost += victims[i].cost;
		plan->gain += victims[i].gain;
		mtalp_set_add(&plan->zones, victims[i].zone);
	}
	free(others);
	free(victims);
}

int store_plan_compaction(struct store *store, uint64_t max_bytes, struct compaction *plan)
{
	struct mtalp_set zones;
	sqlite3_stmt *rows;
	struct file file;

	memset(plan, 0, sizeof(*plan));
	store_select_none(store);
	if (!store->usage_loaded && store_load_usage(store))
		return -1;
	choose_victims(store, max_bytes, plan);
	store->change.vacated = plan->zones;

	rows = db_query(store->db, LIVE_FILES, "n", tape_id(store));
	while (catalog_next_file(store->db, rows, &file)) {
		file_zones(&file, &zones);
		if (mtalp_set_overlaps(&zones, &plan->zones))
			catalog_insert(store->db, "INSERT INTO chosen " FILE_VALUES, &file);
	}
	plan->files = db_ask(store->db, "SELECT count(*) FROM chosen", "");
	plan->bytes = db_ask(store->db, "SELECT sum(size) FROM"
			     " (SELECT DISTINCT data, size FROM chosen)", "");
	if (plan->files)
		plan->seconds = PASSES * plan->bytes / BYTES_A_SECOND + COMMIT_SECONDS +
				(uint64_t)ZONE_SECONDS * mtalp_set_count(&plan->zones);
	return db_check(store->db);
}

static int spool_failed(const struct spool *spool)
{
	return fail("cannot use the spool in %s: %s; give --spool another directory",
		    spool->directory ? spool->directory : "$TMPDIR", strerror(errno));
}

static int spool_piece(struct spool *spool, const struct piece *piece)
{
	for (size_t done = 0; done < piece->length;) {
		ssize_t put = pwrite(spool->fd, (const char *)piece->data + done,
				     piece->length - done, (off_t)(spool->size + piece->offset + done));

		if (put < 0)
			return spool_failed(spool);
		done += put;
	}
	return 0;
}

/* A file that cannot be read whole stays where it is. */
static int spool_file(struct store *store, struct spool *spool, const struct file *file)
{
	struct piece piece;
	int result;

	store_read_begin(store, file);
	while ((result = store_read(store, &piece)) == PIECE_DATA)
		if (spool_piece(spool, &piece))
			return -1;
	result = result < 0 ? -1 : store_read_end(store);
	if (result < 0)
		return -1;
	if (result == FILE_DAMAGED) {
		set_status(STATUS_DAMAGE);
		remark("'%s' stays where it is", file->name);
		db_run(store->db, "INSERT OR REPLACE INTO checked VALUES (?, 1)", "n", file->id);
	} else {
		db_run(store->db, "INSERT INTO moved VALUES (?, ?, 0)", "nn", file->data,
		       spool->size);
		spool->size += file->size;
	}
	return db_check(store->db);
}

static int spool_selected(struct store *store, struct spool *spool)
{
	uint64_t previous = 0;
	struct file file;
	int more;

	db_run(store->db, "DELETE FROM moved", "");
	store_walk(store, ORDER_TAPE);
	while ((more = store_next(store, &file)) > 0) {
		if (file.data != previous && spool_file(store, spool, &file))
			return -1;
		previous = file.data;
	}
	return more < 0 ? -1 : store_save_checks(store);
}

/* Each file gets a new id, in the order of expiry. Its origin is its offset and checksum. */
static int queue_spooled(struct store *store)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS ", offset FROM chosen JOIN moved USING (data)"
		" ORDER BY hot DESC, held, expires, offset, id";
	sqlite3_stmt *rows = db_query(store->db, sql, "");
	char origin[2 * ID_DIGITS + 8];
	struct file file;

	while (catalog_next_file(store->db, rows, &file)) {
		uint64_t old_data = file.data;

		snprintf(origin, sizeof(origin), "%" PRIu64 " " ID_FORMAT,
			 db_number(rows, FILE_COLUMN_COUNT), file.checksum);
		db_run(store->db, "INSERT INTO gone VALUES (?)", "n", file.id);
		file.data = db_ask(store->db, "SELECT new_data FROM moved WHERE data = ?", "n",
				   old_data);
		file.verified = 0;
		if (change_queue(store, &file, origin, false)) {
			sqlite3_reset(rows);
			return -1;
		}
		if (!file.data)
			db_run(store->db, "UPDATE moved SET new_data = ? WHERE data = ?", "nn",
			       file.id, old_data);
	}
	return db_check(store->db);
}

static enum source_result open_spooled(void *context, struct file *file, const char *origin)
{
	struct spool *spool = context;

	spool->left = file->size;
	if (take_number(&origin, INT64_MAX, &spool->offset) || get_id(origin + 1, &spool->checksum))
		return SOURCE_ABORT;
	return SOURCE_OK;
}

static ssize_t read_spooled(void *context, void *buffer, size_t size)
{
	struct spool *spool = context;
	ssize_t got = pread(spool->fd, buffer, min_u64(size, spool->left), (off_t)spool->offset);

	if (got < 0)
		return spool_failed(spool);
	spool->offset += got;
	spool->left -= got;
	return got;
}

static enum source_result close_spooled(void *context, const struct file *file, bool whole)
{
	const struct spool *spool = context;

	if (!whole || file->checksum == spool->checksum)
		return SOURCE_OK;
	complain("'%s' has changed in the spool, so nothing was moved", file->name);
	return SOURCE_ABORT;
}

/* The originals are given up only for copies that were read from the tape. */
static int check_copies(struct store *store)
{
	int soundness = read_back_pending(store);

	if (soundness == FILE_SOUND || soundness < 0)
		return soundness;
	change_abandon(store);
	return fail_as(STATUS_DAMAGE, "a copy does not read back, so nothing was moved: %s",
		       "the originals stay; clean the drive, or use another");
}

int store_compact(struct store *store, const char *directory)
{
	struct spool spool = { .directory = directory };
	const struct source source = { open_spooled, read_spooled, close_spooled,
				       .context = &spool };
	int result = 0;

	if (change_check_open(store))
		return -1;
	spool.fd = spool_open(directory);
	if (spool.fd < 0)
		return -1;
	if (spool_selected(store, &spool) || commit_mend(store) || queue_spooled(store) ||
	    store_write(store, &source) || check_copies(store) || store_commit(store, NULL))
		result = -1;
	close(spool.fd);
	return result;
}
