/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How long a tape takes to move. These are pure functions of the model table,
 * so that a benchmark on the host can use the simulator's own arithmetic.
 *
 * A place is a distance from BOT along the tape, whichever wrap the head is on.
 * A seek costs a fixed time and a time for the distance. On a T10000 the two are
 * chosen so that seeks within one of its five sections average the 10 s of the
 * papers [D]: 9 s between random places, 11 s between the starts of ALPs. All
 * other figures are [P].
 */
#ifndef TAPESIM_MECHANICS_H
#define TAPESIM_MECHANICS_H

#include "model.h"

#ifdef __KERNEL__
#include <linux/math64.h>
#endif

#define TS_TAPE_LENGTH		5000000U	/* places */

#define TS_SECOND_NS		1000000000ULL
#define TS_SEEK_NS		(5 * TS_SECOND_NS)
#define TS_THREAD_NS		(15 * TS_SECOND_NS)	/* a load or an unload */
#define TS_REPOSITION_NS	(5 * TS_SECOND_NS / 2)	/* to stop and start again */

/*
 * The place of the byte that is @offset bytes into a tape of @capacity. Laid end
 * to end the wraps are one track, and the odd ones run towards BOT. A small
 * cartridge has as many wraps as a real one, and is as long.
 */
static inline u32 ts_place_on_tape(const struct ts_media *media, u64 capacity, u64 offset)
{
	u64 track = mul_u64_u64_div_u64(offset < capacity ? offset : capacity,
					(u64)media->wraps * TS_TAPE_LENGTH, capacity);
	u32 wrap = div_u64(track, TS_TAPE_LENGTH);
	u32 along = track - (u64)wrap * TS_TAPE_LENGTH;

	return wrap % 2 ? TS_TAPE_LENGTH - along : along;
}

/* The bytes that are lost between two partitions, and the least that one holds. */
static inline u64 ts_partition_gap(const struct ts_media *media, u64 capacity)
{
	return div_u64(capacity * media->partition_wraps, media->wraps);
}

static inline u64 ts_seek_ns(const struct ts_media *media, u32 from, u32 to)
{
	u64 distance = from < to ? to - from : from - to;

	return TS_SEEK_NS + distance * media->wind_s * (TS_SECOND_NS / TS_TAPE_LENGTH);
}

/* @rate is in MB/s. */
static inline u64 ts_bytes_ns(u64 bytes, u32 rate)
{
	return div_u64(bytes * 1000, rate);
}

/* Compressed data moves faster than the tape, up to the rate of the interface. */
static inline u64 ts_transfer_ns(const struct ts_model *model, const struct ts_media *media,
				 u64 host_bytes, u64 tape_bytes)
{
	u64 tape_ns = ts_bytes_ns(tape_bytes, media->rate);
	u64 host_ns = ts_bytes_ns(host_bytes, model->interface_rate);

	return tape_ns > host_ns ? tape_ns : host_ns;
}

#endif
