// SPDX-License-Identifier: GPL-2.0
/* READ ELEMENT STATUS. The reply can be far longer than the reply buffer, so it is streamed. */
#include "library.h"

#define RES_TYPE_MASK		0x0f
#define RES_VOLUME_TAGS		0x10
#define RES_DEVICE_IDS		0x01
#define RES_HEADER_LEN		8
#define RES_PRIMARY_TAGS	0x80

/* A descriptor [D]: the fixed part, the tag if it was asked for, and the rest. */
#define ELEMENT_FIXED_LEN	12
#define ELEMENT_TAG_LEN		36
#define ELEMENT_REST_LEN	8
#define ELEMENT_SERIAL_LEN	32	/* ends a drive's descriptor */
#define ELEMENT_TAG_TEXT_LEN	32
#define ELEMENT_ID_HEADER_LEN	4

#define ELEMENT_FULL		0x01
#define ELEMENT_IMPORTED	0x02
#define ELEMENT_EXCEPTION	0x04
#define ELEMENT_ACCESS		0x08
#define ELEMENT_CAN_EXPORT	0x10
#define ELEMENT_CAN_IMPORT	0x20
#define ELEMENT_SOURCE_VALID	0x80
#define ELEMENT_DISABLED	0x08
#define ELEMENT_DATA_MEDIUM	0x01
#define ELEMENT_ID_ASCII	0x02

/* The types in the order of their addresses */
static const enum ts_element_type ts_report_order[] = {
	TS_ROBOT, TS_MAIL_SLOT, TS_DRIVE, TS_SLOT,
};

struct ts_report {
	struct ts_cmd *cmd;
	const struct ts_library *lib;
	bool tags;
	bool device_ids;
	u32 room;
	/* What is reported of each type */
	u16 first[TS_ELEMENT_TYPES];
	u16 count[TS_ELEMENT_TYPES];
};

static u32 ts_descriptor_len(const struct ts_report *report, enum ts_element_type type)
{
	return ELEMENT_FIXED_LEN + (report->tags ? ELEMENT_TAG_LEN : 0) + ELEMENT_REST_LEN +
	       (type == TS_DRIVE ? ELEMENT_SERIAL_LEN : 0);
}

/* Sends all of it or, once anything has not fitted, nothing. */
static bool ts_send_whole(struct ts_report *report, const u8 *buf, u32 len)
{
	if (len > report->room) {
		report->room = 0;
		return false;
	}
	report->room -= len;
	report->cmd->transferred += copy_to_iter(buf, len, &report->cmd->data);
	return true;
}

static void ts_describe_drive(const struct ts_report *report, u16 address, u8 *buf, u8 *rest)
{
	const struct ts_drive *drive = ts_element_drive(report->lib, address);

	if (READ_ONCE(drive->library) != report->lib) {
		buf[2] = (buf[2] & ~ELEMENT_ACCESS) | ELEMENT_EXCEPTION;
		put_unaligned_be16(TS_DRIVE_REMOVED & U16_MAX, buf + 4);
		buf[9] |= ELEMENT_DISABLED;
	}
	if (report->device_ids) {
		rest[0] = ELEMENT_ID_ASCII;
		rest[3] = strlen(drive->serial);
		memcpy(rest + ELEMENT_ID_HEADER_LEN, drive->serial, rest[3]);
	} else {
		ts_put_text(rest + ELEMENT_REST_LEN, drive->serial, ELEMENT_SERIAL_LEN);
	}
}

