# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sequences that once broke a rule, as nalp-rules shrank them.
. "$ST_ALP_TOP/qemu-test/lib/rules.sh"

# The filemark of a file lands in the next partition.
nalp-rules safety -T four set:can-partitions write:2048:unaligned mt:setpart:2 mt:rewind
# st's PREVENT takes the unit attention.
nalp-rules safety -T plain set:auto-lock mt:eom reset:bus write:1024:unaligned
# The drive restarts while it has no SCSI device.
nalp-rules safety -T six write:1024 close link:down reset:power write:1024
# A reset forgets the partition.
nalp-rules safety -T four set:can-partitions mt:setpart:2 read:4096 reset:power close \
	mt:seek:3 write:1024
# A call that only reports takes a deferred error.
nalp-rules safety -T plain arm:deferred:write:2 write:4096:unaligned write:4096 status mt:rewind
# The program can map no more memory.
nalp-rules differential -T plain memory:no-space mt:seek
