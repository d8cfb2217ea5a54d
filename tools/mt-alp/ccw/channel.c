// SPDX-License-Identifier: GPL-2.0
/*
 * Carrying out channel commands. z/OS has no command to convert, revert or
 * start a volume: an earlier command arms the drive and the next write does it.
 * That arming is kept here, and turned into libmtalp's calls at the write.
 */
#include <string.h>

#include "ccw.h"
#include "common/advice.h"
#include "common/progress.h"
#include "mt-alp/bytes.h"
#include "mt-alp/drive.h"

/* The reply to read state */
#define STATE_LENGTH		40
#define STATE_MESSAGE_ID	2
#define STATE_ID_STK		0xe0
#define STATE_CARTRIDGE		14
#define STATE_MODE		15
#define STATE_PARTITION		16
#define STATE_CAPABILITY	24
#define STATE_TTA		0x02
#define STATE_VOLSAFE		0x80

enum armed {
	ARMED_NOTHING,
	ARMED_CONVERT,
	ARMED_REVERT,
	ARMED_VOLUME,
};

/**
 * struct channel - a file being carried out
 * @in: the current command; its data buffer also takes the reply
 * @tape: the drive
 * @armed: what the next write does first
 * @mask: for %ARMED_CONVERT, the map
 * @alp: for %ARMED_VOLUME, the partition
 * @converted: the cartridge was converted by this file
 * @unsynced: a block was written, and nothing since
 * @reply: the bytes that the current command returns
 * @note: what else there is to say about it
 */
struct channel {
	struct ccw_reader in;
	struct mtalp *tape;
	enum armed armed;
	struct mtalp_set mask;
	unsigned int alp;
	bool converted;
	bool unsynced;
	size_t reply;
	char note[96];
};

#define note(ch, ...)	snprintf((ch)->note, sizeof((ch)->note), __VA_ARGS__)
#define reject(ch, reason, ...) \
	ccw_fail(&(ch)->in, EXIT_FAILED, reason, "command reject: " __VA_ARGS__)

static int checked(const struct channel *ch, int result)
{
	char where[PATH_MAX + 64];

	if (result >= 0)
		return EXIT_OK;
	snprintf(where, sizeof(where), "%s: line %u: unit check", ch->in.run->args[0], ch->in.line);
	progress_end();
	complain_of_drive(where);
	return EXIT_FAILED;
}

static int read_state(struct channel *ch)
{
	uint8_t *state = memset(ch->in.data, 0, STATE_LENGTH);
	struct mt_alp_cartridge cartridge;
	struct mt_alp_status drive;
	bool tta;

	if (mtalp_status(ch->tape, &drive))
		return checked(ch, -1);
	if ((drive.info & MT_ALP_INFO_ALP) && !(drive.info & MT_ALP_INFO_CONTROL))
		return reject(ch, MT_ALP_NO_CONTROL, "the layout of this drive's ALP Control page is not known, so neither is its state");
	tta = drive.info & MT_ALP_INFO_ALP_TAPE;
	put_be(state, 2, STATE_LENGTH);
	state[STATE_MESSAGE_ID] = STATE_ID_STK;
	/* [D] A cartridge that was just converted shows as such only after a reload. */
	state[STATE_CARTRIDGE] = tta && !ch->converted ? STATE_TTA : 0;
	state[STATE_MODE] = tta ? STATE_TTA : 0;
	put_be(state + STATE_PARTITION, 2, tta ? drive.position.alp : 0);
	state[STATE_CAPABILITY] = drive.info & MT_ALP_INFO_ALP ? STATE_TTA : 0;
	if (!mtalp_get_cartridge(ch->tape, &cartridge) && (cartridge.info & MT_ALP_CARTRIDGE_WORM))
		state[STATE_CARTRIDGE] |= STATE_VOLSAFE;
	ch->reply = STATE_LENGTH;
	note(ch, "%scapable, %s cartridge, mode %s, partition %u",
	     state[STATE_CAPABILITY] ? "" : "not ",
	     state[STATE_CARTRIDGE] & STATE_TTA ? "TTA" : "standard",
	     tta ? "on" : "off", get_be(state + STATE_PARTITION, 2));
	return EXIT_OK;
}

