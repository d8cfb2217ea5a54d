// SPDX-License-Identifier: GPL-2.0
#include <sys/mman.h>
#include <unistd.h>

#include "../../../../drivers/scsi/tapesim/model/mechanics.h"
#include "alpstore/store/tests/medium.h"
#include "common/tests/check.h"

/* Only what is used takes memory. */
#define ZONE_EXTENTS	(1U << 21)
#define ARENA_SIZE	(16ULL << 30)

/* Early warning on a partition comes no further than this from its end. */
#define MARGIN_MAX	(1ULL << 30)

struct mock *mock;
static struct mock_extent *extents;
static char *arena;

static struct mock saved;
static struct mock_extent *saved_extents[MOCK_CARTRIDGES][MOCK_ZONES];

static void *share(void *old, size_t size)
{
	int fd = memfd_create("mock", MFD_CLOEXEC);
	void *memory;

	if (old)
		munmap(old, size);
	CHECK(fd >= 0 && !ftruncate(fd, (off_t)size));
	memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_NORESERVE, fd, 0);
	CHECK(memory != MAP_FAILED);
	close(fd);
	return memory;
}

static void make_cartridge(unsigned int number, const struct ts_media *media, unsigned int zones,
			   uint64_t size)
{
	struct mock_cartridge *cartridge = &mock->cartridge[number];

	cartridge->media = media;
	cartridge->capacity = zones ? zones * size : media->capacity;
	cartridge->alps = zones && media->alps ? zones : media->alps;
	cartridge->alp_size = zones ? size : media->alp_size;
	/* No T10000 is known to tell a serial number. */
	if (!media->alps)
		snprintf(cartridge->serial, sizeof(cartridge->serial), "MOCK%u", number);
	cartridge->zones = 1;
	cartridge->zone[0].size = cartridge->capacity;
	for (size_t zone = 0; zone < MOCK_ZONES; zone++)
		cartridge->zone[zone].extent = extents +
					       (number * MOCK_ZONES + zone) * ZONE_EXTENTS;
}

void mock_init(const char *name, unsigned int zones, uint64_t size)
{
	const struct ts_model *model = ts_model_find(name);

	CHECK_FOR(name, model);
	mock = share(mock, sizeof(*mock));
	extents = share(extents, sizeof(*extents) * ZONE_EXTENTS * MOCK_ZONES * MOCK_CARTRIDGES);
	arena = share(arena, ARENA_SIZE);
	for (unsigned int i = 0; i < MOCK_CARTRIDGES; i++)
		make_cartridge(i, ts_media_get(model->media), zones, size);
	for (unsigned int i = 0; i < MOCK_DRIVES; i++)
		mock->drive[i] = (struct mock_drive){
			.model = model,
			.cartridge = &mock->cartridge[i],
			.ssa = model->features & TS_HAS_SSA,
			.percent = 100,
		};
}

void mock_load(struct mock_drive *drive, struct mock_cartridge *cartridge)
{
	drive->cartridge = cartridge;
	drive->events++;
	drive->cause = MT_ALP_CAUSE_LOAD;
	drive->zone = 0;
	drive->index = 0;
	drive->buffered = 0;
	drive->masked = false;
}

void mock_clone(struct mock_cartridge *copy, const struct mock_cartridge *original)
{
	copy->converted = original->converted;
	copy->zones = original->zones;
	copy->locks = original->locks;
	for (size_t i = 0; i < MOCK_ZONES; i++) {
		struct mock_extent *own = copy->zone[i].extent;

		copy->zone[i] = original->zone[i];
		copy->zone[i].extent = memcpy(own, original->zone[i].extent,
					      original->zone[i].extents * sizeof(*own));
	}
}

/* Data is never overwritten in the arena, so it need not be saved. */
void mock_save(void)
{
	saved = *mock;
	for (size_t i = 0; i < MOCK_CARTRIDGES; i++) {
		for (size_t j = 0; j < MOCK_ZONES; j++) {
			const struct mock_zone *zone = &mock->cartridge[i].zone[j];
			size_t size = zone->extents * sizeof(*zone->extent);

			free(saved_extents[i][j]);
			saved_extents[i][j] = size ? memcpy(xmalloc(size), zone->extent, size) :
					      NULL;
		}
	}
}

void mock_restore(void)
{
	*mock = saved;
	for (size_t i = 0; i < MOCK_CARTRIDGES; i++) {
		for (size_t j = 0; j < MOCK_ZONES; j++) {
			const struct mock_zone *zone = &mock->cartridge[i].zone[j];

			if (zone->extents)
				memcpy(zone->extent, saved_extents[i][j],
				       zone->extents * sizeof(*zone->extent));
		}
	}
}

uint32_t zone_objects(const struct mock_zone *zone)
{
	const struct mock_extent *last = zone->extent + zone->extents;

	return zone->extents ? last[-1].first + last[-1].count : 0;
}

