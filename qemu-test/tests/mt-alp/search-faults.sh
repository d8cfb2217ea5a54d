#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# An error is never "not found", and an interrupt leaves a known position.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

# failed_search FAULT... from block 1, with the options in $search
failed_search() {
	mt-alp seek 1
	tapesim inject d "$@"
	expect_status 2 mt-alp "${search[@]}" absent 2>message
	expect_match "$(<message)" "cannot (read|search): (input/output|the drive could|.* lost)"
	tapesim inject d clear
}

# interrupt FAULT...: Ctrl-C once the drive holds the command; prints the report.
interrupt() {
	local pid

	mt-alp seek 1
	tapesim inject d "$@"
	env --default-signal=INT mt-alp --json "${search[@]}" needle >report &
	pid=$!
	wait_for is_held
	kill -INT $pid
	# st cannot abort a read, so that one has to finish.
	[[ $* != *op=read* ]] || tapesim inject d clear
	expect_status 130 wait $pid
	jq -c '[.found, .stopped_at, .position.block]' report
}

# Without st_alp there is no sense data, and the last block is the hard case.
loaded_drive ultrium960
put_blocks 8 needle "$TAPE"
mt-alp bsf 1
mt-alp erase 0
search=(search)
expect_status 4 mt-alp search absent
failed_search medium-error=4 count=all
failed_search medium-error=7 count=all
failed_search sense=3/11/00 op=read nth=7 after
failed_search reset op=read nth=3
loaded_drive t10000c
expect_fail 'modprobe st_alp' mt-alp search --all-volumes needle

modprobe st_alp
put_blocks 8 needle
for engine in host drive; do
	search=(search --engine "$engine")
	failed_search medium-error=7 count=all
done
failed_search reset op=search

# A drive that claims a match is not believed.
mt-alp seek 1
tapesim inject d sense=1/00/00 op=search
expect_fail 'match that block 1 does not hold' mt-alp search needle

expect_eq "$(interrupt hold op=search)" '[null,"interrupt",1]'
expect_eq "$(mt-alp tell)" 'At block 1.'
search=(search --engine host)
expect_eq "$(interrupt hold op=read nth=3)" '[null,"interrupt",4]'
expect_eq "$(json .block search needle)" 7

# On an ALP tape, the way back leads to the same volume.
alp_drive t10000c
mt-alp alp-mask 0,5
mt-alp weof
mt-alp alp-newvol 5
put_blocks 8 needle
search=(search)
expect_eq "$(interrupt hold op=search)" '[null,"interrupt",1]'
expect_eq "$(mt-alp alp-tell)" 'ALP 5, block 1'
expect_eq "$(json .block search needle)" 7

# Ctrl-Z and fg do not end a search.
is_stopped() {
	[[ $(<"/proc/$1/stat") = *') T '* ]]
}

mt-alp seek 1
tapesim inject d hold op=search
mt-alp --json search needle >report &
wait_for is_held
kill -STOP $!
tapesim inject d clear
wait_for is_stopped $!
kill -CONT $!
wait $!
expect_eq "$(jq -c '[.found, .block]' report)" '[true,7]'

# Progress shows on a terminal, and only there. The drive waits until it has.
tapesim inject d hold op=search
script -qfec 'mt-alp search needle' terminal >/dev/null &
wait_for grep -qs 'searching: 0:00:' terminal
tapesim inject d clear
wait $!
expect_match "$(<terminal)" $'searching: .*\e\\[KALP 5, block 7'
tapesim inject d hold=1200 op=search
expect_eq "$(mt-alp search needle 2>&1 >/dev/null)" ''
