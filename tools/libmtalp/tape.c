// SPDX-License-Identifier: GPL-2.0
/* What st does for every drive: blocks, filemarks and motion */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "internal.h"

#define MAX_SPACE	0x7fffff	/* SPACE has a signed count of 24 bits */
#define MAX_COUNT	0xffffff

#ifndef MTWEOFI
#define MTWEOFI		35		/* of <linux/mtio.h>, which clashes with <sys/mtio.h> */
#endif

static const char *op_text(int op)
{
	static const char *const texts[] = {
		[MTFSF]		 = "space forward over filemarks",
		[MTFSFM]	 = "space forward to a filemark",
		[MTBSF]		 = "space back over filemarks",
		[MTBSFM]	 = "space back to a filemark",
		[MTFSR]		 = "space forward over blocks",
		[MTBSR]		 = "space back over blocks",
		[MTFSS]		 = "space forward over setmarks",
		[MTBSS]		 = "space back over setmarks",
		[MTWEOF]	 = "write filemarks",
		[MTWEOFI]	 = "write filemarks",
		[MTWSM]		 = "write setmarks",
		[MTREW]		 = "rewind",
		[MTOFFL]	 = "unload",
		[MTLOAD]	 = "load",
		[MTRETEN]	 = "retension",
		[MTEOM]		 = "go to the end of the data",
		[MTERASE]	 = "erase",
		[MTSEEK]	 = "seek",
		[MTSETBLK]	 = "set the block size",
		[MTSETDENSITY]	 = "set the density",
		[MTSETDRVBUFFER] = "set the option",
		[MTLOCK]	 = "lock the door",
		[MTUNLOCK]	 = "unlock the door",
		[MTCOMPRESSION]	 = "set compression",
		[MTSETPART]	 = "change the partition",
		[MTMKPART]	 = "make partitions",
	};

	return (size_t)op < ARRAY_SIZE(texts) && texts[op] ? texts[op] : "do the operation";
}

static bool raw_op(struct mtalp *tape, int op, int count)
{
	struct mtop request = { .mt_op = (short)op, .mt_count = count };

	return !ioctl(tape->fd, MTIOCTOP, &request);
}

static bool raw_tell(struct mtalp *tape, uint64_t *block)
{
	struct mtpos position;

	if (ioctl(tape->fd, MTIOCPOS, &position))
		return false;
	*block = (uint32_t)position.mt_blkno;
	return true;
}

int mtalp_op(struct mtalp *tape, int op, int count)
{
	if (op != MTNOP && op != MTSETBLK && op != MTSETDENSITY && op != MTSETDRVBUFFER)
		mtalp__moved(tape);
	if (raw_op(tape, op, count)) {
		if (op == MTREW || op == MTSEEK || op == MTEOM)
			tape->st_is_current = true;
		return op == MTSETBLK || op == MTSETDENSITY ? mtalp__keep_buffered_mode(tape) : 0;
	}
	if (errno == EINVAL && (op == MTSETPART || op == MTMKPART))
		return mtalp__fail(tape->path, EINVAL, MT_ALP_BAD_ARGUMENT,
				   MTALP_DETAIL_ST_PARTITION,
				   "cannot %s: the tape cannot have this one, or st's can-partitions option is off",
				   op_text(op));
	if (errno == EINVAL && op == MTSETDRVBUFFER)
		return mtalp__fail(tape->path, EINVAL, MT_ALP_BAD_ARGUMENT, MTALP_DETAIL_CALLER,
				   "cannot %s: st does not accept this value", op_text(op));
	if (errno == ENOMEDIUM && op == MTLOAD)
		return mtalp__fail(tape->path, ENOMEDIUM, MT_ALP_NO_TAPE, MTALP_DETAIL_EMPTY,
				   "cannot load: the drive is empty");
	return mtalp__fail_tape(tape, errno, op_text(op));
}

static int bounded_op(struct mtalp *tape, int op, uint64_t count, uint32_t max)
{
	if (count > max)
		return mtalp__invalid(tape->path,
				      "cannot %s: %" PRIu64 " is over the limit of %" PRIu32,
				      op_text(op), count, max);
	return mtalp_op(tape, op, (int)(uint32_t)count);
}

int mtalp_write_filemarks(struct mtalp *tape, unsigned int count)
{
	return bounded_op(tape, MTWEOF, count, MAX_COUNT);
}

/* [D p.241] An unbuffered drive refuses the Immed bit. */
static bool is_unbuffered(struct mtalp *tape)
{
	struct mt_alp_settings settings = { 0 };

	if (!tape->buffered_is_known && tape->has_driver &&
	    !ioctl(tape->fd, MTALPSETTINGS, &settings)) {
		tape->buffered = settings.value[MT_ALP_SETTING_BUFFERED];
		tape->buffered_is_known = true;
	}
	return tape->buffered_is_known && !tape->buffered;
}

