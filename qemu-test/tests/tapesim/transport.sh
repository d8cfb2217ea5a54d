# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Faults between the host and the drive: host bytes, statuses, and a lost link.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

add_drive d
tapesim load d --memory
: <"$NST"
device=/sys/bus/scsi/devices/$ADDRESS
filemark=(10 00 00 00 01 00)

at_block() {
	local block

	read -r _ block _ <"$CONFIG/position"
	expect_eq "$block" "$1" "the block after $2"
	expect_eq "$(<"$CONFIG/inject")" '' 'faults that did not fire'
}

tapesim inject d host=transport-failfast op=filemarks
expect_fail DID_TRANSPORT_FAILFAST sg_raw -v "$SG" "${filemark[@]}"
at_block 0 'a command that was never sent'
tapesim inject d host=error op=filemarks after
expect_fail DID_ERROR sg_raw -v "$SG" "${filemark[@]}"
at_block 1 'a command whose status was lost'
tapesim inject d host=requeue op=filemarks after
sg_raw "$SG" "${filemark[@]}"
at_block 3 'a command that ran twice'
tapesim inject d status=conflict op=filemarks
expect_fail 'Reservation Conflict' sg_raw "$SG" "${filemark[@]}"
at_block 3 'a conflict'
expect_fail 'the form is host=no-connect.*transport-failfast' tapesim inject d host=none

# Another status does not swallow a unit attention.
tapesim inject d attention=2a/01
tapesim inject d status=conflict op=filemarks after
expect_fail 'Reservation Conflict' sg_raw "$SG" "${filemark[@]}"
expect_fail "Mode parameters changed" sg_raw "$SG" "${filemark[@]}"

# The device goes and comes back, and the tape stays where it was.
tapesim inject d link-down op=filemarks after
expect_fail DID_ sg_raw -v "$SG" "${filemark[@]}"
wait_for test ! -e "$device"
tapesim inject d link-up
test -e "$device"
at_block 4 'the link came back'

tapesim inject d link-down
test ! -e "$device" -a ! -e "$NST"
tapesim reset d --power
tapesim inject d clear
test -e "$NST"
at_block 0 'a power cycle without a link'

tapesim inject d busy op=erase
tapesim inject d clear
expect_eq "$(drive_stat unfired)" 1
tapesim stats d --clear

# A running command ends, and a drive can be removed without its link.
: <"$NST"
tapesim inject d hold op=filemarks
expect_fail DID_ sg_raw -v "$SG" "${filemark[@]}" &
wait_for is_held
tapesim inject d link-down
wait $!
tapesim remove d
