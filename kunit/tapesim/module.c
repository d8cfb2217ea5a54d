// SPDX-License-Identifier: GPL-2.0
/*
 * The simulator, from its commands down to its storage. Expected bytes are
 * literals from the specifications. Each other file here is a suite.
 */
#include <linux/module.h>

MODULE_DESCRIPTION("KUnit tests of tapesim");
MODULE_LICENSE("GPL");
