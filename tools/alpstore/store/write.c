// SPDX-License-Identifier: GPL-2.0
/* Taking the queued files from their source to the tape, and going on after a write error. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/checksum.h"
#include "alpstore/store/pack.h"
#include "alpstore/store/text.h"
#include "common/number.h"
#include "common/progress.h"

/* A multiple of every block size */
#define CHUNK_SIZE	BLOCK_SIZE_MAX

/* A write error costs all since the last flush, which this bounds. */
#define FLUSH_BYTES	(64ULL << 30)

/* Beside 0, TAPE_BAD and -1: the source has ended the change, or has left a file out. */
enum {
	WRITE_ABORTED = TAPE_BAD + 1,
	WRITE_SKIPPED,
};

/**
 * struct input - the file in hand
 * @queued: as the queue has it, with its origin
 * @file: as it is stored
 * @meta: the source's new meta for it, or NULL
 * @open: the source has it open
 * @ended: the chunk is its last
 * @buffer: where the next chunk is read to
 * @chunk: its data, which @sum may be reading too
 * @length: the bytes in @chunk
 * @used: those of them that are written
 * @sum: the checksum of all that was read
 */
struct input {
	struct kept_file queued;
	struct file file;
	char *meta;
	bool open;
	bool ended;
	char *buffer;
	const char *chunk;
	size_t length;
	size_t used;
	struct checksum *sum;
};

/**
 * struct writer - a change's files on their way to the tape
 * @store: where they go
 * @source: where they come from
 * @run: where writing stands
 * @input: the file in hand
 * @parts: its finished parts, as text
 * @turn: its place in the queue
 * @safe: the files up to this turn are on the tape
 * @safe_moved: the store's count of bytes when they were
 * @unflushed: the bytes written since then
 * @later: the bytes of tape that the files after this one need
 * @streams: how many of those have no known size
 * @runs: counts the runs
 */
struct writer {
	struct store *store;
	const struct source *source;
	struct run run;
	struct input input;
	char *parts;
	uint64_t turn;
	uint64_t safe;
	uint64_t safe_moved;
	uint64_t unflushed;
	uint64_t later;
	uint64_t streams;
	unsigned int runs;
};

#define QUEUED_BYTES	"length(CAST(name AS BLOB)) * 2 + length(CAST(meta AS BLOB))"

static uint64_t record_bytes(const struct file *file)
{
	return 2 * (HEADER_BASE + strlen(file->name)) + strlen(file->meta);
}

/* SIZE_UNKNOWN is -1 to SQLite. */
static void count_queue(struct writer *writer)
{
	struct db *db = writer->store->db;

	writer->later = db_ask(db, "SELECT sum(max(size, 0) + ? + " QUEUED_BYTES ") FROM queue"
			       " WHERE turn > ? AND data = id", "nn", (uint64_t)2 * HEADER_BASE,
			       writer->turn);
	writer->streams = db_ask(db, "SELECT count(*) FROM queue"
				 " WHERE turn > ? AND data = id AND size < 0", "n", writer->turn);
}

static int report_no_room(struct store *store, const char *name, bool hot)
{
	char free_text[SIZE_TEXT], available_text[SIZE_TEXT];
	struct space space;
	uint64_t available;

	/* Count nothing of what was written in vain. */
	catalog_clear_change(store->db);
	if (store_load_usage(store) || store_space(store, &space))
		return -1;
	available = hot ? space.available_hot : space.available;
	return fail_as(STATUS_FULL,
		       "no room for %s%s%s: %s is free, enough%s for a file of %s (%" PRIu64 " %s",
		       name ? "'" : "", name ? name : "these files", name ? "'" : "",
		       format_size(space.free, free_text), hot ? " in section 0" : "",
		       format_size(available, available_text), available,
		       "bytes); use another tape, or remove files that you no longer need");
}

