# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# A crash, a full disk and a read-only one, under a cartridge on ext4.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

modprobe -a loop ext4
truncate -s 12M disk
mkfs.ext4 -q -m 0 disk
mkdir mnt crashed
trap 'tapesim remove d; umount -q mnt crashed || :' EXIT
mount -o loop disk mnt
tapesim mkcart mnt/cart
add_drive d --model t10000c
sim_load mnt/cart
random_files 300000 a
random_files 200000 b

# What has reached the disk now is what a crash would leave.
after_crash() {
	cp disk disk.crashed
	mount -o loop disk.crashed crashed
	cp crashed/cart cart.crashed
	umount crashed
	tapesim unload d
	sim_load cart.crashed
}

put a
cdb -s 1000 -i b 0a 00 00 03 e8 00
after_crash
holds a
holds /dev/null
tapesim unload d

# An overwrite that is still in the buffer has cut the tape, and harmed no more.
sim_load mnt/cart
mt-st fsr 2
cdb -s 100000 -i b 0a 00 01 86 a0 00
sync
after_crash
expect_eq "$(mt-st eod && mt-st tell)" 'At block 2.'
mt-st rewind
dd if="$TAPE" bs=32k count=2 status=none | cmp - <(head -c 64K a)
tapesim unload d

sim_load mnt/cart
put a
expect_fail 'Input/output error' dd if=/dev/zero of="$TAPE" bs=256k count=100
mt-st weof
tapesim unload d
sim_load mnt/cart
holds a
blocks=$(dd if="$TAPE" bs=256k status=none | wc -c)
[ "$blocks" -gt 5000000 ] || fail "only $blocks bytes were kept"
mt-st asf 1
put b
[ "$(kib_used mnt/cart)" -lt 900 ] || fail "the file still takes $(kib_used mnt/cart) KiB"
tapesim unload d

mount -o remount,ro mnt
sim_load mnt/cart
expect_match "$(mt-st status)" WR_PROT
holds a
holds b
