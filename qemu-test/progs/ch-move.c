// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: ch-move /dev/schN SLOT DRIVE
 *
 * Move a cartridge through the kernel's changer driver, and print what that
 * driver then says of the library and the drive. It counts both from 0.
 */
#include <fcntl.h>
#include <linux/chio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/tests/check.h"

int main(int argc, char **argv)
{
	struct changer_move move = { .cm_fromtype = CHET_ST, .cm_totype = CHET_DT };
	struct changer_get_element drive = { .cge_type = CHET_DT };
	struct changer_params params;
	int fd;

	CHECK(argc == 4);
	move.cm_fromunit = (int)strtol(argv[2], NULL, 10);
	move.cm_tounit = (int)strtol(argv[3], NULL, 10);
	drive.cge_unit = move.cm_tounit;
	fd = open(argv[1], O_RDWR);
	CHECK(fd >= 0);
	CHECK(!ioctl(fd, CHIOGPARAMS, &params));
	CHECK(!ioctl(fd, CHIOMOVE, &move));
	CHECK(!ioctl(fd, CHIOGELEM, &drive));
	CHECK(drive.cge_status & CESTATUS_FULL);
	CHECK((drive.cge_flags & CGE_SRC) && drive.cge_srctype == CHET_ST);
	printf("%d slots, %d drives; drive %d has %.*s from slot %d\n", params.cp_nslots,
	       params.cp_ndrives, drive.cge_unit, (int)strcspn(drive.cge_pvoltag, " "),
	       drive.cge_pvoltag, drive.cge_srcunit);
	return 0;
}
