/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libmtalp: tape drives and their partitions, with ALP and search where the
 * drive has them.
 *
 * Unless its comment says otherwise, a function returns 0, or -1 with errno
 * set and the details in mtalp_error(). The library never prints or exits.
 * One handle serves one thread at a time. Clear a structure before filling it
 * in: its reserved fields must be zero.
 */
#ifndef MTALP_H
#define MTALP_H

#include <linux/mtio_alp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The longest block that a SCSI tape command can carry */
#define MTALP_MAX_BLOCK		0xffffff

/* An open drive */
struct mtalp;

/* Of <sys/mtio.h> */
struct mtget;

/**
 * struct mtalp_set - a set of ALPs or partitions, such as a mask; all zero is the empty set
 * @map: ALP n is in the set if map[n / 8] has 0x80 >> n % 8
 */
struct mtalp_set {
	uint8_t map[MT_ALP_MAP_BYTES];
};

/* ---- Errors ---- */

/**
 * struct mtalp_error - the calling thread's last failure
 * @errnum: the errno value
 * @result: the reason, one of &enum mt_alp_reason, and the drive's sense data
 * @message: one line that names the cause. What to do about it is for the
 *	caller to say. It may quote the caller's input, so escape it before it
 *	goes to a terminal.
 */
struct mtalp_error {
	int errnum;
	struct mt_alp_result result;
	char message[512];
};

/**
 * mtalp_error() - describe the last failure in this thread
 * Return: never NULL. Calls that succeed leave it as it was.
 */
const struct mtalp_error *mtalp_error(void);

/**
 * mtalp_strerror() - the message of mtalp_error()
 * Return: a string that the next failure in this thread overwrites
 */
const char *mtalp_strerror(void);

/**
 * enum mtalp_detail - the cause of a failure, where the reason leaves it open
 * @MTALP_DETAIL_NONE: the reason, or the sense data, says all that is known
 * @MTALP_DETAIL_NO_DEVICE: the path does not exist
 * @MTALP_DETAIL_NOT_A_TAPE: the path is no tape drive
 * @MTALP_DETAIL_IN_USE: the drive is open elsewhere
 * @MTALP_DETAIL_NO_PERMISSION: the caller may not open the node
 * @MTALP_DETAIL_NEEDS_ROOT: st keeps this operation for root
 * @MTALP_DETAIL_NO_DRIVER: st_alp is not loaded
 * @MTALP_DETAIL_NO_NODE: st_alp is loaded, but has no node for this device
 * @MTALP_DETAIL_STALE_NODE: the drive's /dev/nalpN is missing or is another's
 * @MTALP_DETAIL_OLD_DRIVER: the loaded st_alp lacks this call
 * @MTALP_DETAIL_OFFLINE: the drive is offline, or st's mode is not defined
 * @MTALP_DETAIL_EMPTY: there is no cartridge to load
 * @MTALP_DETAIL_LOADING: the drive is becoming ready
 * @MTALP_DETAIL_PROTECTED: the cartridge is write-protected
 * @MTALP_DETAIL_WORM: a WORM cartridge cannot be overwritten or partitioned
 * @MTALP_DETAIL_APPEND_ONLY: the drive is in append-only mode
 * @MTALP_DETAIL_ENCRYPTION: the drive lacks the key, or cannot use it
 * @MTALP_DETAIL_PARTITION_MASK: the partition is outside the driver's mask
 * @MTALP_DETAIL_BLOCK_SIZE: the size suits neither the drive nor its block mode
 * @MTALP_DETAIL_BLOCK_TOO_LONG: the block is longer than the buffer
 * @MTALP_DETAIL_ST_PARTITION: st does not have this partition, or its
 *	can-partitions option is off
 * @MTALP_DETAIL_ST_RESET: st saw a reset, and wants a rewind, a seek or EOD
 * @MTALP_DETAIL_NO_SENSE: the call failed, and st does not say why
 * @MTALP_DETAIL_CLOSE: closing failed, so the last data may be missing
 * @MTALP_DETAIL_FALSE_MATCH: the drive reported a match that is none
 * @MTALP_DETAIL_LAYOUT: the drive does not have, or cannot make, such partitions
 * @MTALP_DETAIL_SETTING: a setting could not be read or changed
 * @MTALP_DETAIL_LIST: a list is wrong or ambiguous
 * @MTALP_DETAIL_CALLER: the library refused an argument, and sent nothing
 */
