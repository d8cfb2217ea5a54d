/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A run: parts that are written one after the other, with one mask and no flush.
 * A function here gives 0, TAPE_BAD or -1, unless its comment says more.
 */
#ifndef ALPSTORE_RUN_H
#define ALPSTORE_RUN_H

#include "alpstore/store/engine.h"
#include "alpstore/store/plan.h"
#include "alpstore/store/record.h"

/**
 * struct run - where writing stands
 * @store: where it goes
 * @open: the tape is placed, and a filemark is due
 * @full: early warning was met, so the run must end with this part
 * @request: what it was planned for
 * @mask: the zones that it may write
 * @stop_zone: the zone with which it should end, or 0 to wait for early warning
 * @record: the file and its current part
 * @fill: the estimated bytes in the current zone
 * @crossed: the estimated count of zones left behind since the drive was last asked
 * @bytes: all that it has written
 * @measured: @bytes when the drive was last asked how full the zone is, or 0
 * @spare: the bytes that the change can leave unused, and still be sure to fit
 */
struct run {
	struct store *store;
	bool open;
	bool full;
	struct request request;
	struct mtalp_set mask;
	unsigned int stop_zone;
	struct record record;
	uint64_t fill;
	unsigned int crossed;
	uint64_t bytes;
	uint64_t measured;
	uint64_t spare;
};

/* Plans a run, sets its mask and goes to its start. Gives TAPE_FULL if there is no room. */
int run_open(struct run *run, const struct request *request);

/* Starts the part of this number, after so many of the file's bytes. */
int run_begin_part(struct run *run, const struct file *file, uint64_t index, uint64_t offset);

/* Gives TAPE_FULL if the block was not written, and the part must end. */
int run_write(struct run *run, const void *block, size_t length);

/* Leaves the part in run->record. A file is given if it is whole with this part. */
int run_end_part(struct run *run, const struct file *whole);

/* Between two parts: fills the rest of a linked zone with zeros, or makes the run end there. */
int run_leave_zone(struct run *run);

/* These put all that was written on the tape. The second also ends the run. */
int run_flush(struct run *run);
int run_close(struct run *run);

#endif
