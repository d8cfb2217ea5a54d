/* SPDX-License-Identifier: GPL-2.0 */
/*
 * One tape and its catalog, kept in step through any crash. This is all that
 * the commands see of them.
 *
 * A function that gives -1 or NULL has complained, and has set the status if it
 * is not STATUS_FAILED. Nothing here writes to standard output.
 */
#ifndef ALPSTORE_STORE_H
#define ALPSTORE_STORE_H

#include <sys/types.h>

#include "alpstore/store/model.h"

#define TAPE_TITLE	(TAPE_NAME_MAX + 32)

struct store;

/* ---- Opening ---- */

/**
 * struct store_options - which tape, and how
 * @device: the drive, or NULL for the default
 * @catalog: the catalog's file, or NULL for the default
 * @tape: the id or name that the tape must have, or NULL
 * @wait: the seconds to wait for a busy drive
 * @now: the time, or 0 for the clock's
 * @trust_clock: accept a time before the tape's last change
 */
struct store_options {
	const char *device;
	const char *catalog;
	const char *tape;
	uint64_t wait;
	uint64_t now;
	bool trust_clock;
};

enum store_mode {
	STORE_CATALOG,	/* no drive, and no tape until store_choose() or store_next_tape() */
	STORE_LOOK,	/* the catalog alone will do */
	STORE_READ,	/* a catalog out of step with the tape is only warned of */
	STORE_WRITE,
};

/* How the catalog stands to the tape */
enum agreement {
	AGREE_UNCHECKED,	/* the tape's label was not read */
	AGREE_UNSETTLED,	/* nor was it here, and a change to it has begun but not ended */
	AGREE_IN_STEP,
	AGREE_CATALOG_OLDER,
	AGREE_CATALOG_NEWER,
	AGREE_DIVERGED,
	AGREE_CLONE,		/* the label was written on another cartridge */
};

/* Opens a tape that the catalog knows, and settles a change that a crash left open. */
struct store *store_open(const struct store_options *options, enum store_mode mode);

/* Frees the drive for others, leaving nothing writable. The catalog still answers. */
void store_detach(struct store *store);

/* Detaches, and abandons a change that was not committed. Takes NULL. */
void store_close(struct store *store);

const struct label *store_label(const struct store *store);
enum agreement store_agreement(const struct store *store);
uint64_t store_now(const struct store *store);

/* Fails, and says how to settle it, if the agreement is AGREE_UNSETTLED. */
int store_check_settled(const struct store *store);

/* Fails if the time is before the tape's last change. For whatever sets or acts on an expiry. */
int store_check_clock(const struct store *store);

/* Turns to the catalog's tape of this id or name, or with NULL to its only one. */
int store_choose(struct store *store, const char *wanted);

/* Turns to the catalog's next tape, or at first to its first. Gives 1, 0 or -1. */
int store_next_tape(struct store *store);

/* "NAME (ID)", or the id alone */
const char *tape_title(const struct label *label, char title[TAPE_TITLE]);

/* ---- Selecting files ---- */

enum select_flag {
	SELECT_BELOW	= 1 << 0,	/* also all below NAME/ */
	SELECT_PREFIX	= 1 << 1,	/* all that start with NAME */
	SELECT_GLOB	= 1 << 2,	/* NAME is a pattern of fnmatch(3) */
	SELECT_DELETED	= 1 << 3,	/* removed files, in the place of live ones */
	SELECT_LATEST	= 1 << 4,	/* of removed files of one name, the last to go */
};

enum order {
	ORDER_NAME,
	ORDER_TAPE,	/* hard links to the same data follow each other */
};

/*
 * Adds files to the selection, or all if name is NULL. The selection is a copy:
 * it holds no lock, and no change alters it. Gives how many matched, or -1.
 */
int64_t store_select(struct store *store, const char *name, unsigned int flags);

/*
 * Selects the files that are due, and whose names start with prefix, unless they
 * are held or lost, or come from the keep_last latest puts or adds of such names.
 */
int64_t store_select_expired(struct store *store, const char *prefix, uint64_t keep_last);

/* Selects what the last store_commit() added, as it is now stored. */
int64_t store_select_added(struct store *store);

void store_select_none(struct store *store);

/* The selection's count of files, and their bytes */
int store_selected(struct store *store, uint64_t *files, uint64_t *bytes);

/* Starts a walk through the selection. store_next() gives 1, 0 at its end, or -1. */
void store_walk(struct store *store, enum order order);
int store_next(struct store *store, struct file *file);

/* Looks up a live file, quietly. Gives 1, 0 or -1. */
int store_find(struct store *store, const char *name, struct file *file);

