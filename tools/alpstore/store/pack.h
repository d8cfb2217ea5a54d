/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Ending large files where linked zones end. A zone that two files share stays
 * taken until both are gone, and the room after one of them costs a run of its own.
 * Files with an expiry go together anyway, so this is only for those with none.
 */
#ifndef ALPSTORE_PACK_H
#define ALPSTORE_PACK_H

#include "alpstore/store/run.h"

/*
 * Is given the queue's next file, and its turn. If a later one would end better, the
 * two change places. Gives whether they did.
 */
bool pack_swap(const struct run *run, const struct file *next, uint64_t turn);

/* Before a queued file: skips the zone's rest, if that is little. Gives 0, TAPE_BAD or -1. */
int pack_align(struct run *run, const struct file *next);

#endif
