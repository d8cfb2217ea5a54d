#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# A move that was answered outlasts a crash, and one that the disk failed is not made.
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

modprobe -a loop ext4 dm-mod
truncate -s 32M disk
mkfs.ext4 -q disk
loop=$(losetup -f --show disk)
dmsetup create shelf --noudevsync --table "0 65536 linear $loop 0"
dmsetup mknodes
mkdir shelf copy
# Nothing but a sync is to meet the failing disk.
mount -o commit=600,noinit_itable /dev/mapper/shelf shelf

# disk_is TARGET...
disk_is() {
	dmsetup suspend --nolockfs --noudevsync shelf
	dmsetup load shelf --table "0 65536 $*"
	dmsetup resume --noudevsync shelf
}

# after_crash PLACES: a copy of the disk as it is now, without the page cache, has these.
after_crash() {
	local CHANGER

	cp disk crashed
	mount -o loop crashed copy
	CHANGER=$(tapesim add-library survivor "${shape[@]}" --dir copy)
	expect_eq "$(places)" "$1"
	tapesim remove survivor
	umount copy
}

shape=(--model lto6 --slots 3)
new_library "${shape[@]}" --dir shelf
tapesim insert lib AAAAAAL6 --capacity 4M
tapesim insert lib BBBBBBL6 --capacity 4M
mtx -f "$CHANGER" load 2
after_crash "drive0=BBBBBBL6 slot1=AAAAAAL6"

disk_is error
expect_fail 'Internal target failure' move 2000 2002
expect_fail 'inventory cannot be written' tapesim eject lib AAAAAAL6
expect_eq "$(places)" "drive0=BBBBBBL6 slot1=AAAAAAL6"

# The refused move is taken back on the disk before another cartridge takes that slot.
disk_is linear "$loop" 0
move 1000 2002
after_crash "slot1=AAAAAAL6 slot3=BBBBBBL6"

# Whoever takes a cartridge out learns that its buffer was lost, then or at a reset before.
move 2000 1000
use_drive 0
member=$SG
echo first >"$NST"
tapesim mkcart shelf/loose --model lto6
add_drive d --model lto6
tapesim load d shelf/loose
echo first >"$NST"
disk_is error
for node in "$member" "$SG"; do
	sg_raw -s 4 -i /dev/zero "$node" 0a 00 00 00 04 00
done
tapesim reset d
expect_fail 'could not take the buffered data' tapesim remove d
expect_fail 'AAAAAAL6.*could not take the buffered data' tapesim remove lib
expect_eq "$(tapesim list --json | jq -c .drives)" '[]'

disk_is linear "$loop" 0
umount shelf
dmsetup remove --noudevsync shelf
losetup -d "$loop"
