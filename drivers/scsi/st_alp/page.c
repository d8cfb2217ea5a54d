// SPDX-License-Identifier: GPL-2.0
/*
 * The ALP Control mode page, 11h/E0h. The vendor's layout is not known; the
 * only one here is provisional and carries a signature. To add the real one,
 * add a row to layouts[].
 *
 * A MODE SELECT of this page can erase the cartridge. It can be built only
 * from a struct st_alp_page that a layout recognised in the drive's own reply.
 */
#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/unaligned.h>
#include <scsi/t10000.h>

#include "page.h"

#define PAGE_SPF		0x40
#define PAGE_CODE_AND_SPF	0x7f
#define PAGE_HEADER_LEN		4

/**
 * struct st_alp_layout - one layout of the page
 * @select_len: the page's length in MODE SELECT, with its header
 * @recognise: whether this page of @len bytes, maybe cut short, is in this layout
 * @decode: fill in @page, or fail with -EPROTO
 * @encode: fill in a zeroed page after its header; @map may be NULL
 */
struct st_alp_layout {
	size_t select_len;
	bool (*recognise)(const u8 *raw, size_t len);
	int (*decode)(const u8 *raw, size_t len, struct st_alp_page *page);
	void (*encode)(u8 *raw, enum st_alp_action action, const u8 *map);
};

static bool provisional_recognise(const u8 *raw, size_t len)
{
	return len >= T10K_PAGE_OFF_FLAGS &&
	       !memcmp(&raw[T10K_PAGE_OFF_SIGNATURE], T10K_PAGE_SIGNATURE, 4);
}

static int provisional_decode(const u8 *raw, size_t len, struct st_alp_page *page)
{
	unsigned int i;

	if (len != T10K_PAGE_SENSE_LEN)
		return -EPROTO;

	page->alp_tape = raw[T10K_PAGE_OFF_FLAGS] & T10K_PAGE_ALP_TAPE;
	page->alp0_written = raw[T10K_PAGE_OFF_FLAGS] & T10K_PAGE_ALP0_WRITTEN;
	page->count = get_unaligned_be16(&raw[T10K_PAGE_OFF_COUNT]);
	page->size = get_unaligned_be32(&raw[T10K_PAGE_OFF_SIZE_KIB]) * 1024ULL;
	memcpy(page->locks, &raw[T10K_PAGE_OFF_MAP], T10K_PAGE_MAP_LEN);
	for (i = 0; i < T10K_PAGE_LINKS; i++)
		page->links[i] = get_unaligned_be16(&raw[T10K_PAGE_OFF_LINKS + 2 * i]);
	return 0;
}

static void provisional_encode(u8 *raw, enum st_alp_action action, const u8 *map)
{
	static const u8 codes[] = {
		[ST_ALP_CONVERT]	= T10K_PAGE_CONVERT,
		[ST_ALP_REVERT]		= T10K_PAGE_REVERT,
		[ST_ALP_SET_MASK]	= T10K_PAGE_SET_MASK,
		[ST_ALP_SET_LOCKS]	= T10K_PAGE_SET_LOCKS,
	};

	memcpy(&raw[T10K_PAGE_OFF_SIGNATURE], T10K_PAGE_SIGNATURE, 4);
	raw[T10K_PAGE_OFF_FLAGS] = codes[action];
	if (map)
		memcpy(&raw[T10K_PAGE_OFF_MAP], map, T10K_PAGE_MAP_LEN);
}

static const struct st_alp_layout layouts[] = {
	{ T10K_PAGE_SELECT_LEN, provisional_recognise, provisional_decode, provisional_encode },
};

/* Whether @map names only ALPs below @count. */
bool st_alp_map_fits(const u8 *map, u32 count)
{
	for (; count < MT_ALP_MAX; count++)
		if (st_alp_map_test(map, count))
			return false;
	return true;
}

static int decode(const struct st_alp_layout *layout, const u8 *raw, size_t len,
		  struct st_alp_page *page)
{
	size_t page_len = PAGE_HEADER_LEN + get_unaligned_be16(&raw[2]);
	int err;

	if (page_len > len)
		return -EPROTO;
	err = layout->decode(raw, page_len, page);
	if (err)
		return err;
	if (page->count > MT_ALP_MAX || !st_alp_map_fits(page->locks, page->count))
		return -EPROTO;
	if (page->alp_tape && (!page->count || !page->size))
		return -EPROTO;

	page->layout = layout;
	return 0;
}

/*
 * Decode the reply to MODE SENSE(10). Returns -ENOPROTOOPT if the page is in no
 * known layout, and -EPROTO if the reply is malformed.
 */
int st_alp_parse_page(const u8 *reply, size_t len, struct st_alp_page *page)
{
	size_t end, start, i;
	const u8 *raw;

	page->layout = NULL;
	if (len < ST_ALP_MODE_HEADER_LEN)
		return -EPROTO;
	end = 2 + get_unaligned_be16(reply);
	start = ST_ALP_MODE_HEADER_LEN + get_unaligned_be16(&reply[6]);
	if (end > len || start > end)
		return -EPROTO;

	page->buffering = reply[3] & ~ST_ALP_MODE_WP;
	raw = &reply[start];
	len = end - start;
	if (len < PAGE_HEADER_LEN || raw[1] != T10K_PAGE_SUBPAGE ||
	    (raw[0] & PAGE_CODE_AND_SPF) != (PAGE_SPF | T10K_PAGE_CODE))
		return -ENOPROTOOPT;

	for (i = 0; i < ARRAY_SIZE(layouts); i++)
		if (layouts[i].recognise(raw, len))
			return decode(&layouts[i], raw, len, page);
	return -ENOPROTOOPT;
}

/* A drive links only upwards, which rules out cycles, and never twice to one ALP. */
int st_alp_check_links(const struct st_alp_page *page)
{
	DECLARE_BITMAP(linked, MT_ALP_MAX) = {};
	u32 alp, next;

	for (alp = 0; alp < page->count; alp++) {
		next = page->links[alp];
		if (next >= MT_ALP_LINK_BLANK)
			continue;
		if (next <= alp || next >= page->count || __test_and_set_bit(next, linked))
			return -EPROTO;
	}
	return 0;
}

/* Build the parameter list for MODE SELECT(10) in @list, and return its length. */
size_t st_alp_build_page(const struct st_alp_page *page, enum st_alp_action action,
			 const u8 *map, u8 *list)
{
	size_t len = page->layout->select_len;
	u8 *raw = &list[ST_ALP_MODE_HEADER_LEN];

	memset(list, 0, ST_ALP_MODE_HEADER_LEN + len);
	list[3] = page->buffering;
	raw[0] = PAGE_SPF | T10K_PAGE_CODE;
	raw[1] = T10K_PAGE_SUBPAGE;
	put_unaligned_be16(len - PAGE_HEADER_LEN, &raw[2]);
	page->layout->encode(raw, action, map);
	return ST_ALP_MODE_HEADER_LEN + len;
}

/* Whether a MODE SELECT with a parameter list this long can set a mask. */
bool st_alp_may_hold_page(size_t list_len)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(layouts); i++)
		if (list_len >= layouts[i].select_len)
			return true;
	return false;
}
