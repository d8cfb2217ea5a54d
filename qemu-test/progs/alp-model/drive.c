// SPDX-License-Identifier: GPL-2.0
/* The rules of an ALP tape, one object at a time. No system calls. */
#include "drive.h"

struct drive drive;

static struct alp *alp_at(int alp)
{
	return &drive.tape->alps[alp];
}

static struct alp *here(void)
{
	return alp_at(drive.alp);
}

static uint32_t bytes_before(void)
{
	return drive.index ? here()->objects[drive.index - 1].end : 0;
}

/* The lowest writable ALP above this one. There is no wrap. */
static int next_writable(void)
{
	int alp;

	for (alp = drive.alp + 1; alp < ALPS; alp++)
		if (map_has(drive.mask, alp))
			return alp;
	return NO_ALP;
}

static bool at_bot(void)
{
	return drive.alp == 0 && drive.index == 0;
}

static void flush(void)
{
	drive.buffered = 0;
	drive.alp0_buffered = false;
}

uint64_t drive_block(void)
{
	return here()->first + drive.index;
}

bool drive_past_warning(void)
{
	return bytes_before() >= EARLY_WARNING && map_has(drive.mask, drive.alp) &&
	       next_writable() == NO_ALP;
}

uint16_t drive_link(int alp)
{
	if (alp >= ALPS)
		return MT_ALP_LINK_UNUSED;
	if (alp_at(alp)->unknown)
		return MT_ALP_LINK_UNKNOWN;
	if (!alp_at(alp)->used)
		return MT_ALP_LINK_BLANK;
	return alp_at(alp)->next == NO_ALP ? MT_ALP_LINK_UNLINKED : alp_at(alp)->next;
}

/* In the last writable ALP, a record that starts before early warning may overhang the end. */
bool drive_fits(uint32_t len)
{
	return drive.fresh || bytes_before() + len <= ALP_SIZE || next_writable() != NO_ALP ||
	       bytes_before() < EARLY_WARNING;
}

void drive_reset(void)
{
	drive = (struct drive){ .tape = drive.tape };
}

void drive_load(struct cartridge *tape)
{
	int alp;

	drive = (struct drive){ .tape = tape };
	for (alp = 0; alp < ALPS; alp++)
		alp_at(alp)->touched = false;
}

void drive_power_cycle(void)
{
	int alp;

	here()->count -= drive.buffered;
	drive.tape->alp0_written &= !drive.alp0_buffered;
	for (alp = 0; alp < ALPS; alp++)
		alp_at(alp)->unknown |= alp_at(alp)->touched;
	drive_load(drive.tape);
}

enum ending drive_convert(void)
{
	int alp;

	if (!at_bot())
		return NOT_AT_BOT;
	for (alp = 0; alp < ALPS; alp++) {
		free(alp_at(alp)->objects);
		*alp_at(alp) = (struct alp){ .prev = NO_ALP, .next = NO_ALP };
	}
	drive.tape->alp0_written = false;
	memset(drive.tape->locks, 0, MT_ALP_MAP_BYTES);
	drive_reset();
	return DONE;
}

enum ending drive_set_mask(const uint8_t *mask)
{
	int i;

	if (!at_bot())
		return NOT_AT_BOT;
	for (i = 0; i < MT_ALP_MAP_BYTES; i++)
		if (mask[i] & drive.tape->locks[i])
			return LOCKED;
	memcpy(drive.mask, mask, MT_ALP_MAP_BYTES);
	return DONE;
}

enum ending drive_set_locks(const uint8_t *locks)
{
	if (!drive.tape->alp0_written)
		return ALP0_BLANK;
	flush();
	memcpy(drive.tape->locks, locks, MT_ALP_MAP_BYTES);
	return DONE;
}

static void break_link_from(int alp)
{
	if (alp == NO_ALP || alp_at(alp)->next == NO_ALP)
		return;
	alp_at(alp_at(alp)->next)->prev = NO_ALP;
	alp_at(alp)->next = NO_ALP;
	alp_at(alp)->cut = true;
}

/* Put EOD after the first @count objects of @alp. */
static void end_alp(int alp, unsigned int count)
{
	struct alp *a = alp_at(alp);

	break_link_from(alp);
	a->count = count;
	a->used = true;
	a->touched = true;
	a->cut = false;
	a->unknown = false;
}

static enum ending may_write(void)
{
	if (!map_has(drive.mask, drive.alp))
		return OUTSIDE_MASK;
	return drive.alp && !drive.tape->alp0_written ? ALP0_BLANK : DONE;
}

static void start_writing(void)
{
	if (drive.fresh) {
		drive.fresh = false;
		drive.index = 0;
		here()->first = 0;
	}
	end_alp(drive.alp, drive.index);
}

