// SPDX-License-Identifier: GPL-2.0
/*
 * How each event changes the mask and position state. Documentation/resets.rst
 * has the same rules as a table.
 */
#include <linux/errno.h>
#include <linux/string.h>

#include "state.h"

static void set_mask_state(struct st_alp_state *s, enum mt_alp_mask_state state,
			   enum mt_alp_cause cause)
{
	s->now.mask_state = state;
	s->now.mask_cause = cause;
}

static void forget_mask(struct st_alp_state *s, enum mt_alp_cause cause)
{
	set_mask_state(s, MT_ALP_MASK_STATE_NONE, cause);
	memset(s->mask, 0, sizeof(s->mask));
	s->saved = false;
	s->alp_tape = false;
}

static void lose_position(struct st_alp_state *s, enum mt_alp_cause cause)
{
	if (!st_alp_is_lost(&s->now))
		s->lost_at = s->now.events;
	s->now.position_state = MT_ALP_POSITION_STATE_LOST;
	/* A later reset must not hide that the cartridge is another. */
	if (!st_alp_is_swapped(&s->now))
		s->now.position_cause = cause;
}

static void regain_position(struct st_alp_state *s)
{
	s->now.position_state = MT_ALP_POSITION_STATE_VALID;
	s->now.position_cause = MT_ALP_CAUSE_NONE;
}

/* A program is in the middle of using the cartridge. */
static bool in_use(const struct st_alp_state *s)
{
	return s->phase != ST_ALP_CLOSED && s->phase != ST_ALP_LOADING;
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
	s->away = false;
	forget_mask(s, MT_ALP_CAUSE_UNLOAD);
	regain_position(s);
	if (in_use(s))
		lose_position(s, MT_ALP_CAUSE_UNLOAD);
}

void st_alp_on_load(struct st_alp_state *s)
{
	s->now.events++;
	forget_mask(s, MT_ALP_CAUSE_LOAD);

	/*
	 * A drive that restarts with its cartridge in may report a load too.
	 * So only a load into a drive that was seen empty ends a lost position.
	 */
	if (s->empty || in_use(s))
		regain_position(s);
	if (in_use(s))
		lose_position(s, MT_ALP_CAUSE_LOAD);
	else if (!st_alp_is_lost(&s->now))
		s->away = false;
	s->empty = false;
}

/* LOAD with the cartridge in. No source says whether that keeps the mask. */
void st_alp_on_reload(struct st_alp_state *s)
{
	s->now.events++;
	if (s->now.mask_state == MT_ALP_MASK_STATE_VALID)
		set_mask_state(s, MT_ALP_MASK_STATE_UNKNOWN, MT_ALP_CAUSE_LOAD);
}

/* Someone else may have set a mask, or converted the cartridge. */
void st_alp_on_foreign_mode(struct st_alp_state *s, enum mt_alp_cause cause)
{
	s->now.events++;
	s->alp_tape = false;
	set_mask_state(s, MT_ALP_MASK_STATE_UNKNOWN, cause);

	/* To set a mask they had to rewind, and we cannot see another host do so. */
	if (cause == MT_ALP_CAUSE_MODE_CHANGE && !s->empty)
		lose_position(s, cause);
}

/* The tape is not where its user thinks, but the drive keeps its mask. */
void st_alp_on_moved(struct st_alp_state *s, enum mt_alp_cause cause)
{
	s->now.events++;
	lose_position(s, cause);
}

/* In the other phases, a move is not the descriptor's own. */
static bool may_regain(const struct st_alp_state *s)
{
	return !in_use(s) || s->phase == ST_ALP_POSITIONING;
}

/* The tape went to the start of @alp. A rewind goes to that of ALP 0. */
void st_alp_on_located(struct st_alp_state *s, u32 alp)
{
	if (may_regain(s)) {
		s->away = false;
		regain_position(s);
	}
	s->away |= alp != 0;
}

/* The tape went to a block, or to the end, of whichever volume it was in. */
void st_alp_on_seek(struct st_alp_state *s)
{
	if (may_regain(s) && !s->away)
		regain_position(s);
}

void st_alp_on_format(struct st_alp_state *s, bool alp_tape)
{
	s->now.events++;
	forget_mask(s, MT_ALP_CAUSE_FORMAT);
	s->alp_tape = alp_tape;
}

/* The drive said which kind of cartridge it has. A standard one has no mask. */
void st_alp_on_tape_kind(struct st_alp_state *s, bool alp_tape)
{
	s->alp_tape = alp_tape;
	if (!alp_tape && s->now.mask_state != MT_ALP_MASK_STATE_NONE)
		forget_mask(s, s->now.mask_cause);
}

/*
 * The drive accepted @mask. @events is the counter from before it was sent:
 * if that has moved, the mask is gone again, or is on another cartridge.
 */
int st_alp_on_mask(struct st_alp_state *s, const u8 *mask, u64 events)
{
	s->alp_tape = true;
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