enum mtalp_detail {
	MTALP_DETAIL_NONE		= 0,
	MTALP_DETAIL_NO_DEVICE		= 1,
	MTALP_DETAIL_NOT_A_TAPE		= 2,
	MTALP_DETAIL_IN_USE		= 3,
	MTALP_DETAIL_NO_PERMISSION	= 4,
	MTALP_DETAIL_NEEDS_ROOT		= 5,
	MTALP_DETAIL_NO_DRIVER		= 6,
	MTALP_DETAIL_NO_NODE		= 7,
	MTALP_DETAIL_STALE_NODE		= 8,
	MTALP_DETAIL_OLD_DRIVER		= 9,
	MTALP_DETAIL_OFFLINE		= 10,
	MTALP_DETAIL_EMPTY		= 11,
	MTALP_DETAIL_LOADING		= 12,
	MTALP_DETAIL_PROTECTED		= 13,
	MTALP_DETAIL_WORM		= 14,
	MTALP_DETAIL_APPEND_ONLY	= 15,
	MTALP_DETAIL_ENCRYPTION		= 16,
	MTALP_DETAIL_PARTITION_MASK	= 17,
	MTALP_DETAIL_BLOCK_SIZE		= 18,
	MTALP_DETAIL_BLOCK_TOO_LONG	= 19,
	MTALP_DETAIL_ST_PARTITION	= 20,
	MTALP_DETAIL_ST_RESET		= 21,
	MTALP_DETAIL_NO_SENSE		= 22,
	MTALP_DETAIL_CLOSE		= 23,
	MTALP_DETAIL_FALSE_MATCH	= 24,
	MTALP_DETAIL_LAYOUT		= 25,
	MTALP_DETAIL_SETTING		= 26,
	MTALP_DETAIL_LIST		= 27,
	MTALP_DETAIL_CALLER		= 28,
};

/**
 * struct mtalp_failure - the last failure, for a caller that gives advice
 * @reason: one of &enum mt_alp_reason
 * @detail: one of &enum mtalp_detail. Look at this first, and then at @reason.
 * @info: &enum mt_alp_info, when the mask or position is lost
 * @setting: with %MTALP_DETAIL_SETTING, one of &enum mt_alp_setting
 * @state: when the mask or position is lost: which, and to what
 * @locked: with %MT_ALP_LOCKED, the locked ALPs that the mask named
 * @node_major: with %MTALP_DETAIL_STALE_NODE, the number that @node should have
 * @node_minor: likewise
 * @node: likewise, the path of st_alp's node
 * @path: the drive, or "" if the failure concerns none
 * @reserved: zero
 */
struct mtalp_failure {
	uint32_t reason;
	uint32_t detail;
	uint32_t info;
	uint32_t setting;
	struct mt_alp_state state;
	struct mtalp_set locked;
	uint32_t node_major;
	uint32_t node_minor;
	char node[64];
	char path[256];
	uint64_t reserved[8];
};

/**
 * mtalp_failure() - the failure of mtalp_error(), in fields and not in words
 * Return: never NULL
 */
const struct mtalp_failure *mtalp_failure(void);

/*
 * The permanent one-word names of the driver's enumerations, such as
 * "mask-lost", "valid" and "power-on". A value from a later driver is "other".
 */
const char *mtalp_reason_name(unsigned int reason);
const char *mtalp_mask_state_name(unsigned int state);
const char *mtalp_position_state_name(unsigned int state);
const char *mtalp_cause_name(unsigned int cause);
const char *mtalp_detail_name(unsigned int detail);
const char *mtalp_setting_name(unsigned int setting);

/**
 * mtalp_cause_text() - an event as a phrase, such as "a reset"
 * @cause: one of &enum mt_alp_cause
 * Return: a constant string
 */
const char *mtalp_cause_text(unsigned int cause);

/**
 * mtalp_sense_text() - sense data in words, with its key, ASC and ASCQ
 * @sense: the sense data, in either format
 * @length: its bytes
 * @buf: receives the text
 * @size: the room in @buf
 * Return: @buf
 */
char *mtalp_sense_text(const void *sense, size_t length, char *buf, size_t size);

/* The sense keys of SPC that a tape drive gives */
enum mtalp_sense_key {
	MTALP_KEY_NO_SENSE		= 0x0,
	MTALP_KEY_RECOVERED_ERROR	= 0x1,
	MTALP_KEY_NOT_READY		= 0x2,
	MTALP_KEY_MEDIUM_ERROR		= 0x3,
	MTALP_KEY_HARDWARE_ERROR	= 0x4,
	MTALP_KEY_ILLEGAL_REQUEST	= 0x5,
	MTALP_KEY_UNIT_ATTENTION	= 0x6,
	MTALP_KEY_DATA_PROTECT		= 0x7,
	MTALP_KEY_BLANK_CHECK		= 0x8,
	MTALP_KEY_ABORTED_COMMAND	= 0xb,
	MTALP_KEY_VOLUME_OVERFLOW	= 0xd,
};

