// SPDX-License-Identifier: GPL-2.0
/* Opening the drive, its settings, the kind of cartridge, and what may be written. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "alpstore/tape/backend.h"
#include "alpstore/util.h"
#include "common/advice.h"

int drive_failed(const char *action)
{
	char doing[80];

	snprintf(doing, sizeof(doing), "cannot %s", action);
	complain_of_drive(doing);
	return -1;
}

static struct mtalp *open_when_free(const char *path, unsigned int flags, uint64_t wait)
{
	for (;;) {
		struct mtalp *drive = mtalp_open(path, flags | MTALP_NEED_DRIVER);

		if (drive || mtalp_error()->errnum != EBUSY || !wait-- || interrupted())
			return drive;
		sleep(1);
	}
}

bool tape_available(const char *path, uint64_t wait)
{
	struct mtalp *drive = open_when_free(path, 0, wait);

	if (!drive)
		return false;
	mtalp_close(drive);
	return true;
}

int tape_read_status(struct tape *tape, struct mt_alp_status *status)
{
	if (mtalp_status(tape->drive, status))
		return drive_failed("read the drive's status");
	if (status->result.reason || status->info & MT_ALP_INFO_BUSY)
		return fail("the drive did not report its status; try again");
	return 0;
}

/* A rewind stays in its partition, which need not be the first. */
int tape_rewind(struct tape *tape)
{
	tape->placed = false;
	if (mtalp_rewind(tape->drive))
		return drive_failed("rewind");
	tape->placed = tape->layout.count < 2;
	tape->zone = 0;
	tape->block = 0;
	return 0;
}

static int check_cartridge(struct tape *tape, bool writing)
{
	if (mtalp_get_cartridge(tape->drive, &tape->cartridge))
		return drive_failed("ask about the cartridge");
	if (writing && tape->cartridge.info & MT_ALP_CARTRIDGE_PROTECTED)
		return fail("the cartridge is write-protected: move its switch");
	if (writing && tape->cartridge.info & MT_ALP_CARTRIDGE_WORM)
		return fail("a WORM cartridge cannot be rewritten, which alpstore needs: %s",
			    "use an ordinary one");
	return 0;
}

/* Whatever another program has left set must change no result. */
static int set_up_drive(struct tape *tape, bool writing)
{
	struct mt_alp_settings wanted;
	unsigned int size;

	if (mtalp_get_block_size(tape->drive, &size))
		return drive_failed("read the block size");
	if (size && mtalp_set_block_size(tape->drive, 0))
		return drive_failed("select variable blocks");
	tape->fixed_size = size;

	if (mtalp_get_settings(tape->drive, &tape->settings))
		return drive_failed("read the drive's settings");
	wanted = tape->settings;
	wanted.value[MT_ALP_SETTING_DIV] = 0;
	if (writing)
		wanted.value[MT_ALP_SETTING_EARLY_WARNING] = 0;
	if (writing && !wanted.value[MT_ALP_SETTING_BUFFERED] &&
	    wanted.known & MT_ALP_SETTING_BIT(MT_ALP_SETTING_BUFFERED))
		wanted.value[MT_ALP_SETTING_BUFFERED] = 1;
	for (unsigned int i = 0; i < MT_ALP_MAX_SETTINGS; i++)
		if (wanted.value[i] != tape->settings.value[i])
			tape->changed_settings |= MT_ALP_SETTING_BIT(i);
	if (tape->changed_settings &&
	    mtalp_set_settings(tape->drive, &wanted, tape->changed_settings))
		return drive_failed("set the drive up");

	if (writing && wanted.value[MT_ALP_SETTING_ENCRYPTION])
		remark("note: the drive encrypts, so this tape will be readable only with its key");
	return 0;
}

/* A drive whose ALP Control page is unknown does not say whether its cartridge has ALPs. */
static bool hides_format(const struct tape *tape)
{
	return tape_is(tape, MT_ALP_INFO_ALP) && !tape_is(tape, MT_ALP_INFO_CONTROL);
}

