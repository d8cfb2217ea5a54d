# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Each reset ends the running command, and says which it was.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

add_drive d --model t10000c
sim_load --memory
expect_eq "$(tapesim add other)" /dev/nst1
mt-st -f /dev/nst1 status >/dev/null
random_files 100000 a
put a

# The midlayer retries BUSY, and "clear" lets a held command go on.
mt-st rewind
tapesim inject d busy op=read count=3
tapesim inject d hold op=read nth=5
holds a &
wait_for is_held
tapesim inject d clear
wait $!
expect_eq "$(drive_stat faults)" 4

for reset in device:29/03 target:29/03 bus:29/02 host:29/00; do
	sg_reset --no-esc "--${reset%:*}" "$SG"
	expect_eq "$(attention)" "${reset#*:}" "${reset%:*} reset"
	expect_eq "$(attention)" 00/00
done
expect_match "$(tapesim stats other)" $'\nresets 0\n'

for reset in 'tapesim reset d' 'tapesim reset d --power' "sg_reset --device $SG"; do
	mt-st rewind
	tapesim inject d hold op=read nth=2
	dd if="$TAPE" of=part bs=32k 2>dd.log &
	wait_for is_held
	$reset
	expect_status 1 wait $!
	expect_match "$(<dd.log)" 'error reading.*Input/output error'
	cmp part <(head -c 32K a)
done
expect_eq "$(drive_stat aborts)" 3
mt-st rewind

# A time-out is ended by an abort, which leaves the drive as it was.
mt-st fsr 2
resets=$(drive_stat resets)
tapesim inject d timeout op=position
expect_fail DID_TIME_OUT cdb -t 1 -r 20 34 00 00 00 00 00 00 00 00 00
expect_eq "$(drive_stat resets)" "$resets"
expect_eq "$(mt-st tell)" 'At block 2.'

tapesim inject d timeout op=position
tapesim inject d fail-abort=target
expect_fail 'DID_' cdb -t 1 -r 20 34 00 00 00 00 00 00 00 00 00
expect_eq "$(drive_stat resets)" $((resets + 1))
expect_eq "$(tapesim inject d --json | jq -c .faults)" '[]'