/**
 * enum mtalp_sense_flag - &struct mtalp_sense.flags
 * @MTALP_SENSE_DEFERRED: the error is an earlier command's; this one did not run
 * @MTALP_SENSE_FILEMARK: a filemark was met
 * @MTALP_SENSE_EOM: early warning, or an end of the partition, was met
 * @MTALP_SENSE_ILI: the block has another length than was asked for
 * @MTALP_SENSE_INFORMATION: the information field is valid
 */
enum mtalp_sense_flag {
	MTALP_SENSE_DEFERRED	= 1 << 0,
	MTALP_SENSE_FILEMARK	= 1 << 1,
	MTALP_SENSE_EOM		= 1 << 2,
	MTALP_SENSE_ILI		= 1 << 3,
	MTALP_SENSE_INFORMATION	= 1 << 4,
};

/**
 * struct mtalp_sense - sense data, decoded
 * @key: one of &enum mtalp_sense_key
 * @asc: the additional sense code
 * @ascq: its qualifier
 * @flags: &enum mtalp_sense_flag
 * @information: usually what was asked for less what was done
 * @reserved: zero
 */
struct mtalp_sense {
	uint32_t key;
	uint32_t asc;
	uint32_t ascq;
	uint32_t flags;
	int64_t information;
	uint64_t reserved[3];
};

/**
 * mtalp_sense_decode() - take sense data apart
 * @data: the sense data, in either format
 * @length: its bytes
 * @sense: receives the fields, or zeros
 * Return: false if @data is no sense data. That sets no error.
 */
bool mtalp_sense_decode(const void *data, size_t length, struct mtalp_sense *sense);

/**
 * mtalp_sense_key() - the sense key of a result, such as mtalp_error()'s
 * @result: the result
 * Return: one of &enum mtalp_sense_key, or -1 if it has no sense data
 */
int mtalp_sense_key(const struct mt_alp_result *result);

/* ---- Opening a drive ---- */

/**
 * enum mtalp_open_flag - how mtalp_open() opens a drive
 * @MTALP_WRITE: for writing too, which changing the tape, mask or locks needs
 * @MTALP_NEED_DRIVER: fail if st_alp has no node for the drive. Otherwise the
 *	given node serves, with everything but the ALP operations.
 * @MTALP_EMPTY_OK: succeed also if no cartridge is ready
 * @MTALP_KEEP_MODE: stay on the given node if it rewinds on close or selects
 *	one of st's other modes, which /dev/nalpN would not do, or if the caller
 *	may not open /dev/nalpN
 * @MTALP_WAIT: wait for a cartridge as st does, for up to two minutes
 * @MTALP_PARTITIONS: with st_alp, every position on a cartridge that is not an
 *	ALP one names its partition: see %MT_ALP_POS_PARTITION
 */
enum mtalp_open_flag {
	MTALP_WRITE		= 1 << 0,
	MTALP_NEED_DRIVER	= 1 << 1,
	MTALP_EMPTY_OK		= 1 << 2,
	MTALP_KEEP_MODE		= 1 << 3,
	MTALP_WAIT		= 1 << 4,
	MTALP_PARTITIONS	= 1 << 5,
};

/**
 * mtalp_default_path() - the drive to use when the user names none
 * Return: $TAPE, or "/dev/tape"
 */
const char *mtalp_default_path(void);

/**
 * mtalp_open() - open a drive, for this handle alone
 * @path: /dev/nalpN, any of st's nodes, or a link to one; NULL for the default
 * @flags: &enum mtalp_open_flag
 *
 * Opens the drive's /dev/nalpN if it has one. It waits for a cartridge that is
 * being loaded, but not for an empty drive.
 *
 * Return: the handle, or NULL. EBUSY means that the drive is open elsewhere.
 */
struct mtalp *mtalp_open(const char *path, unsigned int flags);

/**
 * mtalp_close() - close a drive and free its handle, also if closing fails
 * @tape: the drive, or NULL
 *
 * After a write, st ends the file with a filemark here, so check the result.
 */
int mtalp_close(struct mtalp *tape);

/* The open descriptor, the node that it belongs to, and whether that is st_alp's */
int mtalp_fd(const struct mtalp *tape);
const char *mtalp_path(const struct mtalp *tape);
bool mtalp_has_driver(const struct mtalp *tape);

/**
 * mtalp_attribute() - read one of the drive's sysfs files
 * @tape: the drive
 * @name: the file in the SCSI device's directory, such as "model" or
 *	"tape/options"
 * @buf: receives its text, without the blanks and newline at the end
 * @size: the room in @buf
 */
