// SPDX-License-Identifier: GPL-2.0
#include <linux/device.h>

int probe(struct device *dev);

const struct class_interface probed = { .add_dev = probe };
