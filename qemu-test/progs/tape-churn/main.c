// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: tape-churn drives SEED ROUNDS
 *        tape-churn modules ST.KO SG.KO ST_ALP.KO TAPESIM.KO
 *        tape-churn search|locate DEVICE
 *
 * Take drives or modules away from programs that are using them. The last form
 * is such a program: it makes one call, and prints how that ended.
 */
#include "tape-churn.h"

static void one_call(enum job job, const char *node)
{
	const struct worker w = { .job = job, .fd = must_open(node, O_RDWR) };

	puts(errno_name(do_job(&w)));
}

int main(int argc, char **argv)
{
	setlinebuf(stdout);
	if (argc == 4 && !strcmp(argv[1], "drives"))
		churn_drives(parse_number(argv[2]), parse_number(argv[3]));
	else if (argc == 6 && !strcmp(argv[1], "modules"))
		churn_modules(&argv[2]);
	else if (argc == 3 && !strcmp(argv[1], "search"))
		one_call(JOB_SEARCH, argv[2]);
	else if (argc == 3 && !strcmp(argv[1], "locate"))
		one_call(JOB_LOCATE, argv[2]);
	else
		errx(2, "usage: tape-churn drives|modules|search|locate ARGUMENT...");
	return 0;
}
