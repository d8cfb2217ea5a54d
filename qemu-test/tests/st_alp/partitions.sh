# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# kernels: 6.1 6.12
# Ordinary partitions. Not on the debug kernel, since st's own format_medium()
# leaks a request for each FORMAT MEDIUM.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

new_drive
mt-st stsetoptions can-partitions
mt-st mkpartition 1000

# After a reset, the drive goes back to the partition that st believes it to be in.
steps open write:A
mt-st setpartition 1
steps open write:B mt:weof 'sh:tapesim reset d; sg_takes_attentions' mt:rewind read==B
mt-st setpartition 0
steps open mt:rewind read==A

# A FORMAT MEDIUM that the drive refuses is an error, although st reports none.
tapesim unload d
tapesim load d --memory --alp-size 256K
steps open convert mask:0 write:Z mt:rewind mt:mkpart,0==EIO mt:rewind read==Z
