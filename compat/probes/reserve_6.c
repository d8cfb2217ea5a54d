// SPDX-License-Identifier: GPL-2.0
#include <linux/types.h>
#include <scsi/scsi_proto.h>

const u8 probed[] = { RESERVE_6, RELEASE_6 };
