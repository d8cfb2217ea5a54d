/* SPDX-License-Identifier: GPL-2.0 */
/* A tape and a catalog of version 1 on the mock, written from that format's description. */
#ifndef ALPSTORE_TESTS_FIRST_H
#define ALPSTORE_TESTS_FIRST_H

#include "alpstore/store/tests/mock.h"

#define FIRST_FILES_MAX	3

struct first_file {
	const char *name;
	const char *data;
	uint64_t size;
};

/*
 * Makes them in drive 0, whose ALPs must have 256 KiB, and in a new catalog. File n
 * starts a volume in ALP 1 + 3n, and may run on through two more. None expires.
 */
void write_first_format(const char *catalog, uint64_t created, const struct first_file *files,
			size_t count);

#endif
