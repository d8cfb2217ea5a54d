/* SPDX-License-Identifier: GPL-2.0 */
/* Steps that several commands share. An int that they return is an exit status. */
#ifndef MT_ALP_DRIVE_H
#define MT_ALP_DRIVE_H

#include "print/print.h"
#include "run.h"

/* Fails, with the cause, unless an ALP cartridge is loaded. */
int get_alp_status(struct run *run, struct mt_alp_status *status);

/* Opens the drive, and checks the first operand against the cartridge's ALPs. */
int open_with_alp(struct run *run, unsigned int flags, unsigned int *alp);

/* The operands as one string to free(), whether or not the user quoted them */
char *join_operands(const struct run *run);

/* A list, from the operands or from @FILE: its text to free(), and then its members */
int get_list_text(const struct run *run, char **text);
int parse_list(const struct run *run, const char *text, struct mtalp_list_scope scope,
	       struct mtalp_set *set);

/* Opens the drive for writing, and reads a list of its ALPs. A mask may be "unlocked". */
int open_with_list(struct run *run, bool is_mask, struct mtalp_set *set);

/* For commands that erase: --yes must be given, and --force too if any ALP is locked. */
int require_yes(const struct run *run);
int refuse_if_locked(struct run *run);

/* Starts the line of progress, and does what --rewind says. */
int rewind_if_asked(struct run *run);

/* Finds the chains in volumes->links. */
int find_chains(struct volumes *volumes);

void get_identity(struct run *run, struct identity *identity);

#endif
