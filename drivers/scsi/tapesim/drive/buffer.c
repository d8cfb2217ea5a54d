// SPDX-License-Identifier: GPL-2.0
/* The drive's memory: the buffer that it empties onto the tape, and scratch space. */
#include <linux/jiffies.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include "drive.h"

#define TS_LOCK_RETRY	(HZ / 10)

static void ts_write_delay_queue(struct ts_drive *drive, unsigned long delay)
{
	queue_delayed_work(system_long_wq, &drive->write_delay, delay);
}

/* No command can report a failure, so the next one does, or whoever takes the cartridge out. */
void ts_buffer_flush_unasked(struct ts_drive *drive)
{
	if (!ts_medium_flush(&drive->medium))
		return;
	drive->deferred = TS_WRITE_ERROR;
	drive->loss_untold = true;
}

/*
 * Empties the buffer once the host has written nothing for the write delay. It
 * never waits for the drive's lock, since ts_buffer_stop() waits for it with
 * that lock held.
 */
static void ts_write_delay_work(struct work_struct *work)
{
	struct ts_drive *drive = container_of(to_delayed_work(work), struct ts_drive, write_delay);
	long left;

	if (!mutex_trylock(&drive->lock)) {
		ts_write_delay_queue(drive, TS_LOCK_RETRY);
		return;
	}
	left = drive->last_write + msecs_to_jiffies(TS_WRITE_DELAY_MS) - jiffies;
	if (left > 0) {
		ts_write_delay_queue(drive, left);
	} else if (ts_ready(drive)) {
		/* No command waits for this, so it costs no time. */
		drive->timing.writing = false;
		ts_buffer_flush_unasked(drive);
	}
	mutex_unlock(&drive->lock);
}

void ts_buffer_init(struct ts_drive *drive)
{
	INIT_DELAYED_WORK(&drive->write_delay, ts_write_delay_work);
}

void ts_buffer_stop(struct ts_drive *drive)
{
	u32 use;

	cancel_delayed_work_sync(&drive->write_delay);
	for (use = 0; use < TS_SCRATCH_USES; use++)
		kvfree(drive->scratch[use].bytes);
	memset(drive->scratch, 0, sizeof(drive->scratch));
}

/* The host has put a record or a filemark into the buffer. */
void ts_buffer_filled(struct ts_drive *drive)
{
	drive->timing.writing = true;
	drive->last_write = jiffies;
	if (!delayed_work_pending(&drive->write_delay))
		ts_write_delay_queue(drive, msecs_to_jiffies(TS_WRITE_DELAY_MS));
}

/* Empties the buffer while the host waits. */
enum ts_sense ts_buffer_flush(struct ts_drive *drive)
{
	ts_timing_flush(drive);
	return ts_medium_flush(&drive->medium);
}

/* At least @size bytes, or NULL. Asking for more than before discards what they held. */
u8 *ts_scratch_get(struct ts_drive *drive, enum ts_scratch_use use, size_t size)
{
	struct ts_scratch *scratch = &drive->scratch[use];

	if (size > scratch->size) {
		kvfree(scratch->bytes);
		size = round_up(size, SZ_64K);
		scratch->bytes = kvmalloc(size, GFP_KERNEL);
		scratch->size = scratch->bytes ? size : 0;
	}
	return scratch->bytes;
}
