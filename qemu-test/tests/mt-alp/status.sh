#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# status answers on a new drive and after a reset, and the way out that it prints works.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

for driver in st st_alp; do
	modprobe $driver
	add_drive d --model t10000b
	expect_match "$(mt-alp status)" DR_OPEN
	loaded_drive t10000d
	expect_match "$(mt-alp status)" 'Density code 0x4d \(T10000D\).* ONLINE'
	mt-alp rewind
	mt-alp weof 2
	sg_reset --device "$SG"
	expect_match "$(mt-alp status)" 'SCSI 2 tape drive.*ONLINE' "after a reset, with $driver"
done

alp_drive t10000c
mt-alp alp-mask 0-3
put_blocks 20
expect_eq "$(mt-alp tell)" $'At block 21.\nIn ALP 1.'
tapesim reset d
tapesim stats d --clear
report=$(mt-alp status)
expect_match "$report" 'Position: lost to a reset.*Mask: lost to a reset'
expect_eq "$(json '[.product, .mask_state, .mask_cause, .position_state]' alp-status)" \
	'["T10000C","lost","reset","lost"]'
expect_eq "$(drive_stat op_rewind) $(drive_stat op_space) $(drive_stat op_locate)" '0 0 0'
expect_fail "position was lost to a reset.*'mt-alp -f $NALP rewind'" mt-alp tell
mt-alp eod
expect_fail "mask was lost to a reset.*'mt-alp -f $NALP alp-mask --rewind restore'" mt-alp weof
expect_eq "$(json .error.reason alp-mask restore)" '"not-at-bot"'
${report##*: }
expect_eq "$(mt-alp alp-mask)" 'Writable: 0-3'
mt-alp eod
mt-alp weof

# Once the cartridge has been out, there is nothing to restore, and nothing moves.
mt-alp offline
mt-alp load
mt-alp seek 5
expect_fail 'no mask was set since' mt-alp alp-mask --rewind restore
expect_eq "$(json . alp-tell)" '{"alp":0,"block":5}'

# An empty drive is an error at once, and with --wait only when no cartridge comes.
add_drive d --model t10000c --serial ANOTHER
expect_fail 'no (tape|cartridge)' mt-alp tell
tapesim stats d --clear
mt-alp --wait tell >told &
wait_for stat_reached commands 3
tapesim load d --memory
wait $!
expect_eq "$(<told)" 'At block 0.'
