# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Counted time costs no waiting, and real time can be cut short.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

add_drive d --model t10000c --timing count
sim_load --memory --alp-size 256K
alp_convert
tapesim stats d --clear
cdb 2b 02 00 00 00 00 00 00 09 40
expect_eq "$(tapesim stats d --json | jq -c '[.drive_time_ms, .commands, .opcodes]')" \
	'[17000,1,{"2b":1}]'

# The rewind now waits its 17 s, so the midlayer aborts it.
tapesim set d timing real
expect_fail DID_TIME_OUT cdb -t 1 01 00 00 00 00 00
expect_eq "$(drive_stat aborts)" 1

# A long erase of a whole tape takes hours.
tapesim unload d
sim_load --memory
mt-st erase 2>mt.log &
erasing() {
	[ "$(drive_stat op_erase)" = 1 ]
}
wait_for erasing
[ "$(drive_stat drive_time_ms)" -gt 20000000 ] || fail "the erase was not counted"
tapesim remove d
expect_status 2 wait $!
