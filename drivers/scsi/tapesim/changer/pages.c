// SPDX-License-Identifier: GPL-2.0
/* What a changer says about itself: its identity, mode pages and log pages. */
#include "library.h"

#define INQ_EVPD		0x01
#define INQ_REMOVABLE		0x80
#define INQ_SPC3		0x05
#define INQ_FORMAT		0x02
#define INQ_LEN			56
#define INQ_BARCODE_READER	0x01	/* byte 55; mtx asks for tags if it is set [P] */
#define VPD_LIST		0x00
#define VPD_SERIAL		0x80
#define VPD_IDENTITY		0x83
#define VPD_HEADER_LEN		4

#define PAGE_CODE_MASK		0x3f
#define PAGE_CONTROL_SHIFT	6
#define PAGE_CHANGEABLE		1
#define PAGE_SAVED		3
#define PAGE_ADDRESSES		0x1d
#define PAGE_GEOMETRY		0x1e
#define PAGE_CAPABILITIES	0x1f
#define PAGE_ALL		0x3f
#define SUBPAGE_ALL		0xff
#define PAGE_MAX_LEN		20

#define LOG_LIST		0x00
#define LOG_TAPE_ALERT		0x2e
#define LOG_HEADER_LEN		4
#define LOG_ALERT_FLAGS		64
#define LOG_ALERT_LEN		5

static u32 ts_put_identity(const struct ts_drive *changer, u8 *buf)
{
	ts_put_text(buf, changer->model->vendor, 8);
	ts_put_text(buf + 8, changer->model->product, 16);
	return 24;
}

/* Returns the length after the header, or 0 if there is no such page. */
static u32 ts_put_vpd(const struct ts_drive *changer, u8 code, u8 *buf)
{
	static const u8 list[] = { VPD_LIST, VPD_SERIAL, VPD_IDENTITY };

	switch (code) {
	case VPD_LIST:
		memcpy(buf, list, sizeof(list));
		return sizeof(list);
	case VPD_SERIAL:
		ts_put_text(buf, changer->serial, TS_SERIAL_LEN);
		return TS_SERIAL_LEN;
	case VPD_IDENTITY:
		buf[0] = 0x02;	/* ASCII */
		buf[1] = 0x01;	/* logical unit, T10 vendor identifier */
		buf[3] = ts_put_identity(changer, buf + 4) + TS_SERIAL_LEN;
		ts_put_text(buf + 28, changer->serial, TS_SERIAL_LEN);
		return 4 + buf[3];
	default:
		return 0;
	}
}

enum ts_sense ts_changer_inquiry(struct ts_cmd *cmd)
{
	u32 allocation = get_unaligned_be16(cmd->cdb + 3), len;
	u8 *buf = ts_reply_buffer(cmd);

	buf[0] = TYPE_MEDIUM_CHANGER;
	if (cmd->cdb[1] & INQ_EVPD) {
		len = ts_put_vpd(cmd->drive, cmd->cdb[2], buf + VPD_HEADER_LEN);
		if (!len)
			return ts_bad_cdb(cmd, 2);
		buf[1] = cmd->cdb[2];
		put_unaligned_be16(len, buf + 2);
		return ts_reply(cmd, VPD_HEADER_LEN + len, allocation);
	}
	if (cmd->cdb[2])
		return ts_bad_cdb(cmd, 2);
	buf[1] = INQ_REMOVABLE;
	buf[2] = INQ_SPC3;
	buf[3] = INQ_FORMAT;
	buf[4] = INQ_LEN - 5;
	ts_put_identity(cmd->drive, buf + 8);
	ts_put_text(buf + 32, "0100", 4);
	buf[55] = INQ_BARCODE_READER;
	return ts_reply(cmd, INQ_LEN, allocation);
}

/* Fills in a zeroed @page. Returns its length, or 0 if there is no such page. */
static u32 ts_put_mode_page(const struct ts_library *lib, u8 code, u8 *page)
{
	/* [D] Slots, mail slots and drives hold cartridges, and each can send to each. */
	static const u8 capabilities[] = { 0x0e, 0x00, 0x00, 0x0e, 0x0e, 0x0e };
	u32 type;

	switch (code) {
	case PAGE_ADDRESSES:
		page[1] = 0x12;
		for (type = TS_ROBOT; type < TS_ELEMENT_TYPES; type++) {
			u8 *field = page + 2 + 4 * (size_t)(type - TS_ROBOT);

			put_unaligned_be16(lib->elements[type].first, field);
			put_unaligned_be16(lib->elements[type].count, field + 2);
		}
		break;
	case PAGE_GEOMETRY:
		page[1] = 2;
		break;
	case PAGE_CAPABILITIES:
		page[1] = 0x12;
		memcpy(page + 2, capabilities, sizeof(capabilities));
		break;
	default:
		return 0;
	}
	page[0] = code;
	return 2 + page[1];
}

