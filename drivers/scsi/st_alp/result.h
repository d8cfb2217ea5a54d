/* SPDX-License-Identifier: GPL-2.0 */
/* From sense data to an errno, and from an errno to the caller's reason. */
#ifndef _ST_ALP_RESULT_H
#define _ST_ALP_RESULT_H

#include <linux/mtio_alp.h>
#include <scsi/scsi_common.h>

#define ST_ALP_ASC_FILEMARK	0x0001
#define ST_ALP_ASC_BOT		0x0004

/* Whatever their qualifier */
#define ST_ALP_ASC_WRITE_PROTECTED	0x27
#define ST_ALP_ASC_MEDIUM_CHANGED	0x28
#define ST_ALP_ASC_NO_MEDIUM		0x3a

static inline u16 st_alp_asc(const struct scsi_sense_hdr *hdr)
{
	return hdr->asc << 8 | hdr->ascq;
}

void st_alp_set_sense(struct mt_alp_result *result, const u8 *sense);
int st_alp_sense_errno(const struct mt_alp_result *result);
int st_alp_command_errno(int scsi_result, const u8 *sense, struct mt_alp_result *result);
int st_alp_conclude(struct mt_alp_result *result, int err);

#endif /* _ST_ALP_RESULT_H */
