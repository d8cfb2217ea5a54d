// SPDX-License-Identifier: GPL-2.0
#include <scsi/scsi_host.h>

enum scsi_qc_status probe(struct Scsi_Host *host, struct scsi_cmnd *cmd);

const struct scsi_host_template probed = { .queuecommand = probe };