/* A drive that compresses may hold more than it seems to, so there it is tried. */
static int admit(struct writer *writer)
{
	static const char first_sql[] = "SELECT " FILE_COLUMNS " FROM queue ORDER BY turn";
	struct store *store = writer->store;
	struct db *db = store->db;
	struct kept_file *first = &writer->input.queued;
	uint64_t count = db_ask(db, "SELECT count(*) FROM queue", "");
	uint64_t lines = db_ask(db, "SELECT sum(" QUEUED_BYTES " - length(CAST(name AS BLOB)))"
				" FROM queue", "") + count * INDEX_LINE_BASE;
	bool hot = db_ask(db, "SELECT min(hot) FROM queue", "");
	uint64_t reserve = commit_reserve(store, lines);
	uint64_t available = plan_available(&store->usage, hot);

	count_queue(writer);
	if (catalog_one_file(db, db_query(db, first_sql, ""), first) <= 0)
		return db_check(db);
	if (store->usage.files + count > FILES_MAX)
		return fail_as(STATUS_FULL, "a tape holds at most %d files: %s", FILES_MAX,
			       "use another tape, or pack small ones with tar");
	if (reserve == SIZE_UNKNOWN)
		return fail_as(STATUS_FULL,
			       "the tape's index has no room for %" PRIu64 " more file%s: %s",
			       count, plural(count), "use another tape, or pack small ones with tar");
	if (tape_compresses(store->tape))
		return 0;
	if (writer->later + reserve > available)
		return report_no_room(store, count == 1 ? first->file.name : NULL, hot);
	if (!writer->streams)
		writer->run.spare = available - writer->later - reserve;
	return 0;
}

static int source_verdict(enum source_result result)
{
	if (result == SOURCE_OK)
		return 0;
	return result == SOURCE_SKIP ? WRITE_SKIPPED : WRITE_ABORTED;
}

static int close_input(struct writer *writer, bool whole)
{
	const struct source *source = writer->source;
	struct input *input = &writer->input;

	if (!input->open)
		return 0;
	input->open = false;
	input->file.checksum = checksum_value(input->sum);
	return source_verdict(source->close(source->context, &input->file, whole));
}

/* The source has its say on a file before the last chunk is written, and so before a short one. */
static int fill_chunk(struct writer *writer)
{
	const struct source *source = writer->source;
	struct input *input = &writer->input;

	input->length = 0;
	input->used = 0;
	while (input->length < CHUNK_SIZE && !input->ended) {
		char *end = input->buffer + input->length;
		ssize_t got;

		if (interrupted()) {
			complain("interrupted");
			return WRITE_ABORTED;
		}
		got = source->read(source->context, end, CHUNK_SIZE - input->length);
		if (got < 0)
			return close_input(writer, false) == WRITE_SKIPPED ? WRITE_SKIPPED :
									     WRITE_ABORTED;
		input->length += got;
		input->file.size += got;
		input->ended = !got;
	}
	input->chunk = input->buffer;
	checksum_add(input->sum, &input->buffer, input->length);
	return input->ended ? close_input(writer, true) : 0;
}

static int open_input(struct writer *writer)
{
	const struct source *source = writer->source;
	struct input *input = &writer->input;
	const struct file *queued = &input->queued.file;
	struct file opened = *queued;
	int result = source_verdict(source->open(source->context, &opened, queued->parts));

	if (result)
		return result;
	free(input->meta);
	input->meta = xstrdup(opened.meta ? opened.meta : "");
	input->file = *queued;
	input->file.meta = input->meta;
	input->file.size = 0;
	input->open = true;
	input->ended = false;
	checksum_reset(input->sum);
	if (!change_check_header(writer->store, &input->file))
		return fill_chunk(writer);
	if (!source->skipped || close_input(writer, false) == WRITE_ABORTED)
		return WRITE_ABORTED;
	source->skipped(source->context, &input->file);
	return WRITE_SKIPPED;
}

static void mark_safe(struct writer *writer, uint64_t turn, uint64_t moved)
{
	writer->safe = turn;
	writer->safe_moved = moved;
	writer->unflushed = 0;
}

/* All the files before the one in hand, of which so many bytes are written, are then safe. */
static int close_run(struct writer *writer, uint64_t written)
{
	int result = run_close(&writer->run);

	if (!result)
		mark_safe(writer, writer->turn - 1, writer->store->moved - written);
	return result;
}

static uint64_t bytes_to_place(const struct writer *writer, uint64_t written)
{
	const struct input *input = &writer->input;
	uint64_t size = input->ended ? input->file.size : input->queued.file.size;

	if (writer->streams || size == SIZE_UNKNOWN || size < input->file.size)
		return SIZE_UNKNOWN;
	return size - written + record_bytes(&input->file) + writer->later;
}

/* Files of another retention get a run of their own, unless that would make many short ones. */
static bool run_suits(const struct writer *writer, const struct file *file)
{
	const struct run *run = &writer->run;

	if (!run->open || run->full || run->request.hot != file->hot)
		return false;
	return run->bytes < writer->store->labels.label.geometry.zone_size / 4 ||
	       expire_together(run->request.expires, file->expires, run->request.now);
}

