// SPDX-License-Identifier: GPL-2.0
/* The questions of alp-probe */
#include <errno.h>
#include <scsi/t10000.h>
#include <string.h>

#include "mt-alp/bytes.h"
#include "mt-alp/run.h"
#include "probe.h"

#define OP_INQUIRY		0x12
#define OP_READ_POSITION	0x34
#define OP_MODE_SENSE_10	0x5a

/* REPORT SUPPORTED OPERATION CODES, for one command */
#define RSOC_OPTIONS		2
#define RSOC_BY_OPCODE		1
#define RSOC_BY_ACTION		2
#define MASK_OF(opcode) \
	.cdb = { 0xa3, 0x0c, RSOC_BY_OPCODE, (opcode), 0, 0, 0, 0, 0, 64 }, .cdb_length = 12, \
	.room = 64, .is_mask = true

/* None of these writes or moves the tape. */
const struct request requests[QUESTIONS] = {
	[ASK_INQUIRY] = { "inquiry", "INQUIRY", { OP_INQUIRY, 0, 0, 0, 252 }, 6, 252 },
	[ASK_LOCATE_MASK] = { "locate", "CDB mask of 2Bh, LOCATE", MASK_OF(T10K_OP_LOCATE) },
	[ASK_POSITION_MASK] = { "read_position", "CDB mask of 34h, READ POSITION",
				MASK_OF(OP_READ_POSITION) },
	[ASK_FORMAT_MASK] = { "format_medium", "CDB mask of 04h, FORMAT MEDIUM",
			      MASK_OF(T10K_OP_FORMAT_MEDIUM) },
	[ASK_SEARCH_MASK] = { "search", "CDB mask of C5h, search", MASK_OF(T10K_OP_SEARCH) },
	[ASK_CONTROL_PAGE] = { "control_page", "Mode page 11h/E0h, with its header",
			       { OP_MODE_SENSE_10, 0x08, T10K_PAGE_CODE, T10K_PAGE_SUBPAGE,
				 0, 0, 0, 0x20, 0 }, 10, 0x2000, .needs_alp = true },
	[ASK_POSITION] = { "alp_position", "READ POSITION with the ALP bit",
			   { OP_READ_POSITION, [9] = T10K_CONTROL_ALP }, 10, T10K_POSITION_LEN,
			   .needs_alp = true },
};

/* Not every adapter reports a residue, so the reply's own length counts too. */
static size_t stated_length(const struct request *request, const uint8_t *data)
{
	if (request->cdb[0] == OP_INQUIRY)
		return 5 + (size_t)data[4];
	if (request->cdb[0] == OP_MODE_SENSE_10)
		return 2 + ((size_t)data[0] << 8 | data[1]);
	return request->room;
}

/* Returns -1 only if the command could not be sent. */
static int send_request(int fd, const struct request *request, struct reply *reply)
{
	if (scsi_ask(fd, request->cdb, request->cdb_length, request->room, reply))
		return -1;
	if (reply->length > stated_length(request, reply->data))
		reply->length = stated_length(request, reply->data);
	return 0;
}

static int ask(int fd, struct reply *replies, enum question question)
{
	struct request request = requests[question];
	struct reply *reply = &replies[question];

	if (request.needs_alp && !drive_has_alp(&replies[ASK_INQUIRY])) {
		snprintf(reply->refusal, sizeof(reply->refusal),
			 "not asked, since INQUIRY shows no ALP");
		return 0;
	}
	if (send_request(fd, &request, reply))
		return -1;
	if (reply->length || request.cdb[3] != OP_READ_POSITION)
		return 0;
	/* A drive may list READ POSITION only by its service actions. */
	request.cdb[RSOC_OPTIONS] = RSOC_BY_ACTION;
	return send_request(fd, &request, reply);
}

int probe_drive(struct mtalp *tape, struct reply replies[QUESTIONS])
{
	const struct reply *inquiry = &replies[ASK_INQUIRY];

	for (int question = 0; question < QUESTIONS; question++)
		if (ask(mtalp_fd(tape), replies, question))
			return fail(EXIT_FAILED, MT_ALP_IO_ERROR,
				    "%s: cannot send a SCSI command: %s", mtalp_path(tape),
				    errno == EPERM ? "only root may do this" : strerror(errno));
	if (inquiry->length < INQUIRY_NAME + INQUIRY_NAME_LENGTH)
		return fail(EXIT_FAILED, MT_ALP_BAD_REPLY, "%s: INQUIRY failed: %s",
			    mtalp_path(tape),
			    inquiry->length ? "the reply is too short" : inquiry->refusal);
	return EXIT_OK;
}

size_t probe_answer(const struct reply *replies, enum question question, const uint8_t **data,
		    const char **why)
{
	const struct reply *reply = &replies[question];

	*why = reply->length ? "the drive lists no such command" : reply->refusal;
	if (requests[question].is_mask)
		return cdb_mask(reply, data);
	*data = reply->data;
	return reply->length;
}

struct mt_alp_position probe_position(const struct reply *replies)
{
	const struct reply *reply = &replies[ASK_POSITION];

	return (struct mt_alp_position){
		.alp = get_be(reply->data + T10K_POSITION_ALP, 2),
		.block = get_be(reply->data + T10K_POSITION_BLOCK, 4),
		.flags = reply->length >= 8 ? MT_ALP_POS_ALP | MT_ALP_POS_BLOCK : 0,
	};
}
