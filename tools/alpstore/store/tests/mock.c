// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <scsi/scsi.h>
#include <scsi/sg.h>
#include <string.h>
#include <sys/mtio.h>
#include <unistd.h>

#include "check.h"
#include "mock.h"

/* build.mk has the linker send the calls of each function so named here. */
#define MOCK(name)	__wrap_##name
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

static struct mock drive;
struct mock *const mock = &drive;
static struct mtalp_error error;

void mock_init(void)
{
	memset(mock, 0, sizeof(*mock));
	mock->ssa = true;
	mock->percent = 100;
}

bool mock_same(const void *a, const void *b, size_t size)
{
	return !memcmp(a, b, size);
}

static struct mock_cartridge *loaded(void)
{
	return mock->swapped ? &mock->other : &mock->cartridge;
}

static struct mock_alp *here(void)
{
	return &loaded()->alp[mock->alp];
}

static int refuse(int errnum, enum mt_alp_reason reason, int key)
{
	error = (struct mtalp_error){
		.errnum = errnum,
		.result = { .reason = reason, .sense_len = key ? 18 : 0, .sense = { 0x70, 0, key } },
	};
	snprintf(error.message, sizeof(error.message), "mock: %s", strerror(errnum));
	errno = errnum;
	return -1;
}

static int previous_alp(unsigned int alp)
{
	for (int i = 0; alp && i < MOCK_ALPS; i++)
		if (loaded()->alp[i].next == alp)
			return i;
	return -1;
}

static void lose_power(void)
{
	for (; mock->buffered; mock->buffered--) {
		if (!here()->count)
			mock->alp = previous_alp(mock->alp);
		here()->count--;
		here()->next = 0;
	}
	for (int i = 0; i < MOCK_ALPS; i++)
		loaded()->alp[i].link_unknown = loaded()->alp[i].written;
}

static int write_object(const void *block, size_t length);

static void step(void)
{
	if (++mock->steps != mock->fault_step)
		return;
	if (mock->fault == FAULT_KILL) {
		if (mock->buffered)
			write_object("", 0);
		mock->buffered = 0;
		mock_death();
		return;
	}
	if (mock->fault == FAULT_POWER || mock->fault == FAULT_BLACKOUT)
		lose_power();
	mock->swapped = mock->fault == FAULT_SWAP;
	mock->events++;
	mock->lost = true;
	mock->alp = 0;
	mock->index = 0;
	mock->buffered = 0;
	memset(&mock->mask, 0, sizeof(mock->mask));
	if (mock->fault == FAULT_BLACKOUT)
		mock_death();
}

/* A step that needs a valid position */
static int begin(void)
{
	step();
	return mock->lost ? refuse(ESPIPE, MT_ALP_POSITION_LOST, 0) : 0;
}

static void go_to(unsigned int alp)
{
	CHECK(alp < MOCK_ALPS);
	mock->alp = alp;
	mock->index = 0;
	mock->buffered = 0;
	mock->fresh = false;
	mock->warned = false;
	mock->lost = false;
}

/* The next object, or NULL at the end of the volume */
static struct mock_object *peek(void)
{
	while (mock->index == here()->count && here()->next)
		go_to(here()->next);
	return mock->index < here()->count ? &here()->object[mock->index] : NULL;
}

static void cut_off(unsigned int alp)
{
	int previous = previous_alp(alp);

	if (previous >= 0)
		loaded()->alp[previous].next = 0;
	loaded()->alp[alp].next = 0;
}

static unsigned int cost(size_t length)
{
	return length * mock->percent / 100 + mock->overhead;
}

static unsigned int used_here(void)
{
	unsigned int used = 0;

	for (unsigned int i = 0; i < mock->index; i++)
		used += cost(here()->object[i].length);
	return used;
}

static int link_onward(void)
{
	int next = mtalp_set_next(&mock->mask, mock->alp + 1);
	uint64_t block = here()->first_block + mock->index;

	if (next < 0)
		return refuse(ENOSPC, MT_ALP_NO_SPACE, VOLUME_OVERFLOW);
	cut_off(next);
	here()->next = next;
	mock->alp = next;
	mock->index = 0;
	here()->first_block = block;
	return 0;
}