static int ensure_run(struct writer *writer, uint64_t written)
{
	const struct file *file = &writer->input.file;
	struct request request = {
		.size = bytes_to_place(writer, written),
		.expires = file->held ? NEVER : file->expires,
		.now = store_now(writer->store),
		.hot = file->hot,
		.first = !writer->runs,
	};
	int result;

	if (run_suits(writer, file))
		return 0;
	result = close_run(writer, written);
	if (result)
		return result;
	if (!writer->runs++ && commit_mend(writer->store))
		return -1;
	result = run_open(&writer->run, &request);
	if (result != TAPE_FULL)
		return result;
	report_no_room(writer->store, file->name, file->hot);
	if (request.size == SIZE_UNKNOWN)
		remark("a stream of unknown size may need more room than a file does");
	return WRITE_ABORTED;
}

/* Until the input ends, or with TAPE_FULL until the run does */
static int write_data(struct writer *writer)
{
	struct store *store = writer->store;
	struct input *input = &writer->input;
	int result = 0;

	while (!result && !(input->ended && input->used == input->length)) {
		size_t length = min_u64(input->length - input->used,
					store->labels.label.geometry.block_size);

		if (!length) {
			result = fill_chunk(writer);
			continue;
		}
		result = run_write(&writer->run, input->chunk + input->used, length);
		if (result)
			break;
		input->used += length;
		writer->unflushed += length;
		store->moved += length;
		progress_update(store->moved);
	}
	return result;
}

static void note_part(struct writer *writer, uint64_t index)
{
	const struct part *part = &writer->run.record.part;
	size_t length = index ? strlen(writer->parts) : 0;
	char *end;

	writer->parts = xreallocarray(writer->parts, length + PART_TEXT, 1);
	end = writer->parts + length;
	if (index)
		*end++ = ' ';
	*put_part(end, part) = '\0';
	usage_add_part(&writer->store->usage, &writer->input.file, part);
}

/* A copy's own generation is of another tape. Records tell when this one took them. */
static int begin_part(struct writer *writer, uint64_t index, uint64_t offset)
{
	struct file recorded = writer->input.file;

	recorded.generation = writer->store->labels.label.generation;
	return run_begin_part(&writer->run, &recorded, index, offset);
}

static int write_parts(struct writer *writer)
{
	struct file *file = &writer->input.file;
	struct run *run = &writer->run;
	int outcome = TAPE_FULL;

	for (uint64_t index = 0, written = 0; outcome == TAPE_FULL; index++) {
		int result = ensure_run(writer, written);

		if (!result)
			result = begin_part(writer, index, written);
		if (result)
			return result;
		outcome = write_data(writer);
		if (outcome < 0 || outcome == TAPE_BAD)
			return outcome;
		result = run_end_part(run, outcome ? NULL : file);
		if (result)
			return result;
		if (!outcome || outcome == TAPE_FULL)
			note_part(writer, index);
		written += run->record.part.size;
	}
	file->parts = writer->parts;
	return outcome;
}

static int write_link(struct writer *writer)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM pending WHERE id = ?";
	const struct source *source = writer->source;
	struct file link = writer->input.queued.file;
	struct db *db = writer->store->db;
	struct kept_file first = { 0 };
	int found = catalog_one_file(db, db_query(db, sql, "n", link.data), &first);

	if (found > 0) {
		link.data = first.file.data;
		link.size = first.file.size;
		link.checksum = first.file.checksum;
		link.parts = first.file.parts;
		catalog_set_pending(db, &link);
	} else if (!found && source->skipped) {
		source->skipped(source->context, &link);
	}
	kept_file_free(&first);
	return found ? db_check(db) : WRITE_SKIPPED;
}

static int write_file(struct writer *writer)
{
	const struct file *queued = &writer->input.queued.file;
	int result;

	if (queued->data != queued->id)
		return write_link(writer);
	writer->streams -= queued->size == SIZE_UNKNOWN;
	writer->later = excess(writer->later, record_bytes(queued) +
					      (queued->size == SIZE_UNKNOWN ? 0 : queued->size));
	result = open_input(writer);
	if (!result)
		result = pack_align(&writer->run, queued);
	if (!result)
		result = write_parts(writer);
	if (result)
		return result;
	catalog_set_pending(writer->store->db, &writer->input.file);
	if (writer->unflushed < FLUSH_BYTES || writer->run.full)
		return db_check(writer->store->db);
	result = run_flush(&writer->run);
	if (!result)
		mark_safe(writer, writer->turn, writer->store->moved);
	return result;
}

