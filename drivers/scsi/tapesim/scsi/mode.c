// SPDX-License-Identifier: GPL-2.0
/*
 * MODE SENSE and MODE SELECT. Pages are built from struct ts_mode on demand.
 * A MODE SELECT works on a copy of it, so a rejected one changes nothing.
 */
#include "mode_pages.h"

#define MODE_DBD		0x08
#define MODE_CODE		0x3f
#define MODE_ALL_PAGES		0x3f
#define MODE_ALL_SUBPAGES	0xff
#define MODE_WP			0x80
#define MODE_BUFFERED		0x10
#define MODE_DESCRIPTOR_LEN	8
#define MODE_SAME_DENSITY	0x7f
#define MODE_SPEED		0x0f
#define MODE_T10000_MAX_SPEED	5	/* [D p.93] */
#define MODE_WORM_MEDIUM	0x01

enum ts_page_control { TS_PC_CURRENT, TS_PC_CHANGEABLE, TS_PC_DEFAULT, TS_PC_SAVED };

#define ts_for_each_page(page, drive) \
	for (page = ts_next_mode_page(drive, NULL); page; page = ts_next_mode_page(drive, page))

static u8 ts_page_code(const u8 *page)
{
	return page[0] & MODE_CODE;
}

static u8 ts_subpage_code(const u8 *page)
{
	return page[0] & MODE_SPF ? page[1] : 0;
}

static u32 ts_page_header_len(const u8 *page)
{
	return page[0] & MODE_SPF ? 4 : 2;
}

static u32 ts_page_len(const u8 *page)
{
	return page[0] & MODE_SPF ? 4 + get_unaligned_be16(page + 2) : 2 + page[1];
}

static bool ts_is_alp_page(const u8 *page)
{
	return ts_page_code(page) == T10K_PAGE_CODE &&
	       ts_subpage_code(page) == T10K_PAGE_SUBPAGE;
}

static u32 ts_put_page(const struct ts_drive *drive, const struct ts_mode_page *page,
		       enum ts_page_control pc, u8 *buf)
{
	const struct ts_mode *mode = pc == TS_PC_DEFAULT ? &ts_default_mode : &drive->mode;

	if (ts_is_alp_page(page->fixed))
		return ts_alp_page(drive, pc == TS_PC_CHANGEABLE, buf);
	if (page->fixed[0] == SSC_PARTITION_PAGE && pc == TS_PC_CHANGEABLE)
		return ts_partition_changeable(drive, buf);
	if (page->fixed[0] == SSC_PARTITION_PAGE)
		return ts_partition_page(drive, mode, buf);
	memcpy(buf, pc == TS_PC_CHANGEABLE ? page->changeable : page->fixed, page->len);
	memcpy(buf, page->fixed, ts_page_header_len(page->fixed));
	if (page->fill && pc != TS_PC_CHANGEABLE)
		page->fill(drive, mode, buf);
	return page->len;
}

/* The ALP Control page is too long for the 6-byte command. */
static bool ts_page_wanted(const struct ts_cmd *cmd, const struct ts_mode_page *page)
{
	u8 code = cmd->cdb[2] & MODE_CODE, subpage = cmd->cdb[3];

	if (ts_is_alp_page(page->fixed) && cmd->cdb[0] == MODE_SENSE)
		return false;
	return (code == MODE_ALL_PAGES || code == ts_page_code(page->fixed)) &&
	       (subpage == MODE_ALL_SUBPAGES || subpage == ts_subpage_code(page->fixed));
}

/* [P] An empty mask does not set WP. */
static u8 ts_device_specific(const struct ts_drive *drive)
{
	return (ts_ready(drive) && ts_is_protected(&drive->medium) ? MODE_WP : 0) |
	       (drive->mode.buffered ? MODE_BUFFERED : 0) | drive->mode.speed;
}

static u8 ts_medium_type(const struct ts_drive *drive)
{
	return ts_has(drive, TS_HAS_SSC4) && ts_is_worm(drive) ? MODE_WORM_MEDIUM : 0;
}

