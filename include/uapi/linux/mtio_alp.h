/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * ioctls of /dev/nalpN: automatically linked partitions (ALP) and search
 * (SSA) on StorageTek T10000 tape drives, and ordinary partitions, facts of the
 * cartridge and settings on any SCSI tape drive.
 *
 * Every structure has one layout for 32-bit and 64-bit callers. Padding and
 * unknown flags must be zero. Later versions may report flags, reasons and
 * causes that are not listed here.
 */
#ifndef _UAPI_LINUX_MTIO_ALP_H
#define _UAPI_LINUX_MTIO_ALP_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define MT_ALP_MAX		1024
#define MT_ALP_MAP_BYTES	(MT_ALP_MAX / 8)
#define MT_ALP_SENSE_BYTES	96
#define MT_ALP_MAX_PARTITIONS	64
#define MT_ALP_MAX_SETTINGS	32
#define MT_ALP_SERIAL_BYTES	64
#define MT_SSA_MAX_PATTERN	1024
#define MT_SSA_MAX_OFFSET	0xffffff

/**
 * enum mt_alp_reason - why a call failed, and the errno that goes with it
 * @MT_ALP_OK: it did not fail
 * @MT_ALP_UNSUPPORTED: EOPNOTSUPP. The drive has not shown that it has the
 *	feature. No vendor command was sent.
 * @MT_ALP_NO_CONTROL: EOPNOTSUPP. The drive has ALP, but its ALP Control page
 *	is not in a layout that the driver knows. Nothing was changed.
 * @MT_ALP_NOT_ALP_TAPE: EMEDIUMTYPE. The cartridge is a standard one.
 * @MT_ALP_NO_TAPE: ENOMEDIUM. No cartridge is ready.
 * @MT_ALP_BAD_ARGUMENT: EINVAL. A field, flag or padding is not valid.
 * @MT_ALP_READ_ONLY: EBADF. The descriptor is not open for writing.
 * @MT_ALP_NOT_AT_BOT: EBADFD. The tape must be rewound first.
 * @MT_ALP_ALP0_BLANK: ENOTCONN. ALP 0 must be written first.
 * @MT_ALP_LOCKED: EPERM. The mask names a locked ALP.
 * @MT_ALP_NOT_WRITABLE: EROFS. The ALP or partition is outside the mask, or the
 *	cartridge is protected.
 * @MT_ALP_MASK_LOST: ESTALE. Set the mask again before writing.
 * @MT_ALP_NO_SAVED_MASK: ENOENT. No mask was set since this cartridge was
 *	loaded, so there is none to restore.
 * @MT_ALP_POSITION_LOST: ESPIPE. Rewind or locate before going on.
 * @MT_ALP_MUST_REOPEN: EPIPE. The position was lost while st buffered
 *	fixed-size blocks. Close the descriptor, which discards them.
 * @MT_ALP_PAST_END: ENODATA. The block is past the end of the volume. The tape
 *	is at that end.
 * @MT_ALP_BEFORE_START: ERANGE. The block is before the start of the partial
 *	volume. The tape is at that start.
 * @MT_ALP_NO_SPACE: ENOSPC. Early warning, or the end of the tape.
 * @MT_ALP_INTERRUPTED: EINTR. A signal ended the call.
 * @MT_ALP_BAD_REPLY: EPROTO. The drive's reply is malformed.
 * @MT_ALP_DRIVE_GONE: ENODEV. The drive was removed or is offline.
 * @MT_ALP_NO_MEMORY: ENOMEM. The kernel is out of memory or, as with st, the
 *	buffer of a read is smaller than the block.
 * @MT_ALP_IO_ERROR: EIO. Any other failure: see the sense data.
 * @MT_ALP_NOT_READY: EIO. The drive has a cartridge, but is not ready.
 * @MT_ALP_PROTECTED: EIO. The drive protects the data, and no mask is the cause:
 *	WORM, append-only mode or encryption. The sense data says which.
 * @MT_ALP_RESERVED: EIO. Another host holds the drive.
 * @MT_ALP_ST_MISMATCH: EIO. st did what the driver does not expect of it. The
 *	kernel log says what.
 * @MT_ALP_IS_ALP_TAPE: EXDEV. An ALP cartridge has no ordinary partitions.
 * @MT_ALP_NOT_APPLIED: EREMOTEIO. The drive accepted a layout or a setting, but
 *	reports another.
 */
