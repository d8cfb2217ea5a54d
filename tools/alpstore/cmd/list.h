/* SPDX-License-Identifier: GPL-2.0 */
/* Files, in text and JSON. */
#ifndef ALPSTORE_LIST_H
#define ALPSTORE_LIST_H

#include "alpstore/store/model.h"

/* One file, as an item of ls would be */
void print_file_json(const struct file *file, const struct part_list *parts);

#endif
