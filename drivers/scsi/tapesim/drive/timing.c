// SPDX-License-Identifier: GPL-2.0
/* Charges the running command with the time that a drive would take. */
#include "../model/mechanics.h"
#include "drive.h"

/* The buffer lets the tape run this far behind, which hides the timer's grain. */
#define TS_SLACK_NS		(50 * NSEC_PER_MSEC)

static bool ts_timed(const struct ts_drive *drive)
{
	return drive->timing.mode != TS_TIMING_OFF && ts_ready(drive);
}

static void ts_spend(struct ts_drive *drive, u64 ns, s64 slack)
{
	struct ts_timing *t = &drive->timing;

	drive->stats.drive_time_ns += ns;
	if (t->mode == TS_TIMING_REAL)
		t->ready = ktime_add_ns(max(t->ready, ktime_sub_ns(ktime_get(), slack)), ns);
}

/* The place of the byte that is @used bytes into segment @nr. */
static u32 ts_place_of(struct ts_drive *drive, u32 nr, u64 used)
{
	const struct ts_medium *m = &drive->medium;
	const struct ts_image *img = &m->cart->img;
	u64 capacity = le64_to_cpu(img->label.capacity);
	u64 gap = ts_partition_gap(img->media, capacity);
	u32 i;

	if (ts_is_alp(m))
		capacity = ts_seg(m, nr)->size * img->nr_segments;
	for (i = 0; i < nr; i++)
		used += ts_seg(m, i)->size + gap;
	return ts_place_on_tape(img->media, capacity, used);
}

u32 ts_timing_place(struct ts_drive *drive)
{
	struct ts_medium *m = &drive->medium;

	if (!ts_timed(drive))
		return 0;
	drive->timing.from_seg = m->seg;
	drive->timing.from_index = m->index;
	return ts_place_of(drive, m->seg, ts_medium_used(m));
}

/* The tape has moved from where ts_timing_place() last found it, at @from. */
void ts_timing_seek(struct ts_drive *drive, u32 from)
{
	struct ts_timing *t = &drive->timing;
	struct ts_medium *m = &drive->medium;

	if (!ts_timed(drive) || (t->from_seg == m->seg && t->from_index == m->index))
		return;
	t->streaming = false;
	t->level = 0;
	ts_spend(drive, ts_seek_ns(ts_current_media(drive), from, ts_timing_place(drive)), 0);
}

/* The head has followed a link out of @from_seg. A neighbour costs nothing. */
void ts_timing_link(struct ts_drive *drive, u32 from_seg)
{
	struct ts_medium *m = &drive->medium;

	if (!ts_timed(drive) || m->seg == from_seg + 1)
		return;
	ts_spend(drive, ts_seek_ns(ts_current_media(drive), ts_place_of(drive, from_seg + 1, 0),
				   ts_place_of(drive, m->seg, 0)), 0);
}

/* @bytes pass the head at full speed, with no host to wait for. */
void ts_timing_stream(struct ts_drive *drive, u64 bytes)
{
	if (ts_timed(drive))
		ts_spend(drive, ts_bytes_ns(bytes, ts_current_media(drive)->rate), TS_SLACK_NS);
}

/*
 * [D] The Ultrium slows to the host's rate, but not below a floor. A slower
 * host drains the buffer, and the tape stops and repositions. It starts again
 * when the buffer is half full [P]. Returns the time beyond that at full speed.
 */
static u64 ts_match_rate(struct ts_drive *drive, u64 bytes, u64 gap_ns, u32 rate)
{
	u32 floor = drive->model->min_rate * rate / ts_own_media(drive)->rate;
	u64 set_point = drive->model->buffer_size / 2;
	u64 drained = div_u64(gap_ns, NSEC_PER_USEC) * floor;
	u64 fastest = ts_bytes_ns(bytes, rate);
	u64 extra = clamp(gap_ns, fastest, ts_bytes_ns(bytes, floor)) - fastest;
	struct ts_timing *t = &drive->timing;

	if (t->streaming && drained >= t->level + bytes) {
		t->streaming = false;
		t->level = 0;
		drive->stats.repositions++;
		extra += TS_REPOSITION_NS;
	}
	t->level = min(t->level + bytes - (t->streaming ? drained : 0), set_point);
	if (t->level == set_point)
		t->streaming = true;
	return extra;
}

/* At time @now the host has moved @host_bytes, which take @tape_bytes on the tape. */
void ts_timing_transfer(struct ts_drive *drive, u64 host_bytes, u64 tape_bytes, ktime_t now)
{
	const struct ts_media *media = ts_current_media(drive);
	struct ts_timing *t = &drive->timing;
	u64 gap_ns = t->level ? ktime_sub(now, t->last_transfer) : 0;

	if (!ts_timed(drive))
		return;
	t->last_transfer = now;
	ts_spend(drive, ts_transfer_ns(drive->model, media, host_bytes, tape_bytes), TS_SLACK_NS);
	/* The host has spent that time already, so it is counted but not waited. */
	if (drive->model->min_rate)
		drive->stats.drive_time_ns += ts_match_rate(drive, tape_bytes, gap_ns, media->rate);
}

/* A flush after a write stops the tape, which must then back up and start again. */
void ts_timing_flush(struct ts_drive *drive)
{
	struct ts_timing *t = &drive->timing;

	if (!t->writing)
		return;
	t->writing = false;
	t->streaming = false;
	t->level = 0;
	if (ts_timed(drive))
		ts_spend(drive, TS_REPOSITION_NS, 0);
}

/* Threading or unthreading a cartridge. */
void ts_timing_thread(struct ts_drive *drive)
{
	if (ts_timed(drive))
		ts_spend(drive, TS_THREAD_NS, 0);
}

/* Whatever the mechanism was doing, no command is to wait for it. */
void ts_timing_stop(struct ts_drive *drive)
{
	drive->timing.ready = 0;
	drive->timing.streaming = false;
	drive->timing.level = 0;
	WRITE_ONCE(drive->timing.epoch, drive->timing.epoch + 1);
	wake_up(&drive->wait);
}

bool ts_timing_busy(const struct ts_drive *drive)
{
	return drive->timing.mode == TS_TIMING_REAL &&
	       ktime_before(ktime_get(), drive->timing.ready);
}

/* How much of the running immediate command is done, in 65536ths. */
u16 ts_timing_progress(const struct ts_drive *drive)
{
	const struct ts_timing *t = &drive->timing;
	u64 done = ktime_sub(ktime_get(), t->began), all = ktime_sub(t->ready, t->began);

	return done < all ? mul_u64_u64_div_u64(done, 0x10000, all) : U16_MAX;
}
