// SPDX-License-Identifier: GPL-2.0
/* The mode pages: their bytes, and what they have to do with struct ts_mode. */
#include "mode_pages.h"

#define DIV_WRITE		0x80	/* [D p.97-100], with the next two */
#define DIV_READ		0x40
#define DIV_RBDP		0x20	/* ignored */

#define COMPRESSION_DCE		0x80
#define COMPRESSION_DCC		0x40
#define COMPRESSION_DDE		0x80

#define CONFIG_WRITE_DELAY	(TS_WRITE_DELAY_MS / 100)
#define CONFIG_LOIS		0x40
#define CONFIG_AVC		0x10
#define CONFIG_EEG		0x10
#define CONFIG_SEW		0x08

#define EXTENSION_APPEND_ONLY	0x10

#define MEDIUM_WORM		0x01
#define MEDIUM_KEEP_FIRST_MARK	0x02

#define CONTROL_MAX_CAPACITY	0x01
#define CONTROL_NO_ACCELERATOR	0x80

static void ts_fill_div(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	page[4] = mode->div_method;
	page[5] = mode->div_method ? TS_DIV_LEN : 0;
	page[6] = (mode->div_write ? DIV_WRITE : 0) | (mode->div_read ? DIV_READ : 0);
}

static u32 ts_take_div(struct ts_selection *s, const u8 *page)
{
	bool in_use = page[6] & (DIV_WRITE | DIV_READ);
	u8 method = page[4];

	if (method && !ts_div_supported(s->drive, method))
		return 4;
	if (page[5] != TS_DIV_LEN && (method || page[5]))
		return 5;
	if (in_use != !!method)
		return 6;
	s->mode.div_method = method;
	s->mode.div_write = page[6] & DIV_WRITE;
	s->mode.div_read = page[6] & DIV_READ;
	return 0;
}

static void ts_fill_compression(const struct ts_drive *drive, const struct ts_mode *mode,
				u8 *page)
{
	page[2] |= mode->compression ? COMPRESSION_DCE : 0;
}

static u32 ts_take_compression(struct ts_selection *s, const u8 *page)
{
	s->mode.compression = page[2] & COMPRESSION_DCE;
	s->has_compression_page = true;
	return 0;
}

static void ts_fill_configuration(const struct ts_drive *drive, const struct ts_mode *mode,
				  u8 *page)
{
	page[8] |= ts_has(drive, TS_HAS_T10000_RULES) ? CONFIG_AVC : 0;
	page[10] |= mode->flush_past_warning ? CONFIG_SEW : 0;
	page[14] = mode->compression;
}

/* [D p.102] Byte 14 also switches compression, but not in a list with page 0Fh. */
static u32 ts_take_configuration(struct ts_selection *s, const u8 *page)
{
	s->mode.flush_past_warning = page[10] & CONFIG_SEW;
	if (!s->has_compression_page)
		s->mode.compression = page[14];
	return 0;
}

static void ts_fill_extension(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	page[5] = mode->append_only ? EXTENSION_APPEND_ONLY : 0;
	put_unaligned_be16(mode->warning_mb, page + 6);
}

/*
 * [I] With a cartridge loaded, a real drive enters append-only mode only at BOT,
 * and does not leave it. LTFS rewinds before the one and unloads before the other.
 */
static u32 ts_take_extension(struct ts_selection *s, const u8 *page)
{
	const struct ts_drive *drive = s->drive;
	bool append_only = page[5];

	if (drive->strict && ts_ready(drive) && append_only != drive->mode.append_only &&
	    (!append_only || drive->medium.index))
		return 5;
	s->mode.append_only = append_only;
	s->mode.warning_mb = get_unaligned_be16(page + 6);
	return 0;
}

static void ts_fill_medium(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	page[2] = ts_is_worm(drive) ? MEDIUM_WORM : 0;
}

