# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A change of state shows in a uevent and a tracepoint, and sysfs sends nothing.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

new_alp_tape 0-3
tracing=/sys/kernel/tracing
echo >$tracing/trace
echo 1 >$tracing/events/st_alp/enable
# shellcheck disable=SC2016 # the inner shell expands these
/run/busybox uevent sh -c 'echo "$ACTION $DEVNAME $ALP_MASK_STATE/$ALP_MASK_CAUSE" \
	"$ALP_POSITION_STATE/$ALP_POSITION_CAUSE $ALP_EVENTS"' >uevents &

listening() {
	echo change >/sys/class/scsi_tape_alp/nalp0/uevent
	[ -s uevents ]
}
wait_for listening

steps open locate:3 search:AB==eod,0
events=$(</sys/class/scsi_tape_alp/nalp0/events)
tapesim stats d --clear

# The midlayer's own reset shows at once, before any command.
sg_reset -N -d /dev/sg0
expect_eq "$(sysfs_state)" 'lost/reset lost/reset'
expect_eq "$(drive_stat commands)" 0
wait_for grep -qx "change nalp0 lost/reset lost/reset $((events + 1))" uevents
mt-st rewind
wait_for grep -q 'change nalp0 lost/reset valid/none' uevents

echo 0 >$tracing/events/st_alp/enable
trace=$(<$tracing/trace)
expect_match "$trace" 'st_alp_command: [0-9:]+ cdb=2b 02 00 00 00 00 00 00 03 40 result=0'
expect_match "$trace" 'cdb=c5 00 00 00 00 00 00 00 00 02 00 00 result=0x[0-9a-f]*2 sense=8/00/05'
expect_match "$trace" 'st_alp_state: [0-9:]+ mask=lost \(reset\) position=lost \(reset\)'
