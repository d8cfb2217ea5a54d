// SPDX-License-Identifier: GPL-2.0
/* The settings that we change, or turn off if another program left them on */
#include <sys/mtio.h>

#include "selftest.h"

/* A checksum of 4 bytes on writes and reads, by one of the drive's methods */
#define DIV(method)	((method) << 16 | 4 << 8 | 0xc0)

static bool lacks(struct selftest *t, enum mt_alp_setting setting)
{
	return !(t->settings.known & MT_ALP_SETTING_BIT(setting)) &&
	       skip(t, "the drive does not have it");
}

/* The driver reads each setting back. */
static int change(struct selftest *t, enum mt_alp_setting setting, uint32_t value)
{
	struct mt_alp_settings settings = { 0 };

	settings.value[setting] = value;
	return mtalp_set_settings(t->tape, &settings, MT_ALP_SETTING_BIT(setting));
}

static bool works_with(struct selftest *t, enum mt_alp_setting setting, uint32_t value)
{
	return done(t, mtalp_rewind(t->tape)) && done(t, change(t, setting, value)) &&
	       start_with_sample(t, 0) && reads_sample(t, 0);
}

static bool compression(struct selftest *t)
{
	if (lacks(t, MT_ALP_SETTING_COMPRESSION))
		return true;
	return works_with(t, MT_ALP_SETTING_COMPRESSION, 1) &&
	       works_with(t, MT_ALP_SETTING_COMPRESSION, 0);
}

static bool buffering(struct selftest *t)
{
	if (lacks(t, MT_ALP_SETTING_BUFFERED))
		return true;
	return works_with(t, MT_ALP_SETTING_BUFFERED, 0) &&
	       works_with(t, MT_ALP_SETTING_BUFFERED, 1);
}

static bool early_warning(struct selftest *t)
{
	if (lacks(t, MT_ALP_SETTING_EARLY_WARNING))
		return true;
	return done(t, change(t, MT_ALP_SETTING_EARLY_WARNING, 1)) &&
	       works_with(t, MT_ALP_SETTING_EARLY_WARNING, 0);
}

static bool checksums(struct selftest *t)
{
	static const uint32_t methods[] = { 0x01, 0x02, 0xf1, 0xf0 };

	if (lacks(t, MT_ALP_SETTING_DIV))
		return true;
	for (size_t i = 0; i < ARRAY_SIZE(methods); i++)
		if (!change(t, MT_ALP_SETTING_DIV, DIV(methods[i])))
			return works_with(t, MT_ALP_SETTING_DIV, 0) &&
			       observe(t, "tried with method %02Xh", methods[i]);
	return skip(t, "the drive takes none of the methods that we know");
}

static bool overwrites_only_if_allowed(struct selftest *t)
{
	return refuses(t, mtalp_write_filemarks(t->tape, 1), "the drive wrote over block 0") &&
	       done(t, mtalp_rewind(t->tape)) && reads_sample(t, 0) &&
	       done(t, mtalp_locate_partition(t->tape, 0, 0, MT_ALP_LOCATE_OVERWRITE, NULL)) &&
	       write_sample(t, 10) && done(t, mtalp_rewind(t->tape)) && reads_sample(t, 10);
}

static bool formats_if_allowed(struct selftest *t)
{
	return t->layout.max_count == 1 ||
	       (done(t, mtalp_set_layout(t->tape, 1, NULL, MT_ALP_LAYOUT_ERASE, NULL)) &&
		reads_mark(t, MTALP_EOD));
}

/* Some drives leave the mode only while they have no cartridge loaded. */
static bool leave_append_only(struct selftest *t)
{
	if (!change(t, MT_ALP_SETTING_APPEND_ONLY, 0))
		return true;
	if (!done(t, mtalp_op(t->tape, MTUNLOAD, 1)) ||
	    !done(t, change(t, MT_ALP_SETTING_APPEND_ONLY, 0)))
		return false;
	/* A drive that pushes the cartridge out cannot take it in again. */
	if (mtalp_op(t->tape, MTLOAD, 1))
		observe(t, "the cartridge was ejected, to leave the mode");
	return true;
}

static bool append_only(struct selftest *t)
{
	bool good;

	if (lacks(t, MT_ALP_SETTING_APPEND_ONLY))
		return true;
	if (!start_with_sample(t, 0) || !done(t, change(t, MT_ALP_SETTING_APPEND_ONLY, 1)))
		return false;
	good = overwrites_only_if_allowed(t) && formats_if_allowed(t);
	return leave_append_only(t) && good;
}

/* Append-only mode comes last of all, since it may end with the cartridge ejected. */
const struct check setting_checks[] = {
	{ "compression", "compression turns on and off", compression },
	{ "buffering", "buffering turns off and on", buffering },
	{ "early-warning-size", "the programmable early warning turns off", early_warning },
	{ "block-checksums", "checksums on blocks (DIV) turn off", checksums },
	{ "append-only", "in append-only mode, only ALLOW OVERWRITE opens the tape", append_only },
	{ 0 }
};
