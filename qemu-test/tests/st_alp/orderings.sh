# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# timeout: 300
#
# Every ordering of read, write, filemark and ALP call on one descriptor, in
# both block modes, with and without st's buffering.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

depth=3
[ "$ST_ALP_KERNEL" != debug ] || depth=2

new_alp_tape 0-2
for mode in variable variable-odd fixed fixed-buffered; do
	orderings "$TAPE" $mode $depth
done