static void link_onwards(void)
{
	const int to = next_writable();

	break_link_from(alp_at(to)->prev);
	end_alp(to, 0);
	alp_at(to)->first = drive_block();
	alp_at(to)->prev = drive.alp;
	here()->next = to;
	drive.alp = to;
	drive.index = 0;
	flush();
}

static void append(const uint8_t *data, uint32_t len)
{
	struct alp *a = here();

	if (a->count == a->room) {
		a->room = 2 * a->room + 16;
		a->objects = reallocarray(a->objects, a->room, sizeof(*a->objects));
		if (!a->objects)
			err(1, "the model");
	}
	a->objects[a->count++] = (struct object){ data, len, bytes_before() + len };
	drive.index++;
	drive.buffered++;
	drive.alp0_buffered |= !drive.tape->alp0_written;
	drive.tape->alp0_written = true;
}

enum ending drive_new_volume(void)
{
	if (may_write())
		return may_write();
	break_link_from(here()->prev);
	break_link_from(drive.alp);
	drive.fresh = true;
	return DONE;
}

enum ending drive_write(const uint8_t *data, uint32_t len)
{
	if (may_write())
		return may_write();
	if (!drive_fits(len))
		return OVERFLOW;
	start_writing();
	if (bytes_before() + len > ALP_SIZE && next_writable() != NO_ALP)
		link_onwards();
	append(data, len);
	return drive_past_warning() ? WARNED : DONE;
}

enum ending drive_filemarks(unsigned int count)
{
	if (count && may_write())
		return may_write();
	if (count)
		start_writing();
	while (count--)
		append(NULL, 0);
	flush();
	return DONE;
}

static enum ending erase_mask(void)
{
	int alp;

	if (all_zero(drive.mask, MT_ALP_MAP_BYTES))
		return OUTSIDE_MASK;
	for (alp = 0; alp < ALPS; alp++) {
		if (!map_has(drive.mask, alp))
			continue;
		break_link_from(alp_at(alp)->prev);
		end_alp(alp, 0);
		alp_at(alp)->first = 0;
	}
	if (map_has(drive.mask, drive.alp))
		drive.index = 0;
	flush();
	return DONE;
}

enum ending drive_erase(bool whole)
{
	/* A T10000 ignores a short erase. */
	return whole ? erase_mask() : DONE;
}

void drive_locate_alp(int alp)
{
	flush();
	drive.fresh &= alp == drive.alp;
	drive.alp = alp;
	drive.index = 0;
}

/* The object at the position, or NULL at EOD. Meeting EOD shows the drive the link. */
static const struct object *peek(void)
{
	flush();
	if (drive.index < here()->count)
		return &here()->objects[drive.index];
	here()->unknown = false;
	return NULL;
}

/* Pass the next object. Between two linked ALPs, the tape is in the second. */
static const struct object *step_forward(void)
{
	const struct object *object = peek();

	if (object && ++drive.index == here()->count && here()->next != NO_ALP) {
		here()->unknown = false;
		drive.alp = here()->next;
		drive.index = 0;
	}
	return object;
}

static const struct object *step_back(void)
{
	flush();
	if (!drive.index) {
		if (here()->prev == NO_ALP)
			return NULL;
		drive.alp = here()->prev;
		drive.index = here()->count;
	}
	return &here()->objects[--drive.index];
}

enum ending drive_locate(uint64_t block)
{
	flush();
	while (drive_block() > block)
		if (!step_back())
			return AT_START;
	while (drive_block() < block)
		if (!step_forward())
			return AT_EOD;
	return here()->cut && !peek() ? AT_EOD : DONE;
}

enum ending drive_read(struct object *object)
{
	const struct object *passed = step_forward();

	if (!passed)
		return AT_EOD;
	*object = *passed;
	return passed->len ? DONE : AT_FILEMARK;
}

enum ending drive_space(bool filemarks, int count)
{
	unsigned int left = abs(count);

	while (left) {
		const struct object *passed = count > 0 ? step_forward() : step_back();

		if (!passed)
			return count > 0 ? AT_EOD : AT_START;
		if (!filemarks && !passed->len)
			return AT_FILEMARK;
		if (!filemarks || !passed->len)
			left--;
	}
	return DONE;
}

static bool matches(const struct object *o, const struct mt_ssa_search *s)
{
	if (s->offset + s->length > o->len)
		return false;
	if (s->flags & MT_SSA_AT_OFFSET)
		return !memcmp(&o->data[s->offset], s->pattern, s->length);
	return memmem(o->data, o->len, s->pattern, s->length);
}

enum ending drive_search(const struct mt_ssa_search *search)
{
	const struct object *object;

	while ((object = peek())) {
		if (matches(object, search))
			return DONE;
		step_forward();
		if (!object->len && search->flags & MT_SSA_STOP_AT_FILEMARK)
			return AT_FILEMARK;
	}
	return AT_EOD;
}
