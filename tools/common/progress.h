/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One line of progress on standard error, if that is a terminal and the work
 * lasts more than a second. A thread draws it, so its clock also runs while the
 * program waits in one long tape command.
 */
#ifndef COMMON_PROGRESS_H
#define COMMON_PROGRESS_H

#include <stdint.h>

/*
 * total is the bytes to go through, or 0 if unknown; with it, the line shows the
 * time left. label must outlive the work.
 */
void progress_start(const char *label, uint64_t total);

/* The bytes done so far. Cheap enough to call for each block. */
void progress_update(uint64_t done);

/* For work on many files: how many are done, of how many (0 if unknown). */
void progress_files(uint64_t done, uint64_t total);

/* Print between these two to keep the line out of the way. */
void progress_pause(void);
void progress_resume(void);

/* Removes the line. Does nothing if none was started. */
void progress_end(void);

#endif
