/* SPDX-License-Identifier: GPL-2.0 */
/* What SSC-3 and SPC-3 define and <scsi/scsi_proto.h> does not. */
#ifndef TAPESIM_PROTO_H
#define TAPESIM_PROTO_H

#include <scsi/scsi_proto.h>

#define SSC_REWIND		0x01
#define SSC_FORMAT_MEDIUM	0x04
#define SSC_SET_CAPACITY	0x0b
#define SSC_VERIFY_6		0x13
#define SSC_LOAD_UNLOAD		0x1b
#define SSC_LOCATE_10		0x2b
#define SSC_REPORT_DENSITY	0x44
#define SSC_ALLOW_OVERWRITE	0x82
#define SSC_SPACE_16		0x91
#define SSC_LOCATE_16		0x92

#define SSC_IMMED		0x01	/* byte 1, but for ERASE and VERIFY */
#define SSC_FIXED		0x01	/* byte 1 of READ, WRITE and VERIFY */

#define SSC_PARTITION_PAGE	0x11

/* The methods of data integrity validation [D p.97-100] */
#define DIV_REED_SOLOMON	0x01
#define DIV_SB2			0xf0
#define DIV_CRC32C		0xf1

/* TapeAlert flags */
#define SSC_ALERT_HARD_ERROR	0x03
#define SSC_ALERT_READ_FAILURE	0x05
#define SSC_ALERT_WRITE_FAILURE	0x06
#define SSC_ALERT_WRITE_PROTECT	0x09
#define SSC_ALERT_READ_ONLY	0x11
#define SSC_ALERT_WORM		0x3c

#endif
