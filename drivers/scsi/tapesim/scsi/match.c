// SPDX-License-Identifier: GPL-2.0
/*
 * Substring search in linear time. A filter on the pattern's first and last
 * bytes tests a word of places at once; Knuth-Morris-Pratt takes over from
 * each place that passes, and never looks at a byte twice.
 */
#include <linux/kernel.h>
#include <linux/unaligned.h>

#include "match.h"

/* The caller has put @len bytes into p->bytes. */
void ts_pattern_prepare(struct ts_pattern *p, u32 len)
{
	u32 i, k = 0;

	p->len = len;
	p->border[0] = 0;
	p->border[1] = 0;
	for (i = 1; i + 1 < len; i++) {
		while (k && p->bytes[i] != p->bytes[k])
			k = p->border[k];
		if (p->bytes[i] == p->bytes[k])
			k++;
		p->border[i + 1] = k;
	}
}

/* The first place from @at that passes the filter, or @places if none does. */
static u32 ts_next_candidate(const struct ts_pattern *p, const u8 *data, u32 at,
			     u32 places)
{
	const u8 *tail = data + p->len - 1;
	u8 first = p->bytes[0], last = p->bytes[p->len - 1];
	unsigned long firsts = REPEAT_BYTE(first), lasts = REPEAT_BYTE(last);

	for (; at + sizeof(long) <= places; at += sizeof(long)) {
		unsigned long differs =
			(get_unaligned((const unsigned long *)(data + at)) ^ firsts) |
			(get_unaligned((const unsigned long *)(tail + at)) ^ lasts);

		if ((differs - REPEAT_BYTE(0x01)) & ~differs & REPEAT_BYTE(0x80))
			break;
	}
	while (at < places && (data[at] != first || tail[at] != last))
		at++;
	return at;
}

bool ts_pattern_in(const struct ts_pattern *p, const u8 *data, u32 len)
{
	u32 places = len - p->len + 1, at = 0, matched = 0;

	if (len < p->len)
		return false;
	while (at < len) {
		if (!matched) {
			at = ts_next_candidate(p, data, at, places);
			if (at >= places)
				break;
		}
		while (matched && data[at] != p->bytes[matched])
			matched = p->border[matched];
		if (data[at++] == p->bytes[matched] && ++matched == p->len)
			return true;
	}
	return false;
}