int mtalp_attribute(struct mtalp *tape, const char *name, char *buf, size_t size);

/**
 * mtalp_status() - capabilities, cartridge, position and state
 * @tape: the drive
 * @status: receives them; compare state.events to see a reset or a reload
 *
 * This is the vendor's Report ALP Mode. It answers whatever state the drive is
 * in. Without st_alp it gives only %MT_ALP_INFO_READY and the block number.
 */
int mtalp_status(struct mtalp *tape, struct mt_alp_status *status);

/**
 * mtalp_st_status() - MTIOCGET, with this library's error reports
 * @tape: the drive
 * @status: receives st's own view. Asking clears st's count of soft errors.
 */
int mtalp_st_status(struct mtalp *tape, struct mtget *status);

/* ---- The cartridge and the drive's settings: any drive ---- */

/**
 * mtalp_get_cartridge() - write protection, WORM, density and serial number
 * @tape: the drive. Without st_alp, only protection and density are known.
 * @cartridge: receives them
 */
int mtalp_get_cartridge(struct mtalp *tape, struct mt_alp_cartridge *cartridge);

/**
 * mtalp_get_space() - the space used and left in a partition; needs st_alp
 * @tape: the drive; the tape does not move
 * @partition: the partition, or 0 on a tape without any
 * @space: receives the drive's estimates, and which of them it has
 */
int mtalp_get_space(struct mtalp *tape, unsigned int partition, struct mt_alp_space *space);

/**
 * mtalp_get_settings() - what another program may have left set; needs st_alp
 * @tape: the drive
 * @settings: receives the values, and which of them the drive has
 */
int mtalp_get_settings(struct mtalp *tape, struct mt_alp_settings *settings);

/**
 * mtalp_set_settings() - change settings, or put them back; needs st_alp
 * @tape: the drive
 * @settings: has the new values, and may come from mtalp_get_settings()
 * @which: the MT_ALP_SETTING_BIT() of each one to change
 *
 * Each is read back. One that has the value already is left alone, so 0 suits a
 * drive that lacks the setting. mtalp_failure() names the one that failed.
 */
int mtalp_set_settings(struct mtalp *tape, const struct mt_alp_settings *settings,
		       unsigned int which);

/* ---- Blocks, filemarks and motion: any drive, with or without st_alp ---- */

/**
 * enum mtalp_object - what mtalp_read() met
 * @MTALP_BLOCK: a block; the tape is after it
 * @MTALP_FILEMARK: a filemark; the tape is after it
 * @MTALP_EOD: the end of the data, or of the ALP volume; the tape did not move
 */
enum mtalp_object {
	MTALP_BLOCK	= 1,
	MTALP_FILEMARK	= 2,
	MTALP_EOD	= 3,
};

/**
 * mtalp_read() - read the next block
 * @tape: the drive, in variable block mode: see mtalp_set_block_size()
 * @buf: receives the block
 * @size: the room in @buf. A longer block is passed, and fails with EOVERFLOW.
 * @length: receives the block's length, or 0
 * Return: one of &enum mtalp_object, or -1. An unreadable block is never EOD.
 */
int mtalp_read(struct mtalp *tape, void *buf, size_t size, size_t *length);

/**
 * mtalp_write() - write one block
 * @tape: the drive
 * @buf: the block
 * @length: 1 to %MTALP_MAX_BLOCK
 *
 * The write that meets early warning succeeds. The next fails with ENOSPC and
 * writes nothing, and the one after that is let through. A block is safe on
 * tape only once mtalp_write_filemarks() has succeeded.
 */
int mtalp_write(struct mtalp *tape, const void *buf, size_t length);

/**
 * mtalp_write_filemarks() - write filemarks, and all that the drive buffers
 * @tape: the drive
 * @count: how many; 0 only empties the buffer
 */
int mtalp_write_filemarks(struct mtalp *tape, unsigned int count);

/**
 * mtalp_queue_filemarks() - write filemarks without waiting for the tape
 * @tape: the drive
 * @count: how many
 *
 * The drive keeps streaming. Neither they nor the blocks before them are safe
 * until mtalp_write_filemarks() has succeeded. An unbuffered drive does wait.
 */
int mtalp_queue_filemarks(struct mtalp *tape, unsigned int count);

/**
 * mtalp_set_block_size() - choose fixed or variable block mode
 * @tape: the drive
 * @size: the size of fixed blocks, or 0 for variable ones
 */
int mtalp_set_block_size(struct mtalp *tape, unsigned int size);

/**
 * mtalp_get_block_size() - the block mode that st is in
 * @tape: the drive
 * @size: receives the size of fixed blocks, or 0 for variable ones
 */