/* Gives 1, 0 at the end of the queue, or -1. */
static int next_in_queue(struct writer *writer)
{
	static const char sql[] =
		"SELECT " FILE_COLUMNS ", turn FROM queue WHERE turn > ? ORDER BY turn LIMIT 1";
	struct db *db = writer->store->db;
	sqlite3_stmt *row = db_query(db, sql, "n", writer->turn);
	struct file file;

	if (!catalog_next_file(db, row, &file))
		return db_check(db);
	keep_file(&writer->input.queued, &file);
	writer->turn = db_number(row, FILE_COLUMN_COUNT);
	sqlite3_reset(row);
	return 1;
}

static int next_to_write(struct writer *writer)
{
	int more = next_in_queue(writer);

	if (more <= 0 || writer->source->in_order ||
	    !pack_swap(&writer->run, &writer->input.queued.file, writer->turn))
		return more;
	writer->turn--;
	return next_in_queue(writer);
}

static int write_queue(struct writer *writer)
{
	int more;

	while ((more = next_to_write(writer)) > 0) {
		int result = write_file(writer);

		if (result == WRITE_SKIPPED)
			db_run(writer->store->db, "DELETE FROM queue WHERE turn = ?", "n",
			       writer->turn);
		else if (result)
			return result;
	}
	return more < 0 ? -1 : run_close(&writer->run);
}

/* Goes back to the last file that is known to be on the tape. */
static int start_over(struct writer *writer, unsigned int errors)
{
	struct store *store = writer->store;

	writer->run.open = false;
	writer->run.spare = 0;
	if (change_retire_failed_zone(store))
		return -1;
	if (close_input(writer, false) == WRITE_ABORTED)
		return WRITE_ABORTED;
	if (errors == WRITE_ERRORS_MAX) {
		complain("writing has failed in %u places: clean the drive, or use another",
			 errors);
		return WRITE_ABORTED;
	}
	db_run(store->db, "DELETE FROM pending WHERE id IN (SELECT id FROM queue WHERE turn > ?)",
	       "n", writer->safe);
	writer->turn = writer->safe;
	store->moved = writer->safe_moved;
	count_queue(writer);
	return store_load_usage(store);
}

/* Only now that its successor is whole on the tape does a file give up its name. */
static int remove_replaced(struct store *store)
{
	db_run(store->db,
	       "INSERT INTO pending SELECT old.id, old.data, old.name, old.meta, old.generation,"
	       " old.created, old.expires, ?2, ?3, old.verified, old.size, old.xxh64, old.format,"
	       " old.hot, old.held, old.lost, old.failed, old.parts, old.zone, old.block"
	       " FROM queue CROSS JOIN files AS old INDEXED BY files_by_name"
	       " ON old.tape = ?1 AND old.name = queue.name WHERE NOT old.deleted"
	       " AND old.id NOT IN gone AND old.id NOT IN (SELECT id FROM pending)", "nnn",
	       tape_id(store), store_now(store), store->labels.label.generation + 1);
	return db_check(store->db);
}

static int write_all(struct writer *writer)
{
	int result = admit(writer) ? WRITE_ABORTED : write_queue(writer);

	for (unsigned int errors = 1; result == TAPE_BAD; errors++) {
		result = start_over(writer, errors);
		if (!result)
			result = write_queue(writer);
	}
	close_input(writer, false);
	if (!result)
		return remove_replaced(writer->store);

	/* After a failure of the drive, the tape is best left alone. */
	if (result == WRITE_ABORTED && writer->runs && !run_close(&writer->run))
		change_abandon(writer->store);
	catalog_clear_change(writer->store->db);
	writer->store->writable = false;
	writer->store->usage_loaded = false;
	return -1;
}

int store_write(struct store *store, const struct source *source)
{
	struct writer *writer;
	int result;

	if (change_check_open(store))
		return -1;
	if (store->change.queue_used)
		db_run(store->db, "DELETE FROM queue", "");
	store->change.queue_used = true;
	if (store_add_pending_usage(store))
		return -1;

	writer = xcalloc(1, sizeof(*writer));
	writer->store = store;
	writer->source = source;
	writer->run.store = store;
	writer->safe_moved = store->moved;
	writer->input.buffer = xalloc_pages(CHUNK_SIZE);
	writer->input.sum = checksum_new();
	result = write_all(writer);

	checksum_free(writer->input.sum);
	kept_file_free(&writer->input.queued);
	free(writer->input.buffer);
	free(writer->input.meta);
	free(writer->parts);
	free(writer);
	return result;
}
