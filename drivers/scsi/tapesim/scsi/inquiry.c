// SPDX-License-Identifier: GPL-2.0
/* What a drive says about itself. */
#include <linux/math64.h>

#include "command.h"

#define INQ_EVPD		0x01
#define INQ_REMOVABLE		0x80
#define INQ_SPC3		0x05
#define INQ_SPC4		0x06
#define INQ_LEN			74	/* [D p.49] */
#define INQ_VERSIONS		58
#define INQ_REVISION		"0100"

/* Byte 1 of a designator: what it names, and its type. */
#define ID_UNIT_VENDOR		0x01
#define ID_UNIT_NAA		0x03
#define ID_PORT_NAA		0x13
#define ID_PORT_NUMBER		0x14
#define ID_DEVICE_NAA		0x23

#define DENSITY_MEDIA		0x01
#define DENSITY_LEN		52
#define DENSITY_WRITE_OK	0x80
#define DENSITY_DEFAULT		0x20

static u32 ts_standard_inquiry(const struct ts_drive *drive, u8 *buf)
{
	size_t i;

	buf[1] = INQ_REMOVABLE;
	buf[2] = ts_has(drive, TS_HAS_SSC4) ? INQ_SPC4 : INQ_SPC3;
	buf[3] = 2;	/* response data format */
	buf[4] = INQ_LEN - 5;
	ts_put_text(buf + 8, drive->model->vendor, 8);
	ts_put_text(buf + 16, drive->model->product, 16);
	ts_put_text(buf + 32, INQ_REVISION, 4);
	for (i = 0; i < TS_STANDARDS; i++)
		put_unaligned_be16(drive->model->standards[i], buf + INQ_VERSIONS + 2 * i);
	if (ts_has(drive, TS_HAS_T10000_RULES)) {
		ts_put_text(buf + 32, INQ_REVISION, 8);
		buf[T10K_INQ_FEATURES] = T10K_INQ_VOLSAFE | T10K_INQ_COMPRESSION;
		if (ts_has(drive, TS_HAS_ENCRYPTION))
			buf[T10K_INQ_FEATURES] |= T10K_INQ_ENCRYPTION;
		if (drive->library)
			buf[T10K_INQ_FEATURES] |= T10K_INQ_LIBRARY;
	}
	if (ts_has(drive, TS_HAS_ALP))
		buf[T10K_INQ_FEATURES] |= T10K_INQ_ALP;
	return INQ_LEN;
}

static u32 ts_vpd_list(const struct ts_drive *drive, u8 *buf);

static u32 ts_vpd_serial(const struct ts_drive *drive, u8 *buf)
{
	ts_put_text(buf, drive->serial, TS_SERIAL_LEN);
	return TS_SERIAL_LEN;
}

static u32 ts_put_designator(u8 *buf, u8 kind, u64 value, u8 len)
{
	buf[0] = 0x01;	/* binary */
	buf[1] = kind;
	buf[3] = len;
	if (len == sizeof(u64))
		put_unaligned_be64(value, buf + 4);
	else
		put_unaligned_be32(value, buf + 4);
	return 4 + len;
}

static u32 ts_put_vendor_id(const struct ts_drive *drive, u8 *buf)
{
	buf[0] = 0x02;	/* ASCII */
	buf[1] = ID_UNIT_VENDOR;
	buf[3] = 24 + TS_SERIAL_LEN;
	ts_put_text(buf + 4, drive->model->vendor, 8);
	ts_put_text(buf + 12, drive->model->product, 16);
	ts_put_text(buf + 28, drive->serial, TS_SERIAL_LEN);
	return 4 + buf[3];
}

/*
 * A T10 vendor identifier, and a locally assigned NAA name for udev. A real
 * T10000 has four binary designators instead [D p.54]; which ones is [P].
 */
static u32 ts_vpd_identity(const struct ts_drive *drive, u8 *buf)
{
	u64 name = 3ULL << 60 | xxh64(drive->serial, strlen(drive->serial), 0) >> 4;
	u32 len;

	if (!ts_strict_t10000(drive)) {
		len = ts_put_vendor_id(drive, buf);
		return len + ts_put_designator(buf + len, ID_UNIT_NAA, name, 8);
	}
	len = ts_put_designator(buf, ID_UNIT_NAA, name, 8);
	len += ts_put_designator(buf + len, ID_PORT_NAA, name ^ 1, 8);
	len += ts_put_designator(buf + len, ID_PORT_NUMBER, 1, 4);
	return len + ts_put_designator(buf + len, ID_DEVICE_NAA, name, 8);
}

/* [D p.56] Bit 0 says that the drive takes WORM media. */
static u32 ts_vpd_capabilities(const struct ts_drive *drive, u8 *buf)
{
	buf[0] = ts_own_media(drive)->worm;
	return ts_strict_t10000(drive) ? 2 : 4;
}