int mtalp_get_block_size(struct mtalp *tape, unsigned int *size);

/* Go to the beginning of the tape, or to the end of the current volume. */
int mtalp_rewind(struct mtalp *tape);
int mtalp_eod(struct mtalp *tape);

/**
 * mtalp_seek() - go to a block of the current volume
 * @tape: the drive
 * @block: its number, up to 2^32 - 1; filemarks count as blocks
 */
int mtalp_seek(struct mtalp *tape, uint64_t block);

/* Space over blocks or filemarks, up to 2^23 - 1; backward if count is negative. */
int mtalp_space_blocks(struct mtalp *tape, int count);
int mtalp_space_filemarks(struct mtalp *tape, int count);

/**
 * mtalp_op() - any MTIOCTOP operation, with this library's error reports
 * @tape: the drive
 * @op: an operation of <sys/mtio.h>
 * @count: its argument, which goes to st unchecked
 */
int mtalp_op(struct mtalp *tape, int op, int count);

/**
 * mtalp_tell() - where the tape is; the vendor's Report Current ALP
 * @tape: the drive
 * @position: receives the block and, on an ALP cartridge, the ALP. See also
 *	%MTALP_PARTITIONS.
 *
 * Fails with ESPIPE while the position is lost.
 */
int mtalp_tell(struct mtalp *tape, struct mt_alp_position *position);

/* ---- Sets of ALPs, and sections ---- */

/* The room that mtalp_set_format() needs for any set */
#define MTALP_SET_TEXT		4096

/* No set holds an ALP of MT_ALP_MAX or more: adding one does nothing. */
void mtalp_set_add(struct mtalp_set *set, unsigned int alp);
void mtalp_set_remove(struct mtalp_set *set, unsigned int alp);
bool mtalp_set_has(const struct mtalp_set *set, unsigned int alp);
unsigned int mtalp_set_count(const struct mtalp_set *set);

/* Add count members, from first on. */
void mtalp_set_add_range(struct mtalp_set *set, unsigned int first, unsigned int count);

/* Each of these changes its first set. The complement is within 0 to count - 1. */
void mtalp_set_union(struct mtalp_set *set, const struct mtalp_set *other);
void mtalp_set_intersect(struct mtalp_set *set, const struct mtalp_set *other);
void mtalp_set_subtract(struct mtalp_set *set, const struct mtalp_set *other);
void mtalp_set_complement(struct mtalp_set *set, unsigned int count);

bool mtalp_set_is_empty(const struct mtalp_set *set);
bool mtalp_set_equal(const struct mtalp_set *set, const struct mtalp_set *other);
bool mtalp_set_overlaps(const struct mtalp_set *set, const struct mtalp_set *other);
bool mtalp_set_is_subset(const struct mtalp_set *set, const struct mtalp_set *whole);

/**
 * mtalp_set_next() - walk a set
 * @set: the set
 * @from: the first ALP to consider
 * Return: the lowest member not below @from, or -1
 */
int mtalp_set_next(const struct mtalp_set *set, unsigned int from);

/**
 * mtalp_set_parse() - read a list of ALPs as people type it
 * @set: receives the set; unchanged on failure
 * @text: numbers, ranges such as 0-19, and section:N, in any order between
 *	spaces, commas or lines; or all, none, or hex: and a mask's bytes.
 *	A # starts a comment.
 * @alp_count: the ALPs on the cartridge
 * @sections: its sections, or 0 if it has none
 *
 * An empty or ambiguous list fails with EINVAL. 2,0 is ambiguous on a line of
 * its own, where a spreadsheet may have meant 2.
 */
int mtalp_set_parse(struct mtalp_set *set, const char *text,
		    unsigned int alp_count, unsigned int sections);

/**
 * enum mtalp_list_flag - &struct mtalp_list_scope.flags
 * @MTALP_LIST_FILE: the text is a file's, which a spreadsheet may have saved
 * @MTALP_LIST_PARTITIONS: messages speak of partitions, not of ALPs
 */
enum mtalp_list_flag {
	MTALP_LIST_FILE		= 1 << 0,
	MTALP_LIST_PARTITIONS	= 1 << 1,
};

/**
 * struct mtalp_list_scope - what a list may name
 * @flags: &enum mtalp_list_flag
 * @count: the ALPs or partitions on the cartridge
 * @sections: its sections, or 0 if it has none
 * @locked: its locks, for the list "unlocked"; NULL refuses that word
 * @reserved: must be zero
 */
struct mtalp_list_scope {
	uint32_t flags;
	uint32_t count;
	uint32_t sections;
	const struct mtalp_set *locked;
	uint64_t reserved[4];
};

