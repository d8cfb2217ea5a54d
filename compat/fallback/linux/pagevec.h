/* SPDX-License-Identifier: GPL-2.0 */
/* Found only if the kernel has no <linux/pagevec.h>, but its newer name. */
#include <linux/folio_batch.h>
