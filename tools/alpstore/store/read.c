// SPDX-License-Identifier: GPL-2.0
/* Reading files, through short gaps and around bad blocks. */
#include <stdlib.h>
#include <string.h>

#include "alpstore/store/checksum.h"
#include "alpstore/store/engine.h"
#include "alpstore/store/record.h"
#include "common/progress.h"

/* A move takes 5 s or more, in which a drive would have read this much. */
#define GAP_BYTES	(1ULL << 30)
#define GAP_BLOCKS	32768

/**
 * struct reader - a file on its way from the tape
 * @kept: the file
 * @parts: those after the current one
 * @part: the current one, if @in_part
 * @in_part: its header has been passed, and its trailer has not
 * @block: the next data block
 * @left: the part's bytes from there on
 * @offset: the file's bytes before it
 * @zone: a zone from which the drive can reach @block
 * @resume: the blocks before this one cannot be reached
 * @fill: the end_fill of the last part that was read to its end
 * @met: one of its headers or trailers was found
 * @checked: it was read by store_check(), whose result holds for its hard links
 * @soundness: so far
 * @error: what was first wrong
 * @sum: the checksum so far
 */
struct reader {
	struct kept_file kept;
	const char *parts;
	struct part part;
	bool in_part;
	uint64_t block;
	uint64_t left;
	uint64_t offset;
	unsigned int zone;
	uint64_t resume;
	uint64_t fill;
	bool met;
	bool checked;
	enum soundness soundness;
	char error[256];
	struct checksum *sum;
};

void reader_free(struct reader *reader)
{
	if (!reader)
		return;
	kept_file_free(&reader->kept);
	checksum_free(reader->sum);
	free(reader);
}

void store_read_begin(struct store *store, const struct file *file)
{
	struct reader *reader = store->reader;

	if (!reader) {
		reader = xcalloc(1, sizeof(*reader));
		reader->sum = checksum_new();
		store->reader = reader;
	}
	store->change.run_ended = false;
	keep_file(&reader->kept, file);
	checksum_reset(reader->sum);
	reader->parts = file->lost ? "" : reader->kept.file.parts;
	reader->in_part = false;
	reader->met = false;
	reader->checked = false;
	reader->offset = 0;
	reader->soundness = FILE_SOUND;
	reader->error[0] = '\0';
}

/* Notes harm at a block of the current part. Only the first of its kind is reported. */
static int harm(struct store *store, enum soundness soundness, uint64_t block, const char *what,
		const char *cause)
{
	struct reader *reader = store->reader;

	if (soundness <= reader->soundness)
		return 0;
	/* Blame no file for what a reset or another cartridge has caused. */
	if (tape_unchanged(store->tape))
		return -1;
	reader->soundness = soundness;
	snprintf(reader->error, sizeof(reader->error), "%s%s%s (block %" PRIu64 ", from %s %u)",
		 what, cause ? ": " : "", cause ? cause : "", block,
		 zone_noun(&store->labels.label.geometry), reader->zone);
	if (soundness == FILE_DAMAGED)
		complain("'%s': %s", reader->kept.file.name, reader->error);
	else
		remark("'%s': %s", reader->kept.file.name, reader->error);
	return 0;
}

/* The bytes before the current part, if it follows the last one that was read; or UINT64_MAX */
static uint64_t gap_before_part(const struct store *store)
{
	const struct geometry *geometry = &store->labels.label.geometry;
	const struct reader *reader = store->reader;
	const struct part *part = &reader->part;

	if (part->first_zone == store->tape->zone)
		return excess(part->start_fill, reader->fill);
	if (part->first_zone < store->tape->zone || !geometry->linked || !reader->fill)
		return UINT64_MAX;
	return excess(geometry->zone_size, reader->fill) + part->start_fill;
}

/* Goes to a block, by reading if it is not far ahead. Gives as tape_locate() does. */
static int advance_to(struct tape *tape, unsigned int zone, uint64_t block, uint64_t gap)
{
	bool near = tape->placed && gap <= GAP_BYTES && block - tape->block <= GAP_BLOCKS;
	size_t length;

	while (near && tape->block < block) {
		int object = tape_read(tape, &length);

		if (object < 0)
			return -1;
		near = object == MTALP_BLOCK || object == MTALP_FILEMARK;
	}
	/* Only the drive knows where a link has led. */
	if (near && tape->zone != zone && tape_tell(tape) < 0)
		return -1;
	return tape_locate(tape, zone, block);
}