static bool ts_is_long_cdb(const struct ts_cmd *cmd)
{
	return cmd->cdb[0] == MODE_SENSE_10 || cmd->cdb[0] == MODE_SELECT_10;
}

static u32 ts_mode_header_len(const struct ts_cmd *cmd)
{
	return ts_is_long_cdb(cmd) ? 8 : 4;
}

static u32 ts_mode_transfer_len(const struct ts_cmd *cmd)
{
	return ts_is_long_cdb(cmd) ? get_unaligned_be16(cmd->cdb + 7) : cmd->cdb[4];
}

enum ts_sense ts_changer_mode_sense(struct ts_cmd *cmd)
{
	u32 control = cmd->cdb[2] >> PAGE_CONTROL_SHIFT, wanted = cmd->cdb[2] & PAGE_CODE_MASK;
	u32 len = ts_mode_header_len(cmd), code;
	u8 *buf = ts_reply_buffer(cmd);

	if (control == PAGE_SAVED)
		return TS_CANNOT_SAVE;
	if (cmd->cdb[3] && cmd->cdb[3] != SUBPAGE_ALL)
		return ts_bad_cdb(cmd, 3);
	for (code = PAGE_ADDRESSES; code <= PAGE_CAPABILITIES; code++) {
		u32 page_len;

		if (wanted != code && wanted != PAGE_ALL)
			continue;
		page_len = ts_put_mode_page(ts_library_of(cmd), code, buf + len);
		if (control == PAGE_CHANGEABLE)
			memset(buf + len + 2, 0, page_len - 2);
		len += page_len;
	}
	if (len == ts_mode_header_len(cmd))
		return ts_bad_cdb_bits(cmd, 2, PAGE_CODE_MASK);
	if (ts_is_long_cdb(cmd))
		put_unaligned_be16(len - 2, buf);
	else
		buf[0] = len - 1;
	return ts_reply(cmd, len, ts_mode_transfer_len(cmd));
}

/* Nothing can be changed, so a page is taken only as it already is. */
enum ts_sense ts_changer_mode_select(struct ts_cmd *cmd)
{
	u32 len = ts_mode_transfer_len(cmd), header_len = ts_mode_header_len(cmd), at;
	enum ts_sense sense = ts_fetch(cmd, len);
	const u8 *list = cmd->drive->buf;

	if (sense || !len)
		return sense;
	if (len < header_len)
		return TS_BAD_LIST_LENGTH;
	for (at = 0; at < header_len; at++)
		if (list[at])
			return ts_bad_parameter(cmd, at);
	while (at < len) {
		u8 page[PAGE_MAX_LEN] = {};
		u32 page_len = ts_put_mode_page(ts_library_of(cmd), list[at], page), i;

		if (!page_len)
			return ts_bad_parameter(cmd, at);
		if (page_len > len - at)
			return TS_BAD_LIST_LENGTH;
		for (i = 0; i < page_len; i++)
			if (list[at + i] != page[i])
				return ts_bad_parameter(cmd, at + i);
		at += page_len;
	}
	return TS_GOOD;
}

/* The robot has no parts to wear, so no TapeAlert flag is ever set. */
enum ts_sense ts_changer_log_sense(struct ts_cmd *cmd)
{
	u32 code = cmd->cdb[2] & PAGE_CODE_MASK, first = get_unaligned_be16(cmd->cdb + 5);
	u32 len = LOG_HEADER_LEN, flag;
	u8 *buf = ts_reply_buffer(cmd);

	if (code != LOG_LIST && code != LOG_TAPE_ALERT)
		return ts_bad_cdb_bits(cmd, 2, PAGE_CODE_MASK);
	if (first > (code == LOG_LIST ? 0 : LOG_ALERT_FLAGS))
		return ts_bad_cdb(cmd, 5);
	if (code == LOG_LIST) {
		buf[len++] = LOG_LIST;
		buf[len++] = LOG_TAPE_ALERT;
	} else {
		for (flag = max(first, 1U); flag <= LOG_ALERT_FLAGS; flag++, len += LOG_ALERT_LEN) {
			put_unaligned_be16(flag, buf + len);
			buf[len + 3] = 1;
		}
	}
	buf[0] = code;
	put_unaligned_be16(len - LOG_HEADER_LEN, buf + 2);
	return ts_reply(cmd, len, get_unaligned_be16(cmd->cdb + 7));
}
