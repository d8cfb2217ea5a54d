/* SPDX-License-Identifier: GPL-2.0 */
/* The mask and position state of one drive: rules only, no locking or I/O. */
#ifndef _ST_ALP_STATE_H
#define _ST_ALP_STATE_H

#include <linux/mtio_alp.h>
#include <linux/types.h>

/**
 * enum st_alp_phase - what /dev/nalpN is doing, and so which commands are its
 * @ST_ALP_CLOSED: closed, or being opened; other programs may move the tape as they like
 * @ST_ALP_IDLE: it is open, between calls
 * @ST_ALP_DATA: st reads, writes or spaces for it
 * @ST_ALP_POSITIONING: it goes to an absolute position
 * @ST_ALP_LOADING: it loads or unloads the cartridge
 */
enum st_alp_phase {
	ST_ALP_CLOSED,
	ST_ALP_IDLE,
	ST_ALP_DATA,
	ST_ALP_POSITIONING,
	ST_ALP_LOADING,
};

/**
 * struct st_alp_state - what is known of a drive
 * @now: the part that programs see
 * @lost_at: the event counter when the position was lost or the cartridge changed
 * @phase: what /dev/nalpN is doing
 * @started: the drive is past the unit attention that it had on arrival
 * @empty: it was last seen without a cartridge
 * @away: the tape was last sent to an ALP other than 0, so maybe to another
 *	volume than the one in which a reset leaves it
 * @alp_tape: the cartridge is known to be an ALP one
 * @saved: @mask was set on this cartridge
 * @mask: the last mask set through the driver
 */
struct st_alp_state {
	struct mt_alp_state now;
	u64 lost_at;
	enum st_alp_phase phase;
	bool started;
	bool empty;
	bool away;
	bool alp_tape;
	bool saved;
	u8 mask[MT_ALP_MAP_BYTES];
};

static inline bool st_alp_is_lost(const struct mt_alp_state *now)
{
	return now->position_state == MT_ALP_POSITION_STATE_LOST;
}

/* The cartridge changed under an open descriptor, which has not positioned it. */
static inline bool st_alp_is_swapped(const struct mt_alp_state *now)
{
	return now->position_cause == MT_ALP_CAUSE_LOAD ||
	       now->position_cause == MT_ALP_CAUSE_UNLOAD;
}

void st_alp_on_reset(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_unload(struct st_alp_state *s);
void st_alp_on_load(struct st_alp_state *s);
void st_alp_on_reload(struct st_alp_state *s);
void st_alp_on_foreign_mode(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_moved(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_located(struct st_alp_state *s, u32 alp);
void st_alp_on_seek(struct st_alp_state *s);
void st_alp_on_format(struct st_alp_state *s, bool alp_tape);
void st_alp_on_tape_kind(struct st_alp_state *s, bool alp_tape);
int st_alp_on_mask(struct st_alp_state *s, const u8 *mask, u64 events);

#endif /* _ST_ALP_STATE_H */
