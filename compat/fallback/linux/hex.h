/* SPDX-License-Identifier: GPL-2.0 */
/* Found only if the kernel has no <linux/hex.h>, which came in 6.4. */
#include <linux/kernel.h>
