// SPDX-License-Identifier: GPL-2.0
/* Random arguments, aimed at the edges of what is on the model's tape. */
#include "model.h"

#define POOL_SIZE	(256 * 1024)
#define DIRECT_ALIGN	512

/* Few, so that volumes run into each other; at the edges of map bytes and of index bytes. */
static const int favourites[] = { 0, 1, 2, 7, 8, 9, 255, 256, 257, 478, 479 };

/* Each record is a stretch of this. */
static uint8_t pool[POOL_SIZE + MAX_RECORD + 1] __attribute__((aligned(PAGE)));
static uint64_t rng;

uint32_t below(uint32_t limit)
{
	return next_random(&rng) % limit;
}

void choose_start(unsigned long seed)
{
	size_t i;

	rng = seed;
	for (i = 0; i < sizeof(pool); i++)
		pool[i] = next_random(&rng);
}

int choose_alp(void)
{
	return below(50) ? favourites[below(ARRAY_SIZE(favourites))] : (int)below(ALPS);
}

/* A block in or just outside an ALP of the chain through @alp */
uint64_t choose_block(int alp)
{
	const struct alp *a = &drive.tape->alps[alp];
	uint64_t block;

	while (below(2) && a->next != NO_ALP)
		a = &drive.tape->alps[a->next];
	while (!below(3) && a->prev != NO_ALP)
		a = &drive.tape->alps[a->prev];
	block = a->first + (below(8) ? below(a->count + 3) : 0);
	return block ? block - 1 : 0;
}

void choose_map(uint8_t *map, unsigned int percent)
{
	size_t i;

	memset(map, 0, MT_ALP_MAP_BYTES);
	for (i = 0; i < ARRAY_SIZE(favourites); i++)
		if (below(100) < percent)
			map_add(map, favourites[i]);
	if (!below(10))
		map_add(map, below(ALPS));
}

/* Multiples of 2 KiB end exactly at early warning, and exactly fill an ALP. */
struct object choose_record(void)
{
	const uint32_t len = below(2) ? 2048 * (1 + below(2)) : 1 + below(MAX_RECORD);
	uint32_t offset = below(POOL_SIZE) | 1;

	/*
	 * From an odd address st writes behind, and would report the end of
	 * the tape only at the next call.
	 */
	if (below(2) || !drive_fits(len))
		offset -= offset % DIRECT_ALIGN;
	return (struct object){ &pool[offset], len, 0 };
}

/* Part of a record near the position; or nearly so, and so most likely nowhere. */
void choose_search(struct mt_ssa_search *search)
{
	const struct alp *a = &drive.tape->alps[drive.alp];
	struct object o = { pool, MAX_RECORD, 0 };
	uint32_t offset, length;

	if (below(2) && a->next != NO_ALP)
		a = &drive.tape->alps[a->next];
	if (a->count)
		o = a->objects[below(a->count)];
	if (!o.len)
		o = choose_record();

	length = 1 + below(below(2) ? 8 : MT_SSA_MAX_PATTERN);
	if (length > o.len)
		length = o.len;
	/* The last choice takes one byte from beyond the record. */
	offset = below(2) ? below(o.len - length + 1) : o.len - length + !below(3);

	*search = (struct mt_ssa_search){ .flags = below(8), .length = length };
	memcpy(search->pattern, &o.data[offset], length);
	if (!below(6))
		search->pattern[below(length)] ^= 1;
	if (search->flags & MT_SSA_AT_OFFSET)
		search->offset = offset + !below(6);
}
