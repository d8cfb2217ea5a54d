# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.1 6.12 latest
#
# The disk refuses the cartridge's directory, so a commit's second fdatasync
# fails while the page cache holds the new commit. The cartridge must still load.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

modprobe -a loop ext4 dm-mod
export DM_DISABLE_UDEV=1
truncate -s 8M disk
mkfs.ext4 -q -b 4096 disk >/dev/null
loop=$(losetup -f --show disk)
mkdir mnt
trap 'tapesim remove d; umount -q mnt; dmsetup remove disk; losetup -d "$loop"' EXIT
healthy="0 16384 linear $loop 0"
dmsetup create disk --table "$healthy"
mount /dev/mapper/disk mnt

use_table() {
	dmsetup load disk <<<"$1"
	dmsetup resume disk --nolockfs
}

# A T10000B's label and directory are the file's first 27 blocks.
fail_directory() {
	local start

	start=$(filefrag -e mnt/cart | awk '$1 == "0:" { print $4 * 8 }')
	use_table "0 $start linear $loop 0
$start 216 error
$((start + 216)) $((16384 - start - 216)) linear $loop $((start + 216))"
}

tapesim mkcart mnt/cart --model t10000b
add_drive d --model t10000b
sim_load mnt/cart
random_files 300000 a b
put a
put b
mt-st asf 1
sync
fail_directory
expect_fail 'Medium Error.*Write error' sg_raw -s 1000 -i a "$SG" 0a 00 00 03 e8 00
mt-st rewind
holds a
holds b
expect_status 0 tapesim unload d
use_table "$healthy"

umount mnt
mount /dev/mapper/disk mnt
sim_load mnt/cart
holds a
holds b
put a
mt-st asf 2
holds a
