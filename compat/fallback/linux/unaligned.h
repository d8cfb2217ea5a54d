/* SPDX-License-Identifier: GPL-2.0 */
/* Found only if the kernel has no <linux/unaligned.h>, which came in 6.12. */
#include <asm/unaligned.h>
