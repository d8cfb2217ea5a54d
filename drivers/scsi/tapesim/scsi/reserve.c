// SPDX-License-Identifier: GPL-2.0
/*
 * Reservations: RESERVE and RELEASE, and the persistent ones of SPC-3. The two
 * kinds exclude each other. Of the persistent types there are the two that give
 * exclusive access.
 */
#include "command.h"

#define PR_SERVICE		0x1f

#define PR_IN_RESERVATION	1
#define PR_IN_CAPABILITIES	2
#define PR_IN_FULL_STATUS	3

#define PR_OUT_REGISTER		0
#define PR_OUT_RESERVE		1
#define PR_OUT_RELEASE		2
#define PR_OUT_CLEAR		3
#define PR_OUT_PREEMPT		4
#define PR_OUT_PREEMPT_ABORT	5
#define PR_OUT_REGISTER_IGNORE	6

#define PR_EXCLUSIVE		3
#define PR_EXCLUSIVE_REGISTRANTS 6

#define PR_LIST_LEN		24
#define PR_LIST_NEW_KEY		8	/* byte offsets */
#define PR_LIST_FLAGS		20
#define PR_STATUS_LEN		24
#define PR_TRANSPORT_ID_LEN	24

static bool ts_any_registered(const struct ts_persistent *pr)
{
	return pr->key[TS_THIS_HOST] || pr->key[TS_OTHER_HOST];
}

static bool ts_holds(const struct ts_persistent *pr, enum ts_initiator who)
{
	return pr->type && pr->holder == who;
}

/* Does the other host keep this one from a command with these flags? */
bool ts_reserved_against(const struct ts_drive *drive, u16 op_flags)
{
	if (op_flags & TS_OP_SHARED)
		return false;
	if (drive->reserved_by_other)
		return true;
	return ts_holds(&drive->persistent, TS_OTHER_HOST) &&
	       !(op_flags & TS_OP_PERSISTENT_SHARED);
}

/* The other host registers with @key, which is not 0, and takes exclusive access. */
int ts_reserve_for_other(struct ts_drive *drive, u64 key)
{
	struct ts_persistent *pr = &drive->persistent;

	if (drive->reserved || ts_holds(pr, TS_THIS_HOST))
		return -EBUSY;
	pr->generation++;
	pr->key[TS_OTHER_HOST] = key;
	pr->holder = TS_OTHER_HOST;
	pr->type = PR_EXCLUSIVE;
	return 0;
}

/* A host that leaves takes its reservation with it. */
static void ts_unregister(struct ts_persistent *pr, enum ts_initiator who)
{
	if (ts_holds(pr, who))
		pr->type = 0;
	pr->key[who] = 0;
}

/* The other host gives up all that it has, of both kinds. */
void ts_release_other(struct ts_drive *drive)
{
	drive->reserved_by_other = false;
	if (drive->persistent.key[TS_OTHER_HOST])
		drive->persistent.generation++;
	ts_unregister(&drive->persistent, TS_OTHER_HOST);
}

enum ts_sense ts_reserve(struct ts_cmd *cmd)
{
	if (ts_any_registered(&cmd->drive->persistent))
		return ts_conflict(cmd);
	cmd->drive->reserved = true;
	return TS_GOOD;
}

/* Releasing another initiator's reservation does nothing, and is no error. */
enum ts_sense ts_release(struct ts_cmd *cmd)
{
	if (ts_any_registered(&cmd->drive->persistent))
		return ts_conflict(cmd);
	cmd->drive->reserved = false;
	return TS_GOOD;
}

static u32 ts_put_key(const struct ts_persistent *pr, enum ts_initiator who, u8 *buf)
{
	put_unaligned_be64(pr->key[who], buf);
	return sizeof(pr->key[who]);
}

static u32 ts_put_reservation(const struct ts_persistent *pr, u8 *buf)
{
	if (!pr->type)
		return 0;
	ts_put_key(pr, pr->holder, buf);
	buf[13] = pr->type;
	return 16;
}

/* Each host is a Fibre Channel port with a locally assigned name [P]. */
static u32 ts_put_status(const struct ts_persistent *pr, enum ts_initiator who, u8 *buf)
{
	ts_put_key(pr, who, buf);
	if (ts_holds(pr, who)) {
		buf[12] = 0x01;
		buf[13] = pr->type;
	}
	put_unaligned_be16(1, buf + 18);	/* the target's port */
	put_unaligned_be32(PR_TRANSPORT_ID_LEN, buf + 20);
	put_unaligned_be64(3ULL << 60 | (who + 1), buf + PR_STATUS_LEN + 8);
	return PR_STATUS_LEN + PR_TRANSPORT_ID_LEN;
}

static u32 ts_put_registrants(const struct ts_persistent *pr, bool full, u8 *buf)
{
	enum ts_initiator who;
	u32 len = 0;

	for (who = 0; who < TS_INITIATORS; who++) {
		if (pr->key[who] && full)
			len += ts_put_status(pr, who, buf + len);
		else if (pr->key[who])
			len += ts_put_key(pr, who, buf + len);
	}
	return len;
}

