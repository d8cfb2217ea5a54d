// SPDX-License-Identifier: GPL-2.0
/* Copying files from one tape straight to another, and reading them back. */
#include <string.h>

#include "alpstore/store/engine.h"
#include "alpstore/store/text.h"

/**
 * struct copy - files on their way between two drives
 * @from: where they are
 * @report: how it goes
 * @original: the file being read
 * @piece: what is left of its last block
 * @state: what store_read() last gave
 */
struct copy {
	struct store *from;
	struct copy_report *report;
	struct kept_file original;
	struct piece piece;
	int state;
};

static bool is_present(const struct file *file, const struct file *there)
{
	return there->size == file->size && there->checksum == file->checksum && !there->lost &&
	       !there->failed && !file->lost && !strcmp(there->meta, file->meta);
}

/* Refuses every clash before either tape moves. A file's origin is its id. */
static int queue_selected(struct store *from, struct store *to, bool replace,
			  struct copy_report *report)
{
	uint64_t last_data = 0, last_id = 0;
	char origin[ID_DIGITS + 1];
	struct file file, there;
	bool refused = false;
	int more;

	store_walk(from, ORDER_TAPE);
	while ((more = store_next(from, &file)) > 0) {
		int result = store_find(to, file.name, &there);
		uint64_t data = file.data;

		if (result < 0)
			return -1;
		if (result && is_present(&file, &there)) {
			report->present++;
			continue;
		}
		*put_id(origin, file.id) = '\0';
		file.data = data == last_data ? last_id : 0;
		file.hot = file.hot && store_label(to)->geometry.sections;
		file.verified = 0;
		file.failed = false;
		result = change_queue(to, &file, origin, replace);
		if (result < 0)
			return -1;
		refused |= result == STORE_REFUSED;
		if (!result && !file.data) {
			last_data = data;
			last_id = file.id;
		}
	}
	if (more < 0)
		return -1;
	return refused ? fail("nothing was copied") : 0;
}

static enum source_result open_original(void *context, struct file *file, const char *origin)
{
	static const char sql[] = "SELECT " FILE_COLUMNS " FROM chosen WHERE id = ?";
	struct copy *copy = context;
	struct db *db = copy->from->db;
	uint64_t id;

	if (get_id(origin, &id) ||
	    catalog_one_file(db, db_query(db, sql, "n", id), &copy->original) <= 0)
		return SOURCE_ABORT;
	store_read_begin(copy->from, &copy->original.file);
	copy->piece.length = 0;
	copy->state = PIECE_DATA;
	return SOURCE_OK;
}

static ssize_t read_original(void *context, void *buffer, size_t size)
{
	struct copy *copy = context;
	struct piece *piece = &copy->piece;

	if (!piece->length)
		copy->state = store_read(copy->from, piece);
	if (copy->state != PIECE_DATA)
		return copy->state == PIECE_END ? 0 : -1;
	size = min_u64(size, piece->length);
	memcpy(buffer, piece->data, size);
	piece->data = (const char *)piece->data + size;
	piece->length -= size;
	return (ssize_t)size;
}

static void leave_out(void *context, const struct file *file)
{
	struct copy *copy = context;

	set_status(STATUS_DAMAGE);
	remark("'%s' is not copied: 'alpstore get --keep-going' gives what can be read of it",
	       file->name);
	copy->report->damaged++;
}

static enum source_result close_original(void *context, const struct file *file, bool whole)
{
	struct copy *copy = context;
	int soundness;

	if (copy->state == PIECE_DATA)
		return SOURCE_OK;
	soundness = copy->state < 0 ? -1 : store_read_end(copy->from);
	if (soundness < 0)
		return SOURCE_ABORT;
	if (soundness != FILE_DAMAGED)
		return SOURCE_OK;
	leave_out(copy, file);
	return SOURCE_SKIP;
}

/* Nothing on the second tape is replaced until its successor has been read back. */
static int read_back(struct store *to, struct copy_report *report)
{
	uint64_t previous = 0;
	struct file file;
	int more;

	store_select_none(to);
	db_run(to->db, "INSERT INTO chosen SELECT " FILE_COLUMNS " FROM pending WHERE NOT deleted",
	       "");
	store_walk(to, ORDER_TAPE);
	while ((more = store_next(to, &file)) > 0) {
		int soundness = file.data == previous ? FILE_SOUND : read_through(to, &file);

		if (soundness < 0)
			return -1;
		if (soundness != FILE_SOUND) {
			store_select_none(to);
			change_abandon(to);
			return fail_as(STATUS_DAMAGE, "the copy does not read back, so %s",
				       "nothing was copied: use another cartridge or drive");
		}
		report->copied++;
		report->bytes += file.data == previous ? 0 : file.size;
		previous = file.data;
	}
	db_run(to->db, "UPDATE pending SET verified = ? WHERE NOT deleted", "n", store_now(to));
	return more < 0 ? -1 : db_check(to->db);
}

/* A second copy is kept at least as long as the first. */
static int extend_present(struct store *from, struct store *to)
{
	struct file file, there;
	int more;

	store_walk(from, ORDER_TAPE);
	while ((more = store_next(from, &file)) > 0) {
		int found = store_find(to, file.name, &there);

		if (found < 0)
			return -1;
		if (!found || !is_present(&file, &there) ||
		    (there.expires >= file.expires && there.held >= file.held))
			continue;
		there.expires = max_u64(there.expires, file.expires);
		there.held |= file.held;
		if (store_update(to, &there))
			return -1;
	}
	return more;
}

int store_copy(struct store *from, struct store *to, bool replace, struct copy_report *report)
{
	struct copy copy = { .from = from, .report = report };
	const struct source source = { open_original, read_original, close_original, leave_out,
				       &copy, .in_order = true };
	int result = 0;

	memset(report, 0, sizeof(*report));
	if (tape_id(from) == tape_id(to))
		return fail("both cartridges are the same tape: %s",
			    "run 'alpstore relabel --new-id' on the one that is a copy");
	if (queue_selected(from, to, replace, report) || store_write(to, &source) ||
	    read_back(to, report) || extend_present(from, to) || store_commit(to, NULL))
		result = -1;
	kept_file_free(&copy.original);
	return result;
}
