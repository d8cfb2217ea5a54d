// SPDX-License-Identifier: GPL-2.0
/*
 * How long a drive would take.
 *
 * A place is a distance from BOT along the tape, whichever wrap the head is on.
 * A seek costs a fixed time and a time for the distance. The two are chosen so
 * that seeks within one section average the 10 s of the papers [D]: 9 s between
 * random places, 11 s between the starts of ALPs. All other figures are [P].
 */
#include <linux/math64.h>

#include "drive.h"

#define TS_SECTIONS		5
#define TS_SECTION_LENGTH	1000000
#define TS_TAPE_LENGTH		(TS_SECTIONS * TS_SECTION_LENGTH)

#define TS_SEEK_NS		(5ULL * NSEC_PER_SEC)
#define TS_SECTION_NS		(12ULL * NSEC_PER_SEC)
#define TS_THREAD_NS		(15ULL * NSEC_PER_SEC)
#define TS_REPOSITION_NS	(2500ULL * NSEC_PER_MSEC)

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
	u64 total = le64_to_cpu(img->label.capacity), track;
	u32 wraps = ts_current_media(drive)->wraps, along, i;

	if (ts_is_alp(m))
		total = ts_seg(m, nr)->size * img->nr_segments;
	for (i = 0; i < nr; i++)
		used += ts_seg(m, i)->size;

	/* Laid end to end the wraps are one track; odd ones run towards BOT. */
	track = mul_u64_u64_div_u64(min(used, total), (u64)wraps * TS_TAPE_LENGTH, total);
	return div_u64_rem(track, TS_TAPE_LENGTH, &along) % 2 ? TS_TAPE_LENGTH - along : along;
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

static u64 ts_travel_ns(u32 from, u32 to)
{
	return (u64)(max(from, to) - min(from, to)) * (TS_SECTION_NS / TS_SECTION_LENGTH);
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
	ts_spend(drive, TS_SEEK_NS + ts_travel_ns(from, ts_timing_place(drive)), 0);
}

/* The head has followed a link out of @from_seg. A neighbour costs nothing. */
void ts_timing_link(struct ts_drive *drive, u32 from_seg)
{
	struct ts_medium *m = &drive->medium;

	if (!ts_timed(drive) || m->seg == from_seg + 1)
		return;
	ts_spend(drive, TS_SEEK_NS + ts_travel_ns(ts_place_of(drive, from_seg + 1, 0),
						  ts_place_of(drive, m->seg, 0)), 0);
}

static u64 ts_bytes_ns(u64 bytes, u32 rate)
{
	return div_u64(bytes * NSEC_PER_USEC, rate);
}

/* @bytes pass the head at full speed, with no host to wait for. */
void ts_timing_stream(struct ts_drive *drive, u64 bytes)
{
	if (ts_timed(drive))
		ts_spend(drive, ts_bytes_ns(bytes, ts_current_media(drive)->rate),
			 TS_SLACK_NS);
}

/*
 * [D] The Ultrium slows to the host's rate, but not below a floor. A slower
 * host drains the buffer, and the tape stops and repositions. It starts again
 * when the buffer is half full [P]. Returns the time beyond that at full speed.
 */
static u64 ts_match_rate(struct ts_drive *drive, u64 bytes, u64 gap_ns, u32 rate)
{
	u32 floor = drive->model->min_rate * rate / ts_media_get(drive->model->media)->rate;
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

/* The host has read or written @bytes, at time @now. */
void ts_timing_transfer(struct ts_drive *drive, u64 bytes, ktime_t now)
{
	struct ts_timing *t = &drive->timing;
	u64 gap_ns = t->level ? ktime_sub(now, t->last_transfer) : 0;

	if (!ts_timed(drive))
		return;
	t->last_transfer = now;
	ts_timing_stream(drive, bytes);
	/* The host has spent that time already, so it is counted but not waited. */
	if (drive->model->min_rate)
		drive->stats.drive_time_ns +=
			ts_match_rate(drive, bytes, gap_ns, ts_current_media(drive)->rate);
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
