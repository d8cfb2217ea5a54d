# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Every drive that st has gets its node, whatever the load order.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

rmmod st_alp st
for order in 'st st_alp tapesim' 'st tapesim st_alp' 'tapesim st st_alp' 'tapesim st_alp' \
	'st_alp tapesim'; do
	for module in $order; do
		modprobe "$module"
	done
	wait_for test -c /dev/nalp0
	# The power-on unit attention of a new drive is no obstacle.
	steps open write:A mt:rewind read==A
	rmmod st_alp tapesim st
	[ ! -e /dev/nalp0 ]
done

# The numbers follow st's, also across a gap.
modprobe st_alp
blank_tape t10000c
tapesim add gap >/dev/null
tapesim add lto --model ultrium960 >/dev/null
tapesim remove gap
expect_eq "$(echo /dev/nalp*)" "/dev/nalp0 /dev/nalp2"
expect_eq "$(realpath /sys/class/scsi_tape_alp/nalp2/device)" \
	"$(realpath /sys/class/scsi_tape/nst2/device)"
expect_eq "$(cat /sys/class/scsi_tape_alp/nalp[02]/alp_capable | xargs)" "1 0"

# The first status succeeds, with and without a cartridge.
expect_match "$(mt-st -f /dev/nalp0 status)" 'BOT ONLINE'
expect_match "$(mt-st -f /dev/nalp2 status)" DR_OPEN

# One opener at a time, on either node.
steps open 'sh:nalp /dev/nalp0 open==EBUSY; nalp /dev/nst0 open==EBUSY'
nalp /dev/nst0 open 'sh:nalp /dev/nalp0 open==EBUSY'

# It never rewinds on close, and does not need st's node.
rm /dev/nst0
steps open write:A close open tell==2

# The state outlives st.
steps open mt:rewind convert mask:0-3
rmmod st
[ ! -e /dev/nalp0 ]
tapesim reset d
sg_takes_attentions
modprobe st
steps open 'state==lost/reset lost/reset' mask:get==0-3

# A driver that arrives late does not know the mask, and leaves it to the drive.
steps open mt:rewind mask:restore
rmmod st_alp
modprobe st_alp
steps open 'state==unknown/none valid/none' mask:get==unsaved write:A
# But it does not take a reset for a new drive's power-on.
rmmod st_alp
modprobe st_alp
tapesim reset d
steps open write:A==ESPIPE
