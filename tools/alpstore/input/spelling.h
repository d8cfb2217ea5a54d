/* SPDX-License-Identifier: GPL-2.0 */
/* Names, and the ways in which people come to write them. */
#ifndef ALPSTORE_SPELLING_H
#define ALPSTORE_SPELLING_H

#include <stdbool.h>

typedef bool (*name_test)(const char *name, void *context);

/*
 * Finds the name that the text stands for. The text itself comes first. Then it
 * is tried without a line's end, blanks and quotes around it, with the escapes
 * of "ls" and of C undone, and in each form of Unicode. Gives a string to free(),
 * or NULL.
 */
char *respell(const char *text, name_test exists, void *context);

/* Calls visit with the text, and with its composed and decomposed forms if they differ. */
void each_unicode_form(const char *text, name_test visit, void *context);

/* Whether two names differ only in case and in the form of their Unicode */
bool names_alike(const char *a, const char *b);

/*
 * The name of the file at this path, to free(): without "." and empty components,
 * and without all up to the last "..". It is empty for "." and "/".
 */
char *name_of_path(const char *path);

/* Whether a component of the name is ".." */
bool name_climbs(const char *name);

#endif
