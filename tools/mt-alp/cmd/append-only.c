// SPDX-License-Identifier: GPL-2.0
/* append-only: show or set the mode in which the drive itself refuses to overwrite */
#include <string.h>

#include "commands.h"

#define APPEND_ONLY	MT_ALP_SETTING_BIT(MT_ALP_SETTING_APPEND_ONLY)

static int set_mode(struct run *run, bool on)
{
	const struct mt_alp_settings settings = { .value[MT_ALP_SETTING_APPEND_ONLY] = on };
	int status = check(mtalp_set_settings(run->tape, &settings, APPEND_ONLY));
	const struct mt_alp_result *result = &mtalp_error()->result;

	if (!status || result->reason == MT_ALP_UNSUPPORTED ||
	    mtalp_sense_key(result) != MTALP_KEY_ILLEGAL_REQUEST)
		return status;
	if (on)
		remark("a drive may enter this mode only after a rewind");
	else
		remark("a drive may leave this mode only while it is unloaded: run offline first");
	return status;
}

int cmd_append_only(struct run *run)
{
	const char *word = run->arg_count ? run->args[0] : NULL;
	const bool on = word && !strcmp(word, "on"), off = word && !strcmp(word, "off");
	struct mt_alp_settings settings;
	int status;

	if (word && !on && !off)
		return fail_usage("append-only takes on or off, not '%s'", word);
	status = open_drive(run, MTALP_NEED_DRIVER | MTALP_EMPTY_OK | (off ? MTALP_WRITE : 0));
	if (!status && word)
		status = set_mode(run, on);
	if (!status)
		status = check(mtalp_get_settings(run->tape, &settings));
	if (!status)
		SHOW(run, append_only, settings.known & APPEND_ONLY,
		     settings.value[MT_ALP_SETTING_APPEND_ONLY]);
	return status;
}
