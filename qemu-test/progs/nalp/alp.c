// SPDX-License-Identifier: GPL-2.0
/* The steps for the ioctls of st_alp. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "nalp.h"

#define PARTITION_SIZE	(4 << 20)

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

static bool in_map(const __u8 *map, int alp)
{
	return map[alp / 8] & 0x80 >> alp % 8;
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

/* Answers with the list that parse_map() takes, or "none". */
static int answer_map(struct session *s, const __u8 *map)
{
	char list[sizeof(s->answer)] = "";
	size_t len = 0;
	int alp, last;

	for (alp = 0; alp < MT_ALP_MAX && len < sizeof(list); alp = last + 1) {
		last = alp;
		if (!in_map(map, alp))
			continue;
		while (last + 1 < MT_ALP_MAX && in_map(map, last + 1))
			last++;
		len += snprintf(list + len, sizeof(list) - len, last > alp ? ",%d-%d" : ",%d", alp,
				last);
	}
	return answer(s, "%s", len ? list + 1 : "none");
}

static int mask_call(struct session *s, const char *arg, __u32 flags)
{
	struct mt_alp_mask mask = { .flags = flags };

	if (!strcmp(arg, "get")) {
		if (CALL(s, MTALPMASK, mask))
			return -1;
		return mask.saved ? answer_map(s, mask.map) : answer(s, "unsaved");
	}
	if (!strcmp(arg, "restore")) {
		mask.flags |= MT_ALP_MAP_RESTORE;
	} else if (!strcmp(arg, "clear")) {
		mask.flags |= MT_ALP_MAP_CLEAR;
	} else {
		mask.flags |= MT_ALP_MAP_SET;
		parse_map(arg, mask.map);
	}
	return CALL(s, MTALPMASK, mask);
}

static int step_mask(struct session *s, const char *arg)
{
	return mask_call(s, arg, 0);
}

static int step_tied_mask(struct session *s, const char *arg)
{
	return mask_call(s, arg, MT_ALP_MAP_UNTIL_CLOSE);
}

static int step_partition_mask(struct session *s, const char *arg)
{
	return mask_call(s, arg, MT_ALP_MAP_PARTITIONS);
}

static int step_tied_partition_mask(struct session *s, const char *arg)
{
	return mask_call(s, arg, MT_ALP_MAP_PARTITIONS | MT_ALP_MAP_UNTIL_CLOSE);
}

static int step_locks(struct session *s, const char *arg)
{
	struct mt_alp_locks locks = {};

	if (!strcmp(arg, "get"))
		return CALL(s, MTALPLOCKS, locks) ? -1 : answer_map(s, locks.map);

	locks.flags = MT_ALP_MAP_SET;
	parse_map(arg, locks.map);
	return CALL(s, MTALPLOCKS, locks);
}

static int locate_call(struct session *s, const char *arg, __u32 flags)
{
	char *end;
	struct mt_alp_locate locate = { .flags = flags, .alp = strtoul(arg, &end, 10) };

	if (!strcmp(end, ",end")) {
		locate.flags |= MT_ALP_LOCATE_END;
	} else if (*end) {
		locate.flags |= MT_ALP_LOCATE_BLOCK;
		locate.block = strtoull(end + 1, NULL, 0);
	}
	return CALL(s, MTALPLOCATE, locate);
}

static int step_locate(struct session *s, const char *arg)
{
	return locate_call(s, arg, 0);
}

static int step_partition(struct session *s, const char *arg)
{
	return locate_call(s, arg, MT_ALP_LOCATE_PARTITION);
}

static int step_overwrite(struct session *s, const char *arg)
{
	return locate_call(s, arg, MT_ALP_LOCATE_PARTITION | MT_ALP_LOCATE_OVERWRITE);
}

/* The last partition gets the rest. */
static int step_layout(struct session *s, const char *arg)
{
	struct mt_alp_layout layout = {
		.flags = MT_ALP_LAYOUT_SET | MT_ALP_LAYOUT_ERASE, .count = strtoul(arg, NULL, 10),
	};
	__u32 i;

	for (i = 0; i < layout.count && i < MT_ALP_MAX_PARTITIONS; i++)
		layout.size[i] = i + 1 < layout.count ? PARTITION_SIZE : MT_ALP_SIZE_REST;
	return CALL(s, MTALPLAYOUT, layout);
}

static int step_newvol(struct session *s, const char *arg)
{
	struct mt_alp_newvol newvol = { .alp = strtoul(arg, NULL, 10) };

	return CALL(s, MTALPNEWVOL, newvol);
}

static int step_links(struct session *s, const char *arg)
{
	static const char * const words[] = { "blank", "unknown", "unused", "unlinked" };
	struct mt_alp_links links = {};
	__u16 next;

	if (CALL(s, MTALPLINKS, links))
		return -1;
	next = links.next[strtoul(arg, NULL, 10) % MT_ALP_MAX];
	if (next >= MT_ALP_LINK_BLANK)
		return answer(s, "%s", words[next - MT_ALP_LINK_BLANK]);
	return answer(s, "%u", next);
}

