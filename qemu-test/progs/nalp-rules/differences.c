// SPDX-License-Identifier: GPL-2.0
/* Every deliberate difference between /dev/nalpN and /dev/nstN. st_alp(4) has the same list. */
#include "twins.h"

#define MAX_SPACE	0x7fffff
#define MAX_COUNT	0xffffff
#define ST_PARTITIONS	4

static bool count_fits(int op, int count)
{
	switch (op) {
	case MTFSF:
	case MTFSFM:
	case MTFSR:
	case MTBSF:
	case MTBSFM:
	case MTBSR:
		return count >= -MAX_SPACE && count <= MAX_SPACE;
	case MTWEOF:
	case MTWEOFI:
	case MTSETBLK:
		return count >= 0 && count <= MAX_COUNT;
	case MTSETDENSITY:
		return count >= 0 && count <= UINT8_MAX;
	default:
		return true;
	}
}

/* After these st owes no filemark. It writes one first for some of them. */
static bool ends_file(const struct step *step)
{
	return step->kind == MT && !is_mt(step, MTNOP) && !is_mt(step, MTSETBLK) &&
	       !is_mt(step, MTSETDENSITY) && !is_mt(step, MTWSM) && !is_mt(step, MTSETDRVBUFFER) &&
	       !is_mt(step, MTSETPART);
}

/* st gets no call, and /dev/nalpN must have failed with @error. */
static bool expect_refusal(struct twins *twins, int error)
{
	twins->st.result = (struct result){ .value = -1, .error = error };
	return true;
}

static bool long_count(struct twins *twins)
{
	const struct step *step = twins->step;

	return step->kind == MT && !count_fits(step->arg[0], step->arg[1]) &&
	       expect_refusal(twins, EINVAL);
}

static bool unknown_ioctl(struct twins *twins)
{
	const struct step *step = twins->step;

	if (step->kind == ODD && step->arg[0] == ODD_UNKNOWN_IOCTL)
		return expect_refusal(twins, ENOTTY);
	return step->kind == ODD && step->arg[0] == ODD_WRONG_SIZE && expect_refusal(twins, EINVAL);
}

static bool read_only_format(struct twins *twins)
{
	return is_mt(twins->step, MTMKPART) && twins->history.read_only &&
	       expect_refusal(twins, EACCES);
}

static bool failed_format(struct twins *twins)
{
	return is_mt(twins->step, MTMKPART) && twins->alp.result.error == EIO &&
	       !twins->st.result.error;
}

/* st must give the same error once it is made to wait for that write. */
static bool first_write(struct twins *twins)
{
	const struct step wait = { ODD, { ODD_WRONG_SIZE } };

	return twins->step->kind == WRITE && twins->alp.result.error && !twins->st.result.error &&
	       call(&twins->st.program, &wait).error == twins->alp.result.error;
}

/* Does st's tape lack some of the last write that was accepted? This ends st's use. */
static bool st_lost_last_write(struct twins *twins)
{
	static struct contents contents;
	const struct history *history = &twins->history;
	long on_tape = 0;
	int zone, i;

	if (twins->st.program.fd >= 0)
		call(&twins->st.program, &(struct step){ .kind = CLOSE });
	drive_tell(&twins->st.drive, "reset", "lu");
	cartridge_read(&twins->st.cartridge, &contents, false);
	for (zone = 0; zone < MAX_ZONES; zone++)
		for (i = 0; i < contents.zones[zone].count; i++)
			if (contents.zones[zone].records[i].tag == history->last_tag)
				on_tape += contents.zones[zone].records[i].length;
	return on_tape < history->last_bytes;
}

/* A seek that answered at once, and then could not get there */
static bool fails_later(const struct twins *twins)
{
	const struct history *history = &twins->history;

	return history->no_wait && is_mt(twins->step, MTSEEK) && !twins->st.result.error &&
	       history->to.block != twins->step->arg[1];
}

static bool position_is_lost(const struct twins *twins)
{
	char path[PATH_MAX], state[WORD_LEN];

	snprintf(path, sizeof(path), "/sys/class/scsi_tape_alp/%s/position_state",
		 basename(twins->alp.drive.nalp));
	return !strcmp(read_word(path, state), "lost");
}

