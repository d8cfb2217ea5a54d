// SPDX-License-Identifier: GPL-2.0
/* Sense data, against the layouts in SPC, and the failures that need no drive */
#include <errno.h>

#include "common/tests/check.h"
#include "mtalp.h"

static void test_fixed_sense(void)
{
	/* A deferred write error, and a block that is 512 bytes longer than the read */
	static const uint8_t deferred[18] = { 0x71, 0, 0x03, [7] = 10, [12] = 0x0c };
	static const uint8_t too_long[18] = { 0xf0, 0, 0x20, 0xff, 0xff, 0xfe, 0x00, 10 };
	struct mtalp_sense sense;
	char text[128];

	CHECK(mtalp_sense_decode(deferred, sizeof(deferred), &sense));
	CHECK(sense.key == MTALP_KEY_MEDIUM_ERROR && sense.asc == 0x0c && sense.ascq == 0);
	CHECK_EQ(sense.flags, MTALP_SENSE_DEFERRED);
	CHECK_TEXT(mtalp_sense_text(deferred, sizeof(deferred), text, sizeof(text)),
		   "the drive could not write the tape (deferred medium error, 3/0C/00)");

	CHECK(mtalp_sense_decode(too_long, sizeof(too_long), &sense));
	CHECK_EQ(sense.flags, MTALP_SENSE_ILI | MTALP_SENSE_INFORMATION);
	CHECK_EQ(sense.information, -512);

	CHECK(mtalp_sense_decode(deferred, 12, &sense) && sense.asc == 0);
	CHECK(!mtalp_sense_decode(deferred, 3, &sense) && !sense.flags);
	CHECK(strstr(mtalp_sense_text(deferred, 0, text, sizeof(text)), "no sense data"));
}

static void test_descriptor_sense(void)
{
	static const uint8_t data[] = {
		0x72, 0x08, 0x00, 0x05, 0, 0, 0, 16,
		0x00, 10, 0x80, 0, 0, 0, 0, 1, 0, 0, 0, 2,
		0x04, 2, 0, 0xc0,
	};
	struct mt_alp_result result = { .sense_len = sizeof(data) };
	struct mtalp_sense sense;

	CHECK(mtalp_sense_decode(data, sizeof(data), &sense));
	CHECK(sense.key == MTALP_KEY_BLANK_CHECK && sense.asc == 0 && sense.ascq == 5);
	CHECK_EQ(sense.flags, MTALP_SENSE_INFORMATION | MTALP_SENSE_FILEMARK | MTALP_SENSE_EOM);
	CHECK_EQ(sense.information, 0x100000002);

	/* A descriptor that is cut short does not count. */
	CHECK(mtalp_sense_decode(data, sizeof(data) - 1, &sense));
	CHECK_EQ(sense.flags, MTALP_SENSE_INFORMATION);

	CHECK_EQ(mtalp_sense_key(&result), -1);
	memcpy(result.sense, data, sizeof(data));
	CHECK_EQ(mtalp_sense_key(&result), MTALP_KEY_BLANK_CHECK);
}

static void test_open_failures(void)
{
	CHECK(!mtalp_open("absent", 0) && errno == ENOENT);
	CHECK_TEXT(mtalp_strerror(), "absent: no such device");
	CHECK_EQ(mtalp_failure()->detail, MTALP_DETAIL_NO_DEVICE);
	CHECK_TEXT(mtalp_failure()->path, "absent");

	CHECK(!mtalp_open(".", 0) && errno == ENOTTY);
	CHECK_EQ(mtalp_failure()->detail, MTALP_DETAIL_NOT_A_TAPE);

	CHECK(!mtalp_open(".", 1U << 31) && errno == EINVAL);
	CHECK_EQ(mtalp_failure()->reason, MT_ALP_BAD_ARGUMENT);
	CHECK_EQ(mtalp_failure()->detail, MTALP_DETAIL_CALLER);
}

/* Each value up to last has a name of its own, and the next has none. */
static void check_names(const char *(*name_of)(unsigned int), unsigned int last)
{
	for (unsigned int value = 0; value <= last; value++) {
		CHECK(name_of(value) && strcmp(name_of(value), "other") != 0);
		for (unsigned int lower = 0; lower < value; lower++)
			CHECK_FOR(name_of(value), strcmp(name_of(value), name_of(lower)) != 0);
	}
	CHECK_TEXT(name_of(last + 1), "other");
}

int main(void)
{
	test_fixed_sense();
	test_descriptor_sense();
	test_open_failures();
	check_names(mtalp_reason_name, MT_ALP_NOT_APPLIED);
	check_names(mtalp_cause_name, MT_ALP_CAUSE_CLOSE);
	check_names(mtalp_detail_name, MTALP_DETAIL_CALLER);
	check_names(mtalp_setting_name, MT_ALP_SETTING_ENCRYPTION);
	return 0;
}