/* The last extent that starts at or before an index, in a zone that is not empty */
static struct mock_extent *extent_at(const struct mock_zone *zone, uint32_t index)
{
	uint32_t low = 0, high = zone->extents - 1;

	if (zone->extent[high].first <= index)
		return &zone->extent[high];
	while (low < high) {
		uint32_t middle = (low + high + 1) / 2;

		if (zone->extent[middle].first <= index)
			low = middle;
		else
			high = middle - 1;
	}
	return &zone->extent[low];
}

struct mock_extent *mock_object(struct mock_cartridge *cartridge, unsigned int number,
				uint64_t block)
{
	const struct mock_zone *zone = &cartridge->zone[number];

	while (block >= zone->first_block + zone_objects(zone) && zone->next)
		zone = &cartridge->zone[zone->next];
	if (block - zone->first_block >= zone_objects(zone))
		return NULL;
	return extent_at(zone, block - zone->first_block);
}

static uint64_t cost(const struct mock_drive *drive, size_t length)
{
	return length * drive->percent / 100 + drive->overhead;
}

uint64_t zone_used(const struct mock_drive *drive, const struct mock_zone *zone, uint32_t index)
{
	const struct mock_extent *extent = index && zone->extents ? extent_at(zone, index) : NULL;

	return extent ? extent->used + (index - extent->first) * cost(drive, extent->length) : 0;
}

int previous_zone(const struct mock_cartridge *cartridge, unsigned int zone)
{
	for (int i = (int)zone - 1; i >= 0; i--)
		if (cartridge->zone[i].next == zone)
			return i;
	return -1;
}

void break_links(struct mock_cartridge *cartridge, unsigned int zone)
{
	int previous = previous_zone(cartridge, zone);

	if (previous >= 0)
		cartridge->zone[previous].next = 0;
	cartridge->zone[zone].next = 0;
	cartridge->writes++;
}

unsigned int medium_max_partitions(const struct mock_drive *drive)
{
	return drive->cartridge->media->partitions;
}

bool medium_has_alps(const struct mock_drive *drive)
{
	return drive->model->features & TS_HAS_ALP;
}

/* As on LTO, a size may be rounded up to whole wraps, and more are lost between partitions. */
static void lay_out(struct mock_cartridge *cartridge, const uint64_t *sizes)
{
	uint64_t gap = ts_partition_gap(cartridge->media, cartridge->capacity);
	uint64_t unit = gap ? gap : 1;
	uint64_t rest = cartridge->capacity - (cartridge->zones - 1) * gap, start = 0;
	unsigned int shares = 0;

	for (unsigned int i = 0; i < cartridge->zones; i++) {
		cartridge->zone[i].size = (sizes[i] + unit - 1) / unit * unit;
		rest -= cartridge->zone[i].size;
		shares += sizes[i] == MTALP_SIZE_SHARE;
	}
	for (unsigned int i = 0; i < cartridge->zones; i++) {
		if (shares && sizes[i] == MTALP_SIZE_SHARE)
			cartridge->zone[i].size = rest / shares / unit * unit;
		cartridge->zone[i].start = start;
		start += cartridge->zone[i].size + gap;
	}
}

void medium_format(struct mock_drive *drive, unsigned int partitions, const uint64_t *sizes)
{
	struct mock_cartridge *cartridge = drive->cartridge;

	cartridge->converted = !sizes;
	cartridge->zones = sizes ? partitions : cartridge->alps;
	cartridge->writes++;
	memset(&cartridge->locks, 0, sizeof(cartridge->locks));
	for (size_t i = 0; i < MOCK_ZONES; i++)
		cartridge->zone[i] = (struct mock_zone){
			.size = cartridge->alp_size,
			.start = i * cartridge->alp_size,
			.extent = cartridge->zone[i].extent,
		};
	if (sizes)
		lay_out(cartridge, sizes);
	mock_load(drive, cartridge);
	drive->cause = MT_ALP_CAUSE_FORMAT;
}

static uint32_t place_of(const struct mock_drive *drive, unsigned int number, uint64_t used)
{
	const struct mock_cartridge *cartridge = drive->cartridge;
	uint64_t total = cartridge->converted ? cartridge->alps * cartridge->alp_size :
						cartridge->capacity;

	return ts_place_on_tape(cartridge->media, total, cartridge->zone[number].start + used);
}

void medium_flush(struct mock_drive *drive)
{
	if (drive->buffered)
		drive->ns += TS_REPOSITION_NS;
	drive->buffered = 0;
}

void medium_move(struct mock_drive *drive, unsigned int zone, uint32_t index)
{
	uint32_t from = place_of(drive, drive->zone,
				 zone_used(drive, zone_here(drive), drive->index));

	medium_flush(drive);
	drive->fresh = false;
	drive->warned = false;
	drive->may_overwrite = false;
	drive->lost = false;
	if (zone == drive->zone && index == drive->index)
		return;
	drive->zone = zone;
	drive->index = index;
	drive->moves++;
	drive->ns += ts_seek_ns(drive->cartridge->media, from,
				place_of(drive, zone, zone_used(drive, zone_here(drive), index)));
}

