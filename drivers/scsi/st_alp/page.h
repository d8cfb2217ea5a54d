/* SPDX-License-Identifier: GPL-2.0 */
/* The ALP Control mode page, behind an interface that hides its layout. */
#ifndef _ST_ALP_PAGE_H
#define _ST_ALP_PAGE_H

#include <linux/mtio_alp.h>
#include <linux/types.h>

#define ST_ALP_MODE_HEADER_LEN	8
#define ST_ALP_MODE_WP		0x80	/* in its byte 3 */

enum st_alp_action {
	ST_ALP_CONVERT,
	ST_ALP_REVERT,
	ST_ALP_SET_MASK,
	ST_ALP_SET_LOCKS,
};

/**
 * struct st_alp_page - a decoded page
 * @layout: the layout that the drive speaks
 * @buffering: the header's buffered mode and speed, which MODE SELECT must keep
 * @alp_tape: the cartridge is an ALP one
 * @alp0_written: its ALP 0 has been written
 * @count: its ALPs, at most MT_ALP_MAX
 * @size: the bytes in each
 * @locks: the lock map
 * @links: @count links, not yet checked: see st_alp_check_links()
 */
struct st_alp_page {
	const struct st_alp_layout *layout;
	u8 buffering;
	bool alp_tape;
	bool alp0_written;
	u32 count;
	u64 size;
	u8 locks[MT_ALP_MAP_BYTES];
	u16 links[MT_ALP_MAX];
};

static inline bool st_alp_map_test(const u8 *map, u32 alp)
{
	return map[alp / 8] & (0x80 >> alp % 8);
}

bool st_alp_map_fits(const u8 *map, u32 count);
int st_alp_parse_page(const u8 *reply, size_t len, struct st_alp_page *page);
int st_alp_check_links(const struct st_alp_page *page);
size_t st_alp_build_page(const struct st_alp_page *page, enum st_alp_action action,
			 const u8 *map, u8 *list);
bool st_alp_may_hold_page(size_t list_len);

#endif /* _ST_ALP_PAGE_H */
