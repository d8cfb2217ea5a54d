/* SPDX-License-Identifier: GPL-2.0 */
/* A tape's space, in text and JSON. */
#ifndef ALPSTORE_SPACE_H
#define ALPSTORE_SPACE_H

#include "alpstore/store/store.h"

/* What df prints, from a store whose usage is loaded */
void print_space(const struct store *store, bool json);

#endif
