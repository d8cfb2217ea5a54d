/* SPDX-License-Identifier: GPL-2.0 */
/* The records of Documentation/alpstore-format.rst, in both versions. No I/O happens here. */
#ifndef ALPSTORE_RECORD_H
#define ALPSTORE_RECORD_H

#include "alpstore/store/model.h"

#define FORMAT_FIRST	1
#define FORMAT_CURRENT	2

#define RECORD_MAGIC	"ALPSTORE "

/* The most that a label takes, and that a header does beside its name and meta */
#define LABEL_MAX	(16 << 10)
#define HEADER_BASE	320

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

/**
 * struct record - a label, or a part's header or trailer
 * @kind: which
 * @label: all of it in a label; otherwise only the tape's id
 * @file: what a header or trailer says of the file; its id is in data
 * @part: where the header is and, in a trailer, all the rest
 * @index: the part's number, from 0
 * @offset: the bytes in the parts before it
 * @last: it is the trailer of a whole file, whose size and checksum are known
 */
struct record {
	enum record_kind kind;
	struct label label;
	struct file file;
	struct part part;
	uint64_t index;
	uint64_t offset;
	bool last;
};

/* Writes the current version, and returns its length. */
size_t record_encode(const struct record *record, char *block);

/* Takes the block apart in place. The record's strings then lie in it. */
enum record_verdict record_decode(struct record *record, char *block, size_t length);

/* Fills in what a label of version 1 leaves unsaid. */
void label_complete_first_format(struct label *label);

bool geometry_valid(const struct geometry *geometry);

#endif
