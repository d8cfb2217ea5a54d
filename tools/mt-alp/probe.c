// SPDX-License-Identifier: GPL-2.0
/* alp-probe: asks through SG_IO, so that it shows the drive's own bytes */
#include <errno.h>
#include <linux/major.h>
#include <scsi/sg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <scsi/t10000.h>

#include "common/escape.h"
#include "mt-alp.h"
#include "probe.h"

#define TIMEOUT_MS	(15 * 60 * 1000)	/* st's: a time-out resets the drive */
#define ST_NO_REWIND	0x80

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
static const struct request {
	const char *key;
	const char *title;
	uint8_t cdb[12];
	uint8_t cdb_length;
	uint16_t room;
	bool is_mask;
	bool needs_alp;
} requests[QUESTIONS] = {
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

static const char *const verdicts[] = {
	[VERDICT_OPEN] = "open",
	[VERDICT_CONFIRMED] = "confirmed",
	[VERDICT_CONTRADICTED] = "contradicted",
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
static int send_request(int fd, struct request request, struct reply *reply)
{
	uint8_t sense[MT_ALP_SENSE_BYTES];
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = SG_DXFER_FROM_DEV,
		.cmdp = request.cdb, .cmd_len = request.cdb_length,
		.dxferp = reply->data, .dxfer_len = request.room,
		.sbp = sense, .mx_sb_len = sizeof(sense), .timeout = TIMEOUT_MS,
	};

	memset(reply, 0, sizeof(*reply));
	if (ioctl(fd, SG_IO, &io))
		return -1;
	if (io.sb_len_wr) {
		mtalp_sense_text(sense, io.sb_len_wr, reply->refusal, sizeof(reply->refusal));
	} else if ((io.info & SG_INFO_OK_MASK) != SG_INFO_OK || io.resid < 0 ||
		   io.resid >= request.room) {
		snprintf(reply->refusal, sizeof(reply->refusal),
			 "no data (status %#x, host status %#x)", io.status, io.host_status);
	} else {
		reply->length = (size_t)(request.room - io.resid);
		if (reply->length > stated_length(&request, reply->data))
			reply->length = stated_length(&request, reply->data);
	}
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
	if (send_request(fd, request, reply))
		return -1;
	if (reply->length || request.cdb[3] != OP_READ_POSITION)
		return 0;
	/* A drive may list READ POSITION only by its service actions. */
	request.cdb[RSOC_OPTIONS] = RSOC_BY_ACTION;
	return send_request(fd, request, reply);
}

/* Lines that repeat the one before are shown as one star, as hexdump does. */
static void print_dump(const uint8_t *data, size_t length)
{
	bool starred = false;

	for (size_t at = 0; at < length; at += 16) {
		if (at && at + 16 < length && !memcmp(data + at, data + at - 16, 16)) {
			if (!starred)
				puts("  *");
			starred = true;
			continue;
		}
		starred = false;
		printf("  %04zx ", at);
		for (size_t i = at; i < at + 16 && i < length; i++)
			printf(" %02x", data[i]);
		putchar('\n');
	}
}

static void show_reply(struct json_object *list, const struct request *request,
		       const struct reply *reply)
{
	const uint8_t *data = reply->data;
	size_t length = request->is_mask ? cdb_mask(reply, &data) : reply->length;
	const char *why = reply->length ? "the drive lists no such command" : reply->refusal;

	if (list && length) {
		jo_hex(jo_object(list, request->key), "hex", data, length);
	} else if (list) {
		jo_string(jo_object(list, request->key), "missing", why);
	} else if (length) {
		printf("%s:\n", request->title);
		print_dump(data, length);
	} else {
		printf("%s:\n  %s\n", request->title, why);
	}
}

static void show_drive(struct json_object *report, const struct reply *replies)
{
	const struct reply *position = &replies[ASK_POSITION];
	const uint8_t *name = replies[ASK_INQUIRY].data + 8, *p = position->data;
	bool alp = drive_has_alp(&replies[ASK_INQUIRY]);
	struct mt_alp_position at = {
		.alp = (uint32_t)p[1] << 8 | p[2],
		.block = (uint32_t)p[4] << 24 | (uint32_t)p[5] << 16 | (uint32_t)p[6] << 8 | p[7],
		.flags = position->length >= 8 ? MT_ALP_POS_ALP | MT_ALP_POS_BLOCK : 0,
	};

	if (report) {
		jo_bytes(report, "identity", name, 28);
		jo_bool(report, "alp_capable", alp);
		report_position(report, &at);
		return;
	}
	fputs("Drive: ", stdout);
	escape_print(stdout, name, 28);
	puts(alp ? ", with ALP" : ", without ALP");
	if (at.flags) {
		fputs("Position, as we read it: ", stdout);
		print_position(&at);
		putchar('\n');
	}
	putchar('\n');
}

static void show_facts(struct json_object *report, const struct reply *replies)
{
	struct json_object *list = report ? jo_object(report, "facts") : NULL;

	if (!list)
		puts("\nOur inferred [I] and provisional [P] facts:");
	for (const struct fact *fact = facts; fact->name; fact++) {
		const char *verdict = verdicts[fact->judge(replies)];

		if (list)
			jo_string(list, fact->name, verdict);
		else
			printf("  %-12s  [%c] %s\n", verdict, fact->grade, fact->claim);
	}
}

/* Closing /dev/stN would rewind the tape. */
static int open_without_rewind(struct run *run)
{
	struct stat node;

	if (!stat(device_path(run), &node) && S_ISCHR(node.st_mode) &&
	    major(node.st_rdev) == SCSI_TAPE_MAJOR && !(minor(node.st_rdev) & ST_NO_REWIND))
		return fail_usage(run, "%s rewinds the tape when it is closed; name the drive's /dev/nstN",
				  device_path(run));
	return open_drive(run, 0);
}

int cmd_alp_probe(struct run *run)
{
	static struct reply replies[QUESTIONS];
	int status = open_without_rewind(run);
	struct json_object *list;

	if (status)
		return status;
	for (int question = 0; question < QUESTIONS; question++)
		if (ask(mtalp_fd(run->tape), replies, question))
			return fail(run, EXIT_FAILED, MT_ALP_IO_ERROR,
				    "%s: cannot send a SCSI command: %s", mtalp_path(run->tape),
				    errno == EPERM ? "only root may do this" : strerror(errno));
	if (replies[ASK_INQUIRY].length < 36)
		return fail(run, EXIT_FAILED, MT_ALP_BAD_REPLY, "%s: INQUIRY failed: %s",
			    mtalp_path(run->tape), replies[ASK_INQUIRY].length ?
			    "the reply is too short" : replies[ASK_INQUIRY].refusal);

	show_drive(run->report, replies);
	list = run->report ? jo_object(run->report, "replies") : NULL;
	for (int question = 0; question < QUESTIONS; question++)
		show_reply(list, &requests[question], &replies[question]);
	show_facts(run->report, replies);
	return EXIT_OK;
}
