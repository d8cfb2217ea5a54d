# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12 debug
#
# A cartridge takes no more memory or disk than its loader may.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

# At the limit of memory, the old data makes room for what replaces it.
add_drive d --model t10000c
sim_load --memory
echo 2 >/sys/module/tapesim/parameters/memory_mb
expect_fail 'Input/output error' dd if=/dev/zero of="$TAPE" bs=4k count=1000
random_files 1M a
mt-st rewind
put a 256k
mt-st rewind
holds a 256k
tapesim unload d

# A user who is let load a cartridge does not get root's half of the disk.
modprobe -a loop ext4
truncate -s 12M disk
mkfs.ext4 -q -m 50 disk
mnt=/dev/shm/mnt
mkdir $mnt
trap 'tapesim remove d; umount -q $mnt || :' EXIT
mount -o loop disk $mnt
tapesim mkcart $mnt/cart
chown nobody $mnt/cart "$CONFIG/load"
setpriv --reuid nobody --regid nogroup --clear-groups sh -c "echo $mnt/cart >$CONFIG/load"
: <"$TAPE"
expect_fail 'Input/output error' dd if=/dev/zero of="$TAPE" bs=256k count=100
[ "$(kib_used $mnt/cart)" -gt 1000 ] || fail "the user could write nothing"
head -c 5M /dev/zero >$mnt/reserve
tapesim unload d

tapesim mkcart small --capacity 1K
sim_load small
expect_fail 'Volume Overflow' sg_raw "$SG" 10 00 0f 42 40 00
[ "$(kib_used small)" -lt 300 ] || fail "a million filemarks took $(kib_used small) KiB"
