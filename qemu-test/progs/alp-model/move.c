// SPDX-License-Identifier: GPL-2.0
/* Operations that move the tape: each is done on the real path, then in the model. */
#include "model.h"

/* With the position lost, the call must have failed for that reason. */
bool refused_as_lost(int err)
{
	if (!lost())
		return false;
	expect_errno(err, ESPIPE);
	host.failed |= !host.twice;
	if (!host.twice) {
		host.told = true;
		host.unseen = false;
	}
	return true;
}

void end_writing(bool filemark)
{
	if (host.writing && filemark && !lost())
		expect("the ending of the closing filemark", drive_filemarks(1), DONE);
	host.writing = false;
	if (host.warning == WARNING_DUE)
		host.warning = WARNING_POSSIBLE;
}

/*
 * Make a call that leaves the position for an absolute one. A program that has
 * not heard of a lost position may get one failure first. A writer must, unless a
 * call has failed already: a status is not enough.
 */
int leave(unsigned long cmd, void *arg, bool filemark)
{
	int err = try_ioctl(host.fd, cmd, arg);

	if (lost() && (!host.told || (host.wrote && !host.failed))) {
		if (err == ESPIPE)
			err = try_ioctl(host.fd, cmd, arg);
		else if (host.writing && !host.failed && !host.twice)
			mismatch("a writer was not told that its position was lost");
	}
	host.told = true;
	host.failed = true;
	host.unseen = false;
	end_writing(filemark);
	return err;
}

static void regain(void)
{
	host.state.position_state = MT_ALP_POSITION_STATE_VALID;
	host.state.position_cause = MT_ALP_CAUSE_NONE;
	host.warning = NO_WARNING;
}

void arrive(int alp)
{
	drive_locate_alp(alp);
	host.away = alp != 0;
	regain();
}

void op_rewind(void)
{
	begin("rewind", 0, 0);
	expect_errno(leave(MTIOCTOP, &(struct mtop){ MTREW, 1 }, true), 0);
	arrive(0);
}

/* MTSEEK and MTEOM end a lost position only if the volume is the one of before. */
static void go_within_volume(const char *name, short op, uint64_t block)
{
	bool arrived;
	int err;

	if (lost() && !host.told)
		check_status();
	begin(name, block, 0);
	err = leave(MTIOCTOP, &(struct mtop){ op, block }, op == MTSEEK);
	if (host.away && refused_as_lost(err))
		return;

	arrived = op == MTSEEK ? drive_locate(block) == DONE : drive_space(true, INT_MAX) == AT_EOD;
	if (arrived)
		regain();
	host.warning = NO_WARNING;
	if (!refused_as_lost(err))
		expect_errno(err, arrived ? 0 : EIO);
}

void op_seek(uint64_t block)
{
	go_within_volume("seek", MTSEEK, block);
}

void op_end_of_data(void)
{
	go_within_volume("end of data", MTEOM, 0);
}

void op_space(short op, int count)
{
	int err;

	begin("space", op, count);
	err = try_op(host.fd, op, count);
	if (refused_as_lost(err))
		return;

	/* Of the four, st ends the file only for this one, and does not count that filemark. */
	if (op == MTBSF && host.writing)
		count++;
	end_writing(op == MTBSF);
	if (op == MTBSF || op == MTBSR)
		count = -count;
	expect_errno(err, drive_space(op == MTFSF || op == MTBSF, count) ? EIO : 0);
	host.warning = NO_WARNING;
}

void op_locate(int alp, const uint64_t *block)
{
	struct mt_alp_locate locate = {
		.flags = block ? MT_ALP_LOCATE_BLOCK : 0, .alp = alp, .block = block ? *block : 0,
	};
	enum ending ending;
	int err;

	begin(block ? "locate block" : "locate", alp, locate.block);
	err = leave(MTALPLOCATE, &locate, true);
	arrive(alp);
	ending = block ? drive_locate(*block) : DONE;
	expect_errno(err, ending == AT_EOD ? ENODATA : ending == AT_START ? ERANGE : 0);
	compare_position(&locate.position);
}

void op_search(void)
{
	struct mt_ssa_search search;
	enum ending ending;
	int err;

	choose_search(&search);
	begin("search", search.flags, search.length);
	err = try_ioctl(host.fd, MTSSASEARCH, &search);
	if (refused_as_lost(err))
		return;

	end_writing(true);
	ending = drive_search(&search);
	/* The driver tells st the new position by a LOCATE to it. */
	drive_locate(drive_block());
	host.warning = NO_WARNING;
	expect("the errno", err, 0);
	expect("the outcome", search.outcome,
	       ending == DONE ? MT_SSA_MATCH : ending == AT_EOD ? MT_SSA_EOD : MT_SSA_FILEMARK);
	compare_position(&search.position);
	tally(ending == DONE ? "match" : ending == AT_EOD ? "EOD" : "filemark");
}

static void compare_record(const struct object *want, const uint8_t *got, ssize_t len)
{
	expect("the length", len, want->len);
	if (want->len && memcmp(got, want->data, len))
		mismatch("the data differs");
}

/* Returns true if there may be more to read. */
bool op_read(void)
{
	static uint8_t buffer[MAX_RECORD + 1] __attribute__((aligned(PAGE)));
	uint8_t *const to = &buffer[!below(4)];
	const int alp = drive.alp;
	struct object object;
	ssize_t len;
	int err;

	begin("read", 0, 0);
	len = read(host.fd, to, MAX_RECORD);
	err = len < 0 ? errno : 0;

	/* At an EOD that it knows of, st answers without asking the drive. */
	if (host.unseen && (!len || err == EIO)) {
		tally("not sent");
		host.writing = false;
		check_status();
		return false;
	}
	if (refused_as_lost(err))
		return false;

	end_writing(false);
	if (drive_read(&object) == AT_EOD) {
		if (len && err != EIO)
			mismatch("read gives %zd (%s) at EOD", len, errno_name(err));
		if (drive_past_warning())
			host.warning = WARNING_POSSIBLE;
		tally("EOD");
		return false;
	}
	expect("the errno", err, 0);
	compare_record(&object, to, len);
	tally(drive.alp != alp ? "followed a link" : len ? "success" : "filemark");
	return true;
}