static void ts_describe_element(const struct ts_report *report, enum ts_element_type type,
				u16 address, u8 *buf)
{
	const struct ts_elements *elements = &report->lib->elements[type];
	const struct ts_tape *tape = elements->tapes[address - elements->first];

	memset(buf, 0, ts_descriptor_len(report, type));
	put_unaligned_be16(address, buf);
	if (type != TS_ROBOT)
		buf[2] = ELEMENT_ACCESS;
	if (type == TS_MAIL_SLOT)
		buf[2] |= ELEMENT_CAN_IMPORT | ELEMENT_CAN_EXPORT;
	if (tape) {
		buf[2] |= ELEMENT_FULL;
		buf[9] = ELEMENT_DATA_MEDIUM;
		if (tape->source != TS_NO_SOURCE) {
			buf[9] |= ELEMENT_SOURCE_VALID;
			put_unaligned_be16(tape->source, buf + 10);
		} else if (type == TS_MAIL_SLOT) {
			buf[2] |= ELEMENT_IMPORTED;
		}
		if (report->tags)
			ts_put_text(buf + ELEMENT_FIXED_LEN, tape->barcode, ELEMENT_TAG_TEXT_LEN);
	}
	if (type == TS_DRIVE)
		ts_describe_drive(report, address, buf,
				  buf + ELEMENT_FIXED_LEN + (report->tags ? ELEMENT_TAG_LEN : 0));
}

static void ts_send_page(struct ts_report *report, enum ts_element_type type, u8 *buf)
{
	u32 len = ts_descriptor_len(report, type);
	u32 i;

	memset(buf, 0, RES_HEADER_LEN);
	buf[0] = type;
	buf[1] = report->tags ? RES_PRIMARY_TAGS : 0;
	put_unaligned_be16(len, buf + 2);
	put_unaligned_be24(len * report->count[type], buf + 5);
	if (!ts_send_whole(report, buf, RES_HEADER_LEN))
		return;
	for (i = 0; i < report->count[type]; i++) {
		ts_describe_element(report, type, report->first[type] + i, buf);
		if (!ts_send_whole(report, buf, len))
			return;
	}
}

/* Chooses the elements, and fills in the header, whose counts ignore the allocation. */
static void ts_plan_report(struct ts_report *report, u32 wanted_type, u32 start, u32 wanted,
			   u8 *header)
{
	u32 elements = 0, bytes = 0, i;

	for (i = 0; i < ARRAY_SIZE(ts_report_order) && elements < wanted; i++) {
		enum ts_element_type type = ts_report_order[i];
		const struct ts_elements *all = &report->lib->elements[type];
		u32 first = max_t(u32, all->first, start), end = all->first + all->count;

		if ((wanted_type && type != wanted_type) || first >= end)
			continue;
		if (!elements)
			put_unaligned_be16(first, header);
		report->first[type] = first;
		report->count[type] = min(end - first, wanted - elements);
		elements += report->count[type];
		bytes += RES_HEADER_LEN + report->count[type] * ts_descriptor_len(report, type);
	}
	put_unaligned_be16(elements, header + 2);
	put_unaligned_be24(bytes, header + 5);
}

enum ts_sense ts_read_element_status(struct ts_cmd *cmd)
{
	const u8 *cdb = cmd->cdb;
	struct ts_report report = {
		.cmd		= cmd,
		.lib		= ts_library_of(cmd),
		.tags		= cdb[1] & RES_VOLUME_TAGS,
		.device_ids	= cdb[6] & RES_DEVICE_IDS,
		.room		= min_t(size_t, get_unaligned_be24(cdb + 7),
					iov_iter_count(&cmd->data)),
	};
	u32 type = cdb[1] & RES_TYPE_MASK, i;
	u8 *buf = ts_reply_buffer(cmd);

	if (type >= TS_ELEMENT_TYPES)
		return ts_bad_cdb_bits(cmd, 1, RES_TYPE_MASK);
	if (get_unaligned_be24(cdb + 7) && cmd->dir != DMA_FROM_DEVICE)
		return TS_BAD_TRANSFER;
	ts_plan_report(&report, type, get_unaligned_be16(cdb + 2), get_unaligned_be16(cdb + 4),
		       buf);
	if (!report.room)
		return TS_GOOD;
	ts_send_whole(&report, buf, min_t(u32, report.room, RES_HEADER_LEN));
	for (i = 0; i < ARRAY_SIZE(ts_report_order); i++)
		if (report.count[ts_report_order[i]])
			ts_send_page(&report, ts_report_order[i], buf);
	return TS_GOOD;
}
