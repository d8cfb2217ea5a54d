/* SPDX-License-Identifier: GPL-2.0 */
/* Steps that several commands share. Each returns an exit status. */
#ifndef MT_ALP_DRIVE_H
#define MT_ALP_DRIVE_H

#include "print/print.h"
#include "run.h"

/* Fails, with the cause, unless an ALP cartridge is loaded. */
int get_alp_status(struct run *run, struct mt_alp_status *status);

/* Opens the drive, and checks the first operand against the cartridge's ALPs. */
int open_with_alp(struct run *run, unsigned int flags, unsigned int *alp);

/* Opens the drive for writing, and reads the operands as a list of its ALPs. */
int open_with_list(struct run *run, struct mtalp_set *set);

/* Starts the line of progress, and does what --rewind says. */
int rewind_if_asked(struct run *run);

/* Finds the chains in volumes->links. */
int find_chains(struct volumes *volumes);

void get_identity(struct run *run, struct identity *identity);

#endif
