# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the tests of libmtalp on drives. qemu-test/progs/ioctl-library.c describes the steps.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# strict_drive MODEL [CARTRIDGE OPTION...]: the drive "d", loaded, and open to any user
strict_drive() {
	add_drive d --model "$1" --strict --serial "Z$((++ADDED))"
	chmod 666 "$TAPE"
	tapesim load d --memory "${@:2}"
}
ADDED=0

# as_reader STEP..., as_writer STEP...: without root. Their lines are joined by blanks.
as_reader() {
	ioctl-library read "$TAPE" "$@" | paste -sd ' '
}

as_writer() {
	ioctl-library write "$TAPE" "$@" | paste -sd ' '
}

# expect_near ACTUAL EXPECTED TOLERANCE WHAT
expect_near() {
	(($1 >= $2 - $3 && $1 <= $2 + $3)) || fail "$4: got $1, expected $2 give or take $3"
}
