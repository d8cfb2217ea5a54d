#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The z/OS paper's procedures: create a tape, start a volume, and revert.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

state=("X'77' X'180000000000300000000000'" "X'3E'")

# ccw LINE...: a file of these commands, after set host type
ccw() {
	printf '%s\n' "X'77' X'400008'" "$@" >file
}

# Bytes 14 to 17 and 24 of each state, and all of any other data
replies='[.commands[] | select(.data) | if .code == "3e" then .data[28:36] + .data[48:50]
	else .data end]'

modprobe st_alp
loaded_drive t10000c --alp-size 256K
put_blocks 1 precious
mt-alp rewind

ccw "${state[@]}" "X'77' X'66008000C0'" "X'01' X'E5D6D3F1'" "X'1F'" "${state[@]}"
expect_fail 'line 5: .*ERASES it; add --yes' mt-alp ccw file
mt-alp search precious
expect_eq "$(json "$replies" ccw --yes file)" '["0000000002","0002000002"]'
expect_eq "$(json '[.alp_tape, .block]' alp-status)" '[true,2]'
expect_eq "$(mt-alp alp-mask)" 'Writable: 0-1'

ccw "X'77' X'66008000FF'"
expect_fail 'command reject: a map needs the tape at its beginning' mt-alp ccw file
ccw "X'07'" "X'77' X'66008000' 61X'FF'"
expect_fail 'command reject: .* partition 480' mt-alp ccw file

# Two blocks too long for one partition link 2 to 9, with no tape mark added.
ccw "X'77' X'660080002040'" "X'BF' X'0002'" "X'01' 150000X'C1'" "X'01' 150000X'C2'" "X'43'" \
	"${state[@]}" "X'22'" "X'B2'"
links=fffffffc0009$(printf 'fffc%.0s' {3..8})ffff$(printf 'fffc%.0s' {10..479})
links+=$(printf 'fffe%.0s' {480..1023})
expect_eq "$(json "$replies" ccw file)" "[\"0202000902\",\"0000000200000002\",\"$links\"]"

# A write after a locate block appends, and one after a locate partition starts anew.
ccw "X'BF' X'0009'" "X'4F' X'00000002'" "X'01' X'C3'" "X'22'" "X'BF' X'0009'" "X'01' X'C4'" \
	"X'22'" "X'07'" "X'02'" "X'02'" "X'02'"
expect_eq "$(json "$replies + [.commands[-1].tape_mark, .error.reason]" ccw file)" \
	'["0000000300000003","0000000100000001","e5d6d3f1",true,"past-end"]'
expect_eq "$(json '.links[2]' alp-links)" '"unlinked"'

ccw "X'77' X'67000000'"
expect_match "$(mt-alp ccw --yes file 2>&1)" 'keeps its format'
expect_eq "$(json .alp_tape alp-status)" true
ccw "X'77' X'67000000'" "X'1F'" "${state[@]}"
expect_eq "$(json "$replies" ccw --yes file)" '["0000000002"]'

ccw "X'07'" "X'77' X'6600800040'" "X'1F'"
expect_fail 'must name partition 0' mt-alp ccw --yes file
expect_eq "$(json .alp_tape alp-status)" false

loaded_drive t10000c --volsafe
ccw "${state[@]}"
expect_eq "$(json "$replies" ccw file)" '["8000000002"]'
