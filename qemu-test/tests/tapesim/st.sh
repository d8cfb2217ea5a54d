# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What st sends: files, spacing, fixed blocks, loading, the end of the tape.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

add_drive d --model t10000c
sim_load --memory --capacity 1M --early-warning 128K
random_files 100000 a
random_files 51200 b
put a
mt-st setblk 512
put b 5k
mt-st setblk 0
put b 7k

mt-st asf 1
expect_eq "$(mt-st tell)" 'At block 5.'
mt-st setblk 512
holds b 10k
mt-st setblk 0
holds b 7k
mt-st eod
expect_match "$(mt-st status)" 'File number=3,.* EOD'
mt-st bsfm 3
holds b 512

mt-st offline
expect_match "$(mt-st status)" DR_OPEN
mt-st load
holds a

# st passes the write that meets early warning, and refuses the next.
mt-st rewind
random_files 2M big
expect_fail 'No space left' put big 64k
mt-st rewind
head -c 896K big >kept
holds kept 64k

mt-st rewind
mt-st compression 1
head -c 4M /dev/zero >zeros
put zeros 64k
mt-st rewind
holds zeros 64k

tapesim unload d
sim_load --memory --write-protect
expect_match "$(mt-st status)" WR_PROT
expect_fail 'Read-only file system' put a
