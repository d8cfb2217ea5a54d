// SPDX-License-Identifier: GPL-2.0
/*
 * MTALPLAYOUT: report and make ordinary partitions. MTMKPART will not do: it
 * makes two at most, with a format that a T10000's manual does not list.
 */
#include <linux/build_bug.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <scsi/scsi_eh.h>
#include <scsi/scsi_proto.h>

#include "layout.h"
#include "settings.h"

static_assert(sizeof(struct mt_alp_layout) == 704);

/* @page receives the Medium Partition page, unless the drive has none. */
static int read_layout(struct st_alp_file *f, struct st_alp_mode_page *page,
		       struct mt_alp_layout *layout)
{
	const int err = st_alp_sense_mode(f, ST_ALP_MODE_PARTITIONS, 0, page);

	layout->count = 1;
	layout->max_count = 1;
	layout->unit = 0;
	memset(layout->size, 0, sizeof(layout->size));
	if (err == -ENOENT) {
		st_alp_set_sense(&f->result, NULL);
		return 0;
	}
	if (err)
		return err;
	return st_alp_parse_partitions(page, layout);
}

/* Fills in the counts, the unit and the sizes. */
int st_alp_read_layout(struct st_alp_file *f, struct mt_alp_layout *layout)
{
	struct st_alp_mode_page page;

	return read_layout(f, &page, layout);
}

/* Returns 1 if the cartridge has more than one ordinary partition, 0 if not, or an errno. */
int st_alp_is_partitioned(struct st_alp_file *f)
{
	struct st_alp_mode_page page;
	const int err = st_alp_sense_mode(f, ST_ALP_MODE_PARTITIONS, 0, &page);

	if (err == -ENOENT) {
		st_alp_set_sense(&f->result, NULL);
		return 0;
	}
	if (err)
		return err;
	return st_alp_has_partitions(&page);
}

static bool sizes_are_valid(const struct mt_alp_layout *layout)
{
	u32 rests = 0, i;

	if (!layout->count || layout->count > MT_ALP_MAX_PARTITIONS)
		return false;
	for (i = 0; i < MT_ALP_MAX_PARTITIONS; i++) {
		if ((layout->size[i] != 0) != (i < layout->count))
			return false;
		if (layout->size[i] == MT_ALP_SIZE_REST)
			rests++;
	}
	return layout->count == 1 ? rests == 1 : rests <= 1;
}

/* A drive whose ALP Control page we cannot read is left to refuse for itself. */
static int refuse_alp_tape(struct st_alp_file *f)
{
	const int err = st_alp_read_page(f);

	if (err == -ENOPROTOOPT || err == -EOPNOTSUPP) {
		st_alp_set_sense(&f->result, NULL);
		return 0;
	}
	if (err)
		return err;
	return f->page.alp_tape ? -EXDEV : 0;
}

/**
 * struct layout_request - what make_partitions() sends
 * @before: the page as the drive gave it
 * @page: the page that asks for the new layout
 * @count: the partitions in that
 * @trim: the drive wants a page with no more sizes than partitions
 * @by_format: the page only chooses, and FORMAT MEDIUM changes the tape
 * @append_only: the drive wants ALLOW OVERWRITE first
 */
struct layout_request {
	struct st_alp_mode_page before;
	struct st_alp_mode_page page;
	u32 count;
	bool trim;
	bool by_format;
	bool append_only;
};

/* Ask for the count and sizes of @layout in @request->page. */
static int build_page(struct layout_request *request, const struct mt_alp_layout *layout)
{
	int err;

	request->page = request->before;
	err = st_alp_put_partitions(&request->page, layout->count, layout->size);
	if (!err && request->trim)
		st_alp_trim_partitions(&request->page);
	return err;
}

/* Refuse all that can be refused while the tape is untouched. Overwrites @layout. */
static int build_request(struct st_alp_file *f, struct mt_alp_layout *layout,
			 struct layout_request *request)
{
	int ret;

	ret = refuse_alp_tape(f);
	if (ret)
		return ret;
	ret = st_alp_sense_mode(f, ST_ALP_MODE_PARTITIONS, 0, &request->before);
	if (ret)
		return ret == -ENOENT ? -EOPNOTSUPP : ret;

	/* The page's length is fixed on the C, and varies on the D [D p.108]: with the count [I]. */
	request->trim = f->dev->model && !strcmp(f->dev->model->product, "T10000D");
	request->count = layout->count;
	ret = build_page(request, layout);
	if (ret)
		return ret;
	ret = st_alp_parse_partitions(&request->before, layout);
	if (ret)
		return ret;
	if (layout->max_count == 1)
		return -EOPNOTSUPP;
	if (request->count > layout->max_count)
		return -EINVAL;
	if (request->before.device_specific & ST_ALP_MODE_WRITE_PROTECTED)
		return -EROFS;