enum mt_alp_reason {
	MT_ALP_OK		= 0,
	MT_ALP_UNSUPPORTED	= 1,
	MT_ALP_NO_CONTROL	= 2,
	MT_ALP_NOT_ALP_TAPE	= 3,
	MT_ALP_NO_TAPE		= 4,
	MT_ALP_BAD_ARGUMENT	= 5,
	MT_ALP_READ_ONLY	= 6,
	MT_ALP_NOT_AT_BOT	= 7,
	MT_ALP_ALP0_BLANK	= 8,
	MT_ALP_LOCKED		= 9,
	MT_ALP_NOT_WRITABLE	= 10,
	MT_ALP_MASK_LOST	= 11,
	MT_ALP_NO_SAVED_MASK	= 12,
	MT_ALP_POSITION_LOST	= 13,
	MT_ALP_MUST_REOPEN	= 14,
	MT_ALP_PAST_END		= 15,
	MT_ALP_BEFORE_START	= 16,
	MT_ALP_NO_SPACE		= 17,
	MT_ALP_INTERRUPTED	= 18,
	MT_ALP_BAD_REPLY	= 19,
	MT_ALP_DRIVE_GONE	= 20,
	MT_ALP_NO_MEMORY	= 21,
	MT_ALP_IO_ERROR		= 22,
	MT_ALP_NOT_READY	= 23,
	MT_ALP_PROTECTED	= 24,
	MT_ALP_RESERVED		= 25,
	MT_ALP_ST_MISMATCH	= 26,
	MT_ALP_IS_ALP_TAPE	= 27,
	MT_ALP_NOT_APPLIED	= 28,
};

/**
 * struct mt_alp_result - how a call ended; filled in also when it fails
 * @reason: one of &enum mt_alp_reason
 * @sense_len: the bytes in @sense, or 0 if the drive did not refuse a command
 * @sense: the drive's sense data
 */
struct mt_alp_result {
	__u32 reason;
	__u32 sense_len;
	__u8 sense[MT_ALP_SENSE_BYTES];
};

/**
 * enum mt_alp_position_flag - &struct mt_alp_position.flags
 * @MT_ALP_POS_BLOCK: the block field is valid
 * @MT_ALP_POS_ALP: the alp field is valid
 * @MT_ALP_POS_EARLY_WARNING: the tape is past early warning
 * @MT_ALP_POS_PARTITION: the alp field holds the ordinary partition. Set only
 *	for a call that asks for it, and never with %MT_ALP_POS_ALP.
 */
enum mt_alp_position_flag {
	MT_ALP_POS_BLOCK		= 1 << 0,
	MT_ALP_POS_ALP			= 1 << 1,
	MT_ALP_POS_EARLY_WARNING	= 1 << 2,
	MT_ALP_POS_PARTITION		= 1 << 3,
};

/**
 * struct mt_alp_position - where the drive says the tape is
 * @block: the next block's number in its volume; filemarks count as blocks
 * @alp: the current ALP or partition
 * @flags: &enum mt_alp_position_flag; 0 if the position was not read
 */
struct mt_alp_position {
	__aligned_u64 block;
	__u32 alp;
	__u32 flags;
};

/**
 * enum mt_alp_mask_state - what the driver knows of the drive's writable mask
 * @MT_ALP_MASK_STATE_UNKNOWN: the driver arrived late, or someone else may have
 *	set a mask. The drive decides what may be written.
 * @MT_ALP_MASK_STATE_NONE: no mask was set since the load or conversion
 * @MT_ALP_MASK_STATE_VALID: the last mask set is in force
 * @MT_ALP_MASK_STATE_LOST: the drive may have forgotten it. Writes fail.
 */
enum mt_alp_mask_state {
	MT_ALP_MASK_STATE_UNKNOWN	= 0,
	MT_ALP_MASK_STATE_NONE		= 1,
	MT_ALP_MASK_STATE_VALID		= 2,
	MT_ALP_MASK_STATE_LOST		= 3,
};