/*
 * Complains that a name is not here, says which other tape has it or that it can
 * be undeleted, and gives -1. The status is STATUS_NO_FILE only if the catalog
 * is not known to disagree with the tape, and no change is unsettled.
 */
int store_missing(struct store *store, const char *name);

/* ---- Reading ---- */

enum piece_kind {
	PIECE_END,
	PIECE_DATA,
	PIECE_HOLE,	/* unreadable, and complained of; data is zeros */
};

/* At most one block. The data is page-aligned, and lasts until the next call. */
struct piece {
	const void *data;
	size_t length;
	uint64_t offset;
};

enum soundness {
	FILE_SOUND,
	FILE_SCRATCHED,		/* the data is whole, but a header or trailer is not */
	FILE_DAMAGED,
};

/*
 * To read a file: begin, take pieces until PIECE_END, and end. It is fine to stop
 * at a hole, or to begin another file at any time. In ORDER_TAPE the tape streams.
 * store_read() gives an enum piece_kind, and store_read_end() an enum soundness;
 * -1 means that the drive failed or a signal came, and that nothing more can be read.
 */
void store_read_begin(struct store *store, const struct file *file);
int store_read(struct store *store, struct piece *piece);
int store_read_end(struct store *store);

/* The drive's error, or what else was first wrong with that file; "" if nothing was */
const char *store_read_error(const struct store *store);

/* Reads a file to its end, and notes the result for store_save_checks(). As store_read_end(). */
int store_check(struct store *store, const struct file *file);

/* Puts those results in the catalog. The next change takes them to the tape. */
int store_save_checks(struct store *store);

/* Whether both labels are whole and current, and all in use is locked. Notes what is not. */
int store_check_guards(struct store *store, bool *labels_current, bool *locked);

/* The bytes that were read or written so far; progress_update() gets them too. */
uint64_t store_bytes_moved(const struct store *store);

/* ---- Changing: nothing counts until store_commit() ---- */

/* What a step gives that has complained, and has left the change as it was */
#define STORE_REFUSED	1

/* These give 0, STORE_REFUSED or -1. Removing a held file is refused. */
int store_remove(struct store *store, const struct file *file);

/* Takes a live file's new name, expires and held. A name that is taken is refused. */
int store_update(struct store *store, const struct file *file);

/*
 * Checks a removed file's data, and brings it back with this name, expires and
 * held. A live file of that name is refused, or with replace removed in turn.
 */
int store_undelete(struct store *store, const struct file *file, bool replace);

int store_retire(struct store *store, const struct mtalp_set *zones);

/*
 * Queues a file for store_write(), which takes them in this order, except that
 * large files may change places. It reads name, meta, created, expires, hot, held
 * and size, which is an estimate or SIZE_UNKNOWN, and sets id. For a hard link, data
 * is the id of a file queued before; otherwise it is 0. origin is the source's own
 * word for the file. A name that is queued already is refused, and so is a live one
 * unless replace is set.
 */
int store_queue(struct store *store, struct file *file, const char *origin, bool replace);

enum source_result {
	SOURCE_ABORT = -1,	/* nothing is stored */
	SOURCE_OK,
	SOURCE_SKIP,		/* this file and its links are not stored, and replace nothing */
};

/**
 * struct source - where the queued files come from. It complains for itself.
 * @open: starts a file, and may set its meta anew. After a write error, files
 *	are opened again: a source that cannot repeat one gives SOURCE_ABORT.
 * @read: as read(2). After -1, @close decides between skipping and aborting.
 * @close: follows each @open that gave SOURCE_OK. If @whole, the file was read to
 *	its end, and its size and checksum are set; it is stored only on SOURCE_OK.
 *	After SOURCE_OK with @whole unset, the file may be opened again.
 * @skipped: if not NULL, is told of each hard link whose file was skipped, and of each
 *	file whose new meta is too long. Without it, such a file aborts the change.
 * @context: for all of them
 * @in_order: any other order than the queue's is slow, as from a tape
 */
struct source {
	enum source_result (*open)(void *context, struct file *file, const char *origin);
	ssize_t (*read)(void *context, void *buffer, size_t size);
	enum source_result (*close)(void *context, const struct file *file, bool whole);
	void (*skipped)(void *context, const struct file *link);
	void *context;
	bool in_order;
};

/* Writes all that is queued, in one pass. What cannot fit is refused before it starts. */
int store_write(struct store *store, const struct source *source);

/*
 * Makes the change, all or nothing. With no change it only mends labels and locks.
 * freed, unless NULL, receives the zones that became free. Another change may follow.
 */
int store_commit(struct store *store, struct mtalp_set *freed);

/* ---- Space ---- */

