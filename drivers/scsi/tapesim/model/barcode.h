/* SPDX-License-Identifier: GPL-2.0 */
/* What the module and the tool both know of libraries: their limits, and barcodes. */
#ifndef TAPESIM_BARCODE_H
#define TAPESIM_BARCODE_H

#include "model.h"

#define TS_LIBRARY_MAX_DRIVES	16
#define TS_LIBRARY_MAX_SLOTS	5000
#define TS_LIBRARY_MAX_MAIL	256

#define TS_VOLUME_ID_LEN	6
#define TS_BARCODE_LEN		8
#define TS_BARCODE_RULE \
	"a barcode is six of A-Z and 0-9, and then the medium: T1, T2, L1 to L3, or L5 to L9"

u32 ts_barcode_media(const char *barcode, u32 preferred);

#endif
