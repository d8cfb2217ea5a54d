// SPDX-License-Identifier: GPL-2.0
/* The barcodes by which a library knows its cartridges. */
#include "barcode.h"

static bool ts_ends_for(const char *barcode, u32 media)
{
	return !strcmp(barcode + TS_VOLUME_ID_LEN, ts_media_get(media)->barcode);
}

/*
 * The medium that a barcode names, or 0 if it is no barcode. The T10000C and D
 * share one ending, so @preferred decides between them; it may be 0.
 */
u32 ts_barcode_media(const char *barcode, u32 preferred)
{
	u32 media;

	if (strspn(barcode, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") < TS_VOLUME_ID_LEN)
		return 0;
	if (preferred && ts_ends_for(barcode, preferred))
		return preferred;
	for (media = 1; media < TS_MEDIA_END; media++)
		if (ts_ends_for(barcode, media))
			return media;
	return 0;
}