static int map_partitions(struct channel *ch)
{
	const uint32_t usable = MT_ALP_INFO_CONTROL | MT_ALP_INFO_READY;
	struct mt_alp_status drive;
	int beyond;

	memcpy(ch->mask.map, ch->in.data + CCW_MAP_HEADER, sizeof(ch->mask.map));
	if (mtalp_status(ch->tape, &drive))
		return checked(ch, -1);
	beyond = drive.alp_count ? mtalp_set_next(&ch->mask, drive.alp_count) : -1;
	if (beyond >= 0)
		return reject(ch, MT_ALP_BAD_ARGUMENT, "the map names partition %d, but the last is %u",
			      beyond, drive.alp_count - 1);
	if ((drive.info & usable) == usable && (drive.position.block || drive.position.alp))
		return reject(ch, MT_ALP_NOT_AT_BOT, "a map needs the tape at its beginning; put X'07' before it");
	if (ch->armed == ARMED_REVERT)
		ch->armed = ARMED_NOTHING;
	if ((drive.info & (usable | MT_ALP_INFO_ALP_TAPE)) != usable)
		return checked(ch, mtalp_set_mask(ch->tape, &ch->mask));
	ch->armed = ARMED_CONVERT;
	note(ch, "the next write converts the tape");
	return EXIT_OK;
}

static int revert(struct channel *ch)
{
	struct mtalp_links links;

	/* This fails, with the cause, for anything but an ALP cartridge. */
	if (mtalp_get_links(ch->tape, &links))
		return checked(ch, -1);
	if (refuse_if_locked(ch->in.run))
		return EXIT_FAILED;
	ch->armed = ARMED_REVERT;
	note(ch, "the next write reverts the tape");
	return EXIT_OK;
}

static int locate(struct channel *ch)
{
	ch->alp = get_be(ch->in.data, 2);
	ch->armed = ARMED_VOLUME;
	note(ch, "partition %u", ch->alp);
	return checked(ch, mtalp_locate(ch->tape, ch->alp, NULL));
}

static int report_links(struct channel *ch)
{
	struct mtalp_links links;

	if (mtalp_get_links(ch->tape, &links))
		return checked(ch, -1);
	for (size_t alp = 0; alp < MT_ALP_MAX; alp++)
		put_be(ch->in.data + 2 * alp, 2,
		       alp < links.alp_count ? links.next[alp] : MT_ALP_LINK_UNUSED);
	ch->reply = sizeof(links.next);
	return EXIT_OK;
}

static int convert_tape(struct channel *ch)
{
	if (!mtalp_set_has(&ch->mask, 0))
		return reject(ch, MT_ALP_NOT_WRITABLE, "to convert a tape, the map must name partition 0");
	if (!ch->in.run->option[OPT_YES])
		return ccw_fail(&ch->in, EXIT_USAGE, MT_ALP_BAD_ARGUMENT,
				"a write after a map converts this standard cartridge, which ERASES it; add --yes to go on");
	ch->converted = true;
	note(ch, "converted the tape");
	if (mtalp_set_mode(ch->tape, MT_ALP_FORMAT_ALP, MT_ALP_MODE_ERASE))
		return checked(ch, -1);
	return checked(ch, mtalp_set_mask(ch->tape, &ch->mask));
}

static int fire(struct channel *ch)
{
	enum armed armed = ch->armed;

	ch->armed = ARMED_NOTHING;
	switch (armed) {
	case ARMED_CONVERT:
		return convert_tape(ch);
	case ARMED_REVERT:
		note(ch, "reverted the tape");
		if (mtalp_rewind(ch->tape))
			return checked(ch, -1);
		return checked(ch, mtalp_set_mode(ch->tape, MT_ALP_FORMAT_STANDARD,
						  MT_ALP_MODE_ERASE));
	case ARMED_VOLUME:
		note(ch, "started a volume in partition %u", ch->alp);
		return checked(ch, mtalp_new_volume(ch->tape, ch->alp));
	default:
		return EXIT_OK;
	}
}

static int write_block(struct channel *ch)
{
	int status = fire(ch);

	if (!status)
		status = checked(ch, mtalp_write(ch->tape, ch->in.data, ch->in.length));
	ch->unsynced |= !status;
	return status;
}

