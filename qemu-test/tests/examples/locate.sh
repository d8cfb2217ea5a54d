# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The papers' "locate" example: ALPs 0, 1 and 2 start at blocks 0, 10000 and 20000.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

modprobe sg
tapesim add d >/dev/null
tapesim load d --memory --alp-size 625K
mt-alp alp-format --yes
mt-alp alp-mask 0-3
mt-st setblk 64
dd if=/dev/zero of="$TAPE" bs=64000 count=29 status=none

mt-st seek 10000
expect_eq "$(where)" '1 10000'

mt-alp alp-newvol 1
dd if=/dev/zero of="$TAPE" bs=64 count=5 status=none

steps open locate:0,10000==ENODATA 'why==past-end 8/00/05' locate:2,10000==ERANGE 'why==before-start 5/3b/0c' \
	where==2,20000 locate:2 where==2,20000

# The same from the drive itself, with the specification's bytes.
locate_10000=(sg_raw /dev/sg0 2b 00 00 00 00 27 10 00 00 00)
sg_raw /dev/sg0 2b 02 00 00 00 00 00 00 00 40
expect_fail 'Blank Check' "${locate_10000[@]}"
sg_raw /dev/sg0 2b 02 00 00 00 00 00 00 02 40
expect_fail 'Position past beginning' "${locate_10000[@]}"
sg_raw -r 20 -o position /dev/sg0 34 00 00 00 00 00 00 00 00 40
expect_eq "$(od -An -tx1 -j1 -N7 position)" ' 00 02 00 00 00 4e 20'
