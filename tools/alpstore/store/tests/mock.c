// SPDX-License-Identifier: GPL-2.0
/* The calls of libmtalp that the engine makes, and the faults that strike them. */
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "alpstore/store/tests/medium.h"
#include "common/tests/check.h"

/* build.mk has the linker send the calls of each function so named here. */
#define MOCK(name)	__wrap_##name
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

static struct mtalp_error error;

static int refuse(int errnum, enum mt_alp_reason reason, int key)
{
	error = (struct mtalp_error){
		.errnum = errnum,
		.result = { reason, key ? 18 : 0, { 0x70, 0, key, [7] = 10 } },
	};
	snprintf(error.message, sizeof(error.message), "mock: %s", strerror(errnum));
	errno = errnum;
	return -1;
}

static void lose_position(struct mock_drive *drive, enum mt_alp_cause cause)
{
	drive->events++;
	drive->cause = cause;
	drive->lost = true;
}

/* What st and st_alp do when the descriptor closes, however it does */
static void release(struct mock_drive *drive)
{
	if (drive->buffered && !drive->lost)
		medium_write(drive, "", 0);
	medium_flush(drive);
	if (!drive->until_close)
		return;
	if (drive->cartridge->converted)
		medium_move(drive, 0, 0);
	drive->until_close = false;
	memset(&drive->mask, 0, sizeof(drive->mask));
}

static void reset(struct mock_drive *drive)
{
	struct mock_cartridge *cartridge = drive->cartridge;

	if (mock->fault == FAULT_POWER || mock->fault == FAULT_BLACKOUT) {
		medium_lose_buffer(drive);
		for (unsigned int i = 0; cartridge->converted && i < cartridge->zones; i++)
			cartridge->zone[i].link_unknown = cartridge->zone[i].written;
	}
	if (mock->fault == FAULT_SWAP)
		mock_load(drive, &mock->cartridge[MOCK_CARTRIDGES - 1]);
	medium_move(drive, 0, 0);
	lose_position(drive, MT_ALP_CAUSE_RESET);
	memset(&drive->mask, 0, sizeof(drive->mask));
}

static void step(void)
{
	if (!mock || ++mock->steps != mock->fault_step)
		return;
	mock->fired = true;
	if (mock->signal) {
		raise(mock->signal);
		return;
	}
	if (mock->fault == FAULT_WRITE)
		mock->drive[0].write_fails = true;
	else if (mock->fault != FAULT_KILL)
		reset(&mock->drive[0]);
	if (mock->fault != FAULT_KILL && mock->fault != FAULT_BLACKOUT)
		return;
	for (unsigned int i = 0; i < MOCK_DRIVES; i++)
		release(&mock->drive[i]);
	_exit(MOCK_KILLED);
}

/* A step that needs a valid position */
static int begin(const struct mock_drive *drive)
{
	step();
	return drive->lost ? refuse(ESPIPE, MT_ALP_POSITION_LOST, 0) : 0;
}

/* These two take the place of the C library's, for SQLite too. */
int fsync(int fd)
{
	step();
	return 0;
}

int fdatasync(int fd)
{
	return fsync(fd);
}

const struct mtalp_error *MOCK(mtalp_error)(void)
{
	return &error;
}

const char *MOCK(mtalp_strerror)(void)
{
	return error.message;
}

const struct mtalp_failure *MOCK(mtalp_failure)(void)
{
	static struct mtalp_failure failure;

	failure.reason = error.result.reason;
	return &failure;
}

struct mock_drive *MOCK(mtalp_open)(const char *path, unsigned int flags)
{
	return &mock->drive[path && !strcmp(path, "mock1")];
}

int MOCK(mtalp_close)(struct mock_drive *drive)
{
	step();
	release(drive);
	return 0;
}

const char *MOCK(mtalp_path)(const struct mock_drive *drive)
{
	return drive == mock->drive ? "mock0" : "mock1";
}

static void report_position(const struct mock_drive *drive, struct mt_alp_position *position)
{
	if (!position)
		return;
	*position = (struct mt_alp_position){
		.alp = drive->zone,
		.block = zone_here(drive)->first_block + drive->index,
		.flags = MT_ALP_POS_BLOCK |
			 (drive->cartridge->converted ? MT_ALP_POS_ALP : MT_ALP_POS_PARTITION) |
			 (medium_past_warning(drive) ? MT_ALP_POS_EARLY_WARNING : 0),
	};
}

