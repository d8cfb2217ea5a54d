// SPDX-License-Identifier: GPL-2.0
/* The wire facts that a drive can confirm or contradict without moving its tape */
#include <string.h>

#include <scsi/t10000.h>

#include "probe.h"

#define SUPPORT_NO		1
#define SUPPORT_STANDARD	3
#define SUPPORT_VENDOR		5
#define MODE_HEADER		8

static bool product_is(const struct reply *inquiry, const char *product)
{
	return inquiry->length >= 32 && !memcmp(inquiry->data + 8, "STK ", 4) &&
	       !memcmp(inquiry->data + 16, product, strlen(product));
}

bool drive_has_alp(const struct reply *inquiry)
{
	return product_is(inquiry, "") && inquiry->length > T10K_INQ_FEATURES &&
	       (inquiry->data[T10K_INQ_FEATURES] & T10K_INQ_ALP);
}

static int support(const struct reply *reply)
{
	return reply->length < 4 ? 0 : reply->data[1] & 7;
}

size_t cdb_mask(const struct reply *reply, const uint8_t **mask)
{
	size_t length = (size_t)reply->data[2] << 8 | reply->data[3];

	*mask = reply->data + 4;
	if (support(reply) != SUPPORT_STANDARD && support(reply) != SUPPORT_VENDOR)
		return 0;
	return 4 + length <= reply->length ? length : 0;
}

const char *verdict_name(enum verdict verdict)
{
	static const char *const names[] = {
		[VERDICT_OPEN] = "open",
		[VERDICT_CONFIRMED] = "confirmed",
		[VERDICT_CONTRADICTED] = "contradicted",
	};

	return names[verdict];
}

static enum verdict verdict(bool holds)
{
	return holds ? VERDICT_CONFIRMED : VERDICT_CONTRADICTED;
}

/* A drive that evaluates the other candidate bit as well has settled nothing. */
static enum verdict judge_bit(const struct reply *replies, enum question question,
			      size_t byte, uint8_t bit, uint8_t rival)
{
	const uint8_t *mask;

	if (!drive_has_alp(&replies[ASK_INQUIRY]) || cdb_mask(&replies[question], &mask) <= byte)
		return VERDICT_OPEN;
	if ((mask[byte] & bit) && (mask[byte] & rival))
		return VERDICT_OPEN;
	return verdict(mask[byte] & bit);
}

static enum verdict locate_opcode(const struct reply *replies)
{
	/* Byte 7 is reserved in the standard's LOCATE(10). */
	return judge_bit(replies, ASK_LOCATE_MASK, T10K_LOCATE_ALP, 0xff, 0);
}

static enum verdict locate_alp_bit(const struct reply *replies)
{
	return judge_bit(replies, ASK_LOCATE_MASK, 9, T10K_CONTROL_ALP, 0x80);
}

static enum verdict position_alp_bit(const struct reply *replies)
{
	return judge_bit(replies, ASK_POSITION_MASK, 9, T10K_CONTROL_ALP, 0x80);
}

static enum verdict format_alp_bit(const struct reply *replies)
{
	return judge_bit(replies, ASK_FORMAT_MASK, 5, T10K_CONTROL_ALP, 0x80);
}

static enum verdict search_sofm(const struct reply *replies)
{
	return judge_bit(replies, ASK_SEARCH_MASK, T10K_SEARCH_FLAGS, T10K_SEARCH_SOFM, 0x20);
}

static enum verdict search_dboe(const struct reply *replies)
{
	return judge_bit(replies, ASK_SEARCH_MASK, T10K_SEARCH_FLAGS, T10K_SEARCH_DBOE, 0x02);
}

static enum verdict d_has_ssa(const struct reply *replies)
{
	const struct reply *search = &replies[ASK_SEARCH_MASK];
	const uint8_t *mask;

	if (!product_is(&replies[ASK_INQUIRY], "T10000D"))
		return VERDICT_OPEN;
	if (cdb_mask(search, &mask))
		return VERDICT_CONFIRMED;
	return support(search) == SUPPORT_NO ? VERDICT_CONTRADICTED : VERDICT_OPEN;
}

static enum verdict position_index(const struct reply *replies)
{
	const struct reply *position = &replies[ASK_POSITION];

	if (position->length < 4 || !position->data[2] == !position->data[3])
		return VERDICT_OPEN;
	return verdict(position->data[2]);
}

static enum verdict page_layout(const struct reply *replies)
{
	const struct reply *reply = &replies[ASK_CONTROL_PAGE];
	size_t page = MODE_HEADER + ((size_t)reply->data[6] << 8 | reply->data[7]);

	if (reply->length <= MODE_HEADER)
		return VERDICT_OPEN;
	return verdict(page + T10K_PAGE_SENSE_LEN <= reply->length &&
		       !memcmp(reply->data + page + T10K_PAGE_OFF_SIGNATURE,
			       T10K_PAGE_SIGNATURE, strlen(T10K_PAGE_SIGNATURE)));
}

const struct fact facts[] = {
	{ "locate-opcode", 'I', "Locate ALP is opcode 2Bh", locate_opcode },
	{ "locate-alp-bit", 'I', "the ALP bit of 2Bh is 40h", locate_alp_bit },
	{ "position-alp-bit", 'I', "the ALP bit of 34h is 40h", position_alp_bit },
	{ "format-alp-bit", 'I', "the ALP bit of 04h is 40h", format_alp_bit },
	{ "position-index", 'I', "the ALP's low byte is byte 2 (needs a tape past ALP 0)",
	  position_index },
	{ "search-sofm", 'I', "SOFM of C5h is 10h", search_sofm },
	{ "search-dboe", 'I', "DBOE of C5h is 01h", search_dboe },
	{ "t10000d-ssa", 'I', "the T10000D has SSA (needs that model)", d_has_ssa },
	{ "page-layout", 'P', "page 11h/E0h has our layout (no real drive will)", page_layout },
	{ 0 }
};
