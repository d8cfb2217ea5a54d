// SPDX-License-Identifier: GPL-2.0
/* Advice names the drive, fits the cause, and never leads to a loss of data. */
#include "check.h"
#include "common/advice.h"

#define ALL_CODES	64

static const char *advice(unsigned int reason, unsigned int detail, uint32_t info)
{
	struct mtalp_failure failure = {
		.reason = reason, .detail = detail, .info = info, .path = "/dev/nalp3",
		.state.mask_state = MT_ALP_MASK_STATE_LOST,
	};
	const char *text = advice_for(&failure);

	return text ? text : "";
}

static void check_text(const char *text, bool manual)
{
	static const char *const harmful[] = {
		"--yes", "--force", "erase", "unlock", "alp-locks LIST", "mask off",
	};

	for (size_t i = 0; i < ARRAY_SIZE(harmful); i++)
		CHECK_FOR(text, !strcasestr(text, harmful[i]));
	for (const char *at = text; (at = strstr(at, "mt-alp ")); at++)
		CHECK_FOR(text, !strncmp(at, "mt-alp -f /dev/nalp3 ", 21) ||
			  !strncmp(at, "mt-alp help ", 12));
	if (!manual)
		CHECK_FOR(text, !strstr(text, "rewind") && !strstr(text, "-mask"));
}

static void test_every_failure(bool manual)
{
	advice_set_manual_control(manual);
	for (unsigned int reason = 0; reason < ALL_CODES; reason++)
		for (unsigned int detail = 0; detail < ALL_CODES; detail++)
			check_text(advice(reason, detail, MT_ALP_INFO_MASK_SAVED), manual);
}

static void test_causes(void)
{
	advice_set_manual_control(true);
	CHECK(strstr(advice(MT_ALP_NOT_WRITABLE, MTALP_DETAIL_NONE, 0), "alp-mask"));
	CHECK(!strstr(advice(MT_ALP_NOT_WRITABLE, MTALP_DETAIL_WORM, 0), "mask"));
	CHECK(strstr(advice(MT_ALP_PROTECTED, MTALP_DETAIL_ENCRYPTION, 0), "key"));
	CHECK(!strstr(advice(MT_ALP_NO_TAPE, MTALP_DETAIL_LOADING, 0), "insert"));
	CHECK(!strstr(advice(MT_ALP_MASK_LOST, MTALP_DETAIL_NONE, 0), "restore"));
	CHECK(strstr(advice(MT_ALP_POSITION_LOST, MTALP_DETAIL_NONE,
			    MT_ALP_INFO_MASK_SAVED | MT_ALP_INFO_PARTITION_MASK),
		     "partition-mask restore"));
	CHECK_TEXT(advice(MT_ALP_BAD_ARGUMENT, MTALP_DETAIL_LIST, 0), "");
}

int main(void)
{
	test_every_failure(false);
	test_every_failure(true);
	test_causes();
	return 0;
}