static int write_object(const void *block, size_t length)
{
	struct mock_object *object;
	unsigned int offset;

	if (!mtalp_set_has(&mock->mask, mock->alp))
		return refuse(EROFS, MT_ALP_NOT_WRITABLE, 0);
	if (mock->fresh)
		here()->first_block = 0;
	mock->fresh = false;
	here()->count = mock->index;
	here()->next = 0;
	if (used_here() + cost(length) > MOCK_ALP_SIZE && link_onward())
		return -1;

	object = &here()->object[mock->index];
	offset = mock->index ? object[-1].offset + object[-1].length : 0;
	CHECK(mock->index < MOCK_OBJECTS && offset + length <= sizeof(here()->data));
	*object = (struct mock_object){ .offset = offset, .length = length };
	memcpy(here()->data + offset, block, length);
	here()->count = ++mock->index;
	here()->written = true;
	here()->link_unknown = false;
	mock->buffered++;
	return 0;
}

static bool past_warning(void)
{
	return mtalp_set_has(&mock->mask, mock->alp) &&
	       mtalp_set_next(&mock->mask, mock->alp + 1) < 0 &&
	       used_here() > MOCK_ALP_SIZE / 8 * 7;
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

int MOCK(ioctl)(int fd, unsigned long request, void *arg)
{
	if (fd != -1)
		return refuse(ENOTTY, MT_ALP_IO_ERROR, 0);
	if (request == SG_IO)
		((char *)((struct sg_io_hdr *)arg)->dxferp)[4] = 0x11;
	else
		memset(arg, 0, sizeof(struct mtget));
	return 0;
}

const struct mtalp_error *MOCK(mtalp_error)(void)
{
	return &error;
}

const char *MOCK(mtalp_strerror)(void)
{
	return error.message;
}

struct mtalp *MOCK(mtalp_open)(const char *path, unsigned int flags)
{
	step();
	return (struct mtalp *)mock;
}

int MOCK(mtalp_close)(struct mtalp *tape)
{
	step();
	return 0;
}

int MOCK(mtalp_fd)(const struct mtalp *tape)
{
	return -1;
}

const char *MOCK(mtalp_path)(const struct mtalp *tape)
{
	return "mock";
}

int MOCK(mtalp_status)(struct mtalp *tape, struct mt_alp_status *status)
{
	step();
	*status = (struct mt_alp_status){
		.info = MT_ALP_INFO_ALP | MT_ALP_INFO_READY | MT_ALP_INFO_CONTROL |
			(mock->ssa ? MT_ALP_INFO_SSA : 0) |
			(loaded()->converted ? MT_ALP_INFO_ALP_TAPE : 0),
		.alp_count = MOCK_ALPS,
		.sections = 5,
		.alp_size = MOCK_ALP_SIZE,
		.state.events = mock->events,
		.state.position_cause = mock->fault_step ? MT_ALP_CAUSE_RESET : MT_ALP_CAUSE_MISPLACED,
	};
	return 0;
}

int MOCK(mtalp_rewind)(struct mtalp *tape)
{
	step();
	go_to(0);
	return 0;
}

int MOCK(mtalp_set_mode)(struct mtalp *tape, unsigned int format, unsigned int flags)
{
	if (begin())
		return -1;
	memset(loaded(), 0, sizeof(*loaded()));
	loaded()->converted = true;
	mock->events++;
	return 0;
}

/* Unlike st_alp, it refuses nothing for a lost position, so alpstore has to notice. */
int MOCK(mtalp_set_mask)(struct mtalp *tape, const struct mtalp_set *mask)
{
	step();
	CHECK(!mock->alp && !mock->index);
	for (int alp = 0; alp < MOCK_ALPS; alp++)
		if (mtalp_set_has(mask, alp) && mtalp_set_has(&loaded()->locks, alp))
			return refuse(EPERM, MT_ALP_LOCKED, DATA_PROTECT);
	mock->mask = *mask;
	return 0;
}

int MOCK(mtalp_set_locks)(struct mtalp *tape, const struct mtalp_set *locks)
{
	if (begin())
		return -1;
	if (!loaded()->alp[0].written)
		return refuse(ENOTCONN, MT_ALP_ALP0_BLANK, ILLEGAL_REQUEST);
	loaded()->locks = *locks;
	return 0;
}

int MOCK(mtalp_get_locks)(struct mtalp *tape, struct mtalp_set *locks)
{
	step();
	*locks = loaded()->locks;
	return 0;
}

int MOCK(mtalp_get_links)(struct mtalp *tape, struct mtalp_links *links)
{
	step();
	links->alp_count = MOCK_ALPS;
	for (int i = 0; i < MOCK_ALPS; i++) {
		const struct mock_alp *alp = &loaded()->alp[i];

		if (alp->link_unknown)
			links->next[i] = MT_ALP_LINK_UNKNOWN;
		else if (!alp->written)
			links->next[i] = MT_ALP_LINK_BLANK;
		else
			links->next[i] = alp->next ?: MT_ALP_LINK_UNLINKED;
	}
	return 0;
}

int MOCK(mtalp_tell)(struct mtalp *tape, struct mt_alp_position *position)
{
	if (begin())
		return -1;
	*position = (struct mt_alp_position){
		.alp = mock->alp,
		.block = here()->first_block + mock->index,
		.flags = MT_ALP_POS_ALP | MT_ALP_POS_BLOCK |
			 (past_warning() ? MT_ALP_POS_EARLY_WARNING : 0),
	};
	return 0;
}

int MOCK(mtalp_locate)(struct mtalp *tape, unsigned int alp, void *position)
{
	step();
	go_to(alp);
	return 0;
}

int MOCK(mtalp_locate_block)(struct mtalp *tape, unsigned int alp, uint64_t block, void *position)
{
	step();
	go_to(alp);
	while (block < here()->first_block && previous_alp(mock->alp) >= 0)
		go_to(previous_alp(mock->alp));
	while (block >= here()->first_block + here()->count && here()->next)
		go_to(here()->next);
	if (block < here()->first_block)
		return refuse(ERANGE, MT_ALP_BEFORE_START, ILLEGAL_REQUEST);
	if (block > here()->first_block + here()->count)
		return refuse(ENODATA, MT_ALP_PAST_END, BLANK_CHECK);
	mock->index = block - here()->first_block;
	return 0;
}

int MOCK(mtalp_new_volume)(struct mtalp *tape, unsigned int alp)
{
	step();
	go_to(alp);
	if (!mtalp_set_has(&mock->mask, alp))
		return refuse(EROFS, MT_ALP_NOT_WRITABLE, 0);
	cut_off(alp);
	mock->fresh = true;
	return 0;
}

int MOCK(mtalp_read)(struct mtalp *tape, void *block, size_t size, size_t *length)
{
	const struct mock_object *object;

	if (begin())
		return -1;
	object = peek();
	if (!object)
		return MTALP_EOD;
	mock->index++;
	if (object->unreadable)
		return refuse(EIO, MT_ALP_IO_ERROR, MEDIUM_ERROR);
	if (object->length > size)
		return refuse(EOVERFLOW, MT_ALP_BAD_ARGUMENT, 0);
	*length = object->length;
	mock->bytes_read += *length;
	memcpy(block, here()->data + object->offset, *length);
	return *length ? MTALP_BLOCK : MTALP_FILEMARK;
}

int MOCK(mtalp_space_filemarks)(struct mtalp *tape, int count)
{
	const struct mock_object *object;

	if (begin())
		return -1;
	while ((object = peek())) {
		mock->index++;
		if (!object->length)
			return 0;
	}
	return refuse(EIO, MT_ALP_IO_ERROR, BLANK_CHECK);
}

int MOCK(mtalp_search)(struct mtalp *tape, const struct mtalp_query *query, void *match)
{
	const struct mock_object *object;

	CHECK(mock->ssa);
	if (begin())
		return -1;
	for (; (object = peek()); mock->index++) {
		if (object->unreadable) {
			mock->events++;
			mock->lost = true;
			return refuse(EIO, MT_ALP_IO_ERROR, MEDIUM_ERROR);
		}
		if (object->length >= query->length &&
		    !memcmp(here()->data + object->offset, query->pattern, query->length))
			return 1;
	}
	return 0;
}

int MOCK(mtalp_write)(struct mtalp *tape, const void *block, size_t length)
{
	if (begin())
		return -1;
	if (mock->warned) {
		mock->warned = false;
		return refuse(ENOSPC, MT_ALP_NO_SPACE, 0);
	}
	if (write_object(block, length))
		return -1;
	mock->warned = past_warning();
	return 0;
}

int MOCK(mtalp_write_filemarks)(struct mtalp *tape, unsigned int count)
{
	if (begin() || write_object("", 0))
		return -1;
	mock->buffered = 0;
	return 0;
}
