#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# mt-st and mt-alp do the same on a drive, first with no st_alp and then with it.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

steps=(rewind 'fsf 1' 'fsr 2' 'bsfm 1' 'fsr 9' 'asf 2' 'seek 2' eod 'fsf 1' 'weof 2')

# walk PROGRAM: mt-st reports where each step left the tape.
walk() {
	local step

	for step in "${steps[@]}" 'bsf 2' 'erase 0'; do
		# shellcheck disable=SC2086 # a step is a command and its count
		"$1" $step 2>/dev/null && echo "$step" || echo "$step: $?"
		mt-st tell
	done
}

same_reports() {
	expect_eq "$(mt-alp status | head -n 6)" "$(mt-st status)"
	expect_eq "$(mt-alp tell)" "$(mt-st tell)"
}

loaded_drive ultrium960
for blocks in 2 3 1; do
	put_blocks $blocks '' "$TAPE"
done
walk mt-st >expected
expect_match "$(<expected)" $'fsr 9: 2\nAt block 7'
expect_eq "$(walk mt-alp)" "$(<expected)"
same_reports
expect_eq "$(mt-alp status)" "$(mt-st status)"
expect_fail 'end of the data' mt-alp fsf 9
expect_fail 'modprobe st_alp' mt-alp alp-status
mt-alp stoptions can-bsr sili
expect_eq "$(mt-alp stshowoptions)" "$(mt-st stshowoptions)"
expect_eq "$(json .options stshowoptions)" '["can-bsr","sili"]'

modprobe st_alp
expect_eq "$(walk mt-alp)" "$(<expected)"
same_reports
expect_eq "$(mt-alp stshowoptions)" "$(mt-st stshowoptions)"
mt-alp asf 3
expect_eq "$(json '[.file_number, .density_name, .alp_capable]' status)" '[3,"LTO-3",false]'

# The node that rewinds on close still does, and a link finds its drive.
mt-alp -f "${NST/nst/st}" seek 2
expect_eq "$(mt-alp tell)" 'At block 0.'
ln -s "$TAPE" link
expect_eq "$(json .device -f link alp-status)" "\"$NALP\""
expect_fail 'in use' mt-alp status 3<"$TAPE"
mt-alp eject
expect_status 1 mt-alp rewind
mt-alp load
expect_eq "$(mt-alp tell)" 'At block 0.'

tapesim unload d
tapesim load d --memory --write-protect
expect_status 1 mt-st weof
expect_status 1 mt-alp weof
expect_fail write-protected mt-alp weof
