/* SPDX-License-Identifier: GPL-2.0 */
/* Taking one file off the tape, for get and extract. */
#ifndef ALPSTORE_RECEIVE_H
#define ALPSTORE_RECEIVE_H

#include "alpstore/disk/attributes.h"
#include "run.h"

/* Where the bytes go. The offset is that in the restored file. Gives 0, or complains. */
struct sink {
	int (*write)(void *context, const void *data, size_t length, uint64_t offset);
	void *context;
};

enum reception {
	RECEIVE_STOPPED = -1,	/* nothing more can be read from the tape */
	RECEIVE_WHOLE,
	RECEIVE_DAMAGED,
	RECEIVE_UNWRITTEN,	/* the sink failed */
};

/* Decodes a file's attributes, unless they are damaged or it is lost. Free them in any case. */
int prepare_reception(const struct file *file, struct attributes *attributes);

/* Stops at the first unreadable block, or with --keep-going writes zeros for it. */
enum reception receive_file(struct run *run, const struct file *file,
			    const struct attributes *attributes, const struct sink *sink,
			    struct holes *holes);

void holes_free(struct holes *holes);

#endif
