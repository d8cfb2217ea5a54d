/* SPDX-License-Identifier: GPL-2.0 */
/* A tape and a catalog of version 1 on the mock, written from that format's description. */
#ifndef ALPSTORE_TESTS_FIRST_H
#define ALPSTORE_TESTS_FIRST_H

#include "alpstore/store/tests/harness.h"

/* File n starts a volume in ALP 1 + 3n, and may run on through two more. */
void new_first_format_tape(const struct item *items, size_t count);

#endif
