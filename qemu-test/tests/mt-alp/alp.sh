#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The papers' example of saving space, through the ALP commands and the map.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

modprobe st_alp
loaded_drive t10000c --alp-size 256K
expect_fail 'standard one' mt-alp alp-mask 0
expect_fail 'standard one' mt-alp alp-tell
mt-alp alp-format --yes
expect_fail 'not in the writable mask' mt-alp weof

mt-alp alp-mask 0-19
put_blocks 312
expect_fail 'add --rewind' mt-alp alp-mask 2
printf '\xef\xbb\xbf# expired\r\n9-10\r\n4, 3 2\r\n' >list
mt-alp alp-mask --rewind @list
mt-alp alp-newvol 2
put_blocks 72
mt-alp alp-mask --rewind 6 7 14,15
mt-alp alp-newvol 6
put_blocks 56
mt-alp alp-locks 0-1
expect_fail 'locked ALPs \(1\)' mt-alp alp-mask --rewind 1-2

expect_eq "$(json . alp-locate 11 200)" '{"alp":12,"block":200}'
expect_eq "$(mt-alp alp-links --inspect)" "\
0>1                     partial, blocks 0-31, no end of data
2>3>4>9>10              complete, blocks 0-72
5                       partial, blocks 80-95, no block 0, no end of data
6>7>14>15               complete, blocks 0-56
8                       partial, blocks 128-143, no block 0, no end of data
11>12>13                partial, blocks 176-223, no block 0, no end of data
16>17>18>19             partial, blocks 256-312, no block 0
Blank: 20-479"
expect_eq "$(mt-alp alp-tell)" 'ALP 12, block 200'
expect_eq "$(json '[(.links | length), .links[0, 1, 4, 20], .chains[1].volume]' alp-links)" \
	'[480,1,"unlinked",9,"blank","unknown"]'

map=$(mt-alp alp-map)
expect_match "$map" '
  0> A!  A!  B   B   B  .*
  9< B   E   D\+  D\+  C  .*
 10> B   F   F@  F   D\+ '
expect_match "$(TERM=xterm script -qc 'mt-alp alp-map' /dev/null)" $'\e\\['
expect_eq "$(NO_COLOR=1 TERM=xterm script -qc 'mt-alp alp-map' /dev/null | tr -d '\r')" "$map"
mt-alp alp-map --svg >map.svg
expect_eq "$(xmllint --xpath 'count(//*[@class="link"])' map.svg)" 13

# A bad list or ALP moves nothing.
expect_fail 'last ALP of this cartridge is 479' mt-alp alp-mask --rewind 480
expect_fail 'there is no ALP 480' mt-alp alp-locate 480
expect_eq "$(mt-alp alp-tell)" 'ALP 12, block 200'
expect_fail 'before the start' mt-alp alp-locate 5 0

expect_eq "$(mtalp-example "$TAPE" 30 'a line')" 'ALP 30, block 0, offset 0'
expect_fail 'decimal comma' mt-alp alp-mask --rewind @- <<<$'2,0\n3,0'
expect_eq "$(json '[.mask[0], (.mask | length)]' alp-mask --rewind unlocked)" '[2,478]'

# Locks stop every command that would erase them, before the tape moves.
mt-alp alp-locate 5
printf '%s\n' "X'77' X'400008'" "X'77' X'67000000'" "X'1F'" >revert
for command in 'alp-format --rewind' 'alp-revert --rewind' 'ccw revert' selftest; do
	read -ra words <<<"$command"
	expect_fail 'locked ALPs \(0-1\), so nothing was erased' mt-alp "${words[@]}" --yes
done
expect_eq "$(mt-alp alp-tell)" 'ALP 5, block 80'
mt-alp alp-revert --rewind --yes --force
expect_eq "$(json .alp_tape alp-status)" false