int mtalp_queue_filemarks(struct mtalp *tape, unsigned int count)
{
	return bounded_op(tape, is_unbuffered(tape) ? MTWEOF : MTWEOFI, count, MAX_COUNT);
}

int mtalp_set_block_size(struct mtalp *tape, unsigned int size)
{
	return bounded_op(tape, MTSETBLK, size, MTALP_MAX_BLOCK);
}

int mtalp_st_status(struct mtalp *tape, struct mtget *status)
{
	if (ioctl(tape->fd, MTIOCGET, status))
		return mtalp__fail_query(tape, errno, "get the status");
	return 0;
}

int mtalp_get_block_size(struct mtalp *tape, unsigned int *size)
{
	struct mtget st;

	*size = 0;
	if (mtalp_st_status(tape, &st))
		return -1;
	*size = (st.mt_dsreg & MT_ST_BLKSIZE_MASK) >> MT_ST_BLKSIZE_SHIFT;
	return 0;
}

int mtalp_rewind(struct mtalp *tape)
{
	return mtalp_op(tape, MTREW, 1);
}

int mtalp_eod(struct mtalp *tape)
{
	return mtalp_op(tape, MTEOM, 1);
}

int mtalp_seek(struct mtalp *tape, uint64_t block)
{
	return bounded_op(tape, MTSEEK, block, UINT32_MAX);
}

int mtalp_space_blocks(struct mtalp *tape, int count)
{
	return count < 0 ? bounded_op(tape, MTBSR, -(int64_t)count, MAX_SPACE) :
			   bounded_op(tape, MTFSR, count, MAX_SPACE);
}

int mtalp_space_filemarks(struct mtalp *tape, int count)
{
	return count < 0 ? bounded_op(tape, MTBSF, -(int64_t)count, MAX_SPACE) :
			   bounded_op(tape, MTFSF, count, MAX_SPACE);
}

/* An older st_alp refuses the flag. Positions then lack their partition, in searches too. */
static int driver_status(struct mtalp *tape, struct mt_alp_status *status)
{
	if (tape->partitions) {
		status->flags = MT_ALP_STATUS_PARTITION;
		if (!ioctl(tape->fd, MTALPSTATUS, status))
			return 0;
		if (errno == EINVAL)
			tape->partitions = false;
		memset(status, 0, sizeof(*status));
	}
	return mtalp__call(tape, MTALPSTATUS, status, &status->result, "get the status");
}

int mtalp_status(struct mtalp *tape, struct mt_alp_status *status)
{
	struct mtget st;
	uint64_t block;

	memset(status, 0, sizeof(*status));
	if (tape->has_driver)
		return driver_status(tape, status);
	if (raw_tell(tape, &block)) {
		status->info = MT_ALP_INFO_READY;
		status->position.block = block;
		status->position.flags = MT_ALP_POS_BLOCK;
	} else if (mtalp_st_status(tape, &st)) {
		return -1;
	} else if (GMT_ONLINE(st.mt_gstat)) {
		status->info = MT_ALP_INFO_READY;
	}
	return 0;
}

int mtalp_tell(struct mtalp *tape, struct mt_alp_position *position)
{
	static const char what[] = "read the position";
	struct mt_alp_status status;
	uint64_t block;

	memset(position, 0, sizeof(*position));
	if (!tape->has_driver) {
		if (!raw_tell(tape, &block))
			return mtalp__fail_tape(tape, errno, what);
		position->block = block;
		position->flags = MT_ALP_POS_BLOCK;
		return 0;
	}
	if (mtalp_status(tape, &status))
		return -1;
	if (!(status.info & (MT_ALP_INFO_READY | MT_ALP_INFO_BUSY)) &&
	    status.result.reason != MT_ALP_DRIVE_GONE) {
		if (status.result.reason == MT_ALP_NOT_READY ||
		    status.result.reason == MT_ALP_RESERVED)
			return mtalp__fail_alp(tape, EIO, &status.result, what);
		status.result.reason = MT_ALP_NO_TAPE;
		return mtalp__fail_alp(tape, ENOMEDIUM, &status.result, what);
	}
	if (status.state.position_state != MT_ALP_POSITION_STATE_VALID) {
		status.result.reason = MT_ALP_POSITION_LOST;
		return mtalp__fail_alp(tape, ESPIPE, &status.result, what);
	}
	if (!(status.position.flags & MT_ALP_POS_BLOCK))
		return mtalp__fail_alp(tape, status.info & MT_ALP_INFO_BUSY ? EBUSY : EIO,
				       &status.result, what);
	*position = status.position;
	return 0;
}

