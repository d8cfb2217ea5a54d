/* SPDX-License-Identifier: GPL-2.0 */
/* Writes one file's parts where no live data is. Nothing counts until it is committed. */
#ifndef ALPSTORE_WRITER_H
#define ALPSTORE_WRITER_H

#include "pump.h"
#include "store.h"

/* size is a guide to placement, or SIZE_UNKNOWN. Fills in file's size and checksum. */
int write_file(struct store *store, struct pump *input, uint64_t size, struct file *file,
	       struct part_list *parts);

/* Says how much is free, and gives -1. */
int report_no_room(const struct store *store, const struct file *file);

#endif