/**
 * enum mt_alp_position_state - whether reads and writes may go on
 * @MT_ALP_POSITION_STATE_VALID: the tape is where a program put it
 * @MT_ALP_POSITION_STATE_LOST: it may not be. Reads and writes fail.
 */
enum mt_alp_position_state {
	MT_ALP_POSITION_STATE_VALID	= 0,
	MT_ALP_POSITION_STATE_LOST	= 1,
};

/**
 * enum mt_alp_cause - the event behind a mask or position state
 * @MT_ALP_CAUSE_NONE: there was none
 * @MT_ALP_CAUSE_RESET: a logical unit, target, bus or host reset
 * @MT_ALP_CAUSE_POWER_ON: the drive restarted
 * @MT_ALP_CAUSE_TIMEOUT: a command timed out and the error handler ran
 * @MT_ALP_CAUSE_TRANSPORT: a command ended without an answer from the drive
 * @MT_ALP_CAUSE_UNLOAD: the cartridge was unloaded
 * @MT_ALP_CAUSE_LOAD: a cartridge was loaded
 * @MT_ALP_CAUSE_MODE_CHANGE: another initiator changed mode parameters
 * @MT_ALP_CAUSE_PASSTHROUGH: a command went to the drive past the driver
 * @MT_ALP_CAUSE_WRITE_ERROR: data that the drive had accepted was not written
 * @MT_ALP_CAUSE_MISPLACED: a locate or search failed, or ended elsewhere
 * @MT_ALP_CAUSE_INTERRUPTED: a signal aborted a search
 * @MT_ALP_CAUSE_FORMAT: the cartridge was converted, reverted or partitioned
 * @MT_ALP_CAUSE_RESERVATION: another host reserved the drive, or took the
 *	reservation away
 * @MT_ALP_CAUSE_REATTACH: the SCSI device was deleted, and has come back
 * @MT_ALP_CAUSE_CLOSE: the descriptor that the mask was tied to was closed
 */
enum mt_alp_cause {
	MT_ALP_CAUSE_NONE		= 0,
	MT_ALP_CAUSE_RESET		= 1,
	MT_ALP_CAUSE_POWER_ON		= 2,
	MT_ALP_CAUSE_TIMEOUT		= 3,
	MT_ALP_CAUSE_TRANSPORT		= 4,
	MT_ALP_CAUSE_UNLOAD		= 5,
	MT_ALP_CAUSE_LOAD		= 6,
	MT_ALP_CAUSE_MODE_CHANGE	= 7,
	MT_ALP_CAUSE_PASSTHROUGH	= 8,
	MT_ALP_CAUSE_WRITE_ERROR	= 9,
	MT_ALP_CAUSE_MISPLACED		= 10,
	MT_ALP_CAUSE_INTERRUPTED	= 11,
	MT_ALP_CAUSE_FORMAT		= 12,
	MT_ALP_CAUSE_RESERVATION	= 13,
	MT_ALP_CAUSE_REATTACH		= 14,
	MT_ALP_CAUSE_CLOSE		= 15,
};

/**
 * struct mt_alp_state - what the driver has seen happen to the drive
 * @events: counts resets, loads, unloads and every other event of
 *	&enum mt_alp_cause. If two readings are equal, none was seen in between.
 * @mask_state: one of &enum mt_alp_mask_state
 * @mask_cause: why the mask is not valid, one of &enum mt_alp_cause
 * @position_state: one of &enum mt_alp_position_state
 * @position_cause: why the position is lost, one of &enum mt_alp_cause
 */
struct mt_alp_state {
	__aligned_u64 events;
	__u32 mask_state;
	__u32 mask_cause;
	__u32 position_state;
	__u32 position_cause;
};