enum finding {
	FOUND_OURS,
	FOUND_NOTHING,
	FOUND_ANOTHER,
};

/* Gives an enum finding, or -1. A tape keeps its headers when it gets a new id. */
static int read_record(struct store *store, enum record_kind kind, uint64_t block, uint64_t gap)
{
	struct reader *reader = store->reader;
	struct tape *tape = store->tape;
	struct record record;
	size_t length;
	int result = advance_to(tape, reader->zone, block, gap);

	if (result)
		return result < 0 ? -1 : FOUND_NOTHING;
	result = tape_read(tape, &length);
	if (result < 0)
		return -1;
	if (result != MTALP_BLOCK || record_decode(&record, tape->buffer, length) != RECORD_GOOD)
		return FOUND_NOTHING;
	if (record.kind != kind || record.file.data != reader->kept.file.data ||
	    record.part.header_block != reader->part.header_block)
		return FOUND_ANOTHER;
	reader->met = true;
	return FOUND_OURS;
}

static int enter_part(struct store *store)
{
	struct reader *reader = store->reader;
	const struct part *part = &reader->part;
	int found;

	reader->in_part = true;
	reader->block = part->header_block + 1;
	reader->left = part->size;
	reader->zone = part->first_zone;
	reader->resume = 0;
	found = read_record(store, RECORD_HEADER, part->header_block, gap_before_part(store));
	if (found == FOUND_NOTHING)
		return harm(store, FILE_SCRATCHED, part->header_block, "skipping a damaged header",
			    NULL);
	if (found != FOUND_ANOTHER)
		return found;
	reader->resume = UINT64_MAX;
	return harm(store, FILE_DAMAGED, part->header_block, "another file is in its place", NULL);
}

static int leave_part(struct store *store)
{
	struct reader *reader = store->reader;
	const struct part *part = &reader->part;
	int found;

	reader->in_part = false;
	if (reader->resume > part->trailer_block)
		return 0;
	found = read_record(store, RECORD_TRAILER, part->trailer_block, 0);
	if (found < 0)
		return -1;
	if (found != FOUND_OURS)
		return harm(store, FILE_SCRATCHED, part->trailer_block, "a trailer is damaged",
			    NULL);
	store->tape->zone = part->last_zone;
	reader->fill = part->end_fill;
	return 0;
}

/* The drive cannot reach the next block from here, but it may from a later zone of the part. */
static int find_resumption(struct store *store)
{
	struct reader *reader = store->reader;
	struct tape *tape = store->tape;
	int zone = (int)reader->zone;

	while ((zone = mtalp_set_next(&reader->part.zones, zone + 1)) >= 0) {
		int result = tape_locate_zone(tape, zone);

		if (result < 0)
			return -1;
		if (!result && tape->block > reader->part.header_block &&
		    tape->block <= reader->part.trailer_block) {
			reader->zone = zone;
			reader->resume = tape->block;
			return 0;
		}
	}
	reader->resume = UINT64_MAX;
	return 0;
}

static int hole(struct store *store, const char *what, const char *cause)
{
	return harm(store, FILE_DAMAGED, store->reader->block, what, cause) ? -1 : PIECE_HOLE;
}

/* Gives PIECE_DATA, PIECE_HOLE or -1. */
static int read_block(struct store *store, size_t expected)
{
	struct reader *reader = store->reader;
	struct tape *tape = store->tape;
	size_t size = store->labels.label.geometry.block_size;
	const char *cause = NULL;
	size_t length;

	while (reader->block >= reader->resume) {
		int result = tape_locate(tape, reader->zone, reader->block);

		if (result < 0)
			return -1;
		if (result == TAPE_UNREADABLE)
			cause = tape->error;
		/* st pins all the pages that it is offered, so offer no more than a block's. */
		result = result ? MTALP_EOD : tape_read_into(tape, tape->buffer, size, &length);
		if (result < 0)
			return -1;
		if (result == MTALP_BLOCK && length == expected)
			return PIECE_DATA;
		if (result == TAPE_UNREADABLE)
			return hole(store, "a block is unreadable", tape->error);
		if (result != MTALP_EOD)
			return hole(store, "its data is cut short", NULL);
		if (find_resumption(store))
			return -1;
	}
	return hole(store, "the drive cannot find its data", cause);
}

