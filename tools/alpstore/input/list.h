/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of files, as find, editors and spreadsheets save them. */
#ifndef ALPSTORE_LIST_H
#define ALPSTORE_LIST_H

#include <stdbool.h>

/* Gives 0 to go on, or -1. */
typedef int (*list_visitor)(const char *item, void *context);

/*
 * Calls visit for each item of the list in this file, or on standard input for "-".
 * An item keeps its blanks, quotes and carriage return, which a name may have too:
 * see respell(). Gives 0, or -1 after a complaint, which may follow some items.
 */
int list_read(const char *path, bool null_ended, list_visitor visit, void *context);

#endif