/*
 * A write took the error of such a seek, and a lost position gets no filemark. st gets
 * the call, and then an operation that it lacks, which waits and cancels its filemark.
 */
static bool write_after_failed_seek(struct twins *twins)
{
	const struct step idle = { MT, { MTRESET } };
	struct twin *st = &twins->st;

	if (twins->step->kind != WRITE || twins->alp.result.error != EIO ||
	    !twins->history.failed_later || !position_is_lost(twins))
		return false;
	st->result = call(&st->program, twins->step);
	if (!st->result.error)
		st->result = call(&st->program, &idle);
	call(&st->program, &idle);
	return true;
}

/* The driver must have given the position up, or failed the close, and have had cause. */
static bool lost_write(struct twins *twins)
{
	if (twins->step->kind == CLOSE && twins->alp.result.error == EIO && !position_is_lost(twins))
		return twins->history.half_block;
	/* A move that ended the loss may have counted the files. */
	if (twins->step->kind == GET && twins->history.failed_later &&
	    twins->st.result.status.mt_fileno < 0 && twins->alp.result.status.mt_fileno >= 0)
		return true;
	return position_is_lost(twins) &&
	       (twins->history.failed_later || st_lost_last_write(twins));
}

static bool strays(const struct twins *twins)
{
	const struct history *history = &twins->history;
	const struct step *step = twins->step;

	if (history->to.zone == history->from.zone || history->to.zone == NOWHERE)
		return false;
	if (step->kind == CLOSE && history->filemark_due)
		return true;
	return (step->kind == CLOSE || ends_file(step)) && history->left_open & 1 << history->to.zone;
}

/*
 * st gets the call, and is then told that the tape is in partition 0. An MTMKPART
 * begins with a load too, which only its success makes good.
 */
static bool load_partition(struct twins *twins)
{
	struct program *st = &twins->st.program;
	struct history *history = &twins->history;
	const bool formats = is_mt(twins->step, MTMKPART);

	if (!is_mt(twins->step, MTRETEN) && !is_mt(twins->step, MTLOAD) &&
	    !(formats && twins->alp.result.error))
		return false;
	if (history->from.zone <= 0 && !history->partition)
		return false;
	history->reloaded = true;
	twins->st.result = call(st, twins->step);
	if (same_place(drive_place(st->drive), (struct place){ 0 })) {
		history->untold = call(st, &(struct step){ MT, { MTSETPART } }).error;
		/* Without can-partitions, st refuses to format before it loads. */
		if (history->untold && formats)
			return true;
		call(st, &(struct step){ MT, { MTSEEK } });
		history->partition = 0;
	}
	return true;
}

/*
 * To tell st, the driver needs a page of the program's, unless the call brings one.
 * And st needs can-partitions, or it keeps its choice for when it has that again.
 */
static bool cannot_tell_st(struct twins *twins)
{
	const enum kind what = twins->step->kind;

	if (twins->history.untold && position_is_lost(twins))
		return true;
	return twins->history.reloaded && twins->alp.program.memory != MEMORY_FREE &&
	       twins->alp.result.error == ENOMEM && (what == WRITE || what == SG || what == ODD);
}

/* A move can lose the position and regain it, in the partition that st has left unasked. */
static bool own_switch(struct twins *twins)
{
	if (!twins->history.bypassed)
		return false;
	return twins->history.lost_since ||
	       drive_place(&twins->st.drive).zone != drive_place(&twins->alp.drive).zone;
}

static bool far_partition(struct twins *twins)
{
	return twins->step->kind == OPEN && twins->st.result.error == EIO &&
	       !twins->alp.result.error && drive_place(&twins->st.drive).zone >= ST_PARTITIONS;
}

static bool loads_unnoticed(const struct twins *twins)
{
	const struct history *history = &twins->history;

	return history->from.zone == NOWHERE && history->to.zone != NOWHERE && history->no_wait;
}

