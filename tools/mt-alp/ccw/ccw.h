/* SPDX-License-Identifier: GPL-2.0 */
/* z/OS channel commands, which the vendor's paper of 2014 defines for ALP */
#ifndef MT_ALP_CCW_H
#define MT_ALP_CCW_H

#include "mt-alp/run.h"

#define CCW_MAX_DATA	(2 << 20)	/* a T10000's longest block */
#define CCW_MAP_HEADER	4

enum ccw_kind {
	CCW_SET_HOST,
	CCW_PREPARE_STATE,
	CCW_READ_STATE,
	CCW_MAP,
	CCW_REVERT,
	CCW_LOCATE,
	CCW_LINKS,
	CCW_WRITE,
	CCW_READ,
	CCW_TAPE_MARK,
	CCW_REWIND,
	CCW_SYNC,
	CCW_READ_BLOCK_ID,
	CCW_LOCATE_BLOCK,
	CCW_KINDS,
};

/**
 * struct ccw_type - a channel command
 * @name: what reports call it
 * @code: its command code
 * @prefix: how its parameter data must start
 * @prefix_length: the bytes in @prefix
 * @min: the least data that a line must give
 * @max: the most. A parameter list that is given in part is filled with zeros.
 * @partitions: it is recognized only after set host type
 * @writes: it needs the drive open for writing
 */
struct ccw_type {
	const char *name;
	uint8_t code;
	uint8_t prefix[12];
	size_t prefix_length;
	size_t min;
	size_t max;
	bool partitions;
	bool writes;
};

extern const struct ccw_type ccw_types[CCW_KINDS];

/**
 * struct ccw_reader - walks the text of a file of commands
 * @run: the run, whose operand names the file
 * @rest: the lines still to be read
 * @line: the number of the current line
 * @kind: its command
 * @data: its data, with room for %CCW_MAX_DATA bytes
 * @length: the bytes in @data
 */
struct ccw_reader {
	struct run *run;
	const char *rest;
	unsigned int line;
	enum ccw_kind kind;
	uint8_t *data;
	size_t length;
};

/* A command that was carried out, with the bytes that it returned and a note or "" */
struct ccw_result {
	unsigned int line;
	enum ccw_kind kind;
	const uint8_t *reply;
	size_t reply_length;
	const char *note;
};

/* Carries out and reports all the commands, on the open drive. Returns an exit status. */
int ccw_carry_out(const struct ccw_reader *reader);

/* Returns 1 for a command, 0 at the end, or -1 after reporting a bad line. */
int ccw_next(struct ccw_reader *reader);

/* Reports an error with the file and the current line, and returns status. */
__printf(4, 5) int ccw_fail(const struct ccw_reader *reader, int status, unsigned int reason,
			    const char *format, ...);

#endif