/**
 * enum mt_alp_info - &struct mt_alp_status.info
 * @MT_ALP_INFO_ALP: the drive has ALP
 * @MT_ALP_INFO_SSA: the drive can search
 * @MT_ALP_INFO_READY: a cartridge is ready
 * @MT_ALP_INFO_CONTROL: the driver knows the drive's ALP Control page, so mode,
 *	mask, locks and links work, and the next two flags mean something
 * @MT_ALP_INFO_ALP_TAPE: the cartridge is an ALP cartridge
 * @MT_ALP_INFO_ALP0_WRITTEN: its ALP 0 has been written
 * @MT_ALP_INFO_MASK_SAVED: there is a mask to restore
 * @MT_ALP_INFO_BUSY: the drive was not asked, because another call or the error
 *	handler is using it
 * @MT_ALP_INFO_PARTITION_MASK: the driver enforces a mask over ordinary
 *	partitions, and the mask state is about that one
 * @MT_ALP_INFO_MASK_UNTIL_CLOSE: the mask is tied to this descriptor
 */
enum mt_alp_info {
	MT_ALP_INFO_ALP			= 1 << 0,
	MT_ALP_INFO_SSA			= 1 << 1,
	MT_ALP_INFO_READY		= 1 << 2,
	MT_ALP_INFO_CONTROL		= 1 << 3,
	MT_ALP_INFO_ALP_TAPE		= 1 << 4,
	MT_ALP_INFO_ALP0_WRITTEN	= 1 << 5,
	MT_ALP_INFO_MASK_SAVED		= 1 << 6,
	MT_ALP_INFO_BUSY		= 1 << 7,
	MT_ALP_INFO_PARTITION_MASK	= 1 << 8,
	MT_ALP_INFO_MASK_UNTIL_CLOSE	= 1 << 9,
};

/**
 * enum mt_alp_status_flag - &struct mt_alp_status.flags
 * @MT_ALP_STATUS_PARTITION: unless the cartridge is an ALP one, give the
 *	partition in the position. A tape without partitions has partition 0.
 */
enum mt_alp_status_flag {
	MT_ALP_STATUS_PARTITION	= 1 << 0,
};

/**
 * struct mt_alp_status - argument of MTALPSTATUS
 * @flags: in: &enum mt_alp_status_flag
 * @info: out: &enum mt_alp_info
 * @alp_count: out: the ALPs of an ALP cartridge in this drive, 0 if not known
 * @sections: out: the sections they lie in, 0 if the model has none
 * @alp_size: out: the bytes that one ALP holds, 0 if not known
 * @position: out: the drive's position, also while the state says lost
 * @state: out: the mask and position state
 * @last: out: the last failure of a read, write or MTIOCTOP on this descriptor
 * @result: out: why a question to the drive failed, if one did
 * @padding: must be zero
 *
 * Unless the drive is gone, the call succeeds and reports what it could learn.
 * It sends st's pending data to the drive, but writes no filemark.
 */
struct mt_alp_status {
	__u32 flags;
	__u32 info;
	__u32 alp_count;
	__u32 sections;
	__aligned_u64 alp_size;
	struct mt_alp_position position;
	struct mt_alp_state state;
	struct mt_alp_result last;
	struct mt_alp_result result;
	__u32 padding[12];
};

/**
 * enum mt_alp_format - &struct mt_alp_mode.format
 * @MT_ALP_FORMAT_ALP: convert to an ALP cartridge
 * @MT_ALP_FORMAT_STANDARD: revert to a standard cartridge
 */
enum mt_alp_format {
	MT_ALP_FORMAT_ALP	= 1,
	MT_ALP_FORMAT_STANDARD	= 2,
};

/**
 * enum mt_alp_mode_flag - &struct mt_alp_mode.flags
 * @MT_ALP_MODE_ERASE: the caller accepts that all data is erased. Required.
 */
enum mt_alp_mode_flag {
	MT_ALP_MODE_ERASE	= 1 << 0,
};

/**
 * struct mt_alp_mode - argument of MTALPMODE
 * @flags: in: &enum mt_alp_mode_flag
 * @format: in: one of &enum mt_alp_format
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * Needs a descriptor open for writing, a valid position, and the tape at BOT.
 */
