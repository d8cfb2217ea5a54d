// SPDX-License-Identifier: GPL-2.0
#include <linux/uio.h>

const unsigned int probed[] = { ITER_SOURCE, ITER_DEST };