static void ts_put_header(const struct ts_cmd *cmd, u8 *buf, u32 len, u32 descriptor_len)
{
	if (cmd->cdb[0] == MODE_SENSE) {
		buf[0] = len - 1;
		buf[1] = ts_medium_type(cmd->drive);
		buf[2] = ts_device_specific(cmd->drive);
		buf[3] = descriptor_len;
	} else {
		put_unaligned_be16(len - 2, buf);
		buf[2] = ts_medium_type(cmd->drive);
		buf[3] = ts_device_specific(cmd->drive);
		buf[7] = descriptor_len;
	}
}

/* Page 0 is the header and the block descriptor alone, which st asks for. */
enum ts_sense ts_mode_sense(struct ts_cmd *cmd)
{
	const struct ts_drive *drive = cmd->drive;
	const u8 *cdb = cmd->cdb;
	enum ts_page_control pc = cdb[2] >> 6;
	bool six = cdb[0] == MODE_SENSE;
	u32 descriptor_len = cdb[1] & MODE_DBD ? 0 : MODE_DESCRIPTOR_LEN;
	u32 header_len = six ? 4 : 8, len = header_len + descriptor_len;
	const struct ts_mode_page *page;
	u8 *buf = ts_reply_buffer(cmd);

	if (pc == TS_PC_SAVED)		/* [D p.108] */
		return TS_CANNOT_SAVE;
	if ((cdb[2] & MODE_CODE) == MODE_ALL_PAGES && cdb[3] && cdb[3] != MODE_ALL_SUBPAGES)
		return ts_bad_cdb(cmd, 3);
	if (descriptor_len) {
		buf[header_len] = ts_current_media(drive)->density.code;
		put_unaligned_be24(drive->mode.block_len, buf + header_len + 5);
	}
	ts_for_each_page(page, drive) {
		if (ts_page_wanted(cmd, page))
			len += ts_put_page(drive, page, pc, buf + len);
	}
	if (len == header_len + descriptor_len && ((cdb[2] & MODE_CODE) || cdb[3]))
		return cdb[3] ? ts_bad_cdb(cmd, 3) : ts_bad_cdb_bits(cmd, 2, MODE_CODE);
	ts_put_header(cmd, buf, len, descriptor_len);
	return ts_reply(cmd, len, six ? cdb[4] : get_unaligned_be16(cdb + 7));
}

static enum ts_sense ts_take_descriptor(struct ts_cmd *cmd, u32 at, struct ts_mode *mode)
{
	const u8 *d = cmd->drive->buf + at;

	/* The cartridge decides the density. */
	if (d[0] && d[0] != MODE_SAME_DENSITY &&
	    d[0] != ts_current_media(cmd->drive)->density.code)
		return ts_bad_parameter(cmd, at);
	if (get_unaligned_be32(d + 1))
		return ts_bad_parameter(cmd, at + 1);
	mode->block_len = get_unaligned_be24(d + 5);
	return TS_GOOD;
}

/* Takes the header and the block descriptor, and sets @at to the first page. */
static enum ts_sense ts_take_header(struct ts_cmd *cmd, u32 len, struct ts_mode *mode,
				    u32 *at)
{
	bool six = cmd->cdb[0] == MODE_SELECT;
	u32 header_len = six ? 4 : 8, specific = six ? 2 : 3;
	const u8 *list = cmd->drive->buf;
	u32 descriptor_len = six ? list[3] : get_unaligned_be16(list + 6);
	u8 max_speed = ts_has(cmd->drive, TS_HAS_T10000_RULES) ? MODE_T10000_MAX_SPEED : 0;

	*at = header_len + descriptor_len;
	if (len < *at)
		return TS_BAD_LIST_LENGTH;
	if ((list[specific] & ~(MODE_WP | MODE_BUFFERED)) > max_speed)
		return ts_bad_parameter(cmd, specific);
	if (!six && list[4])
		return ts_bad_parameter(cmd, 4);
	mode->buffered = list[specific] & MODE_BUFFERED;
	mode->speed = list[specific] & MODE_SPEED;
	if (!descriptor_len)
		return TS_GOOD;
	if (descriptor_len != MODE_DESCRIPTOR_LEN)
		return ts_bad_parameter(cmd, six ? 3 : 6);
	return ts_take_descriptor(cmd, header_len, mode);
}