enum ts_sense ts_persistent_in(struct ts_cmd *cmd)
{
	const struct ts_persistent *pr = &cmd->drive->persistent;
	u32 allocation = get_unaligned_be16(cmd->cdb + 7), len;
	u8 service = cmd->cdb[1] & PR_SERVICE;
	u8 *buf = ts_reply_buffer(cmd);

	if (cmd->drive->reserved)
		return ts_conflict(cmd);
	if (service == PR_IN_CAPABILITIES) {
		buf[1] = 8;
		buf[3] = 0x80;	/* the mask of types is valid */
		buf[4] = BIT(PR_EXCLUSIVE) | BIT(PR_EXCLUSIVE_REGISTRANTS);
		return ts_reply(cmd, 8, allocation);
	}
	if (service == PR_IN_RESERVATION)
		len = ts_put_reservation(pr, buf + 8);
	else
		len = ts_put_registrants(pr, service == PR_IN_FULL_STATUS, buf + 8);
	put_unaligned_be32(pr->generation, buf);
	put_unaligned_be32(len, buf + 4);
	return ts_reply(cmd, 8 + len, allocation);
}

static enum ts_sense ts_register(struct ts_persistent *pr, u64 key)
{
	if (key)
		pr->key[TS_THIS_HOST] = key;
	else
		ts_unregister(pr, TS_THIS_HOST);
	pr->generation++;
	return TS_GOOD;
}

static enum ts_sense ts_take_reservation(struct ts_cmd *cmd, u8 type)
{
	struct ts_persistent *pr = &cmd->drive->persistent;

	if (pr->type && (pr->holder != TS_THIS_HOST || pr->type != type))
		return ts_conflict(cmd);
	pr->holder = TS_THIS_HOST;
	pr->type = type;
	return TS_GOOD;
}

static enum ts_sense ts_drop_reservation(struct ts_persistent *pr, u8 type)
{
	if (!ts_holds(pr, TS_THIS_HOST))
		return TS_GOOD;
	if (pr->type != type)
		return TS_BAD_RELEASE;
	pr->type = 0;
	return TS_GOOD;
}

/* Removes the other host if it has the key @victim, and takes over from a holder that has. */
static enum ts_sense ts_preempt(struct ts_cmd *cmd, u64 victim, u8 type)
{
	struct ts_persistent *pr = &cmd->drive->persistent;
	bool takes_over = pr->type && pr->key[pr->holder] == victim;

	if (!victim)
		return ts_bad_parameter(cmd, PR_LIST_NEW_KEY);
	if (pr->key[TS_THIS_HOST] != victim && pr->key[TS_OTHER_HOST] != victim)
		return ts_conflict(cmd);
	if (pr->key[TS_OTHER_HOST] == victim)
		ts_unregister(pr, TS_OTHER_HOST);
	if (takes_over) {
		pr->holder = TS_THIS_HOST;
		pr->type = type;
	}
	pr->generation++;
	return TS_GOOD;
}

/* Nothing outlasts a loss of power, and there is one port: no flag may be set. */
static enum ts_sense ts_fetch_keys(struct ts_cmd *cmd, bool registering)
{
	enum ts_sense sense;

	if (get_unaligned_be32(cmd->cdb + 5) != PR_LIST_LEN)
		return TS_BAD_LIST_LENGTH;
	sense = ts_fetch(cmd, PR_LIST_LEN);
	if (!sense && registering && cmd->drive->buf[PR_LIST_FLAGS])
		return ts_bad_parameter(cmd, PR_LIST_FLAGS);
	return sense;
}

enum ts_sense ts_persistent_out(struct ts_cmd *cmd)
{
	struct ts_persistent *pr = &cmd->drive->persistent;
	u8 service = cmd->cdb[1] & PR_SERVICE, type = cmd->cdb[2];
	bool registering = service == PR_OUT_REGISTER || service == PR_OUT_REGISTER_IGNORE;
	enum ts_sense sense;
	u64 key, new_key;

	if (cmd->drive->reserved)
		return ts_conflict(cmd);
	if (!registering && service != PR_OUT_CLEAR && service != PR_OUT_RELEASE &&
	    type != PR_EXCLUSIVE && type != PR_EXCLUSIVE_REGISTRANTS)
		return ts_bad_cdb(cmd, 2);
	sense = ts_fetch_keys(cmd, registering);
	if (sense)
		return sense;
	key = get_unaligned_be64(cmd->drive->buf);
	new_key = get_unaligned_be64(cmd->drive->buf + PR_LIST_NEW_KEY);

	if (service != PR_OUT_REGISTER_IGNORE && key != pr->key[TS_THIS_HOST])
		return ts_conflict(cmd);
	if (registering)
		return ts_register(pr, new_key);
	if (!key)
		return ts_conflict(cmd);

	switch (service) {
	case PR_OUT_RESERVE:
		return ts_take_reservation(cmd, type);
	case PR_OUT_RELEASE:
		return ts_drop_reservation(pr, type);
	case PR_OUT_CLEAR:
		*pr = (struct ts_persistent){ .generation = pr->generation + 1 };
		return TS_GOOD;
	case PR_OUT_PREEMPT:
	case PR_OUT_PREEMPT_ABORT:	/* the other host has no commands to abort */
		return ts_preempt(cmd, new_key, type);
	default:
		return ts_bad_cdb_bits(cmd, 1, PR_SERVICE);
	}
}
