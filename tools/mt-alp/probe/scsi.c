// SPDX-License-Identifier: GPL-2.0
/* Sending a command through SG_IO */
#include <scsi/sg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "scsi.h"

#define TIMEOUT_MS	(15 * 60 * 1000)	/* st's: a time-out resets the drive */

static int exchange(int fd, const uint8_t *cdb, size_t cdb_length, int direction, size_t room,
		    struct reply *reply)
{
	uint8_t command[16], sense[MT_ALP_SENSE_BYTES];
	struct sg_io_hdr io = {
		.interface_id = 'S', .dxfer_direction = room ? direction : SG_DXFER_NONE,
		.cmdp = command, .cmd_len = cdb_length,
		.dxferp = reply->data, .dxfer_len = room,
		.sbp = sense, .mx_sb_len = sizeof(sense), .timeout = TIMEOUT_MS,
	};

	memcpy(command, cdb, cdb_length);
	memset(reply, 0, sizeof(*reply));
	if (ioctl(fd, SG_IO, &io))
		return -1;
	if (io.sb_len_wr) {
		mtalp_sense_decode(sense, io.sb_len_wr, &reply->sense);
		mtalp_sense_text(sense, io.sb_len_wr, reply->refusal, sizeof(reply->refusal));
	} else if ((io.info & SG_INFO_OK_MASK) != SG_INFO_OK || io.resid < 0 ||
		   (size_t)io.resid >= room) {
		snprintf(reply->refusal, sizeof(reply->refusal),
			 "no data (status %#x, host status %#x)", io.status, io.host_status);
	} else {
		reply->length = room - io.resid;
	}
	return 0;
}

int scsi_ask(int fd, const uint8_t *cdb, size_t cdb_length, size_t room, struct reply *reply)
{
	return exchange(fd, cdb, cdb_length, SG_DXFER_FROM_DEV, room, reply);
}

int scsi_send_zeros(int fd, const uint8_t *cdb, size_t cdb_length, size_t length,
		    struct reply *reply)
{
	return exchange(fd, cdb, cdb_length, SG_DXFER_TO_DEV, length, reply);
}