int MOCK(mtalp_status)(struct mock_drive *drive, struct mt_alp_status *status)
{
	const struct mock_cartridge *cartridge = drive->cartridge;

	*status = (struct mt_alp_status){
		.info = MT_ALP_INFO_READY | (drive->ssa ? MT_ALP_INFO_SSA : 0),
		.alp_count = cartridge->alps,
		.sections = cartridge->alps ? 5 : 0,
		.alp_size = cartridge->alps ? cartridge->alp_size : 0,
		.state = { .events = drive->events, .position_cause = drive->cause },
	};
	if (medium_has_alps(drive))
		status->info |= MT_ALP_INFO_ALP | MT_ALP_INFO_CONTROL;
	if (cartridge->converted)
		status->info |= MT_ALP_INFO_ALP_TAPE;
	else if (drive->masked)
		status->info |= MT_ALP_INFO_PARTITION_MASK;
	report_position(drive, &status->position);
	return 0;
}

int MOCK(mtalp_get_cartridge)(struct mock_drive *drive, struct mt_alp_cartridge *cartridge)
{
	const char *serial = drive->cartridge->serial;

	*cartridge = (struct mt_alp_cartridge){ .info = *serial ? MT_ALP_CARTRIDGE_SERIAL : 0 };
	snprintf(cartridge->serial, sizeof(cartridge->serial), "%s", serial);
	return 0;
}

int MOCK(mtalp_get_space)(struct mock_drive *drive, unsigned int number, struct mt_alp_space *space)
{
	const struct mock_zone *zone = &drive->cartridge->zone[number];

	*space = (struct mt_alp_space){
		.info = MT_ALP_SPACE_CAPACITY | MT_ALP_SPACE_USED,
		.unit = 1,
		.capacity = zone->size,
		.used = zone_used(drive, zone, zone_objects(zone)),
	};
	return 0;
}

int MOCK(mtalp_get_settings)(struct mock_drive *drive, struct mt_alp_settings *settings)
{
	*settings = drive->settings;
	settings->value[MT_ALP_SETTING_COMPRESSION] = drive->percent < 100;
	return 0;
}

int MOCK(mtalp_set_settings)(struct mock_drive *drive, const struct mt_alp_settings *settings,
			     unsigned int which)
{
	if (drive->settings_fixed)
		return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_ILLEGAL_REQUEST);
	for (unsigned int i = 0; i < MT_ALP_MAX_SETTINGS; i++)
		if (which & MT_ALP_SETTING_BIT(i))
			drive->settings.value[i] = settings->value[i];
	return 0;
}

int MOCK(mtalp_get_block_size)(struct mock_drive *drive, unsigned int *size)
{
	*size = 0;
	return 0;
}

int MOCK(mtalp_get_layout)(struct mock_drive *drive, struct mt_alp_layout *layout)
{
	const struct mock_cartridge *cartridge = drive->cartridge;

	*layout = (struct mt_alp_layout){
		.count = cartridge->converted ? 1 : cartridge->zones,
		.max_count = medium_max_partitions(drive),
	};
	for (unsigned int i = 0; !cartridge->converted && i < layout->count; i++)
		layout->size[i] = cartridge->zone[i].size;
	return 0;
}

int MOCK(mtalp_set_layout)(struct mock_drive *drive, unsigned int count, const uint64_t *sizes,
			   unsigned int flags, struct mt_alp_layout *layout)
{
	if (begin(drive))
		return -1;
	if (drive->masked || drive->cartridge->converted)
		return refuse(EROFS, MT_ALP_NOT_WRITABLE, 0);
	medium_format(drive, count, sizes);
	return 0;
}

int MOCK(mtalp_set_mode)(struct mock_drive *drive, unsigned int format, unsigned int flags)
{
	static const uint64_t whole = MTALP_SIZE_SHARE;

	if (begin(drive))
		return -1;
	medium_format(drive, 1, format == MT_ALP_FORMAT_ALP ? NULL : &whole);
	return 0;
}

/* Unlike st_alp, it refuses nothing for a lost position, so alpstore has to notice. */
int MOCK(mtalp_set_mask_with)(struct mock_drive *drive, const struct mtalp_set *mask,
			      unsigned int flags)
{
	step();
	CHECK(flags & MT_ALP_MAP_PARTITIONS || (!drive->zone && !drive->index));
	if (mtalp_set_overlaps(mask, &drive->cartridge->locks))
		return refuse(EPERM, MT_ALP_LOCKED, MTALP_KEY_DATA_PROTECT);
	drive->mask = *mask;
	drive->masked = true;
	drive->until_close = flags & MT_ALP_MAP_UNTIL_CLOSE;
	return 0;
}

