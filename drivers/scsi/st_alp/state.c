// SPDX-License-Identifier: GPL-2.0
/*
 * How each event changes what is known of a drive. Documentation/resets.rst has
 * the same rules as a table.
 */
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "page.h"
#include "state.h"

static void set_mask_state(struct st_alp_state *s, enum mt_alp_mask_state state,
			   enum mt_alp_cause cause)
{
	s->now.mask_state = state;
	s->now.mask_cause = cause;
}

static void drop_saved_mask(struct st_alp_state *s, enum mt_alp_cause cause)
{
	set_mask_state(s, MT_ALP_MASK_STATE_NONE, cause);
	memset(s->mask, 0, sizeof(s->mask));
	s->saved = false;
	s->mask_tied = false;
}

static void forget_mask(struct st_alp_state *s, enum mt_alp_cause cause)
{
	drop_saved_mask(s, cause);
	s->alp_tape = false;
	s->partition_mask = false;
	s->mask_revoked = false;
}

static void lose_unflushed_data(struct st_alp_state *s)
{
	if (s->unflushed)
		s->data_lost_at = s->now.events;
	s->unflushed = false;
}

static void lose_position(struct st_alp_state *s, enum mt_alp_cause cause)
{
	lose_unflushed_data(s);
	if (!st_alp_is_lost(&s->now))
		s->lost_at = s->now.events;
	s->now.position_state = MT_ALP_POSITION_STATE_LOST;
	/* A later reset must not hide that the cartridge is another. */
	if (!st_alp_is_swapped(&s->now))
		s->now.position_cause = cause;
	s->place.forgotten |= s->place.visited;
}

static void regain_position(struct st_alp_state *s)
{
	s->now.position_state = MT_ALP_POSITION_STATE_VALID;
	s->now.position_cause = MT_ALP_CAUSE_NONE;
	s->place.forgotten &= ~st_alp_partition_bit(s->place.partition);
}

/* A program is in the middle of using the cartridge. */
static bool in_use(const struct st_alp_state *s)
{
	return st_alp_is_open(s) && s->phase != ST_ALP_LOADING;
}

/* The drive was reset, or may have been. */
void st_alp_on_reset(struct st_alp_state *s, enum mt_alp_cause cause)
{
	s->now.events++;

	/* Every new drive reports a power-on. Nobody had anything to lose. */
	if (!s->started) {
		forget_mask(s, cause);
		return;
	}
	s->st_missed |= ST_ALP_MISSED_RESET | ST_ALP_MISSED_MOVE;
	if (s->now.mask_state != MT_ALP_MASK_STATE_NONE)
		set_mask_state(s, MT_ALP_MASK_STATE_LOST, cause);
	if (!s->empty)
		lose_position(s, cause);
}

void st_alp_on_unload(struct st_alp_state *s)
{
	if (s->empty)
		return;

	s->now.events++;
	s->empty = true;
	s->place = (struct st_alp_place){};
	lose_unflushed_data(s);
	forget_mask(s, MT_ALP_CAUSE_UNLOAD);
	regain_position(s);
	if (in_use(s))
		lose_position(s, MT_ALP_CAUSE_UNLOAD);
}

/* The drive reports a cartridge that it did not have, or may not have had, before. */
void st_alp_on_load(struct st_alp_state *s)
{
	const bool other_volume = s->place.other_volume;
	const bool after_reset = st_alp_is_lost(&s->now) && s->st_missed & ST_ALP_MISSED_RESET;

	s->now.events++;
	s->st_missed |= ST_ALP_MISSED_LOAD;
	lose_unflushed_data(s);
	/* The cartridge may be the same, and then only the driver protects its partitions. */
	if (s->partition_mask && after_reset)
		drop_saved_mask(s, MT_ALP_CAUSE_LOAD);
	else
		forget_mask(s, MT_ALP_CAUSE_LOAD);

	/*
	 * A drive that restarts with its cartridge in may report a load too.
	 * So only a load into a drive that was seen empty ends a lost position.
	 */
	if (st_alp_is_lost(&s->now) && !s->empty)
		s->place.ambiguous = s->place.chosen != 0;
	else
		s->place = (struct st_alp_place){};

	if (s->empty || in_use(s))
		regain_position(s);
	if (in_use(s)) {
		lose_position(s, MT_ALP_CAUSE_LOAD);
		s->place.other_volume = other_volume;
	}
	s->empty = false;
}

