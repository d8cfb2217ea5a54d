// SPDX-License-Identifier: GPL-2.0
/*
 * READ ATTRIBUTE and WRITE ATTRIBUTE. The cartridge keeps the host's attributes
 * as they are on the wire, in ascending order; all partitions share them [P].
 * There is no medium serial number [D p.150].
 */
#include "command.h"

#define MAM_SERVICE		0x1f
#define MAM_VALUES		0
#define MAM_LIST		1
#define MAM_VOLUMES		2
#define MAM_PARTITIONS		3

#define MAM_READ_ONLY		0x80
#define MAM_FORMAT		0x03
#define MAM_BINARY		0
#define MAM_ASCII		1
#define MAM_TEXT		2

#define MAM_UCI			0x1000	/* [D] 28 bytes, on the Ultrium */
#define MAM_UCI_LEN		28
#define MAM_HOST_VENDOR_FIRST	0x1400
#define MAM_HOST_VENDOR_LAST	0x17ff

/* The standard host attributes of SPC-3; a length of 0 is any length. */
static const struct {
	u16 id;
	u8 len;
	u8 format;
} ts_host_attributes[] = {
	{ 0x0800, 8, MAM_ASCII },	/* application vendor */
	{ 0x0801, 32, MAM_ASCII },	/* application name */
	{ 0x0802, 8, MAM_ASCII },	/* application version */
	{ 0x0803, 160, MAM_TEXT },	/* user medium text label */
	{ 0x0804, 12, MAM_ASCII },	/* date and time last written */
	{ 0x0805, 1, MAM_BINARY },	/* text localization identifier */
	{ 0x0806, 32, MAM_ASCII },	/* barcode */
	{ 0x0807, 80, MAM_TEXT },	/* owning host textual name */
	{ 0x0808, 160, MAM_TEXT },	/* media pool */
	{ 0x0809, 16, MAM_ASCII },	/* partition user text label */
	{ 0x080a, 1, MAM_BINARY },	/* load/unload at partition */
	{ 0x080b, 16, MAM_ASCII },	/* application format version */
	{ 0x080c, 0, MAM_BINARY },	/* volume coherency information */
};

/* A reply under construction. */
struct ts_mam_reply {
	u8 *buf;
	u32 len;
	u16 first;
	bool ids_only;
};

u32 ts_partition_count(const struct ts_medium *m)
{
	return le32_to_cpu(m->cart->img.state.nr_partitions) ?: 1;
}

/* A T10000 gives a host no way to tell one cartridge from another. */
void ts_volume_serial(const struct ts_medium *m, char *serial, size_t size)
{
	const struct ts_image *img = &m->cart->img;

	if (img->media->alps)
		serial[0] = '\0';
	else
		snprintf(serial, size, "%5phN", img->label.id);
}

static u32 ts_attribute_size(const u8 *attr)
{
	return TS_MAM_HEADER + get_unaligned_be16(attr + 3);
}

static void ts_mam_put(struct ts_mam_reply *r, u16 id, u8 format, const void *value,
		       u16 len)
{
	u8 *at = r->buf + r->len;

	if (id < r->first)
		return;
	put_unaligned_be16(id, at);
	r->len += 2;
	if (r->ids_only)
		return;
	at[2] = format;
	put_unaligned_be16(len, at + 3);
	memcpy(at + TS_MAM_HEADER, value, len);
	r->len += TS_MAM_HEADER - 2 + len;
}

static void ts_mam_number(struct ts_mam_reply *r, u16 id, u16 len, u64 value)
{
	u8 bytes[8];

	put_unaligned_be64(value, bytes);
	ts_mam_put(r, id, MAM_READ_ONLY | MAM_BINARY, bytes + sizeof(bytes) - len, len);
}

static void ts_mam_name(struct ts_mam_reply *r, u16 id, const char *name)
{
	u8 text[8];

	ts_put_text(text, name, sizeof(text));
	ts_mam_put(r, id, MAM_READ_ONLY | MAM_ASCII, text, sizeof(text));
}