void medium_stream(struct mock_drive *drive, size_t length)
{
	drive->ns += ts_transfer_ns(drive->model, drive->cartridge->media, length,
				    cost(drive, length));
}

static void follow_link(struct mock_drive *drive)
{
	struct mock_zone *zone = zone_here(drive);

	if (zone->next != drive->zone + 1)
		drive->ns += ts_seek_ns(drive->cartridge->media,
					place_of(drive, drive->zone, zone->size),
					place_of(drive, zone->next, 0));
	zone->link_unknown = false;
	drive->zone = zone->next;
	drive->index = 0;
}

struct mock_extent *medium_peek(struct mock_drive *drive)
{
	while (drive->index == zone_objects(zone_here(drive)) && zone_here(drive)->next)
		follow_link(drive);
	if (drive->index == zone_objects(zone_here(drive)))
		return NULL;
	return extent_at(zone_here(drive), drive->index);
}

static void cut(struct mock_zone *zone, uint32_t index)
{
	zone->next = 0;
	if (index < zone_objects(zone)) {
		struct mock_extent *extent = extent_at(zone, index);

		extent->count = index - extent->first;
		zone->extents = extent - zone->extent + !!extent->count;
	}
}

static int next_writable(const struct mock_drive *drive)
{
	return drive->cartridge->converted ? mtalp_set_next(&drive->mask, drive->zone + 1) : -1;
}

static bool link_onward(struct mock_drive *drive)
{
	uint64_t block = zone_here(drive)->first_block + drive->index;
	int next = next_writable(drive);

	if (next < 0)
		return false;
	break_links(drive->cartridge, next);
	zone_here(drive)->next = next;
	follow_link(drive);
	cut(zone_here(drive), 0);
	zone_here(drive)->first_block = block;
	return true;
}

bool mock_is_hollow(const void *block, size_t length)
{
	return mock->hollow && length >= mock->hollow && !*(const char *)block;
}

static void append(struct mock_zone *zone, uint64_t used, const void *block, size_t length)
{
	struct mock_extent *extent = zone->extent + zone->extents;
	bool hollow = mock_is_hollow(block, length);
	char *data = NULL;

	if (hollow && zone->extents && !extent[-1].data && extent[-1].length == length) {
		extent[-1].count++;
		return;
	}
	CHECK(zone->extents < ZONE_EXTENTS && mock->arena_used + length <= ARENA_SIZE);
	if (!hollow) {
		data = memcpy(arena + mock->arena_used, block, length);
		mock->arena_used += length;
	}
	*extent = (struct mock_extent){ zone_objects(zone), 1, length, false, used, data };
	zone->extents++;
}

bool medium_write(struct mock_drive *drive, const void *block, size_t length)
{
	uint64_t used = zone_used(drive, zone_here(drive), drive->index);

	if (drive->fresh)
		zone_here(drive)->first_block = 0;
	drive->fresh = false;
	drive->cartridge->writes++;
	cut(zone_here(drive), drive->index);
	if (used + cost(drive, length) > zone_here(drive)->size) {
		if (!link_onward(drive))
			return false;
		used = 0;
	}
	append(zone_here(drive), used, block, length);
	zone_here(drive)->written = true;
	zone_here(drive)->link_unknown = false;
	drive->index++;
	drive->buffered++;
	medium_stream(drive, length);
	return true;
}

bool medium_past_warning(const struct mock_drive *drive)
{
	const struct mock_zone *zone = zone_here(drive);
	uint64_t margin = zone->size / 8;

	if (!drive->cartridge->converted && margin > MARGIN_MAX)
		margin = MARGIN_MAX;
	if (zone_used(drive, zone, drive->index) < zone->size - margin)
		return false;
	return !drive->cartridge->converted ||
	       (mtalp_set_has(&drive->mask, drive->zone) && next_writable(drive) < 0);
}

void medium_lose_buffer(struct mock_drive *drive)
{
	unsigned int number = drive->zone;
	struct mock_zone *zone = zone_here(drive);

	for (; drive->buffered; drive->buffered--) {
		if (!zone_objects(zone)) {
			number = previous_zone(drive->cartridge, number);
			zone = &drive->cartridge->zone[number];
		}
		cut(zone, zone_objects(zone) - 1);
	}
	if (drive->index > zone_objects(zone_here(drive)))
		drive->index = zone_objects(zone_here(drive));
}

void mock_stray_write(struct mock_drive *drive)
{
	static const char stray[512] = "stray";

	CHECK(medium_write(drive, stray, sizeof(stray)) && medium_write(drive, "", 0));
	medium_flush(drive);
}
