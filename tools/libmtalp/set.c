// SPDX-License-Identifier: GPL-2.0
/* Sets of ALPs or partitions, and sections */
#include <stdio.h>
#include <string.h>

#include "internal.h"

void mtalp_set_add(struct mtalp_set *set, unsigned int alp)
{
	if (alp < MT_ALP_MAX)
		set->map[alp / 8] |= 0x80 >> alp % 8;
}

void mtalp_set_remove(struct mtalp_set *set, unsigned int alp)
{
	if (alp < MT_ALP_MAX)
		set->map[alp / 8] &= ~(0x80 >> alp % 8);
}

bool mtalp_set_has(const struct mtalp_set *set, unsigned int alp)
{
	return alp < MT_ALP_MAX && (set->map[alp / 8] & 0x80 >> alp % 8);
}

unsigned int mtalp_set_count(const struct mtalp_set *set)
{
	unsigned int count = 0;

	for (size_t i = 0; i < sizeof(set->map); i++)
		count += __builtin_popcount(set->map[i]);
	return count;
}

void mtalp_set_add_range(struct mtalp_set *set, unsigned int first, unsigned int count)
{
	for (unsigned int alp = first; alp < MT_ALP_MAX && alp - first < count; alp++)
		mtalp_set_add(set, alp);
}

void mtalp_set_union(struct mtalp_set *set, const struct mtalp_set *other)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		set->map[i] |= other->map[i];
}

void mtalp_set_intersect(struct mtalp_set *set, const struct mtalp_set *other)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		set->map[i] &= other->map[i];
}

void mtalp_set_subtract(struct mtalp_set *set, const struct mtalp_set *other)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		set->map[i] &= (uint8_t)~other->map[i];
}

void mtalp_set_complement(struct mtalp_set *set, unsigned int count)
{
	struct mtalp_set rest = { 0 };

	mtalp_set_add_range(&rest, 0, count);
	mtalp_set_subtract(&rest, set);
	*set = rest;
}

bool mtalp_set_is_empty(const struct mtalp_set *set)
{
	return !mtalp_set_overlaps(set, set);
}

bool mtalp_set_equal(const struct mtalp_set *set, const struct mtalp_set *other)
{
	return memcmp(set->map, other->map, sizeof(set->map)) == 0;
}

bool mtalp_set_overlaps(const struct mtalp_set *set, const struct mtalp_set *other)
{
	for (size_t i = 0; i < sizeof(set->map); i++)
		if (set->map[i] & other->map[i])
			return true;
	return false;
}

bool mtalp_set_is_subset(const struct mtalp_set *set, const struct mtalp_set *whole)
{
	struct mtalp_set outside = *set;

	mtalp_set_subtract(&outside, whole);
	return mtalp_set_is_empty(&outside);
}

int mtalp_set_next(const struct mtalp_set *set, unsigned int from)
{
	for (unsigned int alp = from; alp < MT_ALP_MAX; alp++)
		if (mtalp_set_has(set, alp))
			return (int)alp;
	return -1;
}

size_t mtalp_set_format(const struct mtalp_set *set, char *buf, size_t size)
{
	char text[MTALP_SET_TEXT] = "none", *end = text;
	int first, last = -1;

	while ((first = mtalp_set_next(set, last + 1)) >= 0) {
		for (last = first; mtalp_set_has(set, last + 1);)
			last++;
		end += sprintf(end, "%s%d", end == text ? "" : ",", first);
		if (last > first)
			end += sprintf(end, "-%d", last);
	}
	return (size_t)snprintf(buf, size, "%s", text);
}

/* [D] ALPs run away from BOT through the sections, then back again. */
unsigned int mtalp_section_of(unsigned int alp, unsigned int sections)
{
	if (!sections)
		return 0;
	return alp / sections % 2 ? sections - 1 - alp % sections : alp % sections;
}

int mtalp_set_add_section(struct mtalp_set *set, unsigned int section,
			  unsigned int alp_count, unsigned int sections)
{
	if (!sections)
		return mtalp__invalid(NULL, "this cartridge has no sections");
	if (section >= sections)
		return mtalp__invalid(NULL, "there is no section %u; the sections are 0 to %u",
				      section, sections - 1);
	for (unsigned int alp = 0; alp < alp_count && alp < MT_ALP_MAX; alp++)
		if (mtalp_section_of(alp, sections) == section)
			mtalp_set_add(set, alp);
	return 0;
}
