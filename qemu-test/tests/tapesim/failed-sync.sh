# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A disk that takes writes into the page cache and then fails to store them. The
# file system reports that once, so a second flush must not acknowledge the data.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

modprobe -a loop ext4
mkdir pool mnt
trap 'tapesim remove d; umount -q mnt pool || :' EXIT
mount -t tmpfs -o size=16M pool pool
mkfs.ext4 -q -b 4096 pool/disk 12M >/dev/null
fallocate -l 12M pool/disk
# Zeroing the inode table, at a random time, would make room in the pool.
mount -o loop,noinit_itable pool/disk mnt
# The loop driver takes a short write for a whole one, so each must be one page.
echo 4 >"/sys/block/$(basename "$(findmnt -n -o SOURCE mnt)")/queue/max_sectors_kb"
tapesim mkcart mnt/cart
add_drive d --model t10000c
sim_load mnt/cart
random_files 300000 a
random_files 1M b
put a

# The free blocks become holes in the disk, and the pool has no room for them.
sync
fstrim mnt
expect_fail 'No space left' dd if=/dev/zero of=pool/ballast bs=64k
cdb -s 1m -i b 0a 00 10 00 00 00
expect_fail 'Medium Error.*Write error' sg_raw "$SG" 10 00 00 00 01 00

buffer_is_empty() {
	[[ $(<"$CONFIG/position") = *' 0' ]]
}

# When the write delay empties the buffer, the next command hears of the loss. That takes 10 s.
if [ "$ST_ALP_KERNEL" = 6.12 ]; then
	cdb -s 1m -i b 0a 00 10 00 00 00
	wait_for buffer_is_empty
	expect_fail 'deferred.*Medium Error.*Write error' sg_raw "$SG" 10 00 00 00 00 00
fi
rm pool/ballast
cdb 10 00 00 00 00 00

tapesim unload d
umount mnt
mount -o loop pool/disk mnt
sim_load mnt/cart
holds a
expect_eq "$(mt-st eod && mt-st tell)" 'At block 11.'
put b
mt-st asf 1
holds b