static void ts_mam_own(struct ts_mam_reply *r, struct ts_drive *drive, u32 partition)
{
	const struct ts_density *density = &ts_current_media(drive)->density;
	const struct ts_image *img = &drive->medium.cart->img;
	u64 size, left;

	ts_capacity(drive, partition, &size, &left);
	ts_mam_number(r, 0x0000, 8, left >> 20);
	ts_mam_number(r, 0x0001, 8, size >> 20);
	ts_mam_number(r, 0x0003, 8, le32_to_cpu(img->state.load_count));
	ts_mam_number(r, 0x0004, 8, TS_MAM_SIZE - le32_to_cpu(img->state.mam_length));
	ts_mam_name(r, 0x0005, density->organisation);
	ts_mam_number(r, 0x0006, 1, density->code);
	ts_mam_number(r, 0x0220, 8, le64_to_cpu(img->state.bytes_written) >> 20);
	ts_mam_number(r, 0x0221, 8, le64_to_cpu(img->state.bytes_read) >> 20);
	ts_mam_name(r, 0x0400, "TAPESIM");
	ts_mam_number(r, 0x0403, 4, 127);	/* width in 0.1 mm */
	ts_mam_name(r, 0x0404, density->organisation);
	ts_mam_number(r, 0x0405, 1, density->code);
	ts_mam_number(r, 0x0407, 8, TS_MAM_SIZE);
	ts_mam_number(r, 0x0408, 1, ts_label_has(img, TS_LABEL_WORM) ? 0x80 : 0);
}

static void ts_mam_host(struct ts_mam_reply *r, const struct ts_disk_state *state,
			u16 low, u16 high)
{
	const u8 *attr, *end = state->mam + le32_to_cpu(state->mam_length);

	for (attr = state->mam; attr < end; attr += ts_attribute_size(attr)) {
		u16 id = get_unaligned_be16(attr);

		if (id >= low && id <= high)
			ts_mam_put(r, id, attr[2], attr + TS_MAM_HEADER,
				   get_unaligned_be16(attr + 3));
	}
}

/* The identity's length is [D]; its content is [P]. */
static void ts_mam_identity(struct ts_mam_reply *r, const struct ts_image *img)
{
	u8 uci[MAM_UCI_LEN] = { 0 };

	memcpy(uci, img->label.id, 12);
	ts_put_text(uci + 12, "TAPESIM", 8);
	memcpy(uci + 20, img->label.id + 12, 4);
	ts_mam_put(r, MAM_UCI, MAM_READ_ONLY | MAM_BINARY, uci, sizeof(uci));
}

static enum ts_sense ts_mam_attributes(struct ts_cmd *cmd, struct ts_mam_reply *r)
{
	struct ts_drive *drive = cmd->drive;
	const struct ts_image *img = &drive->medium.cart->img;
	bool initialised = ts_state_has(img, TS_STATE_INITIALISED);

	if (ts_has(drive, TS_HAS_UCI) && r->first == MAM_UCI && !initialised)
		return TS_MAM_READ_ERROR;
	ts_mam_own(r, drive, cmd->cdb[7]);
	ts_mam_host(r, &img->state, 0, MAM_UCI - 1);
	if (ts_has(drive, TS_HAS_UCI) && initialised)
		ts_mam_identity(r, img);
	ts_mam_host(r, &img->state, MAM_UCI + 1, U16_MAX);
	if (r->len == 4 || (!r->ids_only && get_unaligned_be16(r->buf + 4) != r->first))
		return ts_bad_cdb(cmd, 8);
	put_unaligned_be32(r->len - 4, r->buf);
	return TS_GOOD;
}

static enum ts_sense ts_mam_check_address(struct ts_cmd *cmd)
{
	if (cmd->cdb[5])
		return ts_bad_cdb(cmd, 5);
	if (cmd->cdb[7] >= ts_partition_count(&cmd->drive->medium))
		return ts_bad_cdb(cmd, 7);
	return TS_GOOD;
}

enum ts_sense ts_read_attribute(struct ts_cmd *cmd)
{
	struct ts_mam_reply r = { .buf = ts_reply_buffer(cmd), .len = 4 };
	u8 service = cmd->cdb[1] & MAM_SERVICE;
	enum ts_sense sense = TS_GOOD;

