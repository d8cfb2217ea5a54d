# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The papers' "improve access" example: a volume that stays in section 0.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
mt-alp alp-format --yes

# The first ALPs of each row of the papers' table of section masks
section=0
for alps in 0,9-10,19-20 1,8,11,18 2,7,12,17 3,6,13,16 4-5,14-15,24-25; do
	mt-alp alp-mask section:$((section++))
	steps open "mask:get==$alps,*"
done

seq 190000 >data # 1190 KiB, which takes five ALPs
for mask in section:0 "hex:$(printf '8060180601%.0s' {1..12})"; do
	mt-st rewind
	mt-alp alp-format --yes
	mt-alp alp-mask "$mask"
	dd if=data of="$TAPE" bs=16k status=none
	expect_eq "$(chains)" '0>9>10>19>20'
	mt-st rewind
	dd if="$TAPE" bs=16k status=none | cmp - data
done
