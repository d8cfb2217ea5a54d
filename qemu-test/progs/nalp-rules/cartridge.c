// SPDX-License-Identifier: GPL-2.0
/*
 * Read a cartridge file while it is loaded, as Documentation/cartridge-format.rst
 * describes it. No command goes to the drive, so the driver notices nothing.
 */
#include "rig.h"

#define MAP_SIZE		(64 << 20)
#define UNIT			65536

#define LABEL_SEGMENTS		20
#define STATE_GENERATION	0
#define SEGMENT_SIZE		256
#define SEGMENT_COUNT		0
#define SEGMENT_NEXT		6
#define SEGMENT_FIRST_BLOCK	8
#define SEGMENT_DATA		64
#define SEGMENT_INDEX		176
#define NO_SEGMENT		0xffff
#define ENTRY_SIZE		16

static uint64_t number(const uint8_t *at, int bytes)
{
	uint64_t value = 0;

	while (bytes--)
		value = value << 8 | at[bytes];
	return value;
}

/* FNV-1a, continued from @hash */
static uint32_t hash_more(uint32_t hash, const uint8_t *bytes, size_t len)
{
	while (len--)
		hash = (hash ^ *bytes++) * 16777619;
	return hash;
}

uint32_t hash_bytes(const void *bytes, size_t len)
{
	return hash_more(2166136261, bytes, len);
}

void cartridge_map(struct cartridge *cartridge)
{
	const int fd = must_open(cartridge->path, O_RDONLY);

	cartridge->file = mmap(NULL, MAP_SIZE, PROT_READ, MAP_SHARED, fd, 0);
	if (cartridge->file == MAP_FAILED)
		err(1, "%s", cartridge->path);
	close(fd);
}

void cartridge_discard(struct cartridge *cartridge)
{
	munmap((void *)cartridge->file, MAP_SIZE);
	unlink(cartridge->path);
}

/* Between commands the two copies of the directory are equal, so the first will do. */
static const uint8_t *state_of(const struct cartridge *cartridge)
{
	return cartridge->file + PAGE;
}

/* The byte at @offset of a stream. Those that follow it in its unit come next. */
static const uint8_t *in_stream(const struct cartridge *cartridge, const uint8_t *extents,
				uint64_t offset)
{
	uint64_t size = UNIT;

	for (; offset >= size; size *= 2, extents += 4)
		offset -= size;
	return cartridge->file + number(extents, 4) * UNIT + offset;
}

static uint32_t hash_of(const struct cartridge *cartridge, const uint8_t *extents,
			uint64_t start, uint64_t end)
{
	uint32_t hash = hash_bytes(NULL, 0);

	while (start < end) {
		const uint64_t room = UNIT - start % UNIT;
		const uint64_t len = end - start < room ? end - start : room;

		hash = hash_more(hash, in_stream(cartridge, extents, start), len);
		start += len;
	}
	return hash;
}

static void read_zone(const struct cartridge *cartridge, const uint8_t *segment,
		      struct zone *zone, bool hash)
{
	const uint8_t *data = segment + SEGMENT_DATA;
	const int next = number(segment + SEGMENT_NEXT, 2);
	uint64_t start = 0;
	int i;

	zone->next = next == NO_SEGMENT ? NOWHERE : next;
	zone->first_block = number(segment + SEGMENT_FIRST_BLOCK, 8);
	zone->count = number(segment + SEGMENT_COUNT, 4);
	if (zone->count > MAX_RECORDS || zone->next >= MAX_ZONES)
		errx(1, "%s holds more than this test can read", cartridge->path);

	for (i = 0; i < zone->count; i++) {
		const uint8_t *entry = in_stream(cartridge, segment + SEGMENT_INDEX,
						 (uint64_t)i * ENTRY_SIZE);
		const uint64_t end = number(entry, 4);
		struct record *record = &zone->records[i];

		*record = (struct record){ .length = end - start };
		if (hash)
			record->tag = hash_of(cartridge, data, start, end);
		else if (record->length)
			record->tag = number(in_stream(cartridge, data, start), 4);
		start = end;
	}
}

bool cartridge_changed(const struct cartridge *cartridge, const struct contents *contents)
{
	return number(state_of(cartridge) + STATE_GENERATION, 8) != contents->generation;
}

void cartridge_read(const struct cartridge *cartridge, struct contents *contents, bool hash)
{
	const int segments = number(cartridge->file + LABEL_SEGMENTS, 4);
	const uint8_t *segment = state_of(cartridge) + PAGE;
	int i;

	contents->generation = number(state_of(cartridge) + STATE_GENERATION, 8);
	for (i = 0; i < MAX_ZONES; i++, segment += SEGMENT_SIZE) {
		struct zone *zone = &contents->zones[i];

		zone->next = NOWHERE;
		zone->first_block = 0;
		zone->count = 0;
		if (i < segments)
			read_zone(cartridge, segment, zone, hash);
	}
}

/* How many records two zones have in common, from their start */
int common_records(const struct zone *a, const struct zone *b)
{
	int i = 0;

	while (i < a->count && i < b->count && a->records[i].length == b->records[i].length &&
	       a->records[i].tag == b->records[i].tag)
		i++;
	return i;
}