static int identify(struct tape *tape)
{
	if (tape_read_status(tape, &tape->status))
		return -1;
	if (mtalp_get_layout(tape->drive, &tape->layout))
		return drive_failed("ask about the partitions");
	if (tape_is(tape, MT_ALP_INFO_ALP_TAPE) || (hides_format(tape) && tape->layout.count < 2))
		tape->backend = &alp_backend;
	else
		tape->backend = &partition_backend;
	tape->placed &= tape->layout.count < 2;
	tape->locks_known = false;
	return 0;
}

static void bear_signal(int number)
{
}

/*
 * A message to a closed pipe must not end the program while the tape is among its
 * files. Unlike SIG_IGN, a handler does not pass to the programs that this one starts.
 */
static void bear_broken_pipes(struct tape *tape)
{
	const struct sigaction action = { .sa_handler = bear_signal, .sa_flags = SA_RESTART };
	struct sigaction old;

	tape->bears_pipes = !sigaction(SIGPIPE, NULL, &old) && old.sa_handler == SIG_DFL &&
			    !sigaction(SIGPIPE, &action, NULL);
}

static void stop_bearing_broken_pipes(const struct tape *tape)
{
	struct sigaction old;

	if (tape->bears_pipes && !sigaction(SIGPIPE, NULL, &old) && old.sa_handler == bear_signal)
		signal(SIGPIPE, SIG_DFL);
}

/* The rewind goes to a partition's start, where a stray write would destroy all of it. */
static int take_over(struct tape *tape, bool writing)
{
	if (!tape_rewind(tape) && !set_up_drive(tape, writing) && !identify(tape))
		return 0;
	if (!mtalp_get_layout(tape->drive, &tape->layout))
		partition_backend.park(tape);
	return -1;
}

struct tape *tape_open(const char *path, bool writing, uint64_t wait)
{
	struct mtalp *drive = open_when_free(path, MTALP_PARTITIONS | (writing ? MTALP_WRITE : 0),
					     wait);
	struct tape *tape;

	if (!drive) {
		set_status(mtalp_error()->errnum == EBUSY ? STATUS_BUSY : STATUS_FAILED);
		complain_of_drive(NULL);
		return NULL;
	}
	tape = xcalloc(1, sizeof(*tape));
	tape->drive = drive;
	tape->buffer = xalloc_pages(BLOCK_SIZE_MAX);
	bear_broken_pipes(tape);
	if (check_cartridge(tape, writing) || take_over(tape, writing)) {
		tape_close(tape);
		return NULL;
	}
	return tape;
}

/* Whatever counts was made safe by a filemark, so closing has nothing to lose. */
void tape_close(struct tape *tape)
{
	if (!tape)
		return;
	if (tape->fixed_size && mtalp_set_block_size(tape->drive, tape->fixed_size))
		remark("the drive's block size was not put back: %s", mtalp_strerror());
	if (tape->changed_settings &&
	    mtalp_set_settings(tape->drive, &tape->settings, tape->changed_settings))
		remark("the drive's settings were not put back: %s", mtalp_strerror());
	mtalp_close(tape->drive);
	stop_bearing_broken_pipes(tape);
	free(tape->buffer);
	free(tape);
}

const char *tape_serial(const struct tape *tape)
{
	return tape->cartridge.info & MT_ALP_CARTRIDGE_SERIAL ? tape->cartridge.serial : "";
}

bool tape_compresses(const struct tape *tape)
{
	return tape->settings.value[MT_ALP_SETTING_COMPRESSION];
}

bool tape_can_search(const struct tape *tape)
{
	return tape_is(tape, MT_ALP_INFO_SSA);
}

int tape_unchanged(struct tape *tape)
{
	struct mt_alp_status status;

	if (tape_read_status(tape, &status))
		return -1;
	if (status.state.events != tape->status.state.events)
		return fail("the drive was reset or reloaded after the label was read; try again");
	return 0;
}

void tape_geometry(const struct tape *tape, struct geometry *geometry)
{
	tape->backend->geometry(tape, geometry);
}

int tape_check_writable(const struct tape *tape)
{
	if (tape->backend == &alp_backend && hides_format(tape))
		return fail("%s can read but not write ALP tapes: %s", mtalp_path(tape->drive),
			    "st_alp does not know this drive's page for setting the mask");
	return 0;
}