/* LOAD succeeded, so the tape is at the start of partition 0. */
void st_alp_on_load_command(struct st_alp_state *s)
{
	if (s->empty) {
		st_alp_on_load(s);
		return;
	}

	/* No source says whether a LOAD with the cartridge in keeps the drive's mask. */
	s->now.events++;
	if (s->now.mask_state == MT_ALP_MASK_STATE_VALID && !s->partition_mask)
		set_mask_state(s, MT_ALP_MASK_STATE_UNKNOWN, MT_ALP_CAUSE_LOAD);
	if (in_use(s)) {
		s->place.strayed |= s->place.partition != 0;
		return;
	}
	if (s->place.partition || s->place.chosen || s->place.strayed)
		s->st_missed |= ST_ALP_MISSED_PARTITION;
	st_alp_on_partition(s, 0);
	s->place.other_volume = false;
	regain_position(s);
}

/* Someone else may have set a mask, or converted the cartridge. */
void st_alp_on_foreign_mode(struct st_alp_state *s, enum mt_alp_cause cause)
{
	const bool other_host = cause != MT_ALP_CAUSE_PASSTHROUGH;

	s->now.events++;
	s->alp_tape = false;
	if (!other_host)
		s->mask_revoked = false;
	if (!s->partition_mask)
		set_mask_state(s, MT_ALP_MASK_STATE_UNKNOWN, cause);
	else if (other_host && s->now.mask_state == MT_ALP_MASK_STATE_VALID)
		set_mask_state(s, MT_ALP_MASK_STATE_LOST, cause);

	/* To set a mask they had to rewind, and we cannot see another host do so. */
	if (other_host && !s->empty)
		lose_position(s, cause);
}

/* The tape is not where its user thinks, but the drive keeps its mask. */
void st_alp_on_moved(struct st_alp_state *s, enum mt_alp_cause cause)
{
	s->now.events++;
	lose_position(s, cause);
}

/* An open descriptor regains the position only at the end of its whole move. */
static void regain_if_closed(struct st_alp_state *s)
{
	if (!st_alp_is_open(s))
		regain_position(s);
}

/* The program sent the tape to the start of @alp. */
void st_alp_on_alp(struct st_alp_state *s, u32 alp)
{
	s->place = (struct st_alp_place){ .other_volume = alp != 0 };
	regain_if_closed(s);
}

/* The program sent the tape to a block of @partition. */
void st_alp_on_partition(struct st_alp_state *s, u8 partition)
{
	struct st_alp_place *place = &s->place;

	if (partition != place->partition)
		place->visited |= st_alp_partition_bit(place->partition) |
				  st_alp_partition_bit(partition);
	place->forgotten &= ~st_alp_partition_bit(partition);
	place->partition = partition;
	place->chosen = partition;
	place->strayed = false;
	place->ambiguous = false;
	place->unknown = false;
	if (!place->other_volume)
		regain_if_closed(s);
}

/* The tape went to @partition, and nobody can tell whether a program asked for that. */
void st_alp_on_doubtful_switch(struct st_alp_state *s, u8 partition)
{
	s->place.strayed |= partition != s->place.partition;
	s->place.ambiguous |= partition != s->place.chosen;
}

/* The tape was found away from partition 0, and st may believe it to be in any. */
void st_alp_on_found_in_partition(struct st_alp_state *s)
{
	s->st_missed |= ST_ALP_MISSED_PARTITION;
	s->place.visited = U8_MAX;
	s->place.forgotten = U8_MAX;
}

/* The program chose @partition, to which st will switch at its next call. */
void st_alp_on_choice(struct st_alp_state *s, u8 partition)
{
	s->place.chosen = partition;
	s->place.ambiguous = false;
	s->place.untold &= partition == s->place.partition;
	s->place.strayed |= s->place.unknown;
	s->place.unknown = false;
}

/* A reset or a stray move cannot have taken the tape out of the chosen partition. */
static bool surely_in_partition(const struct st_alp_place *place)
{
	return !place->partition && !place->chosen && !place->strayed;
}

/* The program rewound: to ALP 0, or within whichever partition the tape was in. */
void st_alp_on_rewind(struct st_alp_state *s)
{
	s->place.other_volume = false;
	if (surely_in_partition(&s->place))
		regain_if_closed(s);
}