/**
 * mtalp_list_parse() - as mtalp_set_parse(), for files too, and with "unlocked"
 * @set: receives the set; unchanged on failure
 * @text: the list, in UTF-8, or in UTF-16 or UTF-32 after a byte-order mark.
 *	It need not end with a zero.
 * @length: its bytes
 * @scope: the cartridge
 */
int mtalp_list_parse(struct mtalp_set *set, const void *text, size_t length,
		     const struct mtalp_list_scope *scope);

/**
 * mtalp_set_format() - write a set as "2-4,9-10" or "none"
 * @set: the set
 * @buf: receives the text, cut short if need be, and always ended
 * @size: the room in @buf
 * Return: the length of the whole text, as snprintf() does
 */
size_t mtalp_set_format(const struct mtalp_set *set, char *buf, size_t size);

/**
 * mtalp_section_of() - the section that an ALP lies in
 * @alp: the ALP
 * @sections: the cartridge's sections
 * Return: the section, 0 being nearest to BOT; 0 if there are none
 */
unsigned int mtalp_section_of(unsigned int alp, unsigned int sections);

/**
 * mtalp_set_add_section() - add the ALPs of one section to a set
 * @set: the set
 * @section: the section, below @sections
 * @alp_count: the ALPs on the cartridge
 * @sections: its sections
 */
int mtalp_set_add_section(struct mtalp_set *set, unsigned int section,
			  unsigned int alp_count, unsigned int sections);

/* ---- The ALP operations: these need st_alp ---- */

/**
 * mtalp_set_mode() - Set ALP Mode: convert or revert, which ERASES the tape
 * @tape: the drive, at BOT
 * @format: %MT_ALP_FORMAT_ALP or %MT_ALP_FORMAT_STANDARD
 * @flags: must be %MT_ALP_MODE_ERASE
 */
int mtalp_set_mode(struct mtalp *tape, unsigned int format, unsigned int flags);

/**
 * mtalp_set_mask() - Set Writable ALPs
 * @tape: the drive, at BOT
 * @mask: the ALPs that may be written; none of them may be locked
 */
int mtalp_set_mask(struct mtalp *tape, const struct mtalp_set *mask);

/**
 * mtalp_get_mask() - the last mask set through st_alp since the load
 * @tape: the drive
 * @mask: receives it, or the empty set
 * @state: receives whether the drive still has it; may be NULL
 * Return: 1, 0 if none was set, or -1
 */
int mtalp_get_mask(struct mtalp *tape, struct mtalp_set *mask,
		   struct mt_alp_state *state);

/**
 * mtalp_restore_mask() - send the last mask again, after a reset
 * @tape: the drive, at BOT
 *
 * Fails with ENOENT once a change of cartridge was seen. A change while the
 * drive was off cannot be seen: check the label first.
 */
int mtalp_restore_mask(struct mtalp *tape);

/*
 * The last three with flags: MT_ALP_MAP_PARTITIONS for the mask that st_alp
 * enforces over ordinary partitions, on any drive and anywhere on the tape, and
 * MT_ALP_MAP_UNTIL_CLOSE for a mask that becomes empty when the drive is closed.
 */
int mtalp_set_mask_with(struct mtalp *tape, const struct mtalp_set *mask, unsigned int flags);
int mtalp_get_mask_with(struct mtalp *tape, struct mtalp_set *mask, struct mt_alp_state *state,
			unsigned int flags);
int mtalp_restore_mask_with(struct mtalp *tape, unsigned int flags);

/* Set ALP Locks, which replaces all of them, and Get ALP Locks */
int mtalp_set_locks(struct mtalp *tape, const struct mtalp_set *locks);
int mtalp_get_locks(struct mtalp *tape, struct mtalp_set *locks);

/**
 * mtalp_locate() - Locate ALP: go to the first block of an ALP
 * @tape: the drive
 * @alp: the ALP
 * @position: receives where the tape is; may be NULL
 */
int mtalp_locate(struct mtalp *tape, unsigned int alp,
		 struct mt_alp_position *position);

/**
 * mtalp_locate_block() - go to a block of the volume that an ALP belongs to
 * @tape: the drive
 * @alp: the ALP
 * @block: the block. Past the volume is ENODATA, and before it ERANGE.
 * @position: receives where the tape is, also after those two; may be NULL
 */
int mtalp_locate_block(struct mtalp *tape, unsigned int alp, uint64_t block,
		       struct mt_alp_position *position);

/* Go to the end of the volume that an ALP belongs to. position may be NULL. */
int mtalp_locate_end(struct mtalp *tape, unsigned int alp, struct mt_alp_position *position);

/**
 * mtalp_new_volume() - Start New Logical Volume
 * @tape: the drive
 * @alp: where, in the mask. Its links are broken and the next write is block 0.
 */
