// SPDX-License-Identifier: GPL-2.0
/* Mode pages, and MTALPSETTINGS: what another program may have left set in the drive. */
#include <linux/build_bug.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <scsi/scsi_eh.h>
#include <scsi/scsi_proto.h>

#include "settings.h"

#define SETTING_COUNT		(MT_ALP_SETTING_ENCRYPTION + 1)
#define ENCRYPTION_REPLY_LEN	64

static_assert(sizeof(struct mt_alp_settings) == 280);

/*
 * As st_alp_query(), for something that a drive may lack. Its refusal gives
 * -ENOENT, and the sense data stays until the next command.
 */
int st_alp_query_optional(struct st_alp_file *f, struct st_alp_cdb cdb, size_t len)
{
	const int ret = st_alp_query(f, cdb, len);
	struct scsi_sense_hdr hdr;

	if (ret < 0 && scsi_normalize_sense(f->result.sense, f->result.sense_len, &hdr) &&
	    !scsi_sense_is_deferred(&hdr) && hdr.sense_key == ILLEGAL_REQUEST)
		return -ENOENT;
	return ret;
}

/* Fails with -ENOENT if the drive has no such page. */
int st_alp_sense_mode(struct st_alp_file *f, u8 code, u8 subpage, struct st_alp_mode_page *page)
{
	const bool descriptor = code == ST_ALP_MODE_HEADER_ONLY;
	int len;

	len = st_alp_query_optional(f, st_alp_cdb_mode_sense(code, subpage, descriptor,
							     ST_ALP_MODE_REPLY_LEN),
				    ST_ALP_MODE_REPLY_LEN);
	if (len < 0)
		return len;
	return st_alp_parse_mode(f->buf, len, code, subpage, page);
}

int st_alp_select_mode(struct st_alp_file *f, const struct st_alp_mode_page *page)
{
	const size_t len = st_alp_build_mode(page, f->buf);

	return st_alp_send(f, st_alp_cdb_mode_select(len), len, TASK_UNINTERRUPTIBLE);
}

static int read_encryption(struct st_alp_file *f, u32 *value)
{
	const int len = st_alp_query_optional(f, st_alp_cdb_encryption_status(ENCRYPTION_REPLY_LEN),
					      ENCRYPTION_REPLY_LEN);

	if (len < 0)
		return len;
	return st_alp_parse_encryption(f->buf, len, value);
}

/* Gives 0 and -ENOENT for a setting that the drive lacks. @page receives the setting's page. */
static int read_setting(struct st_alp_file *f, unsigned int setting,
			struct st_alp_mode_page *page, u32 *value)
{
	const struct st_alp_mode_field *field = st_alp_setting_field(setting);
	int err;

	*value = 0;
	if (setting == MT_ALP_SETTING_ENCRYPTION)
		return read_encryption(f, value);
	err = st_alp_sense_mode(f, field->page, field->subpage, page);
	if (err)
		return err;
	return st_alp_get_setting(page, setting, value);
}

/* Returns 1, 0 or an errno. */
int st_alp_is_append_only(struct st_alp_file *f)
{
	struct st_alp_mode_page page;
	u32 mode;
	const int err = read_setting(f, MT_ALP_SETTING_APPEND_ONLY, &page, &mode);

	if (err && err != -ENOENT)
		return err;
	st_alp_set_sense(&f->result, NULL);
	return mode != 0;
}

static int change_setting(struct st_alp_file *f, unsigned int setting, u32 wanted)
{
	struct st_alp_mode_page page;
	u32 value;
	int err;

	err = read_setting(f, setting, &page, &value);
	if (err == -ENOENT)
		return wanted ? -EOPNOTSUPP : 0;
	if (err || value == wanted)
		return err;
	if (setting == MT_ALP_SETTING_APPEND_ONLY && !wanted && !f->writable)
		return -EBADF;

	st_alp_put_setting(&page, setting, wanted);
	err = st_alp_select_mode(f, &page);
	if (err)
		return err;

	err = read_setting(f, setting, &page, &value);
	if (err && err != -ENOENT)
		return err;
	return value == wanted ? 0 : -EREMOTEIO;
}

static int check_changes(struct mt_alp_settings *settings)
{
	unsigned int i;

	for (i = 0; i < MT_ALP_MAX_SETTINGS; i++) {
		if ((settings->change & MT_ALP_SETTING_BIT(i)) &&
		    !st_alp_setting_is_valid(i, settings->value[i])) {
			settings->failed = MT_ALP_SETTING_BIT(i);
			return -EINVAL;
		}
	}
	return 0;
}

static int make_changes(struct st_alp_file *f, struct mt_alp_settings *settings)
{
	unsigned int i;
	int err;

	for (i = 0; i < SETTING_COUNT; i++) {
		if (!(settings->change & MT_ALP_SETTING_BIT(i)))
			continue;
		err = change_setting(f, i, settings->value[i]);
		if (err) {
			settings->failed = MT_ALP_SETTING_BIT(i);
			return err;
		}
	}
	return 0;
}

static int read_settings(struct st_alp_file *f, struct mt_alp_settings *settings)
{
	struct st_alp_mode_page page;
	unsigned int i;
	int err;

	memset(settings->value, 0, sizeof(settings->value));
	for (i = 0; i < SETTING_COUNT; i++) {
		err = read_setting(f, i, &page, &settings->value[i]);
		if (!err) {
			settings->known |= MT_ALP_SETTING_BIT(i);
		} else if (err != -ENOENT) {
			settings->failed = MT_ALP_SETTING_BIT(i);
			return err;
		}
	}
	return 0;
}

static bool is_unloaded(const struct st_alp_file *f)
{
	struct scsi_sense_hdr hdr;

	return scsi_normalize_sense(f->result.sense, f->result.sense_len, &hdr) &&
	       !scsi_sense_is_deferred(&hdr) && hdr.sense_key == NOT_READY;
}

int st_alp_do_settings(struct st_alp_file *f, void *arg)
{
	struct mt_alp_settings *settings = arg;
	int err;

	settings->known = 0;
	settings->failed = 0;
	err = check_changes(settings);
	if (err)
		return err;

	/* Some drives leave append-only mode only while they are unloaded. */
	err = st_alp_prepare(f);
	if (err && err != -ENOMEDIUM && !is_unloaded(f))
		return err;
	err = make_changes(f, settings);
	if (err)
		return err;
	return read_settings(f, settings);
}