int mtalp_write(struct mtalp *tape, const void *buf, size_t length)
{
	ssize_t written;

	if (!length || length > MTALP_MAX_BLOCK)
		return mtalp__invalid(tape->path, "a block has 1 to %d bytes, not %zu",
				      MTALP_MAX_BLOCK, length);
	tape->counting = false;
	written = write(tape->fd, buf, length);
	if (written < 0)
		return mtalp__fail_tape(tape, errno, "write");
	tape->writing = true;
	if ((size_t)written < length)
		return mtalp__fail(tape->path, ENOSPC, MT_ALP_NO_SPACE, MTALP_DETAIL_NONE,
				   "cannot write: the tape is full after %zd of %zu bytes",
				   written, length);
	return 0;
}

/*
 * st gives the same EIO for a bad block as for EOD after a block, and the same
 * empty read for EOD past early warning as for a medium error there. Spacing
 * tells them apart, unless the failed read has passed the block.
 */
static bool spacing_meets_eod(struct mtalp *tape)
{
	struct mtget st;
	uint64_t block;

	if (!raw_tell(tape, &block) || (tape->counting && block != tape->next_block))
		return false;
	if (!raw_op(tape, MTFSR, 1) && !ioctl(tape->fd, MTIOCGET, &st) && GMT_EOD(st.mt_gstat))
		return true;
	raw_op(tape, MTSEEK, (int)(uint32_t)block);
	return false;
}

/* For a read that failed with EIO, whose error has been recorded */
static bool failed_at_eod(struct mtalp *tape)
{
	const struct mt_alp_result *result = &mtalp_error()->result;
	struct mtalp_sense sense;
	struct mtget st;

	if (result->reason != MT_ALP_IO_ERROR && result->reason != MT_ALP_PAST_END)
		return false;
	if (mtalp_sense_decode(result->sense, result->sense_len, &sense))
		return sense.key == MTALP_KEY_BLANK_CHECK && !(sense.flags & MTALP_SENSE_DEFERRED);
	if (!ioctl(tape->fd, MTIOCGET, &st) && GMT_EOD(st.mt_gstat))
		return true;
	return tape->counting && spacing_meets_eod(tape);
}

static int failed_read(struct mtalp *tape, int errnum, size_t size)
{
	struct mtalp__last before = *mtalp__last(), error;

	if (errnum == ENOMEM) {
		tape->next_block++;
		return mtalp__fail(tape->path, EOVERFLOW, MT_ALP_BAD_ARGUMENT,
				   MTALP_DETAIL_BLOCK_TOO_LONG,
				   "cannot read: the block is longer than %zu bytes", size);
	}
	mtalp__fail_tape(tape, errnum, "read");
	error = *mtalp__last();
	if (errnum == EIO && failed_at_eod(tape)) {
		mtalp__fail_again(&before);
		return MTALP_EOD;
	}
	tape->counting = false;
	return mtalp__fail_again(&error);
}

static int empty_read(struct mtalp *tape)
{
	struct mtget st;

	if (ioctl(tape->fd, MTIOCGET, &st))
		return mtalp__fail_query(tape, errno, "read");
	if (GMT_EOD(st.mt_gstat) || (GMT_EOT(st.mt_gstat) && spacing_meets_eod(tape)))
		return MTALP_EOD;
	if (!GMT_EOT(st.mt_gstat) && st.mt_blkno == 0) {
		tape->next_block++;
		return MTALP_FILEMARK;
	}
	/* st also returns nothing for a medium error that comes with ILI. */
	tape->counting = false;
	return mtalp__fail(tape->path, EIO, MT_ALP_IO_ERROR, MTALP_DETAIL_NO_SENSE,
			   "cannot read: the drive returned no data");
}

static int read_object(struct mtalp *tape, void *buf, size_t size, size_t *length)
{
	ssize_t got;

	if (!tape->has_driver && !tape->counting)
		tape->counting = raw_tell(tape, &tape->next_block);
	tape->writing = false;

	got = read(tape->fd, buf, size);
	if (got < 0)
		return failed_read(tape, errno, size);
	if (!got)
		return empty_read(tape);
	tape->next_block++;
	*length = (size_t)got;
	return MTALP_BLOCK;
}

int mtalp_read(struct mtalp *tape, void *buf, size_t size, size_t *length)
{
	bool st_was_current = tape->st_is_current;
	int object;

	*length = 0;
	if (!size)
		return mtalp__invalid(tape->path, "cannot read into an empty buffer");
	if (size > MTALP_MAX_BLOCK)
		size = MTALP_MAX_BLOCK;
	object = read_object(tape, buf, size, length);
	tape->st_is_current = true;

	/*
	 * st answers from memory at EOD, even if the cartridge has changed since and
	 * another program took the news. Spacing asks the drive, and corrects st.
	 */
	if (object == MTALP_EOD && !st_was_current && !spacing_meets_eod(tape))
		object = read_object(tape, buf, size, length);
	return object;
}