static const struct {
	u8 code;
	u32 (*fill)(const struct ts_drive *drive, u8 *buf);
} ts_vpd_pages[] = {
	{ 0x00, ts_vpd_list },
	{ 0x80, ts_vpd_serial },
	{ 0x83, ts_vpd_identity },
	{ 0xb0, ts_vpd_capabilities },
};

static u32 ts_vpd_list(const struct ts_drive *drive, u8 *buf)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(ts_vpd_pages); i++)
		buf[i] = ts_vpd_pages[i].code;
	return i;
}

enum ts_sense ts_inquiry(struct ts_cmd *cmd)
{
	u32 allocation = get_unaligned_be16(cmd->cdb + 3);
	u8 *buf = ts_reply_buffer(cmd);
	u8 code = cmd->cdb[2];
	u32 i, len;

	buf[0] = TYPE_TAPE;
	if (!(cmd->cdb[1] & INQ_EVPD)) {
		if (code)
			return ts_bad_cdb(cmd, 2);
		return ts_reply(cmd, ts_standard_inquiry(cmd->drive, buf), allocation);
	}
	for (i = 0; i < ARRAY_SIZE(ts_vpd_pages); i++) {
		if (ts_vpd_pages[i].code != code)
			continue;
		len = ts_vpd_pages[i].fill(cmd->drive, buf + 4);
		buf[1] = code;
		put_unaligned_be16(len, buf + 2);
		return ts_reply(cmd, 4 + len, allocation);
	}
	return ts_bad_cdb(cmd, 2);
}

/* LUN 0 alone, which is not a well-known logical unit (report 1). */
enum ts_sense ts_report_luns(struct ts_cmd *cmd)
{
	u32 allocation = get_unaligned_be32(cmd->cdb + 6);
	u32 len = cmd->cdb[2] == 1 ? 0 : 8;

	if (cmd->cdb[2] > 2)
		return ts_bad_cdb(cmd, 2);
	if (allocation < 16)
		return ts_bad_cdb(cmd, 6);
	put_unaligned_be32(len, ts_reply_buffer(cmd));
	return ts_reply(cmd, 8 + len, allocation);
}

enum ts_sense ts_read_block_limits(struct ts_cmd *cmd)
{
	u8 *buf = ts_reply_buffer(cmd);

	put_unaligned_be24(ts_max_block(cmd->drive, &cmd->drive->mode), buf + 1);
	put_unaligned_be16(1, buf + 4);
	return ts_reply(cmd, 6, 6);
}

static u32 ts_put_density(const struct ts_model *model, u32 media, u64 capacity, u8 *buf)
{
	const struct ts_density *density = &ts_media_get(media)->density;

	buf[0] = density->code;
	buf[1] = density->code;
	buf[2] = (model->writes & BIT(media) ? DENSITY_WRITE_OK : 0) |
		 (model->media == media ? DENSITY_DEFAULT : 0);
	put_unaligned_be16(127, buf + 8);	/* half an inch, in 0.1 mm */
	put_unaligned_be16(density->tracks, buf + 10);
	put_unaligned_be32(div_u64(capacity, 1000000), buf + 12);
	ts_put_text(buf + 16, density->organisation, 8);
	ts_put_text(buf + 24, density->name, 8);
	ts_put_text(buf + 32, density->description, 20);
	return DENSITY_LEN;
}

/* The densities that the drive reads, in the order of their codes. */
static u32 ts_put_densities(const struct ts_model *model, u8 *buf)
{
	u32 len = 0, code, id;

	for (code = 0; code <= U8_MAX; code++) {
		for (id = 1; id < TS_MEDIA_END; id++) {
			const struct ts_media *media = ts_media_get(id);
			u64 nominal = media->density.nominal_gb * 1000000000ULL;

			if (media->density.code == code && (model->reads & BIT(id)))
				len += ts_put_density(model, id,
						      nominal ? nominal : media->capacity,
						      buf + len);
		}
	}
	return len;
}

enum ts_sense ts_report_density(struct ts_cmd *cmd)
{
	const struct ts_drive *drive = cmd->drive;
	const struct ts_medium *m = &drive->medium;
	u8 *buf = ts_reply_buffer(cmd);
	u32 len = 4;

	if (!(cmd->cdb[1] & DENSITY_MEDIA))
		len += ts_put_densities(drive->model, buf + len);
	else if (ts_ready(drive))
		len += ts_put_density(drive->model, le32_to_cpu(m->cart->img.label.media),
				      ts_medium_capacity(m), buf + len);
	else
		return ts_check_ready(drive);
	put_unaligned_be16(len - 2, buf);
	return ts_reply(cmd, len, get_unaligned_be16(cmd->cdb + 7));
}
