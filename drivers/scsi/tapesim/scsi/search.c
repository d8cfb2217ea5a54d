// SPDX-License-Identifier: GPL-2.0
/* The search accelerator's command. */
#include <linux/sizes.h>

#include "command.h"
#include "match.h"

/* Small records are read several at a time, but no more than stays in cache. */
#define TS_SEARCH_WINDOW	SZ_64K

static_assert(sizeof(struct ts_pattern) <= TS_REPLY_SIZE);
static_assert(offsetof(struct ts_pattern, bytes) == 0);

struct ts_search {
	struct ts_drive *drive;
	struct ts_pattern *pattern;
	u8 flags;
	u32 offset;
	u64 passed;
	/* @buf holds bytes @start to @end of the data stream of segment @seg. */
	u8 *buf;
	u32 seg;
	u64 start;
	u64 end;
};

static enum ts_sense ts_match_at_offset(struct ts_search *s, const struct ts_record *rec,
					bool *found)
{
	u32 len = s->pattern->len;

	if (rec->len < s->offset + len)
		return TS_GOOD;
	if (ts_read_stored(s->drive, rec->offset + s->offset, s->buf, len))
		return TS_READ_ERROR;
	*found = !memcmp(s->buf, s->pattern->bytes, len);
	return TS_GOOD;
}

static enum ts_sense ts_match_anywhere(struct ts_search *s, const struct ts_record *rec,
				       bool *found)
{
	struct ts_medium *m = &s->drive->medium;
	u32 stored = rec->len + ts_trailer_size(&m->cart->img);
	const u8 *data;

	if (m->seg != s->seg || rec->offset < s->start || rec->offset + stored > s->end) {
		u32 len = stored;

		if (stored < TS_SEARCH_WINDOW)
			len = min_t(u64, rounddown(TS_SEARCH_WINDOW, stored),
				    ts_seg(m, m->seg)->end.data - rec->offset);
		if (ts_read_stored(s->drive, rec->offset, s->buf, len))
			return TS_READ_ERROR;
		s->seg = m->seg;
		s->start = rec->offset;
		s->end = rec->offset + len;
	}
	data = s->buf + (rec->offset - s->start);
	if (!ts_record_intact(s->drive, data, rec->len))
		return TS_READ_ERROR;
	*found = ts_pattern_in(s->pattern, data, rec->len);
	return TS_GOOD;
}

/* Looks at the next object, and passes it unless it matches. */
static enum ts_sense ts_search_step(struct ts_search *s, bool *found)
{
	struct ts_record rec;
	enum ts_sense sense = ts_medium_peek(&s->drive->medium, &rec);

	if (sense == TS_FILEMARK) {
		ts_pass_record(s->drive, 0);
		return s->flags & T10K_SEARCH_SOFM ? TS_FILEMARK : TS_GOOD;
	}
	if (sense)
		return sense;
	if (ts_fault_bad_block(s->drive, READ_6))
		sense = TS_READ_ERROR;
	else if (s->flags & T10K_SEARCH_DBOE)
		sense = ts_match_at_offset(s, &rec, found);
	else
		sense = ts_match_anywhere(s, &rec, found);
	s->passed += rec.len;
	if (!*found)
		ts_pass_record(s->drive, rec.len);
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
		.buf = ts_drive_record_buffer(drive),
		.seg = TS_NO_SEGMENT,
	};
	enum ts_sense sense;
	bool found = false;

	if (!len || len > T10K_SEARCH_MAX_PATTERN)
		return ts_bad_cdb(cmd, T10K_SEARCH_LENGTH);
	/* [D] Offsets run to the longest block's last byte. */
	if ((s.flags & T10K_SEARCH_DBOE) && s.offset >= ts_max_block(drive))
		return ts_bad_cdb(cmd, T10K_SEARCH_OFFSET);
	sense = s.buf ? ts_fetch(cmd, len) : TS_NO_MEMORY;
	if (sense)
		return sense;

	ts_pattern_prepare(s.pattern, len);
	while (!sense && !found) {
		sense = ts_aborting(drive) ? TS_ABORTED : ts_search_step(&s, &found);
		cond_resched();
	}
	ts_timing_stream(drive, s.passed);
	return sense;
}