static void ts_fill_control(const struct ts_drive *drive, const struct ts_mode *mode, u8 *page)
{
	page[5] = mode->max_capacity ? CONTROL_MAX_CAPACITY : 0;
	page[8] = mode->no_sync_accelerator ? CONTROL_NO_ACCELERATOR : 0;
}

static u32 ts_take_control(struct ts_selection *s, const u8 *page)
{
	s->mode.max_capacity = page[5];
	s->mode.no_sync_accelerator = page[8];
	return 0;
}

/* The T10000's pages are [D p.108]. Values that cannot change are [P] unless marked. */
static const struct ts_mode_page ts_mode_pages[] = {
	{	/* read-write error recovery: EER */
		.len = 12, .fixed = { 0x01, 10, 0x08 },
	}, {	/* disconnect-reconnect */
		.len = 16, .fixed = { 0x02, 14 },
	}, {	/* control: fixed-format sense, no log saving */
		.len = 12, .provisional = true, .fixed = { 0x0a, 10, 0x02 },
	}, {	/* control data protection */
		.len = 32, .needs = TS_HAS_DIV,
		.fixed = { 0x0a | MODE_SPF, 0xf0, 0, 28 },
		.changeable = { [4] = 0xff, 0x3f, DIV_WRITE | DIV_READ | DIV_RBDP },
		.fill = ts_fill_div, .take = ts_take_div,
	}, {	/* data compression, by the default algorithm */
		.len = 16,
		.fixed = { 0x0f, 14, COMPRESSION_DCC, COMPRESSION_DDE, [7] = 1, [11] = 1 },
		.changeable = { [2] = COMPRESSION_DCE },
		.fill = ts_fill_compression, .take = ts_take_compression,
	}, {	/* device configuration; the write delay, AVC and SEW are [D p.102] */
		.len = 16,
		.fixed = { 0x10, 14, [7] = CONFIG_WRITE_DELAY, CONFIG_LOIS, [10] = CONFIG_EEG },
		.changeable = { [10] = CONFIG_SEW, [14] = 0x01 },
		.optional = { [7] = CONFIG_WRITE_DELAY, CONFIG_AVC },
		.fill = ts_fill_configuration, .take = ts_take_configuration,
	}, {	/* device configuration extension */
		.len = 32, .needs = TS_HAS_SSC4,
		.fixed = { 0x10 | MODE_SPF, 0x01, 0, 28 },
		.changeable = { [5] = EXTENSION_APPEND_ONLY, 0xff, 0xff },
		.fill = ts_fill_extension, .take = ts_take_extension,
	}, {	/* medium partition: see partition.c */
		.fixed = { SSC_PARTITION_PAGE },
	}, {	/* ALP control: see alp_page.c */
		.needs = TS_HAS_ALP, .provisional = true,
		.fixed = { T10K_PAGE_CODE | MODE_SPF, T10K_PAGE_SUBPAGE },
	}, {	/* informational exceptions: DEXCPT, so TapeAlert is polled */
		.len = 12, .fixed = { 0x1c, 10, 0x08, 0x03 },
	}, {	/* medium configuration: which filemarks of a WORM tape stay [D p.127] */
		.len = 32, .fixed = { 0x1d, 30, [5] = MEDIUM_KEEP_FIRST_MARK },
		.fill = ts_fill_medium,
	}, {	/* read/write control [I] */
		.len = 32, .needs = TS_HAS_MAX_CAPACITY, .fixed = { 0x25, 30 },
		.changeable = { [5] = CONTROL_MAX_CAPACITY, [8] = CONTROL_NO_ACCELERATOR },
		.fill = ts_fill_control, .take = ts_take_control,
	},
};

const struct ts_mode_page *ts_next_mode_page(const struct ts_drive *drive,
					     const struct ts_mode_page *page)
{
	const struct ts_mode_page *end = ts_mode_pages + ARRAY_SIZE(ts_mode_pages);

	for (page = page ? page + 1 : ts_mode_pages; page < end; page++)
		if (ts_has(drive, page->needs) && !(page->provisional && ts_strict_t10000(drive)))
			return page;
	return NULL;
}