/* The program went to a block, or to the end, of whichever volume the tape was in. */
void st_alp_on_seek(struct st_alp_state *s)
{
	if (surely_in_partition(&s->place) && !s->place.other_volume && !s->place.unknown)
		regain_if_closed(s);
}

/* The open descriptor's absolute move is complete, with no event since it began. */
void st_alp_on_arrival(struct st_alp_state *s)
{
	s->st_missed &= ~(ST_ALP_MISSED_MOVE | ST_ALP_MISSED_PARTITION);
	regain_position(s);
}

/*
 * A call that began at @from, with the counter at @events, failed, perhaps after it
 * moved. The old choice stands, unless it was for another cartridge.
 */
void st_alp_on_failed_move(struct st_alp_state *s, const struct st_alp_place *from, u64 events)
{
	if (st_alp_is_swapped(&s->now) && s->lost_at > events)
		return;
	s->place.other_volume |= from->other_volume;
	s->place.strayed |= s->place.partition != from->chosen;
	s->place.ambiguous |= from->ambiguous;
	s->place.unknown |= from->unknown;
	s->place.chosen = from->chosen;
}

/* The cartridge was converted, reverted or partitioned. The tape is at its start. */
void st_alp_on_format(struct st_alp_state *s, bool alp_tape)
{
	s->now.events++;
	forget_mask(s, MT_ALP_CAUSE_FORMAT);
	s->alp_tape = alp_tape;
	st_alp_on_partition(s, 0);
}

/* The drive said which kind of cartridge it has. A standard one has no mask of ALPs. */
void st_alp_on_tape_kind(struct st_alp_state *s, bool alp_tape)
{
	s->alp_tape = alp_tape;
	if (!alp_tape && !s->partition_mask && s->now.mask_state != MT_ALP_MASK_STATE_NONE)
		forget_mask(s, s->now.mask_cause);
}

/*
 * @mask is in force, with the MT_ALP_MAP_* @flags. @events is the counter from
 * before it was sent: if that has moved, the mask is gone again, or is on
 * another cartridge.
 */
int st_alp_on_mask(struct st_alp_state *s, const u8 *mask, u32 flags, u64 events)
{
	s->partition_mask = flags & MT_ALP_MAP_PARTITIONS;
	s->alp_tape = !s->partition_mask;
	s->mask_tied = flags & MT_ALP_MAP_UNTIL_CLOSE;
	s->mask_revoked = false;
	if (events != s->now.events) {
		set_mask_state(s, MT_ALP_MASK_STATE_LOST,
			       s->now.position_cause ?: s->now.mask_cause);
		return -ESTALE;
	}
	set_mask_state(s, MT_ALP_MASK_STATE_VALID, MT_ALP_CAUSE_NONE);
	memcpy(s->mask, mask, sizeof(s->mask));
	s->saved = true;
	return 0;
}

/* The program dropped the mask over partitions. */
void st_alp_on_mask_cleared(struct st_alp_state *s)
{
	if (s->partition_mask)
		forget_mask(s, MT_ALP_CAUSE_NONE);
}

/* The descriptor to which the mask was tied is gone. Nothing is writable from now on. */
void st_alp_on_mask_revoked(struct st_alp_state *s)
{
	s->now.events++;
	drop_saved_mask(s, MT_ALP_CAUSE_CLOSE);
	s->mask_revoked = !s->partition_mask;
}

/* Whether the masks that the driver enforces itself allow a write in @partition. */
bool st_alp_mask_allows(const struct st_alp_state *s, u8 partition)
{
	if (!s->partition_mask)
		return !s->mask_revoked;
	return s->now.mask_state == MT_ALP_MASK_STATE_VALID && st_alp_map_test(s->mask, partition);
}

/* Why a write in @partition, or on an ALP tape, is refused before it starts; or 0. */
int st_alp_mask_error(const struct st_alp_state *s, u8 partition)
{
	if ((s->alp_tape || s->partition_mask) && s->now.mask_state == MT_ALP_MASK_STATE_LOST)
		return -ESTALE;
	return st_alp_mask_allows(s, partition) ? 0 : -EROFS;
}

/* Whether a command that changes the tape may go to the drive now, from any node. */
bool st_alp_may_write_here(const struct st_alp_state *s)
{
	if (st_alp_is_lost(&s->now) && (st_alp_is_open(s) || s->partition_mask))
		return false;
	if (s->partition_mask && s->place.strayed)
		return false;
	return st_alp_mask_allows(s, s->place.partition);
}