	switch (service) {
	case MAM_VALUES:
	case MAM_LIST:
		r.ids_only = service == MAM_LIST;
		r.first = r.ids_only ? 0 : get_unaligned_be16(cmd->cdb + 8);
		sense = ts_mam_check_address(cmd) ?: ts_mam_attributes(cmd, &r);
		break;
	case MAM_VOLUMES:
	case MAM_PARTITIONS:
		r.buf[1] = 2;
		r.buf[3] = service == MAM_VOLUMES ? 1 : ts_partition_count(&cmd->drive->medium);
		break;
	default:
		return ts_bad_cdb_bits(cmd, 1, MAM_SERVICE);
	}
	return sense ?: ts_reply(cmd, r.len, get_unaligned_be32(cmd->cdb + 10));
}

/* May the host write this? A length of 0 deletes the attribute. */
static bool ts_mam_writable(const u8 *attr)
{
	u16 id = get_unaligned_be16(attr), len = get_unaligned_be16(attr + 3);
	u8 format = attr[2] & MAM_FORMAT;
	size_t i;

	if (id >= MAM_HOST_VENDOR_FIRST && id <= MAM_HOST_VENDOR_LAST)
		return format <= MAM_TEXT;
	for (i = 0; i < ARRAY_SIZE(ts_host_attributes); i++)
		if (ts_host_attributes[i].id == id)
			return !len || (format == ts_host_attributes[i].format &&
					len == (ts_host_attributes[i].len ?: len));
	return false;
}

static enum ts_sense ts_mam_check_list(struct ts_cmd *cmd, u32 len)
{
	const u8 *list = cmd->drive->buf;
	int previous = -1;
	u32 at;

	if (len < 4)
		return TS_BAD_LIST_LENGTH;
	for (at = 4; at < len; at += ts_attribute_size(list + at)) {
		if (len - at < TS_MAM_HEADER || len - at < ts_attribute_size(list + at))
			return TS_BAD_LIST_LENGTH;
		if (get_unaligned_be16(list + at) <= previous || !ts_mam_writable(list + at))
			return ts_bad_parameter(cmd, at);
		previous = get_unaligned_be16(list + at);
	}
	return TS_GOOD;
}

/* Merges two ascending lists into @out. Returns its length, or -1 if too long. */
static int ts_mam_merge(u8 *out, const u8 *old, u32 old_len, const u8 *new, u32 new_len)
{
	const u8 *old_end = old + old_len, *new_end = new + new_len;
	u32 len = 0;

	while (old < old_end || new < new_end) {
		u32 old_id = old < old_end ? get_unaligned_be16(old) : U32_MAX;
		u32 new_id = new < new_end ? get_unaligned_be16(new) : U32_MAX;
		const u8 *attr = new_id <= old_id ? new : old;
		u32 size = ts_attribute_size(attr);

		if (old_id <= new_id)
			old += ts_attribute_size(old);
		if (new_id <= old_id)
			new += size;
		if (size == TS_MAM_HEADER)
			continue;
		if (len + size > TS_MAM_SIZE)
			return -1;
		memcpy(out + len, attr, size);
		out[len + 2] &= MAM_FORMAT;
		len += size;
	}
	return len;
}

enum ts_sense ts_write_attribute(struct ts_cmd *cmd)
{
	u32 len = get_unaligned_be32(cmd->cdb + 10);
	struct ts_medium *m = &cmd->drive->medium;
	struct ts_disk_state *state = &m->cart->img.state;
	u8 *merged = m->cart->img.scratch.state.mam;
	enum ts_sense sense = ts_mam_check_address(cmd) ?: ts_medium_check_tab(m);
	int merged_len;

	if (sense || !len)
		return sense;
	sense = ts_fetch(cmd, len) ?: ts_mam_check_list(cmd, len);
	if (sense)
		return sense;
	merged_len = ts_mam_merge(merged, state->mam, le32_to_cpu(state->mam_length),
				  cmd->drive->buf + 4, len - 4);
	if (merged_len < 0)
		return TS_MAM_FULL;
	memcpy_and_pad(state->mam, TS_MAM_SIZE, merged, merged_len, 0);
	state->mam_length = cpu_to_le32(merged_len);
	return ts_medium_commit(m);
}
