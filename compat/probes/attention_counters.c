// SPDX-License-Identifier: GPL-2.0
#include <scsi/scsi_device.h>

static inline unsigned int probed(struct scsi_device *sdev)
{
	return scsi_get_ua_por_ctr(sdev) + scsi_get_ua_new_media_ctr(sdev);
}
