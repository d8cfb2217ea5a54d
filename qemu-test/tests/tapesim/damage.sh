# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12 debug
#
# Cartridges of release 0.1 load whole and take writes. Damage costs only the
# partition that it is in, and salvage brings that back.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

seq 30000 >first
seq 50001 52000 >second
echo last >third
random_files 50000 new

holds_all() {
	mt-st setpartition 0
	mt-st rewind
	holds first 512
	holds third 512
	mt-st setpartition 1
	mt-st rewind
	holds second 512
}

add_drive d --model t10000c
sample good v1-partitions
cp good bad
sim_load good
mt-st stsetoptions can-partitions
holds_all
put new
tapesim unload d
sim_load good
holds_all
holds new
tapesim unload d

overwrite bad $(($(extent bad 0 index) + 1600)) '\x7e'
sim_load bad
expect_fail 'Medium Error.*Unrecovered read error' sg_raw -r 512 "$SG" 08 00 00 02 00 00
mt-st setpartition 1
mt-st rewind
holds second 512
tapesim unload d
tapesim salvage bad mended
sim_load mended
holds_all
tapesim unload d

# With a page of the index gone, the blocks behind it keep their numbers.
dd if=/dev/zero of=bad bs=4k seek=$(($(extent bad 0 index) / 4096)) count=1 conv=notrunc status=none
expect_status 3 tapesim salvage bad rest
sim_load rest
expect_fail 'Medium Error.*Unrecovered read error' sg_raw -r 512 "$SG" 08 00 00 02 00 00
mt-st seek 300
tail -c +$((300 * 512 + 1)) first >end
holds end 512
holds third 512