int store_read(struct store *store, struct piece *piece)
{
	struct reader *reader = store->reader;
	int kind;

	if (!store->tape)
		return fail("no drive is open");
	if (interrupted())
		return fail("interrupted");
	while (!reader->in_part || !reader->left) {
		int more;

		if (reader->in_part && leave_part(store))
			return -1;
		more = part_next(&reader->parts, &reader->part);
		if (more < 0)
			db_corrupt(store->db);
		if (more <= 0)
			return more < 0 ? -1 : PIECE_END;
		if (enter_part(store))
			return -1;
	}

	*piece = (struct piece){
		.data = store->tape->buffer,
		.length = min_u64(reader->left, store->labels.label.geometry.block_size),
		.offset = reader->offset,
	};
	kind = read_block(store, piece->length);
	if (kind == PIECE_HOLE)
		memset(store->tape->buffer, 0, piece->length);
	if (kind == PIECE_DATA)
		checksum_add(reader->sum, &store->tape->buffer, piece->length);
	reader->block++;
	reader->left -= piece->length;
	reader->offset += piece->length;
	store->moved += piece->length;
	progress_update(store->moved);
	return kind;
}

int store_read_end(struct store *store)
{
	struct reader *reader = store->reader;
	const struct file *file = &reader->kept.file;
	const char *why = "the data read does not match its checksum";

	if (reader->soundness == FILE_DAMAGED)
		return FILE_DAMAGED;
	if (file->lost)
		why = "rebuild could not find all of it";
	else if (reader->offset == file->size && checksum_value(reader->sum) == file->checksum)
		return reader->soundness;
	if (store->tape && tape_unchanged(store->tape))
		return -1;
	reader->soundness = FILE_DAMAGED;
	snprintf(reader->error, sizeof(reader->error), "%s", why);
	complain("'%s': %s", file->name, why);
	return FILE_DAMAGED;
}

const char *store_read_error(const struct store *store)
{
	return store->reader ? store->reader->error : "";
}

int read_through(struct store *store, const struct file *file)
{
	struct piece piece;
	int kind;

	store_read_begin(store, file);
	do
		kind = store_read(store, &piece);
	while (kind == PIECE_DATA);
	return kind < 0 ? -1 : store_read_end(store);
}

int read_back_pending(struct store *store)
{
	int more, worst = FILE_SOUND;
	uint64_t previous = 0;
	struct file file;

	store_select_none(store);
	db_run(store->db, "INSERT INTO chosen SELECT " FILE_COLUMNS " FROM pending"
	       " WHERE NOT deleted", "");
	store_walk(store, ORDER_TAPE);
	while (worst == FILE_SOUND && (more = store_next(store, &file)) > 0) {
		if (file.data != previous)
			worst = read_through(store, &file);
		previous = file.data;
	}
	if (worst == FILE_SOUND && !more)
		db_run(store->db, "UPDATE pending SET verified = ? WHERE NOT deleted", "n",
		       store_now(store));
	return more < 0 || db_check(store->db) ? -1 : worst;
}

bool read_met_records(const struct store *store)
{
	return store->reader->met;
}

int store_check(struct store *store, const struct file *file)
{
	const struct reader *last = store->reader;
	bool is_link = last && last->checked && last->kept.file.data == file->data;
	int soundness = is_link ? (int)last->soundness : read_through(store, file);

	if (soundness < 0)
		return -1;
	store->reader->checked = true;
	db_run(store->db, "INSERT OR REPLACE INTO checked VALUES (?, ?)", "nn", file->id,
	       (uint64_t)(soundness == FILE_DAMAGED));
	return db_check(store->db) ? -1 : soundness;
}

int store_save_checks(struct store *store)
{
	/* What was read may be another cartridge's. */
	if (store->agreement != AGREE_IN_STEP)
		return 0;
	if (!db_is_writable(store->db)) {
		remark("note: the catalog is read-only, so the results are not kept");
		return 0;
	}
	db_run(store->db, "UPDATE files SET verified = ?2,"
	       " failed = (SELECT failed FROM checked WHERE checked.id = files.id)"
	       " WHERE tape = ?1 AND id IN (SELECT id FROM checked)", "nn", tape_id(store),
	       store_now(store));
	db_run(store->db, "DELETE FROM checked", "");
	return db_check(store->db);
}
