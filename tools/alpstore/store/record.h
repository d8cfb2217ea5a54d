/* SPDX-License-Identifier: GPL-2.0 */
/* The on-tape records of Documentation/alpstore-format.rst. No I/O happens here. */
#ifndef ALPSTORE_RECORD_H
#define ALPSTORE_RECORD_H

#include "model.h"

#define RECORD_MAX	8192
#define RECORD_PREFIX	32

#define LIST_LINE	17
#define LIST_BLOCK_IDS	2048

enum record_kind {
	RECORD_LABEL,
	RECORD_HEADER,
	RECORD_TRAILER,
};

enum record_verdict {
	RECORD_GOOD,
	RECORD_FOREIGN,		/* it does not start as a record does */
	RECORD_DAMAGED,
	RECORD_NEWER,		/* intact, and of a later format version */
};

/*
 * A label fills in all of label. The others fill in label.tape, file and part;
 * only the trailer of a file's last part has file.size and file.checksum.
 */
struct record {
	enum record_kind kind;
	struct label label;
	struct file file;
	struct part part;
};

/* Writes at most RECORD_MAX bytes, and returns how many. */
size_t record_encode(const struct record *record, char *block);
enum record_verdict record_decode(struct record *record, const void *block, size_t length);

/* How every record of a tape starts, or of any tape if that is 0. Returns the length. */
size_t record_prefix(uint64_t tape, char prefix[RECORD_PREFIX]);

/* One block of a live list. Decoding appends, and insists on ascending ids. */
size_t list_encode(const uint64_t *ids, size_t count, char *block);
int list_decode(struct id_list *list, const void *block, size_t length);
uint64_t list_check(const struct id_list *list);

/*
 * Takes the first range off an ALP list such as "2-4,9". Returns 1, 0 at the
 * end of the text, or -1 if it is malformed.
 */
int alps_next_range(const char **text, unsigned int *first, unsigned int *last);

/* Sets a part's alps, first_alp and last_alp from an ascending list. */
int alps_decode(struct part *part, const char *text);

bool name_valid(const char *name, size_t max);
bool geometry_valid(const struct geometry *geometry);

#endif
