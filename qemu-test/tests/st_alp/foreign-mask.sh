# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# After a mask set through sg, the driver says that it does not know, and the
# drive decides.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

new_alp_tape 0-1
sg_set_mask 040
expect_eq "$(sysfs_state)" 'unknown/passthrough valid/none'
steps open mask:get==0-1 newvol:1==EROFS newvol:2 write:A mt:rewind mask:restore newvol:1

steps open mt:rewind 'sh:sg_set_mask 040' 'state==unknown/passthrough valid/none' write:A==EROFS

# One that the drive refused, and st's own settings, change nothing.
steps open mask:restore read==Z
expect_fail 'Illegal Request' sg_set_mask 040
mt-st setblk 512
mt-st compression 1
expect_eq "$(sysfs_state)" 'valid/none valid/none'

# Nor does it claim to know after a load of the cartridge that is in.
mt-st load
expect_match "$(sysfs_state)" '^(unknown|none)/load valid/none'
