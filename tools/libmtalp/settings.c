// SPDX-License-Identifier: GPL-2.0
/* Facts of the cartridge, and the drive's settings */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "internal.h"

#define BUFFERED_BIT	MT_ALP_SETTING_BIT(MT_ALP_SETTING_BUFFERED)

int mtalp_get_cartridge(struct mtalp *tape, struct mt_alp_cartridge *cartridge)
{
	static const char what[] = "examine the cartridge";
	struct mtget st;

	memset(cartridge, 0, sizeof(*cartridge));
	if (tape->has_driver)
		return mtalp__call(tape, MTALPCARTRIDGE, cartridge, &cartridge->result, what);
	if (mtalp_st_status(tape, &st))
		return -1;
	if (!GMT_ONLINE(st.mt_gstat))
		return mtalp__fail_query(tape, ENOMEDIUM, what);
	cartridge->info = GMT_WR_PROT(st.mt_gstat) ? MT_ALP_CARTRIDGE_PROTECTED : 0;
	cartridge->density = (st.mt_dsreg & MT_ST_DENSITY_MASK) >> MT_ST_DENSITY_SHIFT;
	return 0;
}

int mtalp_get_space(struct mtalp *tape, unsigned int partition, struct mt_alp_space *space)
{
	char what[64];

	memset(space, 0, sizeof(*space));
	space->partition = partition;
	snprintf(what, sizeof(what), "get the space in partition %u", partition);
	return mtalp__call(tape, MTALPSPACE, space, &space->result, what);
}

static int call_settings(struct mtalp *tape, struct mt_alp_settings *arg)
{
	const char *verb = arg->change ? "change" : "read";
	struct mtalp_failure *failure = &mtalp__last()->failure;
	unsigned int setting;
	char what[64];
	int errnum;

	if (!tape->has_driver)
		return mtalp__fail_no_driver(tape->path);
	if (!ioctl(tape->fd, MTALPSETTINGS, arg)) {
		tape->buffered = arg->value[MT_ALP_SETTING_BUFFERED];
		tape->buffered_is_known = true;
		return 0;
	}
	errnum = errno;
	if (!arg->failed) {
		snprintf(what, sizeof(what), "%s the drive's settings", verb);
		return mtalp__fail_alp(tape, errnum, &arg->result, what);
	}

	setting = (unsigned int)ffs((int)arg->failed) - 1;
	snprintf(what, sizeof(what), "%s the drive's %s setting", verb, mtalp_setting_name(setting));
	mtalp__fail_alp(tape, errnum, &arg->result, what);
	failure->detail = MTALP_DETAIL_SETTING;
	failure->setting = setting;
	return -1;
}

int mtalp_get_settings(struct mtalp *tape, struct mt_alp_settings *settings)
{
	memset(settings, 0, sizeof(*settings));
	return call_settings(tape, settings);
}

int mtalp_set_settings(struct mtalp *tape, const struct mt_alp_settings *settings,
		       unsigned int which)
{
	struct mt_alp_settings arg = { .change = which };

	memcpy(arg.value, settings->value, sizeof(arg.value));
	if (call_settings(tape, &arg))
		return -1;
	if (which & BUFFERED_BIT)
		tape->buffered_is_set = true;
	return 0;
}

int mtalp__keep_buffered_mode(struct mtalp *tape)
{
	struct mt_alp_settings arg = {
		.change = BUFFERED_BIT,
		.value[MT_ALP_SETTING_BUFFERED] = tape->buffered,
	};

	return tape->buffered_is_set ? call_settings(tape, &arg) : 0;
}
