#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What other programs leave in the drive, or do after a crash, changes nothing.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 100K a b
alpstore put a a

# A put is killed while its mask is in force.
tapesim inject d hold op=write nth=3
alpstore put b b &
wait_for is_held
kill -KILL $!
tapesim inject d clear
expect_status 137 wait $!
reads_back a
for node in "$NALP" "$NST"; do
	expect_fail 'Read-only|Input/output' tar cf "$node" b
	expect_fail 'Read-only|Input/output' mt -f "$node" erase
	mt -f "$node" rewind
done
expect_fail 'locked.*--force' mt-alp alp-format --yes
expect_fail 'locked.*--force' mt-alp alp-revert --yes
expect_eq "$(query .ok verify)" true

# On a partitioned tape, a stray write after a reload lands behind all that matters.
partitioned_store lto8
alpstore put a a
expect_fail 'Read-only' dd if=b of="$NALP" bs=64K
mt-alp partition-mask off
dd if=b of="$NALP" bs=64K status=none
alpstore put b b
reads_back a b

# With compression, a file may be larger than the tape.
mt -f "$TAPE" compression 1
mt -f "$TAPE" setblk 512
truncate -s 48M zeros
alpstore put zeros zeros
expect_eq "$(query '[.live > .capacity, .occupied < .capacity]' df)" '[true,true]'
expect_match "$(mt -f "$TAPE" status)" 'block size 512 bytes'
reads_back zeros