int mtalp_new_volume(struct mtalp *tape, unsigned int alp);

/**
 * struct mtalp_links - the link table
 * @alp_count: the ALPs on the cartridge
 * @next: for each, the ALP that it links to, or one of &enum mt_alp_link
 */
struct mtalp_links {
	uint32_t alp_count;
	uint16_t next[MT_ALP_MAX];
};

/* Report ALP Linkage */
int mtalp_get_links(struct mtalp *tape, struct mtalp_links *links);

/* ---- Ordinary partitions: any drive, with st_alp ---- */

/**
 * mtalp_get_layout() - the partitions, their sizes, and the drive's maximum
 * @tape: the drive
 * @layout: receives them. An ALP cartridge has one partition.
 */
int mtalp_get_layout(struct mtalp *tape, struct mt_alp_layout *layout);

/* The size of a partition that shares equally in what the others leave */
#define MTALP_SIZE_SHARE	0

/**
 * mtalp_set_layout() - make partitions, which ERASES the tape
 * @tape: the drive, with a valid position; it ends at the start of partition 0
 * @count: how many; 1 makes a tape without partitions
 * @sizes: for each, its bytes, %MTALP_SIZE_SHARE or %MT_ALP_SIZE_REST, which is
 *	a share too; NULL for equal ones. 1 byte gives the drive's least size.
 * @flags: must be %MT_ALP_LAYOUT_ERASE
 * @layout: receives what the drive made; may be NULL
 *
 * No drive says beforehand how much tape it loses between partitions, so equal
 * shares can take a second format.
 */
int mtalp_set_layout(struct mtalp *tape, unsigned int count, const uint64_t *sizes,
		     unsigned int flags, struct mt_alp_layout *layout);

/**
 * mtalp_locate_partition() - go to a block of any partition
 * @tape: the drive
 * @partition: the partition
 * @block: the block. Past the end of the data is ENODATA, with the tape there.
 * @flags: %MT_ALP_LOCATE_OVERWRITE to write there in append-only mode too, and
 *	%MT_ALP_LOCATE_END for the end of the data, with a @block of 0
 * @position: receives where the tape is; may be NULL
 */
int mtalp_locate_partition(struct mtalp *tape, unsigned int partition, uint64_t block,
			   unsigned int flags, struct mt_alp_position *position);

/* Drop the mask over partitions, so that all are writable again. */
int mtalp_clear_mask(struct mtalp *tape);

/* ---- Chains ---- */

/**
 * enum mtalp_chain_flag - what is known of a chain
 * @MTALP_CHAIN_LINK_UNKNOWN: its last link is unknown, so it may go on
 * @MTALP_CHAIN_HAS_START: it has block 0
 * @MTALP_CHAIN_NO_START: it starts at a later block
 * @MTALP_CHAIN_HAS_END: it ends where writing ended
 * @MTALP_CHAIN_NO_END: it ends where its next ALP was reused
 * @MTALP_CHAIN_AFTER_UNKNOWN: a lower ALP's link is unknown, and may lead here
 *
 * A volume with its start and its end is complete; one that lacks either is
 * partial.
 */
enum mtalp_chain_flag {
	MTALP_CHAIN_LINK_UNKNOWN	= 1 << 0,
	MTALP_CHAIN_HAS_START		= 1 << 1,
	MTALP_CHAIN_NO_START		= 1 << 2,
	MTALP_CHAIN_HAS_END		= 1 << 3,
	MTALP_CHAIN_NO_END		= 1 << 4,
	MTALP_CHAIN_AFTER_UNKNOWN	= 1 << 5,
};

/**
 * struct mtalp_chain - linked ALPs: one complete or partial volume
 * @first: its first ALP; follow &struct mtalp_links.next for the others
 * @last: its last ALP
 * @length: how many it has
 * @flags: &enum mtalp_chain_flag
 * @first_block: its first block, once inspected
 * @end_block: the number after its last block, once inspected
 * @reserved: zero
 */
struct mtalp_chain {
	uint32_t first;
	uint32_t last;
	uint32_t length;
	uint32_t flags;
	uint64_t first_block;
	uint64_t end_block;
	uint64_t reserved[2];
};

/**
 * mtalp_chains() - find the chains in a link table
 * @links: the table
 * @chains: receives them, ordered by first ALP. Blank ALPs are in none.
 * @room: the entries in @chains; %MT_ALP_MAX is always enough
 * Return: how many there are, which may exceed @room, or -1 for a bad table
 */
int mtalp_chains(const struct mtalp_links *links, struct mtalp_chain *chains,
		 size_t room);

