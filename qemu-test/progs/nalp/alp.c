// SPDX-License-Identifier: GPL-2.0
/* The steps for the ioctls of st_alp. */
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "nalp.h"

#define NAME(names, value) ((value) < sizeof(names) / sizeof(*(names)) ? (names)[value] : "?")

/* Make the call, and keep its result for "why". */
#define CALL(s, cmd, arg) ({				\
	int ret = ioctl((s)->fd, cmd, &(arg));		\
							\
	(s)->result = (arg).result;			\
	ret;						\
})

static int set_format(struct session *s, __u32 format, const char *arg)
{
	struct mt_alp_mode mode = {
		.format = format,
		.flags = strcmp(arg, "unconfirmed") ? MT_ALP_MODE_ERASE : 0,
	};

	return CALL(s, MTALPMODE, mode);
}

static int step_convert(struct session *s, const char *arg)
{
	return set_format(s, MT_ALP_FORMAT_ALP, arg);
}

static int step_revert(struct session *s, const char *arg)
{
	return set_format(s, MT_ALP_FORMAT_STANDARD, arg);
}

/* "0-3,7" */
static void parse_map(const char *list, __u8 *map)
{
	unsigned long alp, last;
	char *end;

	for (; *list; list = *end ? end + 1 : end) {
		alp = strtoul(list, &end, 10);
		last = *end == '-' ? strtoul(end + 1, &end, 10) : alp;
		for (; alp <= last && alp < MT_ALP_MAX; alp++)
			map[alp / 8] |= 0x80 >> alp % 8;
	}
}

/* mask:LIST, mask:restore; mask:get answers with the first two bytes. */
static int step_mask(struct session *s, const char *arg)
{
	struct mt_alp_mask mask = {};

	if (!strcmp(arg, "get"))
		return CALL(s, MTALPMASK, mask) ?:
		       answer(s, mask.saved ? "%02x%02x" : "unsaved", mask.map[0], mask.map[1]);

	mask.flags = strcmp(arg, "restore") ? MT_ALP_MAP_SET : MT_ALP_MAP_RESTORE;
	if (mask.flags == MT_ALP_MAP_SET)
		parse_map(arg, mask.map);
	return CALL(s, MTALPMASK, mask);
}

static int step_locks(struct session *s, const char *arg)
{
	struct mt_alp_locks locks = {};

	if (!strcmp(arg, "get"))
		return CALL(s, MTALPLOCKS, locks) ?:
		       answer(s, "%02x%02x", locks.map[0], locks.map[1]);

	locks.flags = MT_ALP_MAP_SET;
	parse_map(arg, locks.map);
	return CALL(s, MTALPLOCKS, locks);
}

/* locate:ALP[,BLOCK] */
static int step_locate(struct session *s, const char *arg)
{
	char *end;
	struct mt_alp_locate locate = { .alp = strtoul(arg, &end, 10) };

	if (*end) {
		locate.flags = MT_ALP_LOCATE_BLOCK;
		locate.block = strtoull(end + 1, NULL, 0);
	}
	return CALL(s, MTALPLOCATE, locate);
}

static int step_newvol(struct session *s, const char *arg)
{
	struct mt_alp_newvol newvol = { .alp = strtoul(arg, NULL, 10) };

	return CALL(s, MTALPNEWVOL, newvol);
}

/* links:ALP answers with that ALP's link, in hex. */
static int step_links(struct session *s, const char *arg)
{
	struct mt_alp_links links = {};

	return CALL(s, MTALPLINKS, links) ?:
	       answer(s, "%x", links.next[strtoul(arg, NULL, 10) % MT_ALP_MAX]);
}

static int search(struct session *s, const char *text, __u32 flags)
{
	static const char * const outcomes[] = { "?", "match", "filemark", "eod" };
	struct mt_ssa_search arg = { .flags = flags, .length = strlen(text) };

	memcpy(arg.pattern, text, arg.length);
	return CALL(s, MTSSASEARCH, arg) ?:
	       answer(s, "%s,%llu", NAME(outcomes, arg.outcome), arg.position.block);
}

/* search:TEXT answers "OUTCOME,BLOCK". */
static int step_search(struct session *s, const char *arg)
{
	return search(s, arg, 0);
}

static int step_search_file(struct session *s, const char *arg)
{
	return search(s, arg, MT_SSA_STOP_AT_FILEMARK);
}

/* Answers "MASK/CAUSE POSITION/CAUSE". */
static int step_state(struct session *s, const char *arg)
{
	static const char * const masks[] = { "unknown", "none", "valid", "lost" };
	static const char * const causes[] = {
		"none", "reset", "power-on", "timeout", "transport", "unload", "load",
		"mode-change", "passthrough", "write-error", "misplaced", "interrupted", "format",
	};
	struct mt_alp_status status = {};
	const struct mt_alp_state *now = &status.state;

	return CALL(s, MTALPSTATUS, status) ?:
	       answer(s, "%s/%s %s/%s", NAME(masks, now->mask_state), NAME(causes, now->mask_cause),
		      now->position_state ? "lost" : "valid", NAME(causes, now->position_cause));
}

/* Answers "ALP,BLOCK", with "-" for a field that is not valid. */
static int step_where(struct session *s, const char *arg)
{
	struct mt_alp_status status = {};
	const struct mt_alp_position *pos = &status.position;

	if (CALL(s, MTALPSTATUS, status))
		return -1;
	if (pos->flags & MT_ALP_POS_ALP)
		return answer(s, "%u,%llu", pos->alp, pos->block);
	return answer(s, pos->flags & MT_ALP_POS_BLOCK ? "-,%llu" : "-,-", pos->block);
}

/* Answers "INFO,COUNT,SECTIONS,SIZE", the first in hex. */
static int step_info(struct session *s, const char *arg)
{
	struct mt_alp_status status = {};

	return CALL(s, MTALPSTATUS, status) ?:
	       answer(s, "%x,%u,%u,%llu", status.info, status.alp_count, status.sections,
		      status.alp_size);
}

/* Answers "REASON KEY/ASC/ASCQ" for the last ALP call, or with why:last for st's. */
static int step_why(struct session *s, const char *arg)
{
	struct mt_alp_status status = {};
	const struct mt_alp_result *result = *arg ? &status.last : &s->result;

	if (*arg && ioctl(s->fd, MTALPSTATUS, &status))
		return -1;
	return answer(s, result->sense_len ? "%u %x/%02x/%02x" : "%u", result->reason,
		      result->sense[2] & 0xf, result->sense[12], result->sense[13]);
}

const struct step alp_steps[] = {
	{ "convert", step_convert }, { "revert", step_revert },
	{ "mask", step_mask }, { "locks", step_locks }, { "links", step_links },
	{ "locate", step_locate }, { "newvol", step_newvol },
	{ "search", step_search }, { "search-file", step_search_file },
	{ "state", step_state }, { "where", step_where }, { "info", step_info },
	{ "why", step_why },
	{}
};
