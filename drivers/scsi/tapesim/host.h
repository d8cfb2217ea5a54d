/* SPDX-License-Identifier: GPL-2.0 */
#ifndef TAPESIM_HOST_H
#define TAPESIM_HOST_H

#include "scsi/command.h"

struct ts_host;

/* host.c */
int ts_hosts_init(void);
void ts_hosts_exit(void);
struct ts_host *ts_host_add(struct ts_drive *drive);
void ts_host_remove(struct ts_host *host);
void ts_host_reset(struct ts_host *host, enum ts_reset kind);
int ts_host_inject(struct ts_host *host, char *line, char *why);
unsigned int ts_host_number(const struct ts_host *host);

#endif