enum zone_state {
	ZONE_FREE,
	ZONE_OPEN,
	ZONE_FULL,
	ZONE_LABEL,
	ZONE_RETIRED,
	ZONE_LOCKED,	/* by an operator */
};

/* live + free + stranded = size. expires is when its last file is due, or NEVER. */
struct zone_report {
	enum zone_state state;
	uint64_t size;
	uint64_t files;
	uint64_t live;
	uint64_t free;
	uint64_t stranded;
	uint64_t expires;
};

/**
 * struct space - a tape's space, in bytes
 * @files: the live files
 * @deleted: the removed ones that may still come back
 * @max_files: the limit on @files
 * @capacity: of the zones for files; @occupied + @free + @stranded
 * @live: the sizes of the live files, which compression lets exceed @capacity
 * @occupied: an estimate of the tape that they take
 * @free: what later files can take
 * @stranded: the rest
 * @available: the size of a file that is sure to fit
 * @available_hot: the same for section 0
 * @free_zones: the zones that no live file touches
 * @next_time: when expiry next frees a whole zone, or NEVER
 * @next_bytes: what it then frees
 */
struct space {
	uint64_t files;
	uint64_t deleted;
	uint64_t max_files;
	uint64_t capacity;
	uint64_t live;
	uint64_t occupied;
	uint64_t free;
	uint64_t stranded;
	uint64_t available;
	uint64_t available_hot;
	uint64_t free_zones;
	uint64_t next_time;
	uint64_t next_bytes;
};

int store_space(struct store *store, struct space *space);

/* Before that, on a tape that is not open for changes: counts an operator's latest locks. */
int store_heed_locks(struct store *store);

/* After store_space() */
void store_zone(const struct store *store, unsigned int zone, struct zone_report *report);

/* The drive's links and locks. Gives 1, 0 if there is no drive or it has none, or -1. */
int store_links(struct store *store, struct mtalp_links *links, struct mtalp_set *locked);

/* Emptying zones moves files of so many bytes, gains space, and takes about seconds. */
struct compaction {
	struct mtalp_set zones;
	uint64_t files;
	uint64_t bytes;
	uint64_t gain;
	uint64_t seconds;
};

/* Selects the files to move, of at most max_bytes in all. It needs no drive. */
int store_plan_compaction(struct store *store, uint64_t max_bytes, struct compaction *plan);

/* Moves the selected files by way of a file in the directory spool, and commits. */
int store_compact(struct store *store, const char *spool);

/*
 * Copies the files selected in from, reads them back, and commits to. It keeps
 * times, retention, metadata and hard links. Files that to has already, with the
 * same data and meta, count as present, and get the longer retention. Others of the
 * same name are refused, unless replace is set. A damaged file is left out, and sets
 * STATUS_DAMAGE. 0 means committed.
 */
struct copy_report {
	uint64_t copied;
	uint64_t bytes;
	uint64_t present;
	uint64_t damaged;
};

int store_copy(struct store *from, struct store *to, bool replace, struct copy_report *report);

/* ---- Whole tapes ---- */

/*
 * ERASES the tape, unless it holds data and force is not set: then it says what
 * it would erase. With no partitions it takes ALPs, or else the most partitions.
 */
struct store *store_init(const struct store_options *options, const char *name,
			 unsigned int partitions, bool force);

enum rebuild_flag {
	REBUILD_SALVAGE	= 1 << 0,	/* --salvage: no label is left; find the files */
	REBUILD_DROP	= 1 << 1,	/* --drop: forget files that only the catalog has */
	REBUILD_KEEP	= 1 << 2,	/* --keep: check those, and list them on the tape again */
};

/* What is known of the label that a rebuild went by */
enum label_state {
	LABEL_CURRENT,
	LABEL_UNCONFIRMED,	/* the other copy cannot be read, and may be later */
	LABEL_STALE,		/* it lacks changes that the catalog had */
	LABEL_NONE,		/* the files were salvaged */
};

/* restored files, those among them that are lost, skipped records, and as the flags say */
struct rebuild_report {
	enum label_state label;
	uint64_t restored;
	uint64_t lost;
	uint64_t skipped;
	uint64_t dropped;
	uint64_t kept;
};

/* Makes the catalog say what the tape does. Leaves the lost files selected. */
struct store *store_rebuild(const struct store_options *options, unsigned int flags,
			    struct rebuild_report *report);

/* Gives the loaded tape a name, unless NULL. A new id makes it a tape of its own. */
struct store *store_relabel(const struct store_options *options, const char *name, bool new_id);

/* Drops the chosen tape from the catalog. */
int store_forget(struct store *store);

#endif
