#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# search: its reports, every volume, long blocks and fixed block mode
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

alp_drive t10000c
mt-alp alp-mask 0-5
put_blocks 3 $'needle\e[2J\xff'
put_blocks 60 needle-cut-off
mt-alp alp-mask --rewind 2,7
mt-alp alp-newvol 2
put_blocks 20 'a needle'
everywhere='[[0,2,0],[7,19,2],[3,63,0]]'

for engine in drive host; do
	search=(search --engine "$engine")
	mt-alp rewind
	expect_match "$(mt-alp "${search[@]}" needle)" '^ALP 0, block 2, offset 0: needle.x1b\[2J.xff'
	expect_eq "$(json '[.found, .block, .offset, .engine]' "${search[@]}" --hex '1b 5b')" \
		"[true,2,6,\"$engine\"]"
	expect_status 4 mt-alp "${search[@]}" --stop-at-filemark --offset 1 needle
	expect_eq "$(json '[.found, .stopped_at, .position.block]' "${search[@]}" needle)" \
		'[false,"eod",33]'
	expect_eq "$(json '[.matches[] | [.alp, .block, .offset]]' "${search[@]}" --all \
		--all-volumes needle)" "$everywhere"
done

# Links that a power loss left unknown neither hide a match nor repeat it.
tapesim reset d --power
expect_eq "$(json '.links[0]' alp-links)" '"unknown"'
expect_eq "$(json '[.matches[] | [.alp, .block, .offset]]' search --all --all-volumes needle)" \
	"$everywhere"

loaded_drive t10000b
printf '%2097146s%s' '' needle >block
dd if=block of="$NALP" bs=2M status=none
mt-alp rewind
mt-alp setblk 512
expect_eq "$(json '[.offset, .engine]' search needle)" '[2097146,"host"]'
expect_eq "$(json '[.block_size, .block]' status)" '[512,0]'
# With sili, st cuts a block that is longer than the read without an error.
mt-alp stsetoptions sili
expect_eq "$(json .offset search needle)" 2097146
expect_fail 'does not have this feature' mt-alp search --engine drive needle