int MOCK(mtalp_clear_mask)(struct mock_drive *drive)
{
	drive->masked = false;
	return 0;
}

int MOCK(mtalp_set_locks)(struct mock_drive *drive, const struct mtalp_set *locks)
{
	if (begin(drive))
		return -1;
	if (!drive->cartridge->zone[0].written)
		return refuse(ENOTCONN, MT_ALP_ALP0_BLANK, MTALP_KEY_ILLEGAL_REQUEST);
	drive->cartridge->locks = *locks;
	drive->cartridge->writes++;
	return 0;
}

int MOCK(mtalp_get_locks)(struct mock_drive *drive, struct mtalp_set *locks)
{
	*locks = drive->cartridge->locks;
	return 0;
}

int MOCK(mtalp_get_links)(struct mock_drive *drive, struct mtalp_links *links)
{
	links->alp_count = drive->cartridge->zones;
	for (unsigned int i = 0; i < links->alp_count; i++) {
		const struct mock_zone *zone = &drive->cartridge->zone[i];

		if (zone->link_unknown)
			links->next[i] = MT_ALP_LINK_UNKNOWN;
		else if (!zone->written)
			links->next[i] = MT_ALP_LINK_BLANK;
		else
			links->next[i] = zone->next ? zone->next : MT_ALP_LINK_UNLINKED;
	}
	return 0;
}

int MOCK(mtalp_tell)(struct mock_drive *drive, struct mt_alp_position *position)
{
	if (begin(drive))
		return -1;
	report_position(drive, position);
	return 0;
}

static int go_to_zone(struct mock_drive *drive, unsigned int zone)
{
	step();
	if (zone >= drive->cartridge->zones)
		return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_ILLEGAL_REQUEST);
	medium_move(drive, zone, 0);
	return 0;
}

/* It stays in its partition. */
int MOCK(mtalp_rewind)(struct mock_drive *drive)
{
	step();
	medium_move(drive, drive->cartridge->converted ? 0 : drive->zone, 0);
	return 0;
}

/* Goes to a block of the volume that a zone belongs to. */
static int go_to_block(struct mock_drive *drive, unsigned int number, uint64_t block)
{
	const struct mock_zone *zone = drive->cartridge->zone;
	uint64_t end;

	while (block < zone[number].first_block && previous_zone(drive->cartridge, number) >= 0)
		number = previous_zone(drive->cartridge, number);
	while (block >= zone[number].first_block + zone_objects(&zone[number]) && zone[number].next)
		number = zone[number].next;
	end = zone[number].first_block + zone_objects(&zone[number]);
	if (block < zone[number].first_block) {
		medium_move(drive, number, 0);
		return refuse(ERANGE, MT_ALP_BEFORE_START, MTALP_KEY_ILLEGAL_REQUEST);
	}
	medium_move(drive, number, (block < end ? block : end) - zone[number].first_block);
	return block > end ? refuse(ENODATA, MT_ALP_PAST_END, MTALP_KEY_BLANK_CHECK) : 0;
}

int MOCK(mtalp_seek)(struct mock_drive *drive, uint64_t block)
{
	return begin(drive) ? -1 : go_to_block(drive, drive->zone, block);
}

int MOCK(mtalp_locate)(struct mock_drive *drive, unsigned int alp, struct mt_alp_position *position)
{
	if (go_to_zone(drive, alp))
		return -1;
	report_position(drive, position);
	return 0;
}

int MOCK(mtalp_locate_block)(struct mock_drive *drive, unsigned int alp, uint64_t block,
			     struct mt_alp_position *position)
{
	if (go_to_zone(drive, alp) || go_to_block(drive, alp, block))
		return -1;
	report_position(drive, position);
	return 0;
}

int MOCK(mtalp_locate_partition)(struct mock_drive *drive, unsigned int partition, uint64_t block,
				 unsigned int flags, struct mt_alp_position *position)
{
	step();
	if (partition >= drive->cartridge->zones)
		return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_ILLEGAL_REQUEST);
	if (flags & MT_ALP_LOCATE_END)
		block = zone_objects(&drive->cartridge->zone[partition]);
	if (go_to_block(drive, partition, block))
		return -1;
	drive->may_overwrite = flags & MT_ALP_LOCATE_OVERWRITE;
	report_position(drive, position);
	return 0;
}

