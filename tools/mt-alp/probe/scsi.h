/* SPDX-License-Identifier: GPL-2.0 */
/* Commands sent through SG_IO, for those who must see the drive's own bytes */
#ifndef MT_ALP_SCSI_H
#define MT_ALP_SCSI_H

#include <stddef.h>
#include <stdint.h>

#include "mtalp.h"

struct reply {
	uint8_t data[8192];
	size_t length;			/* 0 if there was no answer */
	char refusal[160];		/* why not */
	struct mtalp_sense sense;	/* all zero if there was none */
};

/*
 * Sends a command that returns up to room bytes, or with 0 none. Returns -1,
 * with errno set, only if it could not be sent.
 */
int scsi_ask(int fd, const uint8_t *cdb, size_t cdb_length, size_t room, struct reply *reply);

/* The same for a command that takes length bytes. Only the reply's sense data counts. */
int scsi_send_zeros(int fd, const uint8_t *cdb, size_t cdb_length, size_t length,
		    struct reply *reply);

#endif
