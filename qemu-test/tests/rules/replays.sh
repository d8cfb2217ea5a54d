# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Sequences that once broke a rule.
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
# The buffer is lost after an immediate filemark.
nalp-rules safety -T plain write:1024 mt:weofi:1 reset:power
# A locate moves the tape, and then fails.
nalp-rules safety -T alp mask:set:255 arm:error-after:locate:1 locate:5 mt:seek:1 write:1024
# An MTSETPART that fails chooses the partition all the same.
nalp-rules safety -T six set:can-partitions locate:2:end write:1024 reset:host mt:setpart:3 \
	mt:rewind write:2048
# st keeps a choice that it could not make, and makes it after the tape has gone elsewhere.
nalp-rules safety -T four set:can-partitions mt:setpart:1 unset:can-partitions locate:2:end \
	set:can-partitions write:1024
nalp-rules safety -T four set:can-partitions mt:setpart:1 unset:can-partitions reset:lu mt:eom \
	set:can-partitions write:1024
# Or it goes to the start of the partition that the tape is in already.
nalp-rules safety -T four locate:2:end set:can-partitions mt:setpart:2 write:1024
# A reset's attention goes to a command that st sends before a write. It would write all the
# same, and after a switch lose track of that write.
nalp-rules safety -T four set:can-partitions mt:setpart:3 reset:power write:4096:unaligned \
	mt:rewind write:1024
nalp-rules safety -T plain set:auto-lock mt:eom reset:power write:4096:unaligned mt:rewind \
	write:1024
# Calls that fail by themselves, while a fault hits them to no effect
nalp-rules safety -T full write:1024 arm:busy:space:1 mt:bsf:1 write:40960
nalp-rules safety -T chains set:can-partitions mask:set:255 mt:fsr:2 mt:weofi:1 write:8192 \
	write:1024 mt:rewind write:2048 locate:2 arm:error:position:1 mt:seek:2 write:2048
# st switches at close, to a choice that failed.
nalp-rules safety -T two set:can-partitions mt:setpart:1 locate:0 arm:deferred:write:1 \
	write:8192 mt:setpart:1 close mt:seek write:2048
# st has not seen SG_IO change the partition.
for test in safety differential; do
	nalp-rules $test -T two set:can-partitions sg:partition:4:1 write:1024 mt:setpart:1
	nalp-rules $test -T two set:can-partitions sg:partition:2:1 mt:seek:30 write:1024
	nalp-rules $test -T two set:can-partitions sg:partition:4:1 mt:setpart:1 write:1024
	nalp-rules $test -T two set:can-partitions sg:partition:2:1 mt:setpart mt:rewind write:1024
done
# A block number that is sent through SG_IO after a reset names no partition.
nalp-rules safety -T six locate:4 reset:power write:2048 sg:locate:1 arm:error-after:locate:1 \
	locate:4:block mt:seek write:1024
nalp-rules safety -T four locate:2 arm:error-after:load:1 mt:load sg:locate:5 mt:rewind write:1024
nalp-rules safety -T six locate:2 sg-reset:host mt:setpart close meddle:rewind mt:rewind write:1024
# A locate that fails chooses no partition, on a cartridge that seems new either.
nalp-rules safety -T two write:1024 reset:power-load mask:set:15:tied arm:power-after:space:1 \
	locate:1:end mt:seek:2 write:1024
# A command that the midlayer sends again took the news of a reset in its first run.
nalp-rules safety -T plain mt:eom reset:power arm:requeue-after:position:1 tell write:1024
nalp-rules safety -T plain arm:power-answered:filemarks:1 write:1024 mt:weofi:1 \
	arm:retry-after:rewind:1 mt:rewind