int MOCK(mtalp_new_volume)(struct mock_drive *drive, unsigned int alp)
{
	if (go_to_zone(drive, alp))
		return -1;
	if (!mtalp_set_has(&drive->mask, alp))
		return refuse(EROFS, MT_ALP_NOT_WRITABLE, 0);
	break_links(drive->cartridge, alp);
	drive->fresh = true;
	return 0;
}

int MOCK(mtalp_read)(struct mock_drive *drive, void *block, size_t size, size_t *length)
{
	const struct mock_extent *object;

	*length = 0;
	if (begin(drive))
		return -1;
	CHECK(!drive->settings.value[MT_ALP_SETTING_DIV]);
	medium_flush(drive);
	drive->may_overwrite = false;
	object = medium_peek(drive);
	if (!object)
		return MTALP_EOD;
	drive->index++;
	medium_stream(drive, object->length);
	mock->read_errors += object->unreadable;
	if (object->unreadable)
		return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_MEDIUM_ERROR);
	if (object->length > size)
		return refuse(EOVERFLOW, MT_ALP_BAD_ARGUMENT, 0);
	*length = object->length;
	drive->bytes_read += *length;
	if (object->data)
		memcpy(block, object->data, *length);
	else
		memset(block, 0, sizeof(uint64_t));
	return *length ? MTALP_BLOCK : MTALP_FILEMARK;
}

int MOCK(mtalp_space_filemarks)(struct mock_drive *drive, int count)
{
	unsigned int from_zone = drive->zone, zone;
	uint32_t from_index = drive->index, index;
	const struct mock_extent *object;

	if (begin(drive))
		return -1;
	while ((object = medium_peek(drive))) {
		drive->index = object->first + object->count;
		if (!object->length)
			break;
	}
	zone = drive->zone;
	index = drive->index;
	drive->zone = from_zone;
	drive->index = from_index;
	medium_move(drive, zone, index);
	return object ? 0 : refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_BLANK_CHECK);
}

int MOCK(mtalp_search)(struct mock_drive *drive, const struct mtalp_query *query, void *match)
{
	const struct mock_extent *object;

	CHECK(drive->ssa);
	if (begin(drive))
		return -1;
	for (; (object = medium_peek(drive)); drive->index++) {
		if (object->unreadable) {
			mock->read_errors++;
			lose_position(drive, MT_ALP_CAUSE_MISPLACED);
			return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_MEDIUM_ERROR);
		}
		if (object->data && object->length >= query->length &&
		    !memcmp(object->data, query->pattern, query->length))
			return 1;
		medium_stream(drive, object->length);
	}
	return 0;
}

static int write_object(struct mock_drive *drive, const void *block, size_t length)
{
	if ((drive->masked || drive->cartridge->converted) &&
	    !mtalp_set_has(&drive->mask, drive->zone))
		return refuse(EROFS, MT_ALP_NOT_WRITABLE, 0);
	if (drive->settings.value[MT_ALP_SETTING_APPEND_ONLY] && !drive->may_overwrite &&
	    drive->index < zone_objects(zone_here(drive)))
		return refuse(EIO, MT_ALP_PROTECTED, MTALP_KEY_DATA_PROTECT);
	CHECK(!drive->settings.value[MT_ALP_SETTING_DIV] &&
	      !drive->settings.value[MT_ALP_SETTING_EARLY_WARNING]);
	if (!zone_here(drive)->sealed && !medium_write(drive, block, length))
		return refuse(ENOSPC, MT_ALP_NO_SPACE, MTALP_KEY_VOLUME_OVERFLOW);
	if (!drive->write_fails && !zone_here(drive)->bad && !zone_here(drive)->sealed)
		return 0;
	drive->write_fails = false;
	mock->write_errors++;
	medium_lose_buffer(drive);
	lose_position(drive, MT_ALP_CAUSE_WRITE_ERROR);
	return refuse(EIO, MT_ALP_IO_ERROR, MTALP_KEY_MEDIUM_ERROR);
}

int MOCK(mtalp_write)(struct mock_drive *drive, const void *block, size_t length)
{
	if (begin(drive))
		return -1;
	if (drive->warned) {
		drive->warned = false;
		return refuse(ENOSPC, MT_ALP_NO_SPACE, 0);
	}
	if (write_object(drive, block, length))
		return -1;
	drive->bytes_written += length;
	drive->warned = medium_past_warning(drive);
	return 0;
}

int MOCK(mtalp_write_filemarks)(struct mock_drive *drive, unsigned int count)
{
	if (begin(drive) || write_object(drive, "", 0))
		return -1;
	medium_flush(drive);
	return 0;
}
