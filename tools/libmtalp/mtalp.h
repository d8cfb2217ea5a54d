/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libmtalp: tape drives, with ALP and search where the drive has them.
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

/* ---- Errors ---- */

/**
 * struct mtalp_error - the calling thread's last failure
 * @errnum: the errno value
 * @result: the reason, one of &enum mt_alp_reason, and the drive's sense data
 * @message: one line that names the cause and the way out. It may quote the
 *	caller's input, so escape it before it goes to a terminal.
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

/*
 * The permanent one-word names of the driver's enumerations, such as
 * "mask-lost", "valid" and "power-on". A value from a later driver is "other".
 */
const char *mtalp_reason_name(unsigned int reason);
const char *mtalp_mask_state_name(unsigned int state);
const char *mtalp_position_state_name(unsigned int state);
const char *mtalp_cause_name(unsigned int cause);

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
 */
enum mtalp_open_flag {
	MTALP_WRITE		= 1 << 0,
	MTALP_NEED_DRIVER	= 1 << 1,
	MTALP_EMPTY_OK		= 1 << 2,
	MTALP_KEEP_MODE		= 1 << 3,
	MTALP_WAIT		= 1 << 4,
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
 * mtalp_set_block_size() - choose fixed or variable block mode
 * @tape: the drive
 * @size: the size of fixed blocks, or 0 for variable ones
 */
int mtalp_set_block_size(struct mtalp *tape, unsigned int size);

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
 * @position: receives the block and, on an ALP cartridge, the ALP
 *
 * Fails with ESPIPE while the position is lost.
 */
int mtalp_tell(struct mtalp *tape, struct mt_alp_position *position);

/* ---- Sets of ALPs, and sections ---- */

/**
 * struct mtalp_set - a set of ALPs, such as a mask; all zero is the empty set
 * @map: ALP n is in the set if map[n / 8] has 0x80 >> n % 8
 */
struct mtalp_set {
	uint8_t map[MT_ALP_MAP_BYTES];
};

/* The room that mtalp_set_format() needs for any set */
#define MTALP_SET_TEXT		4096

/* No set holds an ALP of MT_ALP_MAX or more: adding one does nothing. */
void mtalp_set_add(struct mtalp_set *set, unsigned int alp);
void mtalp_set_remove(struct mtalp_set *set, unsigned int alp);
bool mtalp_set_has(const struct mtalp_set *set, unsigned int alp);
unsigned int mtalp_set_count(const struct mtalp_set *set);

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
 * An empty or ambiguous list fails with EINVAL.
 */
int mtalp_set_parse(struct mtalp_set *set, const char *text,
		    unsigned int alp_count, unsigned int sections);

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
 *	start, in the order of their first ALPs; a standard tape from BOT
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
 *	mtalp_locate_block() with its ALP and block leads there.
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
