// SPDX-License-Identifier: GPL-2.0
/*
 * Encoders and decoders for the pages and attributes of SSC-4 and SPC-4. No
 * reply is trusted. -ENOENT means that a well-formed reply lacks what was asked.
 */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "ssc.h"

#define MODE_HEADER_LEN		8
#define MODE_DESCRIPTOR_LEN	8
#define PAGE_CODE		0x3f
#define PAGE_HAS_SUBPAGE	0x40
#define PAGE_SAVEABLE		0x80

/* The Medium Partition page: byte offsets, and the bits of PART_FLAGS */
#define PART_MAX_ADDITIONAL	2
#define PART_ADDITIONAL		3
#define PART_FLAGS		4
#define PART_UNITS		6
#define PART_SIZES		8
#define PART_FDP		0x80
#define PART_SDP		0x40
#define PART_IDP		0x20
#define PART_PSUM		0x18	/* bytes, kB, MB, or as PART_UNITS says */
#define PART_PSUM_SHIFT		3
#define PART_POFM		0x04
#define PART_ADDP		0x01	/* keep what the present partitions hold */
#define PART_MAX_EXPONENT	0x0f
#define PART_SIZE_REST		0xffff

#define LOG_HEADER_LEN		4
#define LOG_PARAMETER_HEADER	4
#define LOG_RECORD_LEN		8
#define LOG_RECORD_UNKNOWN	0xfffffffe	/* and above */

#define ATTRIBUTE_LIST_HEADER	4
#define ATTRIBUTE_HEADER	5

#define ENCRYPTION_STATUS_PAGE	0x0020
#define ENCRYPTION_MODE		5

#define DIV_METHOD		0xff0000

static u64 get_number(const u8 *bytes, size_t width)
{
	u64 value = 0;
	size_t i;

	for (i = 0; i < width; i++)
		value = value << 8 | bytes[i];
	return value;
}

/* Takes a reply to MODE SENSE(10). Some drives answer with another page, or with none. */
int st_alp_parse_mode(const u8 *reply, size_t len, u8 code, u8 subpage,
		      struct st_alp_mode_page *page)
{
	size_t at, page_len;
	const u8 *bytes;

	memset(page, 0, sizeof(*page));
	if (len < MODE_HEADER_LEN)
		return -EPROTO;
	len = min_t(size_t, len, 2 + get_unaligned_be16(reply));
	at = MODE_HEADER_LEN + get_unaligned_be16(&reply[6]);
	if (at > len)
		return -EPROTO;

	page->medium_type = reply[2];
	page->device_specific = reply[3];
	if (at >= MODE_HEADER_LEN + MODE_DESCRIPTOR_LEN)
		page->density = reply[MODE_HEADER_LEN];
	if (code == ST_ALP_MODE_HEADER_ONLY)
		return 0;
	if (at == 2 + get_unaligned_be16(reply))
		return -ENOENT;
	if (len - at < 4)
		return -EPROTO;

	bytes = &reply[at];
	if ((bytes[0] & PAGE_CODE) != code || (bytes[0] & PAGE_HAS_SUBPAGE ? bytes[1] : 0) != subpage)
		return -ENOENT;
	page_len = bytes[0] & PAGE_HAS_SUBPAGE ? 4 + get_unaligned_be16(&bytes[2]) : 2 + bytes[1];
	if (page_len > len - at || page_len > sizeof(page->bytes))
		return -EPROTO;
	memcpy(page->bytes, bytes, page_len);
	page->len = page_len;
	return 0;
}

/* The list for MODE SELECT(10). It has no block descriptor, so the block size stays. */
size_t st_alp_build_mode(const struct st_alp_mode_page *page, u8 *list)
{
	memset(list, 0, MODE_HEADER_LEN);
	list[3] = page->device_specific & ~ST_ALP_MODE_WRITE_PROTECTED;
	if (page->len) {
		memcpy(&list[MODE_HEADER_LEN], page->bytes, page->len);
		list[MODE_HEADER_LEN] &= ~PAGE_SAVEABLE;
	}
	return MODE_HEADER_LEN + page->len;
}

/* NULL for a setting that is in no mode page, and so cannot be changed. */
const struct st_alp_mode_field *st_alp_setting_field(unsigned int setting)
{
	static const struct st_alp_mode_field fields[] = {
		/* Control Data Protection [D p.97-100] */
		[MT_ALP_SETTING_DIV] = {
			.page = 0x0a, .subpage = 0xf0, .offset = 4, .width = 3,
			.mask = 0xff3fe0, .max = 0xff3fe0,
		},
		/* Device Configuration Extension: the write mode, and PEWS */
		[MT_ALP_SETTING_APPEND_ONLY] = {
			.page = 0x10, .subpage = 0x01, .offset = 5, .width = 1,
			.mask = 0xf0, .shift = 4, .max = 1,
		},
		[MT_ALP_SETTING_EARLY_WARNING] = {
			.page = 0x10, .subpage = 0x01, .offset = 6, .width = 2,
			.mask = 0xffff, .max = 0xffff,
		},
		[MT_ALP_SETTING_BUFFERED] = {
			.page = ST_ALP_MODE_HEADER_ONLY, .mask = 0x70, .shift = 4, .max = 7,
		},
		/* Data Compression: DCE */
		[MT_ALP_SETTING_COMPRESSION] = {
			.page = 0x0f, .offset = 2, .width = 1, .mask = 0x80, .shift = 7, .max = 1,
		},
	};

	return setting < ARRAY_SIZE(fields) ? &fields[setting] : NULL;
}

