// SPDX-License-Identifier: GPL-2.0
/* The ALP Control mode page. Its whole layout is [P], so a strict drive lacks it. */
#include "command.h"

#define ALP_PAGE_SPF		0x40
#define ALP_SIGNATURE_LEN	(sizeof(T10K_PAGE_SIGNATURE) - 1)

static_assert(T10K_PAGE_MAP_LEN * 8 == TS_MAX_SEGMENTS);
static_assert(T10K_PAGE_LINKS == TS_MAX_SEGMENTS);

/* A standard cartridge shows the ALPs that it would have once converted. */
static void ts_put_cartridge(const struct ts_medium *m, u8 *page)
{
	const struct ts_image *img = &m->cart->img;

	page[T10K_PAGE_OFF_FLAGS] =
		(ts_is_alp(m) ? T10K_PAGE_ALP_TAPE : 0) |
		(ts_state_has(img, TS_STATE_ALP0_WRITTEN) ? T10K_PAGE_ALP0_WRITTEN : 0);
	put_unaligned_be16(img->media->alps, page + T10K_PAGE_OFF_COUNT);
	put_unaligned_be32(le64_to_cpu(img->label.alp_size) >> 10,
			   page + T10K_PAGE_OFF_SIZE_KIB);
	memcpy(page + T10K_PAGE_OFF_MAP, img->state.locks, T10K_PAGE_MAP_LEN);
}

u32 ts_alp_page(const struct ts_drive *drive, bool changeable, u8 *page)
{
	bool ready = ts_ready(drive);
	u32 alp;

	page[0] = T10K_PAGE_CODE | ALP_PAGE_SPF;
	page[1] = T10K_PAGE_SUBPAGE;
	put_unaligned_be16(T10K_PAGE_SENSE_LEN - 4, page + 2);
	if (drive->hide_signature)
		return T10K_PAGE_SENSE_LEN;
	if (changeable) {
		page[T10K_PAGE_OFF_FLAGS] = 0x07;
		memset(page + T10K_PAGE_OFF_MAP, 0xff, T10K_PAGE_MAP_LEN);
		return T10K_PAGE_SENSE_LEN;
	}

	memcpy(page + T10K_PAGE_OFF_SIGNATURE, T10K_PAGE_SIGNATURE, ALP_SIGNATURE_LEN);
	if (ready)
		ts_put_cartridge(&drive->medium, page);
	for (alp = 0; alp < T10K_PAGE_LINKS; alp++)
		put_unaligned_be16(ready ? ts_alp_link(&drive->medium, alp) : T10K_LINK_UNUSED,
				   page + T10K_PAGE_OFF_LINKS + 2 * alp);
	return T10K_PAGE_SENSE_LEN;
}

/* Returns the offset of the first bad field, or 0. */
static u32 ts_check_action(const struct ts_medium *m, const u8 *page)
{
	u8 action = page[T10K_PAGE_OFF_FLAGS];
	bool has_map = action == T10K_PAGE_SET_MASK || action == T10K_PAGE_SET_LOCKS;
	u32 i;

	if (action < T10K_PAGE_CONVERT || action > T10K_PAGE_SET_LOCKS ||
	    (action != T10K_PAGE_CONVERT && !ts_is_alp(m)))
		return T10K_PAGE_OFF_FLAGS;
	for (i = T10K_PAGE_OFF_FLAGS + 1; i < T10K_PAGE_OFF_MAP; i++)
		if (page[i])
			return i;
	for (i = has_map ? m->cart->img.media->alps : 0; i < T10K_PAGE_LINKS; i++)
		if (ts_map_test(page + T10K_PAGE_OFF_MAP, i))
			return T10K_PAGE_OFF_MAP + i / 8;
	return 0;
}

/* The page is whole, at offset @at of the parameter list. */
enum ts_sense ts_alp_page_select(struct ts_cmd *cmd, u32 at)
{
	struct ts_drive *drive = cmd->drive;
	struct ts_medium *m = &drive->medium;
	const u8 *page = drive->buf + at;
	u32 bad;

	if (!ts_has(drive, TS_HAS_ALP) || drive->strict ||
	    page[0] != (T10K_PAGE_CODE | ALP_PAGE_SPF))
		return ts_bad_parameter(cmd, at);
	if (get_unaligned_be16(page + 2) != T10K_PAGE_SELECT_LEN - 4)
		return ts_bad_parameter(cmd, at + 2);
	if (drive->hide_signature ||
	    memcmp(page + T10K_PAGE_OFF_SIGNATURE, T10K_PAGE_SIGNATURE, ALP_SIGNATURE_LEN))
		return ts_bad_parameter(cmd, at + T10K_PAGE_OFF_SIGNATURE);
	if (!ts_ready(drive))
		return ts_check_ready(drive);
	bad = ts_check_action(m, page);
	if (bad)
		return ts_bad_parameter(cmd, at + bad);

	switch (page[T10K_PAGE_OFF_FLAGS]) {
	case T10K_PAGE_SET_MASK:
		return ts_alp_set_mask(m, page + T10K_PAGE_OFF_MAP);
	case T10K_PAGE_SET_LOCKS:
		return ts_alp_set_locks(m, page + T10K_PAGE_OFF_MAP);
	default:
		return ts_alp_convert(m, page[T10K_PAGE_OFF_FLAGS] == T10K_PAGE_CONVERT);
	}
}
