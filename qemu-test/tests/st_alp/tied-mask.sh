# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A mask that is tied to its descriptor leaves nothing writable, however that closes.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

blank_tape t10000c
steps open convert mask:0-1 write:A newvol:1 write:B

# No node can write, at the place where the tape was left or at any other.
nothing_is_writable() {
	expect_match "$(sysfs_state)" '^none/close '
	expect_fail 'Input/output error' dd if=/dev/zero of=/dev/nst0 count=1
	expect_fail 'Input/output error' mt-st -f /dev/nst0 erase
	expect_fail 'Data Protect|Illegal Request' sg_raw /dev/sg0 10 00 00 00 01 00
	steps open "$1:1" write:N==EROFS mt:weof==EROFS "$1:0" 'rest==A|' "$1:1" 'rest==B|'
}
tie=(open mt:rewind tied-mask:0-1 'info==*,until-close' locate:1)

steps "${tie[@]}" close open:ro where==0,0 mask:get==unsaved
nothing_is_writable locate
expect_status 137 steps "${tie[@]}" die
nothing_is_writable locate
steps "${tie[@]}" 'sh:sg_raw /dev/sg0 11 00 00 00 01 00 2>/dev/null' close \
	open 'state==none/close lost/passthrough' mt:seek,0==ESPIPE
nothing_is_writable locate

# The drive itself has the empty mask.
rmmod st_alp
expect_fail 'Input/output error' dd if=/dev/zero of=/dev/nst0 count=1
modprobe st_alp

# If the drive cannot be given that, the driver stops the writes.
steps "${tie[@]}" 'sh:tapesim inject d sense=4/44/00 op=55' close
nothing_is_writable locate
steps "${tie[@]}" 'sh:tapesim inject d link-down; wait_for test ! -e /dev/nalp0' close
tapesim inject d link-up
nothing_is_writable locate

# The drive takes the mask, but its answer is lost.
steps open mt:rewind mask:2 'sh:tapesim inject d host=error op=55 after' \
	tied-mask:0-1==ESPIPE close
nothing_is_writable locate
expect_faults_fired

# A later mask without the flag stays.
steps "${tie[@]}" mt:rewind mask:0-2 close open 'state==valid/none valid/none' newvol:2 write:C

# The same over ordinary partitions, until the mask is cleared.
partitioned_tape t10000d 3
steps open write:A partition:1 write:B
expect_status 137 steps open tied-partition-mask:0-2 partition:1 die
nothing_is_writable partition
steps open partition-mask:restore==ENOENT partition-mask:clear partition:2 write:C
