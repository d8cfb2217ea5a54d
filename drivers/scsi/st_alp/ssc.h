/* SPDX-License-Identifier: GPL-2.0 */
/* The mode pages, log pages and attributes that any tape drive may have, as bytes. */
#ifndef _ST_ALP_SSC_H
#define _ST_ALP_SSC_H

#include <linux/mtio_alp.h>
#include <linux/types.h>

#define ST_ALP_MODE_HEADER_ONLY		0x00
#define ST_ALP_MODE_PARTITIONS		0x11
#define ST_ALP_MODE_PAGE_MAX		257	/* a page without a subpage is no longer */
#define ST_ALP_MODE_REPLY_LEN		512
#define ST_ALP_MODE_WRITE_PROTECTED	0x80	/* in the device-specific byte */

/**
 * struct st_alp_mode_page - a reply to MODE SENSE, to be changed and sent back
 * @medium_type: from the header
 * @device_specific: from the header: write protection, buffered mode and speed
 * @density: from the block descriptor, or 0
 * @len: the bytes in @bytes; 0 for %ST_ALP_MODE_HEADER_ONLY
 * @bytes: the page, from its code on
 */
struct st_alp_mode_page {
	u8 medium_type;
	u8 device_specific;
	u8 density;
	u16 len;
	u8 bytes[ST_ALP_MODE_PAGE_MAX];
};

/**
 * struct st_alp_mode_field - where a setting lies
 * @page: the page, or %ST_ALP_MODE_HEADER_ONLY for the device-specific byte
 * @subpage: its subpage
 * @offset: the field's first byte in the page
 * @width: its bytes
 * @mask: its bits in those
 * @shift: the value is the masked bits, shifted down by this
 * @max: the highest value that may be set
 */
struct st_alp_mode_field {
	u8 page;
	u8 subpage;
	u8 offset;
	u8 width;
	u32 mask;
	u8 shift;
	u32 max;
};

int st_alp_parse_mode(const u8 *reply, size_t len, u8 code, u8 subpage,
		      struct st_alp_mode_page *page);
size_t st_alp_build_mode(const struct st_alp_mode_page *page, u8 *list);

const struct st_alp_mode_field *st_alp_setting_field(unsigned int setting);
bool st_alp_setting_is_valid(unsigned int setting, u32 value);
int st_alp_get_setting(const struct st_alp_mode_page *page, unsigned int setting, u32 *value);
void st_alp_put_setting(struct st_alp_mode_page *page, unsigned int setting, u32 value);

bool st_alp_has_partitions(const struct st_alp_mode_page *page);
int st_alp_parse_partitions(const struct st_alp_mode_page *page, struct mt_alp_layout *layout);
int st_alp_put_partitions(struct st_alp_mode_page *page, u32 count, const u64 *sizes);
void st_alp_trim_partitions(struct st_alp_mode_page *page);
bool st_alp_partitions_await_format(const struct st_alp_mode_page *page);

bool st_alp_log_number(const u8 *reply, size_t len, u8 page, u16 code, u64 *value);
bool st_alp_log_partition(const u8 *reply, size_t len, u8 page, u16 code, u32 partition,
			  u64 *value);

const u8 *st_alp_find_attribute(const u8 *reply, size_t len, u16 id, size_t *value_len);
bool st_alp_attribute_number(const u8 *reply, size_t len, u16 id, u64 *value);
u32 st_alp_parse_max_block(const u8 *reply, size_t len);
int st_alp_parse_encryption(const u8 *reply, size_t len, u32 *encrypts);

#endif /* _ST_ALP_SSC_H */
