// SPDX-License-Identifier: GPL-2.0
/* alpstore: keep files on an ALP tape, and reuse the space of those that expire. */
#include "options.h"

int main(int argc, char **argv)
{
	return alpstore(argc, argv);
}
