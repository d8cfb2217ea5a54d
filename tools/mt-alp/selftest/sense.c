// SPDX-License-Identifier: GPL-2.0
/* The sense data by which st tells where the tape is, and that of a write that is stopped */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "mt-alp/bytes.h"
#include "selftest.h"

#define OP_READ_6	0x08
#define OP_WRITE_6	0x0a
#define OP_SPACE_6	0x11

#define ROOM		(2 * SAMPLE_BLOCK)
#define FLAGS		(MTALP_SENSE_FILEMARK | MTALP_SENSE_EOM | MTALP_SENSE_ILI | \
			 MTALP_SENSE_DEFERRED)

static struct reply reply;

static bool send_command(struct selftest *t, uint8_t opcode, int32_t count, size_t room)
{
	uint8_t cdb[6] = { opcode };
	int err;

	put_be(cdb + 2, 3, (uint32_t)count);
	err = scsi_ask(mtalp_fd(t->tape), cdb, sizeof(cdb), room, &reply);
	return holds(t, !err, "cannot send the command: %s", strerror(errno));
}

static bool sense_is(struct selftest *t, enum mtalp_sense_key key, uint32_t flags)
{
	const struct mtalp_sense *sense = &reply.sense;

	return holds(t, sense->key == key && (sense->flags & FLAGS) == flags,
		     "the sense is %X/%02X/%02X with%s FILEMARK, with%s EOM and with%s ILI",
		     sense->key, sense->asc, sense->ascq,
		     sense->flags & MTALP_SENSE_FILEMARK ? "" : "out",
		     sense->flags & MTALP_SENSE_EOM ? "" : "out",
		     sense->flags & MTALP_SENSE_ILI ? "" : "out");
}

static bool information_is(struct selftest *t, int64_t expected)
{
	return holds(t, reply.sense.flags & MTALP_SENSE_INFORMATION,
		     "the information field is not valid") &&
	       holds(t, reply.sense.information == expected,
		     "the information is %" PRId64 ", not %" PRId64, reply.sense.information,
		     expected);
}

static bool short_block(struct selftest *t)
{
	return start_with_sample(t, 0) && send_command(t, OP_READ_6, ROOM, ROOM) &&
	       sense_is(t, MTALP_KEY_NO_SENSE, MTALP_SENSE_ILI) &&
	       information_is(t, ROOM - SAMPLE_BLOCK);
}

static bool long_block(struct selftest *t)
{
	return start_with_sample(t, 0) && send_command(t, OP_READ_6, 512, 512) &&
	       sense_is(t, MTALP_KEY_NO_SENSE, MTALP_SENSE_ILI) &&
	       information_is(t, 512 - SAMPLE_BLOCK);
}

static bool filemark(struct selftest *t)
{
	return start_with_sample(t, SAMPLE_FILEMARK) && send_command(t, OP_READ_6, ROOM, ROOM) &&
	       sense_is(t, MTALP_KEY_NO_SENSE, MTALP_SENSE_FILEMARK) && information_is(t, ROOM);
}

static bool end_of_data(struct selftest *t)
{
	return start_with_sample(t, SAMPLE_END) && send_command(t, OP_READ_6, ROOM, ROOM) &&
	       sense_is(t, MTALP_KEY_BLANK_CHECK, 0);
}

static bool space_into_filemark(struct selftest *t)
{
	return start_with_sample(t, 0) && send_command(t, OP_SPACE_6, SAMPLE_FILEMARK + 2, 0) &&
	       sense_is(t, MTALP_KEY_NO_SENSE, MTALP_SENSE_FILEMARK) && information_is(t, 2);
}

static bool beginning(struct selftest *t)
{
	return start_with_sample(t, 1) && send_command(t, OP_SPACE_6, -2, 0) &&
	       sense_is(t, MTALP_KEY_NO_SENSE, MTALP_SENSE_EOM);
}

static bool write_is_stopped(struct selftest *t)
{
	uint8_t cdb[6] = { OP_WRITE_6 };
	int err;

	put_be(cdb + 2, 3, SAMPLE_BLOCK);
	err = scsi_send_zeros(mtalp_fd(t->tape), cdb, sizeof(cdb), SAMPLE_BLOCK, &reply);
	return holds(t, !err, "cannot send the command: %s", strerror(errno)) &&
	       sense_is(t, MTALP_KEY_DATA_PROTECT, 0);
}

/* st_alp turns such a write into an INQUIRY with data, which adapter and drive must bear. */
static bool stopped_write(struct selftest *t)
{
	const struct mtalp_set nothing = { 0 };
	bool good;

	if (!start_with_sample(t, 0) ||
	    !done(t, mtalp_set_mask_with(t->tape, &nothing, MT_ALP_MAP_PARTITIONS)))
		return false;
	good = write_is_stopped(t);
	return done(t, mtalp_clear_mask(t->tape)) && good && reads_sample(t, 0);
}

const struct check sense_checks[] = {
	{ "sense-short-block", "a short block gives ILI and the bytes missing", short_block },
	{ "sense-long-block", "a long block gives ILI and a negative number", long_block },
	{ "sense-filemark", "a read of a filemark gives FILEMARK", filemark },
	{ "sense-end", "a read at the end of the data gives BLANK CHECK", end_of_data },
	{ "sense-space", "SPACE stops at a filemark, with the count left", space_into_filemark },
	{ "sense-beginning", "SPACE back past block 0 gives EOM", beginning },
	{ "stopped-write", "a write that st_alp stops leaves the tape as it was", stopped_write },
	{ 0 }
};