bool st_alp_setting_is_valid(unsigned int setting, u32 value)
{
	const struct st_alp_mode_field *field = st_alp_setting_field(setting);

	if (!field || value > field->max || (value << field->shift & ~field->mask))
		return false;
	return setting != MT_ALP_SETTING_DIV || !value || (value & DIV_METHOD);
}

static u32 get_field(const struct st_alp_mode_page *page, const struct st_alp_mode_field *field)
{
	if (field->page == ST_ALP_MODE_HEADER_ONLY)
		return page->device_specific;
	return get_number(&page->bytes[field->offset], field->width);
}

int st_alp_get_setting(const struct st_alp_mode_page *page, unsigned int setting, u32 *value)
{
	const struct st_alp_mode_field *field = st_alp_setting_field(setting);

	if (field->offset + field->width > page->len)
		return -ENOENT;
	*value = (get_field(page, field) & field->mask) >> field->shift;

	/* Without a method, the length and the directions mean nothing. */
	if (setting == MT_ALP_SETTING_DIV && !(*value & DIV_METHOD))
		*value = 0;
	return 0;
}

/* Follows a successful st_alp_get_setting() on @page. */
void st_alp_put_setting(struct st_alp_mode_page *page, unsigned int setting, u32 value)
{
	const struct st_alp_mode_field *field = st_alp_setting_field(setting);
	const u32 bits = (get_field(page, field) & ~field->mask) | value << field->shift;
	unsigned int i;

	if (field->page == ST_ALP_MODE_HEADER_ONLY)
		page->device_specific = bits;
	for (i = 0; i < field->width; i++)
		page->bytes[field->offset + i] = bits >> 8 * (field->width - 1 - i);
}

static bool has_units_field(const u8 *page)
{
	return (page[PART_FLAGS] & PART_PSUM) == PART_PSUM;
}

/* Sizes count in 10 to the power of this. */
static unsigned int size_exponent(const u8 *page)
{
	if (has_units_field(page))
		return page[PART_UNITS] & PART_MAX_EXPONENT;
	return 3 * ((page[PART_FLAGS] & PART_PSUM) >> PART_PSUM_SHIFT);
}

bool st_alp_has_partitions(const struct st_alp_mode_page *page)
{
	return page->len >= PART_SIZES && page->bytes[PART_ADDITIONAL];
}

/* Fills in the counts, the unit and the sizes. */
int st_alp_parse_partitions(const struct st_alp_mode_page *page, struct mt_alp_layout *layout)
{
	const u8 *bytes = page->bytes;
	u32 i;

	if (page->len < PART_SIZES || bytes[PART_ADDITIONAL] >= MT_ALP_MAX_PARTITIONS)
		return -EPROTO;
	layout->count = bytes[PART_ADDITIONAL] + 1;
	layout->max_count = clamp_t(u32, bytes[PART_MAX_ADDITIONAL] + 1, layout->count,
				    MT_ALP_MAX_PARTITIONS);
	layout->unit = 0;
	memset(layout->size, 0, sizeof(layout->size));

	/* A SCSI-2 drive has fewer sizes than partitions, and they do not start at 0. */
	if (page->len < PART_SIZES + 2 * layout->count)
		return 0;
	layout->unit = int_pow(10, size_exponent(bytes));
	for (i = 0; i < layout->count; i++) {
		const u16 size = get_unaligned_be16(&bytes[PART_SIZES + 2 * i]);

		if (size != PART_SIZE_REST && size <= div64_u64(U64_MAX, layout->unit))
			layout->size[i] = size * layout->unit;
	}
	return 0;
}

static u64 size_in_units(u64 size, unsigned int exponent)
{
	return div64_u64(size - 1, int_pow(10, exponent)) + 1;
}

/*
 * Ask for @count partitions of @sizes, none of them 0, in the page that the
 * drive gave. The drive's unit and page length stay unless they are too small.
 * What another program may have left in the page does not: ADDP, and the kind of
 * partitioning beside the unit.
 */
