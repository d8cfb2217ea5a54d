#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A message names the real cause, and nothing of one cartridge is said of the next.
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

modprobe st_alp
loaded_drive t10000c --volsafe
put_blocks 2 needle
mt-alp rewind
expect_status 2 mt-alp weof 2>message
expect_match "$(<message)" "(WORM|VolSafe).*append after 'mt-alp -f $NALP eod'"
expect_status 1 grep -i mask message

mt-alp rewind
tapesim inject d sense=7/74/01 op=read
expect_fail 'cannot read: .*give the drive the key' mt-alp search --engine host needle
tapesim inject d sense=2/04/01 op=rewind
expect_fail 'cannot rewind: .*wait for it' mt-alp rewind

# Another program takes the new cartridge's unit attention, so st never sees it.
tapesim unload d
tapesim mkcart second --model t10000c --capacity 64M
tapesim load d second
put_blocks 3 'only here'
tapesim unload d
tapesim load d --memory
put_blocks 1
mt-alp eod
tapesim unload d
tapesim load d second
wait_for sg_turs "$SG"
expect_eq "$(json '[.block, (.flags | contains(["BOT"]), contains(["EOD"]))]' status)" \
	'[0,true,false]'
expect_eq "$(json .block search --engine host 'only here')" 2
