/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libmtalp names the cause of a failure, and this adds the way out. No advice
 * erases, unlocks or overwrites anything, and a command in it names the drive.
 */
#ifndef COMMON_ADVICE_H
#define COMMON_ADVICE_H

#include <stdbool.h>

#include "mtalp.h"

/*
 * Call with true if the user positions the tape and sets masks, as with mt-alp.
 * Otherwise the program does, and the user is never told to interfere.
 */
void advice_set_manual_control(bool manual);

/* The advice, until the next call in this thread; or NULL if there is none */
const char *advice_for(const struct mtalp_failure *failure);
const char *advice_for_failure(void);

/*
 * Complains of the library's last failure, as "DOING: cause; advice", with its
 * reason and sense data for the JSON report. doing may be NULL.
 */
void complain_of_drive(const char *doing);

#endif