struct mt_alp_mode {
	__u32 flags;
	__u32 format;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_alp_map_flag - &struct mt_alp_mask.flags and &struct mt_alp_locks.flags
 * @MT_ALP_MAP_SET: set the map. With no flag it is only read.
 * @MT_ALP_MAP_RESTORE: mask only: send the last mask again. Refused once a
 *	change of cartridge was seen.
 * @MT_ALP_MAP_UNTIL_CLOSE: mask only, with SET or RESTORE: when this descriptor
 *	closes, however it does, the mask becomes empty. An ALP tape is rewound
 *	for that.
 * @MT_ALP_MAP_PARTITIONS: mask only: the map is of ordinary partitions. No drive
 *	has such a mask, so the driver enforces it, for every node of this host.
 *	It can be set at any valid position, and holds until it is cleared or
 *	the cartridge is unloaded. A reset loses it, like a mask of ALPs.
 * @MT_ALP_MAP_CLEAR: with %MT_ALP_MAP_PARTITIONS: drop the mask, so that every
 *	partition is writable again
 */
enum mt_alp_map_flag {
	MT_ALP_MAP_SET		= 1 << 0,
	MT_ALP_MAP_RESTORE	= 1 << 1,
	MT_ALP_MAP_UNTIL_CLOSE	= 1 << 2,
	MT_ALP_MAP_PARTITIONS	= 1 << 3,
	MT_ALP_MAP_CLEAR	= 1 << 4,
};

/**
 * struct mt_alp_mask - argument of MTALPMASK
 * @flags: in: &enum mt_alp_map_flag, with at most one of SET, RESTORE and CLEAR
 * @saved: out: 1 if a mask was set through the driver since the load, else 0
 * @map: in, out: that mask. ALP n is writable if map[n / 8] has 0x80 >> n % 8.
 * @state: out: the state, which says whether the drive still has that mask
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * A change needs a descriptor open for writing, and a mask of ALPs the tape at
 * BOT. A refused mask leaves the one in force as it was.
 */
struct mt_alp_mask {
	__u32 flags;
	__u32 saved;
	__u8 map[MT_ALP_MAP_BYTES];
	struct mt_alp_state state;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * struct mt_alp_locks - argument of MTALPLOCKS
 * @flags: in: 0 or %MT_ALP_MAP_SET
 * @alp_count: out: the ALPs on the cartridge
 * @map: in, out: ALP n is locked if map[n / 8] has 0x80 >> n % 8
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * Setting replaces all locks. It needs a descriptor open for writing and a
 * valid position. Locks bind later masks, not the one in force.
 */
struct mt_alp_locks {
	__u32 flags;
	__u32 alp_count;
	__u8 map[MT_ALP_MAP_BYTES];
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_alp_locate_flag - &struct mt_alp_locate.flags
 * @MT_ALP_LOCATE_BLOCK: go on to a block of the ALP's volume, or of the partition
 * @MT_ALP_LOCATE_PARTITION: the alp field names an ordinary partition, and so
 *	does the position. For any drive.
 * @MT_ALP_LOCATE_OVERWRITE: with %MT_ALP_LOCATE_PARTITION: if the drive is in
 *	append-only mode, let the next write replace what is at this place.
 *	Needs a descriptor open for writing. A move cancels it.
 * @MT_ALP_LOCATE_END: go on to the end of the data of the volume or partition.
 *	Not with %MT_ALP_LOCATE_BLOCK.
 */
enum mt_alp_locate_flag {
	MT_ALP_LOCATE_BLOCK	= 1 << 0,
	MT_ALP_LOCATE_PARTITION	= 1 << 1,
	MT_ALP_LOCATE_OVERWRITE	= 1 << 2,
	MT_ALP_LOCATE_END	= 1 << 3,
};

/**
 * struct mt_alp_locate - argument of MTALPLOCATE
 * @flags: in: &enum mt_alp_locate_flag
 * @alp: in: the ALP or partition to go to the start of
 * @block: in: the block; must be zero without %MT_ALP_LOCATE_BLOCK
 * @position: out: where the tape is
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * After a write, it first ends the file with a filemark. It fails with
 * %MT_ALP_POSITION_LOST if the drive then reports another position than the one
 * asked for. Success makes a lost position valid.
 */
struct mt_alp_locate {
	__u32 flags;
	__u32 alp;
	__aligned_u64 block;
	struct mt_alp_position position;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * struct mt_alp_newvol - argument of MTALPNEWVOL
 * @flags: in: none are defined
 * @alp: in: the ALP where the volume starts, which must be in the mask
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * Locates as MTALPLOCATE does, then breaks the links to and from the ALP. The
 * next write is block 0 at the ALP's start, whatever block is reported or sought
 * until then; leaving the ALP, or a reset, cancels that. Needs a descriptor open
 * for writing.
 */
struct mt_alp_newvol {
	__u32 flags;
	__u32 alp;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_alp_link - values of &struct mt_alp_links.next that are not an ALP
 * @MT_ALP_LINK_BLANK: not written since the conversion
 * @MT_ALP_LINK_UNKNOWN: the drive lost the link with its power
 * @MT_ALP_LINK_UNUSED: the cartridge has no such ALP
 * @MT_ALP_LINK_UNLINKED: the last ALP of its chain
 */
enum mt_alp_link {
	MT_ALP_LINK_BLANK	= 0xfffc,
	MT_ALP_LINK_UNKNOWN	= 0xfffd,
	MT_ALP_LINK_UNUSED	= 0xfffe,
	MT_ALP_LINK_UNLINKED	= 0xffff,
};

/**
 * struct mt_alp_links - argument of MTALPLINKS
 * @flags: in: none are defined
 * @alp_count: out: the ALPs on the cartridge
 * @next: out: for each ALP, the one it links to or one of &enum mt_alp_link.
 *	A link always leads to a higher ALP, and no two lead to the same.
 * @result: out: how the call ended
 * @padding: must be zero
 */
struct mt_alp_links {
	__u32 flags;
	__u32 alp_count;
	__u16 next[MT_ALP_MAX];
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_ssa_flag - &struct mt_ssa_search.flags
 * @MT_SSA_AT_OFFSET: compare only at the given offset of each block
 * @MT_SSA_STOP_AT_FILEMARK: stop after the first filemark
 * @MT_SSA_INTERRUPTIBLE: let any signal abort the search, not only a fatal one
 * @MT_SSA_PARTITION: as %MT_ALP_STATUS_PARTITION
 */
enum mt_ssa_flag {
	MT_SSA_AT_OFFSET	= 1 << 0,
	MT_SSA_STOP_AT_FILEMARK	= 1 << 1,
	MT_SSA_INTERRUPTIBLE	= 1 << 2,
	MT_SSA_PARTITION	= 1 << 3,
};

/**
 * enum mt_ssa_outcome - &struct mt_ssa_search.outcome
 * @MT_SSA_MATCH: the tape is before the block that matches
 * @MT_SSA_FILEMARK: no match; the tape is after a filemark
 * @MT_SSA_EOD: no match; the tape is at the end of the volume
 */
enum mt_ssa_outcome {
	MT_SSA_MATCH	= 1,
	MT_SSA_FILEMARK	= 2,
	MT_SSA_EOD	= 3,
};

/**
 * struct mt_ssa_search - argument of MTSSASEARCH
 * @flags: in: &enum mt_ssa_flag
 * @offset: in: up to %MT_SSA_MAX_OFFSET; must be zero without %MT_SSA_AT_OFFSET
 * @length: in: the bytes in @pattern, 1 to %MT_SSA_MAX_PATTERN
 * @outcome: out: one of &enum mt_ssa_outcome, or 0 if the call failed
 * @pattern: in: the bytes to find. A match never spans two blocks.
 * @position: out: where the tape is
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * Searches forward from the current position, which must be valid. After a
 * write, it first ends the file with a filemark. An aborted search leaves the
 * position lost.
 */
struct mt_ssa_search {
	__u32 flags;
	__u32 offset;
	__u32 length;
	__u32 outcome;
	__u8 pattern[MT_SSA_MAX_PATTERN];
	struct mt_alp_position position;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_alp_layout_flag - &struct mt_alp_layout.flags
 * @MT_ALP_LAYOUT_SET: make the partitions. With no flag they are only reported.
 * @MT_ALP_LAYOUT_ERASE: the caller accepts that all data is erased. Required
 *	with %MT_ALP_LAYOUT_SET.
 */
enum mt_alp_layout_flag {
	MT_ALP_LAYOUT_SET	= 1 << 0,
	MT_ALP_LAYOUT_ERASE	= 1 << 1,
};

/* The size of the partition that gets what the others leave */
#define MT_ALP_SIZE_REST	(~(__u64)0)

/**
 * struct mt_alp_layout - argument of MTALPLAYOUT
 * @flags: in: &enum mt_alp_layout_flag
 * @count: in, out: the ordinary partitions; 1 for a tape that is not partitioned
 * @max_count: out: the most that the drive offers; 1 if it has no partitions
 * @reserved: out: zero
 * @unit: out: the bytes in which the drive counts these sizes, 0 if it gives none
 * @size: in: the bytes of each partition, which are rounded up; at most one may
 *	be %MT_ALP_SIZE_REST, a single partition must be, and those past @count
 *	are zero. out: what the drive reports, 0 if it does not say.
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * Making partitions needs a descriptor open for writing, a valid position, and
 * no mask over partitions. It erases the tape, and leaves it at the
 * start of partition 0. Drives round sizes and lose tape between partitions:
 * believe only what comes back.
 */
struct mt_alp_layout {
	__u32 flags;
	__u32 count;
	__u32 max_count;
	__u32 reserved;
	__aligned_u64 unit;
	__aligned_u64 size[MT_ALP_MAX_PARTITIONS];
	struct mt_alp_result result;
	__u32 padding[16];
};

/**
 * enum mt_alp_cartridge_info - &struct mt_alp_cartridge.info
 * @MT_ALP_CARTRIDGE_PROTECTED: the cartridge is write-protected
 * @MT_ALP_CARTRIDGE_WORM: it can only be appended to: WORM or VolSafe
 * @MT_ALP_CARTRIDGE_SERIAL: the serial field is valid
 * @MT_ALP_CARTRIDGE_CHANGES: the changes field is valid
 */
enum mt_alp_cartridge_info {
	MT_ALP_CARTRIDGE_PROTECTED	= 1 << 0,
	MT_ALP_CARTRIDGE_WORM		= 1 << 1,
	MT_ALP_CARTRIDGE_SERIAL		= 1 << 2,
	MT_ALP_CARTRIDGE_CHANGES	= 1 << 3,
};

/**
 * struct mt_alp_cartridge - argument of MTALPCARTRIDGE
 * @flags: in: none are defined
 * @info: out: &enum mt_alp_cartridge_info
 * @density: out: the density code
 * @max_block: out: the longest block that the drive takes, 0 if it does not say
 * @changes: out: the volume change reference, which differs after any write
 * @serial: out: the cartridge's serial number: printable ASCII, ended by a zero
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * It works while the position is lost, but fails with %MT_ALP_POSITION_LOST if
 * a reset or a load comes during the call. So does MTALPSPACE.
 */
struct mt_alp_cartridge {
	__u32 flags;
	__u32 info;
	__u32 density;
	__u32 max_block;
	__aligned_u64 changes;
	char serial[MT_ALP_SERIAL_BYTES];
	struct mt_alp_result result;
	__u32 padding[32];
};

/**
 * enum mt_alp_space_info - &struct mt_alp_space.info
 * @MT_ALP_SPACE_CAPACITY: the capacity field is valid
 * @MT_ALP_SPACE_USED: the used field is valid
 * @MT_ALP_SPACE_LEFT: the left field is valid
 */
enum mt_alp_space_info {
	MT_ALP_SPACE_CAPACITY	= 1 << 0,
	MT_ALP_SPACE_USED	= 1 << 1,
	MT_ALP_SPACE_LEFT	= 1 << 2,
};

/**
 * struct mt_alp_space - argument of MTALPSPACE
 * @flags: in: none are defined
 * @partition: in: the partition; 0 on a tape without partitions
 * @info: out: &enum mt_alp_space_info; 0 if the drive says nothing of it
 * @unit: out: the bytes in which the drive counts the coarsest of these
 * @capacity: out: the bytes that the partition holds
 * @used: out: the bytes of it that are written
 * @left: out: the bytes after its end of data
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * These are the drive's estimates, in bytes of tape: after compression. The
 * tape does not move.
 */
struct mt_alp_space {
	__u32 flags;
	__u32 partition;
	__u32 info;
	__u32 unit;
	__aligned_u64 capacity;
	__aligned_u64 used;
	__aligned_u64 left;
	struct mt_alp_result result;
	__u32 padding[8];
};

/**
 * enum mt_alp_setting - an index into &struct mt_alp_settings.value
 * @MT_ALP_SETTING_DIV: data integrity validation, or logical block protection:
 *	a checksum after each block. 0 is off. Otherwise the method << 16, the
 *	checksum's length << 8, 0x80 for writes and 0x40 for reads.
 * @MT_ALP_SETTING_APPEND_ONLY: 1 if the drive refuses to overwrite. Turning it
 *	off needs a descriptor open for writing, and some drives refuse that
 *	while a cartridge is loaded.
 * @MT_ALP_SETTING_EARLY_WARNING: the programmable early warning, in MB before
 *	the usual one, up to 65535. 0 is off.
 * @MT_ALP_SETTING_BUFFERED: the buffered mode, up to 7. With 0, each write
 *	waits for the tape. MTSETBLK brings back the mode that st found at open.
 * @MT_ALP_SETTING_COMPRESSION: 1 if the drive compresses
 * @MT_ALP_SETTING_ENCRYPTION: 1 if the drive encrypts what it writes. Read only.
 */
enum mt_alp_setting {
	MT_ALP_SETTING_DIV		= 0,
	MT_ALP_SETTING_APPEND_ONLY	= 1,
	MT_ALP_SETTING_EARLY_WARNING	= 2,
	MT_ALP_SETTING_BUFFERED		= 3,
	MT_ALP_SETTING_COMPRESSION	= 4,
	MT_ALP_SETTING_ENCRYPTION	= 5,
};

#define MT_ALP_SETTING_BIT(setting)	(1U << (setting))

/**
 * struct mt_alp_settings - argument of MTALPSETTINGS
 * @flags: in: none are defined
 * @change: in: the MT_ALP_SETTING_BIT() of each setting to change; 0 only reads
 * @known: out: the bit of each setting that the drive has. The others read as 0.
 * @failed: out: the bit of the setting that could not be read or changed
 * @value: in: the new values; the others are ignored. out: what the drive reports.
 * @result: out: how the call ended
 * @padding: must be zero
 *
 * A setting that has the wanted value already is left alone, so any drive takes
 * 0 for one that it lacks. Changes go in the order of their numbers, and stop at
 * the first that fails. They last until a reset, also past the close.
 */
struct mt_alp_settings {
	__u32 flags;
	__u32 change;
	__u32 known;
	__u32 failed;
	__u32 value[MT_ALP_MAX_SETTINGS];
	struct mt_alp_result result;
	__u32 padding[8];
};

#define MTALPSTATUS	_IOWR('m', 0x40, struct mt_alp_status)
#define MTALPMODE	_IOWR('m', 0x41, struct mt_alp_mode)
#define MTALPMASK	_IOWR('m', 0x42, struct mt_alp_mask)
#define MTALPLOCKS	_IOWR('m', 0x43, struct mt_alp_locks)
#define MTALPLOCATE	_IOWR('m', 0x44, struct mt_alp_locate)
#define MTALPNEWVOL	_IOWR('m', 0x45, struct mt_alp_newvol)
#define MTALPLINKS	_IOWR('m', 0x46, struct mt_alp_links)
#define MTSSASEARCH	_IOWR('m', 0x47, struct mt_ssa_search)
#define MTALPLAYOUT	_IOWR('m', 0x48, struct mt_alp_layout)
#define MTALPCARTRIDGE	_IOWR('m', 0x49, struct mt_alp_cartridge)
#define MTALPSPACE	_IOWR('m', 0x4a, struct mt_alp_space)
#define MTALPSETTINGS	_IOWR('m', 0x4b, struct mt_alp_settings)

#endif /* _UAPI_LINUX_MTIO_ALP_H */