static enum ts_sense ts_take_fields(struct ts_cmd *cmd, const struct ts_mode_page *page,
				    u32 at, struct ts_selection *s)
{
	const u8 *sent = cmd->drive->buf + at;
	u8 now[TS_MODE_PAGE_SIZE];
	u32 i;

	if (ts_page_len(sent) != page->len)
		return ts_bad_parameter(cmd, at + ts_page_header_len(sent) / 2);
	ts_put_page(cmd->drive, page, TS_PC_CURRENT, now);
	for (i = ts_page_header_len(sent); i < page->len; i++) {
		u8 ignored = cmd->drive->strict ? 0 : page->optional[i] & now[i];

		if ((sent[i] ^ now[i]) & ~page->changeable[i] & ~ignored)
			return ts_bad_parameter(cmd, at + i);
	}
	if (!page->take)
		return TS_GOOD;
	i = page->take(s, sent);
	return i ? ts_bad_parameter(cmd, at + i) : TS_GOOD;
}

static enum ts_sense ts_take_page(struct ts_cmd *cmd, u32 at, struct ts_selection *s)
{
	const u8 *sent = cmd->drive->buf + at;
	const struct ts_mode_page *page;

	ts_for_each_page(page, cmd->drive) {
		if (sent[0] != page->fixed[0] ||
		    ts_subpage_code(sent) != ts_subpage_code(page->fixed))
			continue;
		if (sent[0] == SSC_PARTITION_PAGE)
			return ts_partition_select(cmd, at, &s->mode);
		return ts_take_fields(cmd, page, at, s);
	}
	return ts_bad_parameter(cmd, at);
}

/* The ALP Control page is only found here, and @alp_at set to its offset. */
static enum ts_sense ts_take_pages(struct ts_cmd *cmd, u32 at, u32 len,
				   struct ts_selection *s, u32 *alp_at)
{
	const u8 *list = cmd->drive->buf;
	enum ts_sense sense = TS_GOOD;

	for (; !sense && at < len; at += ts_page_len(list + at)) {
		if (len - at >= 2 && ts_is_alp_page(list + at))
			cmd->drive->stats.alp_selects++;
		if (len - at < ts_page_header_len(list + at) || len - at < ts_page_len(list + at))
			return TS_BAD_LIST_LENGTH;
		if (*alp_at)
			return ts_bad_parameter(cmd, at);
		if (ts_is_alp_page(list + at))
			*alp_at = at;
		else
			sense = ts_take_page(cmd, at, s);
	}
	return sense;
}

enum ts_sense ts_mode_select(struct ts_cmd *cmd)
{
	bool six = cmd->cdb[0] == MODE_SELECT;
	u32 len = six ? cmd->cdb[4] : get_unaligned_be16(cmd->cdb + 7);
	struct ts_drive *drive = cmd->drive;
	struct ts_selection s = { .drive = drive, .mode = drive->mode };
	enum ts_sense sense = ts_fetch(cmd, len);
	u32 at, alp_at = 0;

	if (sense || !len)
		return sense;
	sense = ts_take_header(cmd, len, &s.mode, &at);
	if (!sense)
		sense = ts_take_pages(cmd, at, len, &s, &alp_at);
	if (sense)
		return sense;
	if (s.mode.block_len != drive->mode.block_len &&
	    s.mode.block_len > ts_max_block(drive, &s.mode))
		return ts_bad_parameter(cmd, at - 3);
	/* [P] The ALP page is an action: it comes alone, and sets no parameter. */
	if (alp_at && alp_at != at)
		return ts_bad_parameter(cmd, alp_at);
	if (ts_ready(drive))
		sense = ts_buffer_flush(drive);
	if (sense)
		return sense;
	if (alp_at)
		return ts_alp_page_select(cmd, alp_at);
	ts_drive_set_mode(drive, &s.mode);
	return TS_GOOD;
}
