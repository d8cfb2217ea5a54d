// SPDX-License-Identifier: GPL-2.0
/*
 * Inside the driver a failure is an errno. Each reason of the interface has
 * its own, so the reason is derived at the end of a call. Those that share EIO
 * are told apart by the sense data, or are noted in the result beforehand.
 */
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <scsi/scsi.h>
#include <scsi/scsi_eh.h>
#include <scsi/scsi_proto.h>
#include <scsi/t10000.h>

#include "result.h"

#define ASC_INVALID_OPCODE	0x2000
#define ASC_INVALID_CDB_FIELD	0x2400
#define ASC_INVALID_PARAMETER	0x2600

static const u8 errnos[] = {
	[MT_ALP_UNSUPPORTED]	= EOPNOTSUPP,
	[MT_ALP_NO_CONTROL]	= ENOPROTOOPT,	/* EOPNOTSUPP to the caller */
	[MT_ALP_NOT_ALP_TAPE]	= EMEDIUMTYPE,
	[MT_ALP_NO_TAPE]	= ENOMEDIUM,
	[MT_ALP_BAD_ARGUMENT]	= EINVAL,
	[MT_ALP_READ_ONLY]	= EBADF,
	[MT_ALP_NOT_AT_BOT]	= EBADFD,
	[MT_ALP_ALP0_BLANK]	= ENOTCONN,
	[MT_ALP_LOCKED]		= EPERM,
	[MT_ALP_NOT_WRITABLE]	= EROFS,
	[MT_ALP_MASK_LOST]	= ESTALE,
	[MT_ALP_NO_SAVED_MASK]	= ENOENT,
	[MT_ALP_POSITION_LOST]	= ESPIPE,
	[MT_ALP_MUST_REOPEN]	= EPIPE,
	[MT_ALP_PAST_END]	= ENODATA,
	[MT_ALP_BEFORE_START]	= ERANGE,
	[MT_ALP_NO_SPACE]	= ENOSPC,
	[MT_ALP_INTERRUPTED]	= EINTR,
	[MT_ALP_BAD_REPLY]	= EPROTO,
	[MT_ALP_DRIVE_GONE]	= ENODEV,
	[MT_ALP_NO_MEMORY]	= ENOMEM,
	[MT_ALP_IO_ERROR]	= EIO,
	[MT_ALP_IS_ALP_TAPE]	= EXDEV,
	[MT_ALP_NOT_APPLIED]	= EREMOTEIO,
};

/* Copy what is valid of a midlayer's sense buffer, which may be NULL. */
void st_alp_set_sense(struct mt_alp_result *result, const u8 *sense)
{
	memset(result, 0, sizeof(*result));
	if (!sense)
		return;
	result->sense_len = min(8 + sense[7], MT_ALP_SENSE_BYTES);
	memcpy(result->sense, sense, result->sense_len);
}

static int illegal_request_errno(u16 asc)
{
	switch (asc) {
	case T10K_ASC_NOT_WRITABLE:
		return -EROFS;
	case T10K_ASC_BEFORE_VOLUME:
		return -ERANGE;
	case T10K_ASC_SEQUENCE:
	case T10K_ASC_SEQUENCE_SPC:
		return -EBADFD;
	case ASC_INVALID_OPCODE:
		return -EOPNOTSUPP;
	case ASC_INVALID_CDB_FIELD:
	case ASC_INVALID_PARAMETER:
		return -EINVAL;
	default:
		return -EIO;
	}
}

/* The errno for the sense data in @result; 0 if the command did its job. */
int st_alp_sense_errno(const struct mt_alp_result *result)
{
	struct scsi_sense_hdr hdr;

	if (!scsi_normalize_sense(result->sense, result->sense_len, &hdr) ||
	    scsi_sense_is_deferred(&hdr))
		return -EIO;

	switch (hdr.sense_key) {
	case NO_SENSE:
		return st_alp_asc(&hdr) == ST_ALP_ASC_BOT ? -ERANGE : 0;
	case RECOVERED_ERROR:
		return 0;
	case NOT_READY:
		return hdr.asc == ST_ALP_ASC_NO_MEDIUM ? -ENOMEDIUM : -EIO;
	case ILLEGAL_REQUEST:
		return illegal_request_errno(st_alp_asc(&hdr));
	case UNIT_ATTENTION:
		return -EAGAIN;
	case DATA_PROTECT:
		if (hdr.asc == ST_ALP_ASC_WRITE_PROTECTED)
			return -EROFS;
		return st_alp_asc(&hdr) == T10K_ASC_NOT_WRITABLE ? -EROFS : -EIO;
	case BLANK_CHECK:
		return -ENODATA;
	case VOLUME_OVERFLOW:
		return -ENOSPC;
	default:
		return -EIO;
	}
}

/* The errno of a command that ended with the midlayer's @scsi_result. Fills in @result. */
int st_alp_command_errno(int scsi_result, const u8 *sense, struct mt_alp_result *result)
{
	st_alp_set_sense(result, NULL);
	if (host_byte(scsi_result) != DID_OK)
		return -EIO;

	switch (scsi_result & 0xff) {
	case SAM_STAT_GOOD:
	case SAM_STAT_CONDITION_MET:
		return 0;
	case SAM_STAT_CHECK_CONDITION:
		st_alp_set_sense(result, sense);
		return st_alp_sense_errno(result);
	case SAM_STAT_RESERVATION_CONFLICT:
		result->reason = MT_ALP_RESERVED;
		return -EIO;
	default:
		return -EIO;
	}
}

static u32 io_error_reason(const struct mt_alp_result *result)
{
	struct scsi_sense_hdr hdr;

	if (result->reason == MT_ALP_RESERVED || result->reason == MT_ALP_ST_MISMATCH)
		return result->reason;
	if (!scsi_normalize_sense(result->sense, result->sense_len, &hdr) ||
	    scsi_sense_is_deferred(&hdr))
		return MT_ALP_IO_ERROR;
	if (hdr.sense_key == NOT_READY)
		return hdr.asc == ST_ALP_ASC_NO_MEDIUM ? MT_ALP_NO_TAPE : MT_ALP_NOT_READY;
	return hdr.sense_key == DATA_PROTECT ? MT_ALP_PROTECTED : MT_ALP_IO_ERROR;
}

/* Set the reason for @err in @result, and return the errno that goes with it. */
int st_alp_conclude(struct mt_alp_result *result, int err)
{
	u32 reason;

	if (!err) {
		memset(result, 0, sizeof(*result));
		return 0;
	}
	/* st's word for a write-protected cartridge */
	if (err == -EACCES)
		err = -EROFS;

	for (reason = 1; reason < ARRAY_SIZE(errnos) && err != -EIO; reason++) {
		if (errnos[reason] == -err) {
			result->reason = reason;
			return reason == MT_ALP_NO_CONTROL ? -EOPNOTSUPP : err;
		}
	}
	result->reason = io_error_reason(result);
	return -EIO;
}