	/* A T10000 needs FORMAT MEDIUM [D p.47]; what its page says of that is not known. */
	request->by_format = f->dev->model || st_alp_partitions_await_format(&request->before);
	ret = st_alp_is_append_only(f);
	request->append_only = ret > 0;
	return min(ret, 0);
}

static int allow_format(struct st_alp_file *f, const struct layout_request *request)
{
	if (!request->append_only)
		return 0;
	return st_alp_send(f, st_alp_cdb_allow_format(), 0, TASK_UNINTERRUPTIBLE);
}

/*
 * A T10000 lists only formats 0 and 2 [D p.47]. Other drives get format 1, as they do
 * from st and LTFS. Formats 0 and 2 make an LTO-9 drive calibrate the cartridge anew [I].
 */
static enum st_alp_format format_for(const struct st_alp_dev *dev, u32 count)
{
	if (count == 1)
		return ST_ALP_FORMAT_DEFAULT;
	return dev->model ? ST_ALP_FORMAT_DEFAULT_THEN_PARTITION : ST_ALP_FORMAT_PARTITION;
}

static int format(struct st_alp_file *f, const struct layout_request *request)
{
	return st_alp_send(f, st_alp_cdb_format(format_for(f->dev, request->count)), 0,
			   TASK_UNINTERRUPTIBLE);
}

/* The last command, which ended with @err, did not run. So the tape is as it was. */
static bool did_not_run(const struct st_alp_file *f, int err)
{
	struct scsi_sense_hdr hdr;

	if (err == -ENOMEM)
		return true;
	return scsi_normalize_sense(f->result.sense, f->result.sense_len, &hdr) &&
	       !scsi_sense_is_deferred(&hdr) &&
	       (hdr.sense_key == ILLEGAL_REQUEST || hdr.sense_key == DATA_PROTECT ||
		hdr.sense_key == NOT_READY);
}

static int choose(struct st_alp_file *f, struct layout_request *request,
		  const struct mt_alp_layout *layout)
{
	u32 i;
	int err;

	for (i = 0; i < layout->count; i++)
		if (!layout->size[i])
			return -EINVAL;
	err = build_page(request, layout);
	if (err)
		return err;
	return st_alp_select_mode(f, &request->page);
}

/*
 * A drive reports a layout from the moment that it is chosen. So after a format that
 * did not run, choose the one that the tape still has: @layout. The sizes that a drive
 * reports are rounded, so it may take them back only with the last one left open.
 */
static void withdraw_choice(struct st_alp_file *f, struct layout_request *request,
			    struct mt_alp_layout *layout)
{
	const struct mt_alp_result refusal = f->result;

	if (choose(f, request, layout)) {
		layout->size[layout->count - 1] = MT_ALP_SIZE_REST;
		if (choose(f, request, layout))
			sdev_printk(KERN_WARNING, f->dev->sdev,
				    "st_alp: until it is reloaded, the drive may report partitions that the tape does not have\n");
	}
	f->result = refusal;
}

/* Choose the new layout and format the tape, whose layout is @old. */
static int choose_and_format(struct st_alp_file *f, struct layout_request *request,
			     struct mt_alp_layout *old)
{
	int err;

	err = st_alp_select_mode(f, &request->page);
	if (err && did_not_run(f, err))
		return err;
	if (!err)
		err = allow_format(f, request);
	if (!err) {
		err = format(f, request);
		if (!err || !did_not_run(f, err))
			return err;
	}
	/* Nothing can be sent after a reset or a load, and either ends the choice. */
	if (err != -ESPIPE)
		withdraw_choice(f, request, old);
	return err;
}

/* The tape is at the start of partition 0, and @old is its layout. */
static int make_partitions(struct st_alp_file *f, struct layout_request *request,
			   struct mt_alp_layout *old)
{
	int err;

	if (request->by_format && request->count > 1)
		return choose_and_format(f, request, old);

	err = allow_format(f, request);
	if (err)
		return err;
	return request->by_format ? format(f, request) : st_alp_select_mode(f, &request->page);
}

static int set_layout(struct st_alp_file *f, struct mt_alp_layout *layout)
{
	struct layout_request request;
	int err;

	err = build_request(f, layout, &request);
	if (err)
		return err;
	err = st_alp_begin_format(f);
	if (err)
		return err;
	err = st_alp_end_format(f, make_partitions(f, &request, layout));
	if (err)
		return err;

	err = read_layout(f, &request.page, layout);
	if (err)
		return err;
	return layout->count == request.count ? 0 : -EREMOTEIO;
}

int st_alp_do_layout(struct st_alp_file *f, void *arg)
{
	struct mt_alp_layout *layout = arg;
	const bool set = layout->flags;
	int err;

	layout->reserved = 0;
	if (set && (layout->flags != (MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE) ||
		    !sizes_are_valid(layout)))
		return -EINVAL;
	if (set && !f->writable)
		return -EBADF;

	err = st_alp_prepare(f);
	if (err)
		return err;
	return set ? set_layout(f, layout) : st_alp_read_layout(f, layout);
}
