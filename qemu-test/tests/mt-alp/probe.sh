#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# alp-probe reports a drive's bytes and its verdicts, and only asks.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

loaded_drive ultrium960
expect_eq "$(json '[.alp_capable, .replies.alp_position.missing, (.facts | [.[]] | unique)]' \
	alp-probe)" '[false,"not asked, since INQUIRY shows no ALP",["open"]]'
expect_fail 'rewinds the tape' mt-alp -f "${NST/nst/st}" alp-probe

alp_drive t10000d
mt-alp alp-mask 0,300
put_blocks 20
tapesim stats d --clear
expect_eq "$(json '[.alp, .block, (.facts | [.[]] | unique)]' alp-probe)" '[300,21,["confirmed"]]'
expect_eq "$(tapesim stats d --json | jq -c '.opcodes | keys - ["00", "05", "1a"]')" \
	'["12","34","5a","a3"]'
expect_eq "$(json '[.block, .mask_state, .position_state]' alp-status)" '[21,"valid","valid"]'

# The other reading of the search flags, on a drive that hides the signature
tapesim set d signature off
tapesim inject d patch=9:22 op=a3 cdb=3:c5
expect_match "$(mt-alp alp-probe)" \
	'c5 .. ff ff ff 22 .*contradicted  \[I\] SOFM.*contradicted  \[P\] page 11h'
expect_eq "$(json . alp-locate 300)" '{"alp":300,"block":16}'
expect_eq "$(mt-alp alp-tell)" 'ALP 300, block 16'
expect_fail 'layout' mt-alp search --all-volumes text
expect_fail 'layout .* is not known.*alp-probe' mt-alp alp-links
