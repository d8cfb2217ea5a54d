// SPDX-License-Identifier: GPL-2.0
/* The search accelerator's command. */
#include <linux/sizes.h>

#include "command.h"
#include "match.h"

/* Small records are read several at a time, but no more than stays in cache. */
#define TS_SEARCH_WINDOW	SZ_64K

static_assert(T10K_SEARCH_MAX_PATTERN <= TS_SEARCH_WINDOW);
static_assert(sizeof(struct ts_pattern) <= TS_REPLY_SIZE);
static_assert(offsetof(struct ts_pattern, bytes) == 0);

struct ts_search {
	struct ts_drive *drive;
	struct ts_pattern *pattern;
	u8 flags;
	u32 offset;
	/* @window holds bytes @start to @end of the data stream of segment @seg. */
	u8 *window;
	u32 seg;
	u64 start;
	u64 end;
};

/* Finds @len bytes at @offset of the data stream, reading on as far as @ahead. */
static enum ts_sense ts_view(struct ts_search *s, u64 offset, u32 len, u32 ahead, u8 **data)
{
	const struct ts_medium *m = &s->drive->medium;

	if (m->seg != s->seg || offset < s->start || offset + len > s->end) {
		ahead = min_t(u64, ahead, ts_seg(m, m->seg)->end.data - offset);
		if (ts_read_stored(s->drive, offset, s->window, ahead))
			return TS_READ_ERROR;
		s->seg = m->seg;
		s->start = offset;
		s->end = offset + ahead;
	}
	*data = s->window + (offset - s->start);
	return TS_GOOD;
}

/* A record that has a checksum is read whole, since its damage may be anywhere. */
static enum ts_sense ts_match_at_offset(struct ts_search *s, const struct ts_record *rec,
					bool *found)
{
	u32 len = s->pattern->len;
	bool fits = rec->len >= s->offset + len;
	enum ts_sense sense;
	u8 *data;

	if (!ts_record_is_bare(rec)) {
		sense = ts_load_record(s->drive, rec, &data);
		*found = !sense && fits && !memcmp(data + s->offset, s->pattern->bytes, len);
		return sense;
	}
	if (!fits)
		return TS_GOOD;
	sense = ts_view(s, rec->offset + s->offset, len, len, &data);
	*found = !sense && !memcmp(data, s->pattern->bytes, len);
	return sense;
}

static enum ts_sense ts_match_anywhere(struct ts_search *s, const struct ts_record *rec,
				       bool *found)
{
	enum ts_sense sense;
	u8 *data;

	if (ts_record_is_bare(rec) && rec->len && rec->len <= TS_SEARCH_WINDOW)
		sense = ts_view(s, rec->offset, rec->len, rounddown(TS_SEARCH_WINDOW, rec->len),
				&data);
	else
		sense = ts_load_record(s->drive, rec, &data);
	*found = !sense && ts_pattern_in(s->pattern, data, rec->len);
	return sense;
}

/* Looks at the next object, and passes it unless it matches. */
static enum ts_sense ts_search_step(struct ts_search *s, bool *found)
{
	struct ts_record rec;
	enum ts_sense sense;

	if (ts_aborting(s->drive))
		return TS_ABORTED;
	sense = ts_next_record(s->drive, &rec);
	if (sense == TS_FILEMARK && !(s->flags & T10K_SEARCH_SOFM))
		return TS_GOOD;
	if (sense)
		return sense;
	if (s->flags & T10K_SEARCH_DBOE)
		sense = ts_match_at_offset(s, &rec, found);
	else
		sense = ts_match_anywhere(s, &rec, found);
	if (*found)
		ts_timing_stream(s->drive, rec.cost);
	else if (!sense || sense == TS_READ_ERROR)
		ts_pass_object(s->drive, &rec);
	return sense;
}

/* The status of each ending is [P]: GOOD, EOD, or a filemark. */
enum ts_sense ts_search(struct ts_cmd *cmd)
{
	u32 len = get_unaligned_be16(cmd->cdb + T10K_SEARCH_LENGTH);
	struct ts_drive *drive = cmd->drive;
	struct ts_search s = {
		.drive = drive,
		.pattern = (struct ts_pattern *)drive->buf,
		.flags = cmd->cdb[T10K_SEARCH_FLAGS],
		.offset = get_unaligned_be24(cmd->cdb + T10K_SEARCH_OFFSET),
		.window = ts_scratch_get(drive, TS_SCRATCH_WINDOW, TS_SEARCH_WINDOW),
		.seg = TS_NO_SEGMENT,
	};
	u64 tape_before = drive->log.tape_bytes[0];
	enum ts_sense sense;
	bool found = false;

	if (!len || len > T10K_SEARCH_MAX_PATTERN)
		return ts_bad_cdb(cmd, T10K_SEARCH_LENGTH);
	/* [D] Offsets run to the longest block's last byte. */
	if ((s.flags & T10K_SEARCH_DBOE) && s.offset >= ts_max_block(drive, &drive->mode))
		return ts_bad_cdb(cmd, T10K_SEARCH_OFFSET);
	if (!s.window)
		return TS_NO_MEMORY;
	sense = ts_fetch(cmd, len);
	if (sense)
		return sense;

	ts_pattern_prepare(s.pattern, len);
	while (!sense && !found) {
		sense = ts_search_step(&s, &found);
		cond_resched();
	}
	ts_timing_stream(drive, drive->log.tape_bytes[0] - tape_before);
	return sense;
}