static bool closes_unflushed(const struct twins *twins)
{
	return twins->step->kind == CLOSE && twins->history.to.buffered &&
	       !drive_place(&twins->alp.drive).buffered;
}

/* No result and no final tape may differ for it. */
static bool nothing(struct twins *twins)
{
	return false;
}

const struct difference differences[] = {
	{ "long-count", .replaces = long_count },
	{ "unknown-ioctl", .replaces = unknown_ioctl },
	{ "failed-format", .replaces = read_only_format, .explains = failed_format },
	{ "first-write", .explains = first_write },
	{ "stray-filemark", .arises = strays, .parts = true },
	{ "load-partition", .replaces = load_partition, .explains = cannot_tell_st, .parts = true },
	{ "own-switch", .explains = own_switch, .parts = true },
	{ "far-partition", .explains = far_partition, .parts = true },
	{ "missed-load", .arises = loads_unnoticed, .parts = true },
	{ "close-flush", .arises = closes_unflushed, .explains = nothing },
	/* This must stay last: to look for the loss, it closes st's node. */
	{ "lost-write", .replaces = write_after_failed_seek, .explains = lost_write,
	  .parts = true },
	{ 0 }
};

/* Asking costs as much as a call. The partition is always known, the block only if it matters. */
bool history_needs_place(const struct twins *twins)
{
	const struct history *history = &twins->history;
	const struct step *step = twins->step;

	return step->kind == CLOSE || step->kind == SG || reloads(step) ||
	       (history->no_wait && is_mt(step, MTSEEK)) || history->switching;
}

static void follow_files(struct history *history, const struct step *step,
			 const struct result *result)
{
	const int from = history->from.zone, to = history->to.zone;

	if (from != to && from != NOWHERE && to != NOWHERE && !is_sg(step, SG_PARTITION)) {
		if (history->filemark_due && !ends_file(step))
			history->left_open |= 1 << from;
		history->filemark_due = history->left_open & 1 << to;
		history->left_open &= ~(1 << to);
	}
	if (step->kind == OPEN)
		history->left_open = 0;
	if (step->kind == OPEN || (ends_file(step) && result->error != ENOSPC))
		history->filemark_due = false;
	if (step->kind == WRITE && step->arg[0])
		history->filemark_due = true;
}

static void follow_partition(struct history *history, const struct step *step,
			     const struct result *result)
{
	if (history->from.zone != history->to.zone && step->kind != SG && !reloads(step))
		history->switching = false;
	if (is_mt(step, MTSETPART) && !result->error) {
		history->switching |= step->arg[1] || history->partition;
		history->partition = step->arg[1];
	}
}

/* Call it after the differences have looked at the step. */
void history_follow(struct twins *twins)
{
	struct history *history = &twins->history;
	const struct step *step = twins->step;
	const struct result *result = &twins->st.result;

	history->failed_later |= fails_later(twins);
	history->bypassed |= is_sg(step, SG_PARTITION);
	if (history->bypassed && !history->lost_since)
		history->lost_since = position_is_lost(twins);
	if (step->kind == DEFAULT && step->arg[0] == DEF_BLOCK_SIZE && step->arg[1] > 0)
		history->default_size = step->arg[1];
	if (step->kind == OPEN)
		history->half_block = false;
	if (step->kind == WRITE && history->default_size && result->value > 0)
		history->half_block |= result->value % history->default_size != 0;
	if (step->kind == OPEN)
		history->read_only = step->arg[0] == READ_ONLY;
	if (step->kind == WRITE && twins->alp.result.value > 0) {
		history->last_tag = twins->alp.program.tag;
		history->last_bytes = twins->alp.result.value;
	}
	if ((step->kind == SET || step->kind == UNSET) && step->arg[0] == OPTION_NO_WAIT &&
	    !result->error)
		history->no_wait = step->kind == SET;
	if (step->kind == OPTIONS && !result->error)
		history->no_wait = step->arg[0] & 1 << OPTION_NO_WAIT;
	follow_files(history, step, result);
	follow_partition(history, step, result);
	history->from = history->to;
}