static int write_mark(struct channel *ch)
{
	int status = fire(ch);

	if (status)
		return status;
	return checked(ch, mtalp_write_filemarks(ch->tape, 1));
}

/* Also keeps st from adding a tape mark that the file did not ask for. */
static int synchronize(struct channel *ch)
{
	if (!ch->unsynced)
		return EXIT_OK;
	ch->unsynced = false;
	return checked(ch, mtalp_write_filemarks(ch->tape, 0));
}

/* After any motion, a write goes where the tape is. */
static void disarm_volume(struct channel *ch)
{
	if (ch->armed == ARMED_VOLUME)
		ch->armed = ARMED_NOTHING;
}

static int read_block(struct channel *ch)
{
	int object = mtalp_read(ch->tape, ch->in.data, CCW_MAX_DATA, &ch->reply);

	disarm_volume(ch);
	if (object == MTALP_EOD)
		return ccw_fail(&ch->in, EXIT_FAILED, MT_ALP_PAST_END,
				"unit check: the end of the data was met");
	if (object == MTALP_FILEMARK)
		note(ch, "tape mark");
	else
		note(ch, "%zu bytes", ch->reply);
	return checked(ch, object);
}

static int rewind_tape(struct channel *ch)
{
	disarm_volume(ch);
	return checked(ch, mtalp_rewind(ch->tape));
}

static int read_block_id(struct channel *ch)
{
	struct mt_alp_position position;

	if (mtalp_tell(ch->tape, &position))
		return checked(ch, -1);
	/* The channel's position, then the tape's, which is the same after a sync */
	put_be(ch->in.data, 4, position.block);
	put_be(ch->in.data + 4, 4, position.block);
	ch->reply = 8;
	return EXIT_OK;
}

static int locate_block(struct channel *ch)
{
	disarm_volume(ch);
	return checked(ch, mtalp_seek(ch->tape, get_be(ch->in.data, 4)));
}

/* Set host type and prepare state only open the way, which check_file() has seen to. */
static int (*const handlers[CCW_KINDS])(struct channel *ch) = {
	[CCW_READ_STATE] = read_state,
	[CCW_MAP] = map_partitions,
	[CCW_REVERT] = revert,
	[CCW_LOCATE] = locate,
	[CCW_LINKS] = report_links,
	[CCW_WRITE] = write_block,
	[CCW_READ] = read_block,
	[CCW_TAPE_MARK] = write_mark,
	[CCW_REWIND] = rewind_tape,
	[CCW_SYNC] = synchronize,
	[CCW_READ_BLOCK_ID] = read_block_id,
	[CCW_LOCATE_BLOCK] = locate_block,
};

static void show_command(const struct channel *ch)
{
	struct ccw_result result = {
		.line = ch->in.line,
		.kind = ch->in.kind,
		.reply = ch->in.data,
		.reply_length = ch->reply,
		.note = ch->note,
	};

	SHOW(ch->in.run, ccw, &result);
}

int ccw_carry_out(const struct ccw_reader *reader)
{
	struct channel channel = { .in = *reader, .tape = reader->run->tape }, *ch = &channel;
	int status = EXIT_OK, synced;
	unsigned int block_size;

	if (!mtalp_get_block_size(ch->tape, &block_size) && block_size)
		return fail(EXIT_FAILED, MT_ALP_BAD_ARGUMENT,
			    "channel commands need variable blocks; run 'mt-alp -f %s setblk 0'",
			    mtalp_path(ch->tape));
	progress_start("channel commands", 0);
	while (!status && ccw_next(&ch->in) > 0) {
		ch->reply = 0;
		ch->note[0] = '\0';
		if (ch->in.kind != CCW_WRITE)
			status = synchronize(ch);
		if (!status && handlers[ch->in.kind])
			status = handlers[ch->in.kind](ch);
		progress_pause();
		if (!status)
			show_command(ch);
		progress_resume();
	}
	synced = synchronize(ch);
	if (!status && (ch->armed == ARMED_CONVERT || ch->armed == ARMED_REVERT))
		remark("the cartridge keeps its format, since no write followed the %s",
		       ch->armed == ARMED_CONVERT ? "map" : "revert");
	return status ? status : synced;
}
