// SPDX-License-Identifier: GPL-2.0
/* Questions to the drive, and its ALP Control page. Nothing here moves the tape. */
#include <linux/sched.h>
#include <linux/string.h>
#include <scsi/t10000.h>

#include "st_alp.h"

#define POSITION_PARTITION	1	/* in the short form of READ POSITION */

static const struct st_alp_model models[] = {
	{ "T10000B", T10K_B_ALPS, 0 },
	{ "T10000C", T10K_C_ALPS, 5 },	/* sections [D] */
	{ "T10000D", T10K_D_ALPS, 5 },	/* sections [P] */
	{ "T10000", MT_ALP_MAX, 0 },	/* any other; the drive checks the range */
};

/* Uses the midlayer's copy of the INQUIRY data, so no command is sent. */
void st_alp_identify(struct st_alp_dev *dev)
{
	const struct scsi_device *sdev = dev->sdev;
	size_t i;

	/* Byte 55 and opcode C5h mean other things to other vendors. */
	if (strncmp(sdev->vendor, "STK     ", 8))
		return;

	for (i = 0; i < ARRAY_SIZE(models) && !dev->model; i++)
		if (!strncmp(sdev->model, models[i].product, strlen(models[i].product)))
			dev->model = &models[i];

	dev->alp_capable = dev->model && sdev->inquiry_len > T10K_INQ_FEATURES &&
			   sdev->inquiry[T10K_INQ_FEATURES] & T10K_INQ_ALP;
}

/* Also collects pending unit attentions, so that the state is current. */
int st_alp_ready(struct st_alp_file *f)
{
	return st_alp_query(f, st_alp_cdb_ready(), 0);
}

/*
 * Read the page into @f->page. Fails with -ENOPROTOOPT if the drive has none
 * in a layout that we know.
 */
int st_alp_read_page(struct st_alp_file *f)
{
	const u64 events = st_alp_now(f->dev).events;
	struct st_alp_state *s;
	unsigned long flags;
	int ret;

	f->page.layout = NULL;
	if (!f->dev->alp_capable)
		return -EOPNOTSUPP;

	ret = st_alp_query(f, st_alp_cdb_mode_sense(T10K_PAGE_CODE, T10K_PAGE_SUBPAGE, false,
						    ST_ALP_BUF_LEN), ST_ALP_BUF_LEN);
	if (ret == -EINVAL || ret == -EOPNOTSUPP)
		return -ENOPROTOOPT;
	if (ret >= 0)
		ret = st_alp_parse_page(f->buf, ret, &f->page);
	if (ret)
		return ret;

	s = st_alp_lock_state(f->dev, &flags);
	if (s->now.events == events)
		st_alp_on_tape_kind(s, f->page.alp_tape);
	st_alp_unlock_state(f->dev, flags);
	return 0;
}

/* Follows a successful st_alp_read_page() in the same call. */
int st_alp_write_page(struct st_alp_file *f, enum st_alp_action action, const u8 *map)
{
	size_t len = st_alp_build_page(&f->page, action, map, f->buf);

	return st_alp_send(f, st_alp_cdb_mode_select(len), len, TASK_UNINTERRUPTIBLE);
}

/* One more than the highest ALP that this drive can have. */
u32 st_alp_count(const struct st_alp_file *f)
{
	return f->page.layout && f->page.count ? f->page.count : f->dev->model->alps;
}

/* @zone is MT_ALP_POS_ALP, MT_ALP_POS_PARTITION, or 0 for only the block. */
int st_alp_read_position(struct st_alp_file *f, u32 zone, struct mt_alp_position *pos)
{
	const bool with_alp = zone == MT_ALP_POS_ALP;
	int ret;

	ret = st_alp_query(f, st_alp_cdb_position(with_alp), T10K_POSITION_LEN);
	if (ret >= 0)
		ret = st_alp_parse_position(f->buf, ret, with_alp, pos);
	if (!ret && with_alp && pos->alp >= st_alp_count(f))
		ret = -EPROTO;
	if (!ret && zone == MT_ALP_POS_PARTITION) {
		pos->alp = f->buf[POSITION_PARTITION];
		pos->flags |= MT_ALP_POS_PARTITION;
	}

	if (!ret && !(pos->flags & MT_ALP_POS_BLOCK)) {
		ret = st_alp_query(f, st_alp_cdb_long_position(), ST_ALP_LONG_POSITION_LEN);
		if (ret >= 0)
			ret = st_alp_parse_long_position(f->buf, ret, pos);
	}
	if (ret)
		*pos = (struct mt_alp_position){};
	return ret;
}

/* The position on any kind of cartridge. Follows st_alp_read_page(), whatever its result. */
int st_alp_where(struct st_alp_file *f, bool with_partition, struct mt_alp_position *pos)
{
	const u32 standard = with_partition ? MT_ALP_POS_PARTITION : 0;
	int err;

	if (!f->dev->alp_capable)
		return st_alp_read_position(f, standard, pos);
	if (f->page.layout)
		return st_alp_read_position(f, f->page.alp_tape ? MT_ALP_POS_ALP : standard, pos);

	err = st_alp_read_position(f, MT_ALP_POS_ALP, pos);
	if (err == -EINVAL || err == -EBADFD)
		err = st_alp_read_position(f, standard, pos);
	return err;
}

/* Fails with -EXDEV if the cartridge is an ALP one, which has no ordinary partitions. */
int st_alp_require_standard_tape(struct st_alp_file *f)
{
	struct mt_alp_position pos;
	int err;

	if (!f->dev->alp_capable)
		return 0;
	err = st_alp_read_page(f);
	if (!err)
		return f->page.alp_tape ? -EXDEV : 0;
	if (err != -ENOPROTOOPT)
		return err;

	err = st_alp_where(f, false, &pos);
	if (err)
		return err;
	return pos.flags & MT_ALP_POS_ALP ? -EXDEV : 0;
}
