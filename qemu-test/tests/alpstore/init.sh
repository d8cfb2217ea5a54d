#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# init keeps off a tape with data, and a drive that cannot write says why.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 1000 a
alpstore put a a
expect_fail 'holds data.*1 file;.*--force' alpstore init --yes

# As a real drive would be
tapesim set d signature off
expect_fail 'can read but not write' alpstore put b a
alpstore rebuild
reads_back a
tapesim set d signature on

tapesim unload d
tapesim load d cartridge --write-protect
expect_fail 'write-protected' alpstore rm a
reads_back a
tapesim unload d
tapesim load d cartridge
expect_eq "$(query .files init --yes --force)" 0
expect_eq "$(query '.tapes | length' tapes)" 1

tapesim unload d
tapesim load d --memory --alp-size 256K
dd if=a of="$TAPE" bs=1000 status=none
expect_fail 'holds data' alpstore init --yes
mt -f "$TAPE" rewind
dd if="$TAPE" bs=1000 status=none | cmp - a

# The first partition is blank, but the other need not be.
mt -f "$TAPE" stsetoptions can-partitions
mt -f "$TAPE" rewind
mt -f "$TAPE" mkpartition 10
expect_fail 'holds data or partitions' alpstore init --yes

tapesim unload d
tapesim load d --memory --alp-size 256K --worm
expect_fail 'WORM' alpstore init --yes
loaded_drive ultrium960
expect_fail 'only one partition and no ALPs' alpstore init --yes

# It says what it would erase.
loaded_drive lto8 --capacity 32M
tar cf "$TAPE" a
refused 'tar.*--force' init --yes
mt -f "$TAPE" rewind
printf 'VOL1%-6sL%13s%-13s%42s4' LTFS01 '' LTFS '' >"$TAPE"
refused 'LTFS.*--force' init --yes --partitions 3
expect_eq "$(query '[.layout, .alp_count]' init --yes --force --partitions 3)" '["partitions",3]'
