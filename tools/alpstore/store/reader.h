/* SPDX-License-Identifier: GPL-2.0 */
/* Reads one file back, and checks it. */
#ifndef ALPSTORE_READER_H
#define ALPSTORE_READER_H

#include "store.h"

/* What read_file() gives beside -1, from good to bad. It has reported any harm. */
enum soundness {
	FILE_SOUND,
	FILE_SCRATCHED,		/* the data is right, but a header or trailer is not */
	FILE_DAMAGED,
};

struct destination {
	int fd;			/* -1 only checks */
	const char *name;
	uint64_t done;		/* the bytes read, over all files, for progress */
};

int read_file(struct store *store, const struct file *file, struct destination *destination);

#endif
