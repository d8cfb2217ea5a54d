// SPDX-License-Identifier: GPL-2.0
#include <linux/workqueue.h>

const unsigned int probed = WQ_PERCPU;