/**
 * mtalp_chain_heads() - the written ALPs that no other links to
 * @links: the table
 * @heads: receives the first ALP of each chain
 * Return: 0, or -1 for a bad table
 */
int mtalp_chain_heads(const struct mtalp_links *links, struct mtalp_set *heads);

/**
 * mtalp_chain_members() - an ALP and all that follow it in its chain
 * @links: the table
 * @first: the ALP
 * @members: receives them
 * Return: 0, or -1 for a bad table or an ALP that it does not have
 */
int mtalp_chain_members(const struct mtalp_links *links, unsigned int first,
			struct mtalp_set *members);

/**
 * mtalp_chain_inspect() - learn whether a chain has its start and its end
 * @tape: the drive; this moves the tape to the chain's end
 * @chain: the chain, whose flags and block numbers it fills in
 */
int mtalp_chain_inspect(struct mtalp *tape, struct mtalp_chain *chain);

/* ---- Search: any drive, with or without st_alp ---- */

/**
 * enum mtalp_engine - who compares the bytes
 * @MTALP_ENGINE_AUTO: the drive if it can, or else the host
 * @MTALP_ENGINE_DRIVE: the drive, with SSA
 * @MTALP_ENGINE_HOST: this library, which reads every block
 */
enum mtalp_engine {
	MTALP_ENGINE_AUTO	= 0,
	MTALP_ENGINE_DRIVE	= 1,
	MTALP_ENGINE_HOST	= 2,
};

/**
 * enum mtalp_search_flag - &struct mtalp_query.flags
 * @MTALP_SEARCH_AT_OFFSET: compare only at the given offset of each block
 * @MTALP_SEARCH_STOP_AT_FILEMARK: stop after the first filemark
 * @MTALP_SEARCH_ALL_VOLUMES: search every volume of an ALP tape from its
 *	start, in the order of their first ALPs; or every partition of a standard
 *	tape. If it has several, positions name the partition.
 */
enum mtalp_search_flag {
	MTALP_SEARCH_AT_OFFSET		= 1 << 0,
	MTALP_SEARCH_STOP_AT_FILEMARK	= 1 << 1,
	MTALP_SEARCH_ALL_VOLUMES	= 1 << 2,
};

/**
 * struct mtalp_match - a match, or how a search ended
 * @outcome: one of &enum mt_ssa_outcome; 0 if the search failed
 * @engine: %MTALP_ENGINE_DRIVE or %MTALP_ENGINE_HOST
 * @position: the block that matches, or else where the tape is.
 *	mtalp_locate_block() or mtalp_locate_partition() leads there.
 * @offset: where in the block the match starts
 * @length: the block's length
 * @data: the block, until the next call with this handle
 * @reserved: zero
 */
struct mtalp_match {
	uint32_t outcome;
	uint32_t engine;
	struct mt_alp_position position;
	uint32_t offset;
	uint32_t length;
	const void *data;
	uint64_t reserved[4];
};

/**
 * struct mtalp_query - what to search for
 * @pattern: the bytes. A match never spans two blocks.
 * @length: 1 to %MT_SSA_MAX_PATTERN
 * @flags: &enum mtalp_search_flag
 * @offset: with %MTALP_SEARCH_AT_OFFSET, up to %MT_SSA_MAX_OFFSET
 * @engine: one of &enum mtalp_engine
 * @found: NULL to stop at the first match. Otherwise it gets every match,
 *	overlapping ones too, and returns true to go on. It must not use the drive.
 * @progress: if not NULL, gets the bytes read so far between two commands, and
 *	returns true to go on
 * @context: for @found and @progress
 * @reserved: must be zero
 */
struct mtalp_query {
	const void *pattern;
	uint32_t length;
	uint32_t flags;
	uint32_t offset;
	uint32_t engine;
	bool (*found)(const struct mtalp_match *match, void *context);
	bool (*progress)(uint64_t bytes, void *context);
	void *context;
	uint64_t reserved[4];
};

/**
 * mtalp_search() - search forward from the current position
 * @tape: the drive
 * @query: what for
 * @match: receives the match that it stopped at, or how it ended
 *
 * Both engines leave the tape before the block that matches, or else after the
 * filemark or at EOD. A match that the drive reports is confirmed by reading it.
 *
 * If @query's progress function returns false, or a signal handler runs while
 * the drive searches, the call fails with EINTR. The tape is then at a known
 * place, given in @match, before which every block has been searched.
 *
 * Return: 1 if anything matched, 0 if nothing did, or -1
 */
int mtalp_search(struct mtalp *tape, const struct mtalp_query *query,
		 struct mtalp_match *match);

#ifdef __cplusplus
}
#endif

#endif /* MTALP_H */
