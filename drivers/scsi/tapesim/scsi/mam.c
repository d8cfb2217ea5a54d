// SPDX-License-Identifier: GPL-2.0
/*
 * READ ATTRIBUTE and WRITE ATTRIBUTE. The cartridge keeps the host's attributes
 * as they are on the wire, in ascending order. From LTO-5 on each partition has
 * its own, and the top bits of a stored identifier say whose it is. On the other
 * drives all partitions share them [P].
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

#define MAM_NO_BLOCK		U64_MAX
#define MAM_BLOCK_UNKNOWN	(U64_MAX - 1)

#define MAM_IDS			0x2000	/* identifiers for each partition */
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
	{ 0x0820, 36, MAM_BINARY },	/* medium globally unique identifier */
	{ 0x0821, 36, MAM_BINARY },	/* media pool globally unique identifier */
};

/* A reply under construction. */
struct ts_mam_reply {
	u8 *buf;
	u32 len;
	u16 first;
	bool ids_only;
};

/* What is added to the identifiers of the partition that the CDB names. */
static u16 ts_mam_base(const struct ts_cmd *cmd)
{
	return ts_has(cmd->drive, TS_HAS_SSC4) ? cmd->cdb[7] * MAM_IDS : 0;
}

/* [D p.150] A real T10000 keeps them only on a partitioned tape. */
static bool ts_has_host_attributes(const struct ts_drive *drive)
{
	return !ts_strict_t10000(drive) || ts_partition_count(&drive->medium) > 1;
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

/* [D p.150] These two are all that a real T10000 has. */
static void ts_mam_change_reference(struct ts_mam_reply *r, const struct ts_drive *drive)
{
	ts_mam_number(r, 0x0009, ts_has(drive, TS_HAS_T10000_RULES) ? 8 : 4,
		      ts_medium_changes(&drive->medium));
}

/* The drive does not keep track of the first encrypted block, and says so. */
static void ts_mam_first_encrypted(struct ts_mam_reply *r, const struct ts_drive *drive)
{
	bool written = ts_state_has(&drive->medium.cart->img, TS_STATE_INITIALISED);

	if (ts_has(drive, TS_HAS_ENCRYPTION))
		ts_mam_number(r, 0x0224, 8, written ? MAM_BLOCK_UNKNOWN : MAM_NO_BLOCK);
}

static void ts_mam_device(struct ts_mam_reply *r, const struct ts_drive *drive, u32 partition)
{
	const struct ts_image *img = &drive->medium.cart->img;
	struct ts_space space = ts_partition_space(drive, partition);

	ts_mam_number(r, 0x0000, 8, space.left >> 20);
	ts_mam_number(r, 0x0001, 8, space.size >> 20);
	ts_mam_number(r, 0x0003, 8, le32_to_cpu(img->state.load_count));
	ts_mam_number(r, 0x0004, 8, TS_MAM_SIZE - le32_to_cpu(img->state.mam_length));
	ts_mam_name(r, 0x0005, img->media->density.organisation);
	ts_mam_number(r, 0x0006, 1, img->media->density.code);
	ts_mam_change_reference(r, drive);
	ts_mam_number(r, 0x0220, 8, le64_to_cpu(img->state.bytes_written) >> 20);
	ts_mam_number(r, 0x0221, 8, le64_to_cpu(img->state.bytes_read) >> 20);
	ts_mam_first_encrypted(r, drive);
}

static void ts_mam_medium(struct ts_mam_reply *r, const struct ts_drive *drive)
{
	const struct ts_media *media = ts_current_media(drive);
	u8 serial[TS_VOLUME_SERIAL_LEN];

	ts_mam_name(r, 0x0400, "TAPESIM");
	if (!ts_has(drive, TS_HAS_T10000_RULES)) {
		ts_put_volume_serial(drive, serial);
		ts_mam_put(r, 0x0401, MAM_READ_ONLY | MAM_ASCII, serial, sizeof(serial));
	}
	if (media->length_m)
		ts_mam_number(r, 0x0402, 4, media->length_m);
	ts_mam_number(r, 0x0403, 4, 127);	/* width in 0.1 mm */
	ts_mam_name(r, 0x0404, media->density.organisation);
	ts_mam_number(r, 0x0405, 1, media->density.code);
	ts_mam_number(r, 0x0407, 8, TS_MAM_SIZE);
	ts_mam_number(r, 0x0408, 1, ts_is_worm(drive) ? 0x80 : 0);
}

/* The host's attributes from @low to @high. */
static void ts_mam_host(struct ts_mam_reply *r, const struct ts_cmd *cmd, int low, int high)
{
	const struct ts_disk_state *state = &cmd->drive->medium.cart->img.state;
	const u8 *attr, *end = state->mam + le32_to_cpu(state->mam_length);

	if (!ts_has_host_attributes(cmd->drive))
		return;
	for (attr = state->mam; attr < end; attr += ts_attribute_size(attr)) {
		int id = get_unaligned_be16(attr) - ts_mam_base(cmd);

		if (id >= low && id <= high)
			ts_mam_put(r, id, attr[2], attr + TS_MAM_HEADER,
				   get_unaligned_be16(attr + 3));
	}
}

/* Forgets the attributes of all partitions but 0, for a format to commit. */
void ts_mam_drop_partitions(struct ts_medium *m)
{
	struct ts_disk_state *state = &m->cart->img.state;
	u32 len = le32_to_cpu(state->mam_length), kept = 0;

	while (kept < len && get_unaligned_be16(state->mam + kept) < MAM_IDS)
		kept += ts_attribute_size(state->mam + kept);
	memset(state->mam + kept, 0, len - kept);
	state->mam_length = cpu_to_le32(kept);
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
	if (ts_strict_t10000(drive)) {
		ts_mam_change_reference(r, drive);
		ts_mam_first_encrypted(r, drive);
	} else {
		ts_mam_device(r, drive, cmd->cdb[7]);
		ts_mam_medium(r, drive);
	}
	ts_mam_host(r, cmd, 0, MAM_UCI - 1);
	if (ts_has(drive, TS_HAS_UCI) && initialised)
		ts_mam_identity(r, img);
	ts_mam_host(r, cmd, MAM_UCI + 1, MAM_IDS - 1);
	/* The first attribute that is asked for must exist, but 0 stands for all. */
	if (r->first && (r->len == 4 || get_unaligned_be16(r->buf + 4) != r->first))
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
		sense = ts_mam_check_address(cmd);
		if (!sense)
			sense = ts_mam_attributes(cmd, &r);
		break;
	case MAM_VOLUMES:
	case MAM_PARTITIONS:
		r.buf[1] = 2;
		r.buf[3] = service == MAM_VOLUMES ? 1 : ts_partition_count(&cmd->drive->medium);
		break;
	default:
		return ts_bad_cdb_bits(cmd, 1, MAM_SERVICE);
	}
	if (sense)
		return sense;
	return ts_reply(cmd, r.len, get_unaligned_be32(cmd->cdb + 10));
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
					(len == ts_host_attributes[i].len ||
					 !ts_host_attributes[i].len));
	return false;
}

/* Checks the host's list, and gives its attributes the identifiers that are stored. */
static enum ts_sense ts_mam_take_list(struct ts_cmd *cmd, u32 len)
{
	u8 *list = cmd->drive->buf;
	int previous = -1;
	u32 at;

	if (len < 4)
		return TS_BAD_LIST_LENGTH;
	for (at = 4; at < len; at += ts_attribute_size(list + at)) {
		if (len - at < TS_MAM_HEADER || len - at < ts_attribute_size(list + at))
			return TS_BAD_LIST_LENGTH;
		if (get_unaligned_be16(list + at) <= previous || !ts_mam_writable(list + at) ||
		    !ts_has_host_attributes(cmd->drive))
			return ts_bad_parameter(cmd, at);
		previous = get_unaligned_be16(list + at);
		put_unaligned_be16(previous + ts_mam_base(cmd), list + at);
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
	enum ts_sense sense = ts_mam_check_address(cmd);
	int merged_len;

	if (!sense)
		sense = ts_medium_check_tab(m);
	if (sense || !len)
		return sense;
	sense = ts_fetch(cmd, len);
	if (!sense)
		sense = ts_mam_take_list(cmd, len);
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
