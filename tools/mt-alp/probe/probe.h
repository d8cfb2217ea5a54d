/* SPDX-License-Identifier: GPL-2.0 */
/* alp-probe: a drive's replies, and what they say about our inferences */
#ifndef MT_ALP_PROBE_H
#define MT_ALP_PROBE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "scsi.h"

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

struct request {
	const char *key;
	const char *title;
	uint8_t cdb[12];
	uint8_t cdb_length;
	uint16_t room;
	bool is_mask;
	bool needs_alp;
};

extern const struct request requests[QUESTIONS];

/* Asks every question. Returns an exit status. */
int probe_drive(struct mtalp *tape, struct reply replies[QUESTIONS]);

/* The bytes of a reply that are worth showing. If there are none, *why says why. */
size_t probe_answer(const struct reply *replies, enum question question, const uint8_t **data,
		    const char **why);

/* The reply to ASK_POSITION, as we read it */
struct mt_alp_position probe_position(const struct reply *replies);

/* Vendor, product and revision, in the reply to INQUIRY */
#define INQUIRY_NAME		8
#define INQUIRY_NAME_LENGTH	28

enum verdict {
	VERDICT_OPEN,
	VERDICT_CONFIRMED,
	VERDICT_CONTRADICTED,
};

const char *verdict_name(enum verdict verdict);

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
