/* SPDX-License-Identifier: GPL-2.0 */
/* Found only if the kernel has no <linux/folio_batch.h>, but its older name. */
#include <linux/pagevec.h>