static int search(struct session *s, const char *text, __u32 flags)
{
	static const char * const outcomes[] = { "?", "match", "filemark", "eod" };
	struct mt_ssa_search arg = { .flags = flags, .length = strlen(text) };

	memcpy(arg.pattern, text, arg.length);
	if (CALL(s, MTSSASEARCH, arg))
		return -1;
	return answer(s, "%s,%llu", NAME(outcomes, arg.outcome), arg.position.block);
}

static int step_search(struct session *s, const char *arg)
{
	return search(s, arg, 0);
}

static int step_search_file(struct session *s, const char *arg)
{
	return search(s, arg, MT_SSA_STOP_AT_FILEMARK);
}

static int step_search_interruptible(struct session *s, const char *arg)
{
	return search(s, arg, MT_SSA_INTERRUPTIBLE);
}

static int step_state(struct session *s, const char *arg)
{
	static const char * const masks[] = { "unknown", "none", "valid", "lost" };
	static const char * const causes[] = {
		"none", "reset", "power-on", "timeout", "transport", "unload", "load",
		"mode-change", "passthrough", "write-error", "misplaced", "interrupted", "format",
		"reservation", "reattach", "close",
	};
	struct mt_alp_status status = {};
	const struct mt_alp_state *now = &status.state;

	if (CALL(s, MTALPSTATUS, status))
		return -1;
	return answer(s, "%s/%s %s/%s", NAME(masks, now->mask_state), NAME(causes, now->mask_cause),
		      now->position_state ? "lost" : "valid", NAME(causes, now->position_cause));
}

static int step_where(struct session *s, const char *arg)
{
	struct mt_alp_status status = { .flags = *arg ? MT_ALP_STATUS_PARTITION : 0 };
	const struct mt_alp_position *pos = &status.position;

	if (CALL(s, MTALPSTATUS, status))
		return -1;
	if (pos->flags & MT_ALP_POS_PARTITION)
		return answer(s, "p%u,%llu", pos->alp, pos->block);
	if (pos->flags & MT_ALP_POS_ALP)
		return answer(s, "%u,%llu", pos->alp, pos->block);
	return answer(s, pos->flags & MT_ALP_POS_BLOCK ? "-,%llu" : "-,-", pos->block);
}

static int step_info(struct session *s, const char *arg)
{
	static const char * const words[] = {
		"alp", "ssa", "ready", "control", "alp-tape", "alp0-written", "mask-saved", "busy",
		"partition-mask", "until-close",
	};
	struct mt_alp_status status = {};
	char list[sizeof(s->answer)] = "";
	size_t len = 0;
	unsigned int bit;

	if (CALL(s, MTALPSTATUS, status))
		return -1;
	for (bit = 0; bit < 32; bit++)
		if (status.info & 1U << bit)
			len += snprintf(list + len, sizeof(list) - len, ",%s", NAME(words, bit));
	return answer(s, "%s", len ? list + 1 : "none");
}

static int step_geometry(struct session *s, const char *arg)
{
	struct mt_alp_status status = {};

	if (CALL(s, MTALPSTATUS, status))
		return -1;
	return answer(s, "alps=%u,sections=%u,size=%llu", status.alp_count, status.sections,
		      status.alp_size);
}

static int step_why(struct session *s, const char *arg)
{
	static const char * const reasons[] = {
		"ok", "unsupported", "no-control", "not-alp-tape", "no-tape", "bad-argument",
		"read-only", "not-at-bot", "alp0-blank", "locked", "not-writable", "mask-lost",
		"no-saved-mask", "position-lost", "must-reopen", "past-end", "before-start",
		"no-space", "interrupted", "bad-reply", "drive-gone", "no-memory", "io-error",
		"not-ready", "protected", "reserved", "st-mismatch", "is-alp-tape", "not-applied",
	};
	struct mt_alp_status status = {};
	const struct mt_alp_result *result = *arg ? &status.last : &s->result;

	if (*arg && ioctl(s->fd, MTALPSTATUS, &status))
		return -1;
	return answer(s, result->sense_len ? "%s %x/%02x/%02x" : "%s",
		      NAME(reasons, result->reason), result->sense[2] & 0xf, result->sense[12],
		      result->sense[13]);
}

const struct step alp_steps[] = {
	{ "convert", step_convert }, { "revert", step_revert }, { "layout", step_layout },
	{ "mask", step_mask }, { "tied-mask", step_tied_mask },
	{ "partition-mask", step_partition_mask },
	{ "tied-partition-mask", step_tied_partition_mask },
	{ "locks", step_locks }, { "links", step_links },
	{ "locate", step_locate }, { "newvol", step_newvol },
	{ "partition", step_partition }, { "overwrite", step_overwrite },
	{ "search", step_search }, { "search-file", step_search_file },
	{ "search-interruptible", step_search_interruptible },
	{ "state", step_state }, { "where", step_where }, { "info", step_info },
	{ "geometry", step_geometry }, { "why", step_why },
	{}
};
