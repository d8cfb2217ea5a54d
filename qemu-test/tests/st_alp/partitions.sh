# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# kernels: 6.1 6.12 latest
# Ordinary partitions. Not on the debug kernel, since st's own format_medium()
# leaks a request for each FORMAT MEDIUM.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
mt-st stsetoptions can-partitions
mt-st mkpartition 1000

# holds LETTERS LETTERS: of partitions 0 and 1
holds() {
	steps open partition:0 "rest==$1" partition:1 "rest==$2" partition:0
}
steps open mt:setpart,1 write:X write:Y write:Z close open mt:setpart,0 mt:rewind

# A filemark goes where its data is, whatever follows the choice of another partition.
steps open write:A write:B mt:setpart,1 mt:rewind read==X
holds 'AB|' 'XYZ|'
for next in close 'where==-,1 close' partition:1,1 search:YY==match,1; do
	tapesim reset d
	mt-st load
	# shellcheck disable=SC2086 # several steps
	steps open mt:setpart,1 mt:rewind mt:setpart,0 mt:rewind write:C mt:setpart,1 $next
	holds 'C|' 'XYZ|'
done

# st would owe a filemark for ever in a partition that it left while writing.
steps open mt:setpart,1 mt:rewind mt:setpart,0 write:A write:B mt:setpart,1 read==X \
	mt:setpart,0 mt:rewind close
holds AB 'XYZ|'

# After a reset, a block number means the partition that was chosen, open or closed.
steps open partition:1 'sh:tapesim reset d; sg_takes_attentions' mt:rewind read==X
for reset in 'tapesim reset d' 'sg_reset -N -d /dev/sg0'; do
	$reset
	steps open mt:seek,2 write:Z
	$reset
	sg_takes_attentions
	sg_raw /dev/sg0 01 00 00 00 00 00 2>/dev/null
	steps open write:N==ESPIPE mt:rewind read==X
done

# st no longer knows where it was in the other partition, and would write at its start.
steps open mt:setpart,0 write:N==ESPIPE mt:eod write:C
steps open mt:setpart,1 read==Y mt:setpart,0 tell==4
holds 'ABC|' 'XYZ|'

# A retension leaves the tape in partition 0, which st does not notice.
steps open partition:1 mt:retension mt:setpart,1 mt:rewind read==X

# Telling it so takes no memory that the process lacks.
steps open memory:full mt:load mt:rewind read==A

# A FORMAT MEDIUM that the drive refuses is an error, although st reports none.
tapesim unload d
tapesim load d --memory --alp-size 256K
steps open convert mask:0 write:Z mt:rewind mt:mkpart,0==EIO mt:rewind read==Z
