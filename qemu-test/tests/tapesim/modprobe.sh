# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# One modprobe gives a drive that tar can use, and the tool runs the rest.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

export TAPE=/dev/nst0
modprobe tapesim
expect_match "$(mt-st status)" 'Density code 0x4c.*BOT ONLINE'
tar -cf "$TAPE" -C "$ST_ALP_TOP" tools/tapesim
mt-st rewind
tar -df "$TAPE" -C "$ST_ALP_TOP"
expect_match "$(tapesim list)" 'drive0 +t10000c +/dev/nst0 +/dev/sg0 +[0-9]+:0:0:0 +loaded +memory'

# A cartridge with data is never replaced unasked.
tapesim mkcart cart
expect_fail 'already holds a cartridge' tapesim load drive0 cart
mt-st lock
expect_fail 'locked the cartridge in' tapesim unload drive0
tapesim unload drive0 --force
expect_fail 'the drive is empty' tapesim unload drive0

# The first status of a new drive meets its power-on unit attention.
add_drive d --model ultrium960 --serial ABC123
expect_match "$(mt-st status)" DR_OPEN
expect_eq "$(tapesim list --json | jq -c '.drives[0] | [.name, .nst, .serial, .cartridge]')" \
	'["d","/dev/nst1","ABC123",null]'
expect_fail 'already a drive' tapesim add d
expect_fail 'cannot read a t10000c cartridge' tapesim load d cart
expect_fail 'the models are' tapesim add e --model dlt
expect_fail "no drive 'e'" tapesim reset e
expect_fail 'the form is nth=N' tapesim inject d busy nth=0
tapesim remove d
tapesim remove drive0
expect_eq "$(tapesim list --json | jq -c .drives)" '[]'
expect_eq "$(tapesim add drive0 --model t10000d)" /dev/nst0
expect_eq "$(tapesim add e --model lto9 --strict --json | jq -r .nst)" /dev/nst1
expect_eq "$(tapesim list --json | jq -c '[.drives[] | .strict]')" '[false,true]'
tapesim remove e

rmmod tapesim
modprobe tapesim drives=2 model=t10000b
expect_eq "$(tapesim list | grep -c t10000b)" 2
rmmod tapesim
expect_fail 'Invalid argument' modprobe tapesim model=dlt
