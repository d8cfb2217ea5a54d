/* SPDX-License-Identifier: GPL-2.0 */
/* How records, the index and the catalog spell numbers, names, zones and parts. */
#ifndef ALPSTORE_TEXT_H
#define ALPSTORE_TEXT_H

#include "alpstore/store/model.h"

#define ID_DIGITS	16

/* The room for one part, with a blank before it and a NUL after it */
#define PART_TEXT	(MTALP_SET_TEXT + 128)

/* Each writes at out, with no NUL, and returns the end. */
char *put_id(char *out, uint64_t id);
char *put_number(char *out, uint64_t number);
char *put_expiry(char *out, uint64_t expires);
char *put_escaped(char *out, const char *text);
char *put_zones(char *out, const struct mtalp_set *zones);
char *put_part(char *out, const struct part *part);

size_t escaped_length(const char *text);

/* Each reads a whole text, and gives 0 or -1. */
int get_id(const char *text, uint64_t *id);
int get_number(const char *text, uint64_t max, uint64_t *number);
int get_expiry(const char *text, uint64_t *expires);
int get_zones(const char *text, struct mtalp_set *zones);

/* Undoes put_escaped() in place. Fails if more than max bytes are left. */
int unescape(char *text, size_t max);

/* Takes a decimal number off the front of a text. */
int take_number(const char **text, uint64_t max, uint64_t *number);

/* Sets a part's first_zone and last_zone from its zones. Fails if it has none. */
int part_find_ends(struct part *part);

/* Whether a file has parts that lie on such a tape, and that add up to its size */
bool file_is_sound(const struct file *file, const struct geometry *geometry);

#endif
