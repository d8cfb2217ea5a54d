// SPDX-License-Identifier: GPL-2.0
/* The part of advice.h that asks the library */
#include "advice.h"
#include "output.h"

const char *advice_for_failure(void)
{
	return advice_for(mtalp_failure());
}

void complain_of_drive(const char *doing)
{
	const struct mt_alp_result *result = &mtalp_error()->result;
	const char *advice = advice_for_failure();
	char message[4096];

	snprintf(message, sizeof(message), "%s%s%s%s%s", doing ? doing : "", doing ? ": " : "",
		 mtalp_strerror(), advice ? "; " : "", advice ? advice : "");
	complain_with_sense(mtalp_reason_name(result->reason), message, result->sense,
			    result->sense_len <= sizeof(result->sense) ? result->sense_len : 0);
}