int st_alp_put_partitions(struct st_alp_mode_page *page, u32 count, const u64 *sizes)
{
	u8 *bytes = page->bytes;
	const bool any_exponent = has_units_field(bytes);
	unsigned int exponent = size_exponent(bytes);
	u32 i;

	for (i = 0; i < count; i++) {
		while (sizes[i] != MT_ALP_SIZE_REST &&
		       size_in_units(sizes[i], exponent) >= PART_SIZE_REST)
			exponent += any_exponent ? 1 : 3;
	}
	if (exponent > PART_MAX_EXPONENT)
		return -EINVAL;

	bytes[PART_FLAGS] &= ~(PART_FDP | PART_SDP | PART_PSUM | PART_ADDP);
	bytes[PART_FLAGS] |= PART_IDP;
	if (any_exponent || exponent > 6) {
		bytes[PART_FLAGS] |= PART_PSUM;
		bytes[PART_UNITS] = exponent;
	} else {
		bytes[PART_FLAGS] |= exponent / 3 << PART_PSUM_SHIFT;
	}

	page->len = max_t(u32, page->len, PART_SIZES + 2 * count);
	bytes[1] = page->len - 2;
	bytes[PART_ADDITIONAL] = count - 1;
	memset(&bytes[PART_SIZES], 0, page->len - PART_SIZES);
	for (i = 0; i < count; i++)
		put_unaligned_be16(sizes[i] == MT_ALP_SIZE_REST ? PART_SIZE_REST :
				   size_in_units(sizes[i], exponent), &bytes[PART_SIZES + 2 * i]);
	return 0;
}

/* End the page after the last of its sizes. Follows st_alp_put_partitions(). */
void st_alp_trim_partitions(struct st_alp_mode_page *page)
{
	page->len = PART_SIZES + 2 * (page->bytes[PART_ADDITIONAL] + 1);
	page->bytes[1] = page->len - 2;
}

/* Otherwise MODE SELECT itself makes the partitions. */
bool st_alp_partitions_await_format(const struct st_alp_mode_page *page)
{
	return page->bytes[PART_FLAGS] & PART_POFM;
}

/* The value of a parameter in a reply to LOG SENSE, or NULL unless it is there whole. */
static const u8 *find_parameter(const u8 *reply, size_t len, u8 page, u16 code, size_t *value_len)
{
	size_t at;

	if (len < LOG_HEADER_LEN || (reply[0] & PAGE_CODE) != page)
		return NULL;
	len = min_t(size_t, len, LOG_HEADER_LEN + get_unaligned_be16(&reply[2]));
	for (at = LOG_HEADER_LEN; at + LOG_PARAMETER_HEADER <= len;
	     at += LOG_PARAMETER_HEADER + *value_len) {
		*value_len = reply[at + 3];
		if (get_unaligned_be16(&reply[at]) == code &&
		    at + LOG_PARAMETER_HEADER + *value_len <= len)
			return &reply[at + LOG_PARAMETER_HEADER];
	}
	return NULL;
}

bool st_alp_log_number(const u8 *reply, size_t len, u8 page, u16 code, u64 *value)
{
	size_t width;
	const u8 *bytes = find_parameter(reply, len, page, code, &width);

	if (!bytes || !width || width > sizeof(*value))
		return false;
	*value = get_number(bytes, width);
	return true;
}

/* For a parameter that has a record for each partition */
bool st_alp_log_partition(const u8 *reply, size_t len, u8 page, u16 code, u32 partition,
			  u64 *value)
{
	size_t size, at;
	const u8 *records = find_parameter(reply, len, page, code, &size);

	if (!records)
		return false;
	for (at = 0; at + LOG_RECORD_LEN <= size; at += LOG_RECORD_LEN) {
		if (records[at] != LOG_RECORD_LEN - 1)
			return false;
		if (get_unaligned_be16(&records[at + 2]) != partition)
			continue;
		*value = get_unaligned_be32(&records[at + 4]);
		return *value < LOG_RECORD_UNKNOWN;
	}
	return false;
}

/* The value in a reply to READ ATTRIBUTE from @id on, or NULL if that starts with another. */
const u8 *st_alp_find_attribute(const u8 *reply, size_t len, u16 id, size_t *value_len)
{
	const size_t at = ATTRIBUTE_LIST_HEADER + ATTRIBUTE_HEADER;

	if (len < at || get_unaligned_be16(&reply[ATTRIBUTE_LIST_HEADER]) != id)
		return NULL;
	*value_len = get_unaligned_be16(&reply[at - 2]);
	if (!*value_len || *value_len > len - at ||
	    ATTRIBUTE_HEADER + *value_len > get_unaligned_be32(reply))
		return NULL;
	return &reply[at];
}

bool st_alp_attribute_number(const u8 *reply, size_t len, u16 id, u64 *value)
{
	size_t width;
	const u8 *bytes = st_alp_find_attribute(reply, len, id, &width);

	if (!bytes || width > sizeof(*value))
		return false;
	*value = get_number(bytes, width);
	return true;
}

/* From a reply to READ BLOCK LIMITS; 0 if it names none. */
u32 st_alp_parse_max_block(const u8 *reply, size_t len)
{
	return len < 4 ? 0 : get_unaligned_be24(&reply[1]);
}

int st_alp_parse_encryption(const u8 *reply, size_t len, u32 *encrypts)
{
	if (len <= ENCRYPTION_MODE || get_unaligned_be16(reply) != ENCRYPTION_STATUS_PAGE)
		return -ENOENT;
	*encrypts = reply[ENCRYPTION_MODE] != 0;
	return 0;
}
