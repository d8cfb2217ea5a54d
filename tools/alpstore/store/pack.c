// SPDX-License-Identifier: GPL-2.0
#include <string.h>

#include "alpstore/store/pack.h"

/* What is skipped after a file is at most this share of it, and of a zone. */
#define SKIP_SHARE	16

/* A file is large if it has this share of a zone. */
#define LARGE_SHARE	32

/* How far ahead in the queue a better file is looked for */
#define WINDOW		256

static const struct geometry *geometry_of(const struct run *run)
{
	return &run->store->labels.label.geometry;
}

static bool is_large(const struct run *run, const struct file *file)
{
	return file->data == file->id && (file->held || file->expires == NEVER) &&
	       file->size != SIZE_UNKNOWN && file->size >= geometry_of(run)->zone_size / LARGE_SHARE;
}

static bool may_pack(const struct run *run, const struct file *file)
{
	return run->open && !run->full && run->spare && geometry_of(run)->linked &&
	       run->request.expires == NEVER && run->request.hot == file->hot &&
	       is_large(run, file);
}

static bool may_skip(const struct run *run, uint64_t rest, uint64_t file_size)
{
	return rest <= min_u64(file_size, geometry_of(run)->zone_size) / SKIP_SHARE &&
	       rest + geometry_of(run)->block_size <= run->spare;
}

/* Whether the next file should leave the rest of this zone to the last */
static bool should_align(const struct run *run, const struct file *next)
{
	uint64_t rest = excess(geometry_of(run)->zone_size, run->fill);

	return run->bytes && run->record.last && next->size > rest &&
	       may_skip(run, rest, run->record.offset + run->record.part.size);
}

/* What a file would leave of its last zone, if it came next. A block never spans zones. */
static uint64_t rest_after(const struct run *run, const struct file *file)
{
	uint64_t zone = geometry_of(run)->zone_size, block = geometry_of(run)->block_size;
	uint64_t fill = should_align(run, file) ? block : run->fill;
	uint64_t record = HEADER_BASE + strlen(file->name) + strlen(file->meta);
	uint64_t room = excess(zone, fill + record), size = file->size + record;

	if (size <= room)
		return room - size;
	return zone - (size - room / block * block) % (zone / block * block);
}

/* A hard link must stay behind its file. */
static bool has_link_before(struct db *db, const struct file *file, uint64_t turn, uint64_t limit)
{
	return db_ask(db, "SELECT 1 FROM queue WHERE turn > ? AND turn < ? AND data = ?", "nnn",
		      turn, limit, file->id);
}

bool pack_swap(const struct run *run, const struct file *next, uint64_t turn)
{
	static const char sql[] = "SELECT " FILE_COLUMNS ", turn FROM queue"
				  " WHERE turn >= ? AND turn < ? AND size >= ?";
	uint64_t best = turn, least = UINT64_MAX;
	struct db *db = run->store->db;
	sqlite3_stmt *rows;
	struct file file;

	if (!may_pack(run, next))
		return false;
	rows = db_query(db, sql, "nnn", turn, turn + WINDOW,
			geometry_of(run)->zone_size / LARGE_SHARE);
	while (catalog_next_file(db, rows, &file)) {
		uint64_t rest = rest_after(run, &file);

		if (may_pack(run, &file) && rest < least && may_skip(run, rest, file.size)) {
			least = rest;
			best = db_number(rows, FILE_COLUMN_COUNT);
		}
	}
	if (best == turn || has_link_before(db, next, turn, best))
		return false;
	/* No file has turn 0. */
	db_run(db, "UPDATE queue SET turn = 0 WHERE turn = ?", "n", turn);
	db_run(db, "UPDATE queue SET turn = ? WHERE turn = ?", "nn", turn, best);
	db_run(db, "UPDATE queue SET turn = ? WHERE turn = 0", "n", best);
	return true;
}

int pack_align(struct run *run, const struct file *next)
{
	const struct geometry *geometry = geometry_of(run);

	if (!may_pack(run, next) || !should_align(run, next))
		return 0;
	run->spare -= excess(geometry->zone_size, run->fill) + geometry->block_size;
	return run_leave_zone(run);
}
