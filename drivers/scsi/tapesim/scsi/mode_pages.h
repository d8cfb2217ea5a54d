/* SPDX-License-Identifier: GPL-2.0 */
/* The table of mode pages, which MODE SENSE and MODE SELECT work from. */
#ifndef TAPESIM_MODE_PAGES_H
#define TAPESIM_MODE_PAGES_H

#include "command.h"

#define TS_MODE_PAGE_SIZE	32
#define MODE_SPF		0x40

/* A MODE SELECT in progress. */
struct ts_selection {
	const struct ts_drive *drive;
	struct ts_mode mode;		/* what the drive's will be */
	bool has_compression_page;
};

struct ts_mode_page {
	u8 len;
	u32 needs;
	bool provisional;		/* a strict T10000 lacks it */
	u8 fixed[TS_MODE_PAGE_SIZE];	/* from the page code on */
	u8 changeable[TS_MODE_PAGE_SIZE];
	u8 optional[TS_MODE_PAGE_SIZE];	/* bits that only a strict drive needs set */
	void (*fill)(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page);
	/* Returns the offset of a field with a bad value, or 0. */
	u32 (*take)(struct ts_selection *s, const u8 *page);
};

/* The drive's pages in their order: the first if @page is NULL, and NULL after the last. */
const struct ts_mode_page *ts_next_mode_page(const struct ts_drive *drive,
					     const struct ts_mode_page *page);

#endif
