// SPDX-License-Identifier: GPL-2.0
/* Moving, reading and writing, and telling bad media from any other failure. */
#include <errno.h>

#include "alpstore/tape/backend.h"
#include "alpstore/util.h"

static int sense_key(void)
{
	return mtalp_sense_key(&mtalp_error()->result);
}

static void keep_error(struct tape *tape, const struct mt_alp_result *result)
{
	mtalp_sense_text(result->sense, result->sense_len, tape->error, sizeof(tape->error));
}

static bool has_place(const struct mt_alp_position *position)
{
	return position->flags & MT_ALP_POS_BLOCK && position->alp < ZONES_MAX &&
	       position->flags & (MT_ALP_POS_ALP | MT_ALP_POS_PARTITION);
}

/* The driver counts a locate or search that fails as an event, but the cartridge is the same. */
static int excuse_move(struct tape *tape, int outcome)
{
	struct mt_alp_status status;

	if (tape_read_status(tape, &status))
		return -1;
	if (status.state.events == tape->status.state.events + 1 &&
	    status.state.position_cause == MT_ALP_CAUSE_MISPLACED)
		tape->status.state.events++;
	return outcome;
}

static int move_failed(struct tape *tape, const char *action)
{
	tape->placed = false;
	if (sense_key() != MTALP_KEY_MEDIUM_ERROR)
		return drive_failed(action);
	keep_error(tape, &mtalp_error()->result);
	return excuse_move(tape, TAPE_UNREADABLE);
}

/* A buffered write fails late, in whichever call comes next. */
static int write_failed(struct tape *tape, const char *action)
{
	struct mt_alp_result cause = mtalp_error()->result;
	struct mt_alp_status status;
	bool asked = !mtalp_status(tape->drive, &status);

	tape->placed = false;
	if (asked && mtalp_sense_key(&cause) < 0 &&
	    status.state.position_cause == MT_ALP_CAUSE_WRITE_ERROR)
		cause = status.last;
	if (!asked || mtalp_sense_key(&cause) != MTALP_KEY_MEDIUM_ERROR)
		return drive_failed(action);
	keep_error(tape, &cause);
	tape->status.state = status.state;
	if (has_place(&status.position))
		tape->zone = status.position.alp;
	return TAPE_BAD;
}

int tape_recover(struct tape *tape)
{
	struct mt_alp_status status;

	/* The first rewind may only report again that data was lost. */
	if (mtalp_rewind(tape->drive)) {
		if (tape_read_status(tape, &status))
			return -1;
		if (status.state.position_cause == MT_ALP_CAUSE_WRITE_ERROR)
			tape->status.state = status.state;
	}
	tape->locks_known = false;
	return tape_rewind(tape) ? -1 : tape_unchanged(tape);
}

int tape_tell(struct tape *tape)
{
	struct mt_alp_position position;

	if (mtalp_tell(tape->drive, &position)) {
		if (tape->armed)
			return write_failed(tape, "read the position");
		return drive_failed("read the position");
	}
	if (!has_place(&position))
		return fail("the drive does not report where the tape is");
	tape->placed = true;
	tape->zone = position.alp;
	tape->block = position.block;
	tape->warned = position.flags & MT_ALP_POS_EARLY_WARNING;
	return 0;
}

static bool no_such_place(void)
{
	const struct mtalp_error *error = mtalp_error();

	return error->errnum == ENODATA || error->errnum == ERANGE ||
	       error->result.reason == MT_ALP_NOT_ALP_TAPE ||
	       sense_key() == MTALP_KEY_ILLEGAL_REQUEST;
}

static int locate(struct tape *tape, unsigned int zone, const uint64_t *block)
{
	struct mt_alp_position position;

	if (tape->backend->locate(tape, zone, block, &position)) {
		tape->placed = false;
		return no_such_place() ? excuse_move(tape, TAPE_MISSING) :
		       move_failed(tape, "locate");
	}
	tape->placed = true;
	tape->zone = position.alp;
	tape->block = position.block;
	return 0;
}

int tape_locate_zone(struct tape *tape, unsigned int zone)
{
	if (tape->placed && tape->zone == zone && !tape->block)
		return 0;
	return locate(tape, zone, NULL);
}

int tape_locate(struct tape *tape, unsigned int zone, uint64_t block)
{
	if (tape->placed && tape->zone == zone && tape->block == block)
		return 0;
	return locate(tape, zone, &block);
}

int tape_read_into(struct tape *tape, void *buffer, size_t size, size_t *length)
{
	int object = mtalp_read(tape->drive, buffer, size, length);

	if (object == MTALP_BLOCK || object == MTALP_FILEMARK)
		tape->block++;
	if (object >= 0)
		return object;
	tape->placed = false;
	if (mtalp_error()->errnum == EOVERFLOW)
		snprintf(tape->error, sizeof(tape->error), "another program's block is there");
	else if (sense_key() == MTALP_KEY_MEDIUM_ERROR)
		keep_error(tape, &mtalp_error()->result);
	else
		return drive_failed("read the tape");
	return TAPE_UNREADABLE;
}

int tape_read(struct tape *tape, size_t *length)
{
	return tape_read_into(tape, tape->buffer, BLOCK_SIZE_MAX, length);
}

int tape_skip_file(struct tape *tape)
{
	tape->placed = false;
	if (!mtalp_space_filemarks(tape->drive, 1))
		return MTALP_FILEMARK;
	if (sense_key() == MTALP_KEY_BLANK_CHECK)
		return MTALP_EOD;
	return move_failed(tape, "space the tape");
}

int tape_find(struct tape *tape, const char *prefix, size_t length)
{
	struct mtalp_query query = {
		.pattern = prefix,
		.length = length,
		.flags = MTALP_SEARCH_AT_OFFSET,
		.engine = MTALP_ENGINE_DRIVE,
	};
	struct mtalp_match match;
	int found = mtalp_search(tape->drive, &query, &match);

	tape->placed = false;
	if (found >= 0)
		return found ? MTALP_BLOCK : MTALP_EOD;
	return move_failed(tape, "search the tape");
}

/*
 * A reload ends a mask over partitions, and the locate after it succeeds. So look
 * once more: from here on, any event loses the position, and no write is let through.
 */
int tape_start_zone(struct tape *tape, unsigned int zone)
{
	int result = 0;

	if (tape->backend->start_zone(tape, zone))
		result = write_failed(tape, "start writing");
	tape->placed = !result;
	tape->zone = zone;
	tape->block = 0;
	return result ? result : tape_unchanged(tape);
}

int tape_start_here(struct tape *tape)
{
	if (tape->backend->start_here && tape->backend->start_here(tape))
		return write_failed(tape, "start writing");
	return tape_unchanged(tape);
}

int tape_write(struct tape *tape, const void *block, size_t length)
{
	if (!mtalp_write(tape->drive, block, length)) {
		tape->block++;
		return 0;
	}
	return mtalp_error()->errnum == ENOSPC ? TAPE_FULL : write_failed(tape, "write the tape");
}

int tape_write_anyway(struct tape *tape, const void *block, size_t length)
{
	int result = tape_write(tape, block, length);

	/* Past early warning, st refuses every other write. */
	if (result == TAPE_FULL)
		result = tape_write(tape, block, length);
	return result == TAPE_FULL ? TAPE_OVERFLOW : result;
}

int tape_write_filemark(struct tape *tape)
{
	if (!mtalp_write_filemarks(tape->drive, 1)) {
		tape->block++;
		return 0;
	}
	if (mtalp_error()->errnum == ENOSPC)
		return TAPE_OVERFLOW;
	return write_failed(tape, "write a filemark");
}
