/* SPDX-License-Identifier: GPL-2.0 */
/* alp-probe: a drive's replies, and what they say about our inferences */
#ifndef MT_ALP_PROBE_H
#define MT_ALP_PROBE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum question {
	ASK_INQUIRY,
	ASK_LOCATE_MASK,
	ASK_POSITION_MASK,
	ASK_FORMAT_MASK,
	ASK_SEARCH_MASK,
	ASK_CONTROL_PAGE,
	ASK_POSITION,
	QUESTIONS,
};

struct reply {
	uint8_t data[8192];
	size_t length;		/* 0 if there was no answer */
	char refusal[160];	/* why not */
};

enum verdict {
	VERDICT_OPEN,
	VERDICT_CONFIRMED,
	VERDICT_CONTRADICTED,
};

struct fact {
	const char *name;
	char grade;		/* I: inferred, P: provisional */
	const char *claim;
	enum verdict (*judge)(const struct reply *replies);
};

/* Ends with a row that has no name. */
extern const struct fact facts[];

bool drive_has_alp(const struct reply *inquiry);

/* The mask in a reply to REPORT SUPPORTED OPERATION CODES. Returns its length, or 0. */
size_t cdb_mask(const struct reply *reply, const uint8_t **mask);

#endif