static unsigned int most_partitions(const struct tape *tape)
{
	return min_u64(tape->layout.max_count, SIZED_ZONES_MAX);
}

int tape_check_format(const struct tape *tape, unsigned int partitions)
{
	const char *path = mtalp_path(tape->drive);

	if (!partitions && tape_is(tape, MT_ALP_INFO_CONTROL))
		return 0;
	if (partitions == 1)
		return fail_as(STATUS_USAGE, "alpstore needs 2 partitions or more: %s",
			       "one for its label, and the others for files");
	/* An ALP cartridge shows what it offers only once it is reverted. */
	if (tape_is(tape, MT_ALP_INFO_ALP_TAPE) && most_partitions(tape) < 2)
		return fail("an ALP cartridge has no ordinary partitions: leave --partitions out");
	if (most_partitions(tape) < 2)
		return fail("%s offers only one partition and no ALPs on this cartridge, %s: %s",
			    path, "so no space could be reused",
			    "use LTO-5 or later, or a T10000C or D");
	if (partitions > most_partitions(tape))
		return fail("%s offers at most %u partitions, not %u", path, most_partitions(tape),
			    partitions);
	return 0;
}

int tape_format(struct tape *tape, unsigned int partitions)
{
	bool alps = !partitions && tape_is(tape, MT_ALP_INFO_CONTROL);
	const struct backend *backend = alps ? &alp_backend : &partition_backend;

	if (tape_rewind(tape))
		return -1;
	if (tape->layout.count > 1 && mtalp_locate_partition(tape->drive, 0, 0, 0, NULL))
		return drive_failed("go to partition 0");
	if (tape_unchanged(tape))
		return -1;
	if (tape_is(tape, MT_ALP_INFO_PARTITION_MASK) && mtalp_clear_mask(tape->drive))
		return drive_failed("clear the writable mask");
	if (!alps && tape_is(tape, MT_ALP_INFO_ALP_TAPE)) {
		if (mtalp_set_mode(tape->drive, MT_ALP_FORMAT_STANDARD, MT_ALP_MODE_ERASE))
			return drive_failed("revert the cartridge");
		if (identify(tape))
			return -1;
	}
	if (backend->format(tape, partitions ? partitions : most_partitions(tape)))
		return -1;
	return identify(tape);
}

int tape_arm(struct tape *tape, const struct mtalp_set *mask, const struct mtalp_set *locks)
{
	tape->armed = true;
	if (tape->backend->arm(tape, mask, locks))
		return -1;
	/* An event from here on loses the mask, and the driver refuses to write. */
	return tape_unchanged(tape);
}

/* After a reset the cartridge may not be ours, and the driver refuses all writes anyway. */
static bool saw_event(struct tape *tape)
{
	struct mt_alp_status status;

	return mtalp_status(tape->drive, &status) ||
	       status.state.events != tape->status.state.events;
}

int tape_disarm(struct tape *tape, const struct mtalp_set *locks)
{
	if (!tape->armed)
		return 0;
	if (saw_event(tape) || tape_arm(tape, NULL, locks))
		return -1;
	tape->armed = false;
	return 0;
}

/* Moving does no harm to any cartridge, so this is done after a reset too. */
int tape_park(struct tape *tape)
{
	return tape->backend->park ? tape->backend->park(tape) : 0;
}

static bool has_control(const struct tape *tape)
{
	return tape_is(tape, MT_ALP_INFO_CONTROL) && tape_is(tape, MT_ALP_INFO_ALP_TAPE);
}

int tape_locks(struct tape *tape, struct mtalp_set *locks)
{
	if (!has_control(tape))
		return 0;
	if (mtalp_get_locks(tape->drive, locks))
		return drive_failed("read the locks");
	tape->locks = *locks;
	tape->locks_known = true;
	return 1;
}

int tape_links(struct tape *tape, struct mtalp_links *links)
{
	if (!has_control(tape))
		return 0;
	return mtalp_get_links(tape->drive, links) ? drive_failed("read the links") : 1;
}

uint64_t tape_used(struct tape *tape, unsigned int zone)
{
	return tape->backend->used ? tape->backend->used(tape, zone) : 0;
}
