/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CDB_FUZZ_H
#define CDB_FUZZ_H

#include "../checks.h"

#define MAX_DATA	8192

/* What a command is for, which decides what it may change */
enum kind {
	QUERY,		/* takes data in, and changes nothing */
	READS,		/* takes data in */
	SENDS,		/* gives data out */
	PLAIN,		/* has no data */
};

/**
 * struct command - a command and its answer
 * @cdb: its bytes
 * @cdb_len: how many are sent
 * @out: the data goes to the drive
 * @len: the size of the buffer, which need not be what @cdb says
 * @data: the buffer
 * @status: the SCSI status
 * @resid: the bytes that were not transferred
 * @sense: the sense data
 * @sense_len: its length
 */
struct command {
	uint8_t cdb[16];
	uint8_t cdb_len;
	bool out;
	uint32_t len;
	uint8_t data[MAX_DATA];

	uint8_t status;
	int resid;
	uint8_t sense[96];
	uint8_t sense_len;
};

/* main.c */
uint32_t below(uint32_t limit);
void send_command(struct command *c);

/* generate.c */
void generate(struct command *c);
void make_alp_select(struct command *c, uint8_t action, uint8_t first_map_byte);
bool is_query(const struct command *c);
long allocation_length(const struct command *c);

#endif