# The drive is not ready for the second half of a move.
nalp-rules safety -T plain mt:weofi:1 arm:not-ready:space:2 mt:bsfm:1 write:1024
# Moves that end where they should, whatever else happened
nalp-rules safety -T two arm:requeue:space:1 locate:1:end mt:seek write:1024
nalp-rules safety -T four locate:3 swap arm:transport-after:read:1 read:1024 close mt:rewind \
	write:1024
nalp-rules safety -T two set:can-partitions locate:1 swap mt:setpart:1 write:1024 mt:rewind \
	write:1024
nalp-rules safety -T two arm:time-out-after:locate:1 locate:0 mt:retension arm:power:position:1 \
	locate:1:block:6 mt:rewind write:1024
nalp-rules safety -T six mt:setblk:512 mt:eom arm:deferred:write:1 write:2048 close meddle:verify \
	write:1024
# At close, st makes a switch that was meant for the last cartridge.
nalp-rules safety -T six set:can-partitions mt:setpart:1 swap close mt:rewind write:4096
# After a load, st keeps the errno of a failed question as its partition, and as an index.
expect_match "$(nalp-rules safety -T two set:can-partitions arm:error:position:1 mt:load \
	mt:rewind)" 'mt:load +EIO.*mt:rewind +EPIPE'
# The program can map no more memory.
nalp-rules differential -T plain memory:no-space mt:seek
nalp-rules differential -T two memory:locked sg:partition:0:1 mt:retension mt:eom
# st itself leaks a request at each MTMKPART, which the debug kernel would report.
if [ "$ST_ALP_KERNEL" != debug ]; then
	nalp-rules differential -T two set:can-partitions sg:partition:0:1 mt:mkpart:1 \
		memory:no-space sg:tur
	nalp-rules differential -T two set:can-partitions mt:setpart:1 tell mt:mkpart:60000 \
		memory:no-space write:1024
fi
# st makes no switch to the chosen partition: it has lost the option, and may hold blocks.
nalp-rules differential -T two set:can-partitions mt:setpart:1 unset:can-partitions write:1024
nalp-rules differential -T two set:can-partitions mt:setpart:1 unset:can-partitions \
	mt:setblk:1024 read:700 write:1024
# Nor does it if it believes that the tape is there already.
nalp-rules differential -T two set:can-partitions sg:partition:0:1 mt:setpart:0 write:1024
nalp-rules differential -T two set:can-partitions sg:partition:0:1 write:1024 mt:setpart:0

# Sequences that the tests once took for faults.

# A locate that is sent twice runs into the end of the data, which is a known place.
nalp-rules safety -T six arm:retry-after:locate:2 locate:2:block:6 mt:rewind write:4096
# A rewind fails after it has written the filemark.
nalp-rules safety -T plain write:1024 arm:error-after:filemarks:1 mt:rewind write:1024 mt:bsf:1 \
	mt:weofi:1
# A setting lets st switch while the position is lost, which chooses no partition.
nalp-rules safety -T four set:can-partitions locate:1 locate:0 write:1024 mask:set:2 \
	mt:setpart:1 set:two-fms mask:clear mt:rewind write:1024
# st cannot be opened in a partition that it does not know.
nalp-rules differential -T six sg:partition:0:5 set:can-partitions close tell
# st drops half a block in silence.
nalp-rules differential -T two default:density:1 default:blksize:1024 default:density:-1 \
	write:512:unaligned
# There is no cartridge to switch in.
nalp-rules differential -T two set:can-partitions mt:setpart:1 mt:offline mt:setpart:1 write:1024
# Differences that show only some calls after their cause
nalp-rules differential -T four set:can-partitions write:4096:unaligned mt:setpart:2 \
	sg:partition:4 mt:seek:3 mt:seek:1 mt:seek:3
nalp-rules differential -T four set:can-partitions mt:setpart:1 set:no-wait write:2048 mt:seek:5 \
	mt:eom get
# A write takes the error of an immediate seek.
nalp-rules differential -T two set:no-wait write:2048 mt:seek:30 write:1024:unaligned mt:rewind
