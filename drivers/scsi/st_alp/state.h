/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver knows of one drive: rules only, no locking or I/O. */
#ifndef _ST_ALP_STATE_H
#define _ST_ALP_STATE_H

#include <linux/bits.h>
#include <linux/mtio_alp.h>
#include <linux/types.h>

/**
 * enum st_alp_phase - what /dev/nalpN is doing, and so which commands are its
 * @ST_ALP_CLOSED: closed; other programs may move the tape as they like
 * @ST_ALP_OPENING: it opens st
 * @ST_ALP_IDLE: it is open, between calls
 * @ST_ALP_CALL: it runs a call of the program
 * @ST_ALP_PASSTHROUGH: that call sends the program's own command
 * @ST_ALP_LOADING: that call loads or unloads the cartridge
 * @ST_ALP_RECOVERING: it sends commands that the program did not ask for
 */
enum st_alp_phase {
	ST_ALP_CLOSED,
	ST_ALP_OPENING,
	ST_ALP_IDLE,
	ST_ALP_CALL,
	ST_ALP_PASSTHROUGH,
	ST_ALP_LOADING,
	ST_ALP_RECOVERING,
};

/* What st must be told before it is used again */
#define ST_ALP_MISSED_RESET	BIT(0)	/* the drive lost its settings */
#define ST_ALP_MISSED_MOVE	BIT(1)	/* the tape is at another block */
#define ST_ALP_MISSED_PARTITION	BIT(2)	/* it is in another partition */
#define ST_ALP_MISSED_LOAD	BIT(3)	/* the cartridge is another */

/**
 * struct st_alp_place - the volume or partition that the tape was last sent to
 * @partition: the ordinary partition that the tape was last known to be in
 * @chosen: the one that the program chose; it differs while st owes a switch
 * @strayed: something that the program did not choose may have left @partition
 * @ambiguous: @chosen may belong to another cartridge
 * @other_volume: the tape was sent to an ALP other than 0, so maybe to another
 *	volume than the one in which a reset leaves it
 * @unknown: the tape was there before the driver, which has not yet asked the drive
 * @untold: st has another partition or choice in mind, so a switch of its own is unasked
 * @bypassed: the program's own command has changed the partition, and st has not since
 * @visited: a bit for each of st's partitions in which the tape has been
 * @forgotten: those in which st no longer knows where the tape was
 */
struct st_alp_place {
	u8 partition;
	u8 chosen;
	bool strayed;
	bool ambiguous;
	bool other_volume;
	bool unknown;
	bool untold;
	bool bypassed;
	u8 visited;
	u8 forgotten;
};

/**
 * struct st_alp_state - what is known of a drive. It outlives the SCSI device.
 * @now: the part that programs see
 * @lost_at: the event counter when the position was lost or the cartridge changed
 * @data_lost_at: the event counter when that last happened with @unflushed set
 * @phase: what /dev/nalpN is doing
 * @place: where the tape was last sent
 * @block_size: the block size that was last chosen, 0 for variable
 * @block_size_known: @block_size is valid
 * @unflushed: the drive has taken data that it may not have put on the tape
 * @st_missed: ST_ALP_MISSED_* bits
 * @started: the drive is past the unit attention that it had on arrival
 * @empty: it was last seen without a cartridge
 * @alp_tape: the cartridge is known to be an ALP one
 * @partition_mask: the mask is over ordinary partitions; the driver enforces it
 * @mask_tied: the mask ends when the open descriptor closes
 * @mask_revoked: it has ended so, but the drive may still have it
 * @saved: @mask was set on this cartridge
 * @mask: the last mask set through the driver
 */
struct st_alp_state {
	struct mt_alp_state now;
	u64 lost_at;
	u64 data_lost_at;
	enum st_alp_phase phase;
	struct st_alp_place place;
	u32 block_size;
	bool block_size_known;
	bool unflushed;
	u8 st_missed;
	bool started;
	bool empty;
	bool alp_tape;
	bool partition_mask;
	bool mask_tied;
	bool mask_revoked;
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

static inline bool st_alp_is_open(const struct st_alp_state *s)
{
	return s->phase != ST_ALP_CLOSED && s->phase != ST_ALP_OPENING;
}

/* The bit of @partition in &st_alp_place.visited; none for the high partitions. */
static inline u8 st_alp_partition_bit(u32 partition)
{
	return partition < BITS_PER_BYTE ? BIT(partition) : 0;
}

void st_alp_on_reset(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_unload(struct st_alp_state *s);
void st_alp_on_load(struct st_alp_state *s);
void st_alp_on_load_command(struct st_alp_state *s);
void st_alp_on_foreign_mode(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_moved(struct st_alp_state *s, enum mt_alp_cause cause);
void st_alp_on_alp(struct st_alp_state *s, u32 alp);
void st_alp_on_partition(struct st_alp_state *s, u8 partition);
void st_alp_on_doubtful_switch(struct st_alp_state *s, u8 partition);
void st_alp_on_found_in_partition(struct st_alp_state *s);
void st_alp_on_choice(struct st_alp_state *s, u8 partition);
void st_alp_on_rewind(struct st_alp_state *s);
void st_alp_on_seek(struct st_alp_state *s);
void st_alp_on_arrival(struct st_alp_state *s);
void st_alp_on_failed_move(struct st_alp_state *s, const struct st_alp_place *from, u64 events);
void st_alp_on_format(struct st_alp_state *s, bool alp_tape);
void st_alp_on_tape_kind(struct st_alp_state *s, bool alp_tape);
int st_alp_on_mask(struct st_alp_state *s, const u8 *mask, u32 flags, u64 events);
void st_alp_on_mask_cleared(struct st_alp_state *s);
void st_alp_on_mask_revoked(struct st_alp_state *s);

bool st_alp_mask_allows(const struct st_alp_state *s, u8 partition);
int st_alp_mask_error(const struct st_alp_state *s, u8 partition);
bool st_alp_may_write_here(const struct st_alp_state *s);

#endif /* _ST_ALP_STATE_H */
