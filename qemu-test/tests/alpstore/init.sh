#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# init keeps off a tape with data, and a drive that cannot write says why.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
data 1000 a
alpstore put a a
expect_fail 'holds data.*1 files.*--force' alpstore init --yes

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
expect_fail 'cannot convert' alpstore init --yes
TAPE=$(tapesim add lto --model ultrium960)
tapesim load lto --memory
expect_fail 'no ALP support' alpstore init --yes
