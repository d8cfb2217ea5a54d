#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# A library made through configfs: which drives it takes, and that it waits for no other.
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

root=/sys/kernel/config/tapesim
add_drive old --model lto5
add_drive new --model lto9
mkdir $root/lib $root/idle
echo 2 >$root/lib/slots

# refused DRIVES REGEX
refused() {
	echo "$1" >$root/lib/drives
	expect_fail '^1.tee: ' tee $root/lib/live <<<1
	expect_match "$(<$root/lib/error)" "$2"
}

refused 'old absent' "no live drive 'absent'"
refused 'old idle' "no live drive 'idle'"
refused 'old lib' "no live drive 'lib'"
refused 'old old' 'already in a library'

# rmdir holds the mutex of configfs while it saves a cartridge, here to a frozen disk.
modprobe -a loop ext4
truncate -s 16M disk
mkfs.ext4 -q disk
mkdir mnt
mount -o loop disk mnt
tapesim mkcart mnt/cart --model lto5
add_drive stuck --model lto5
tapesim load stuck mnt/cart
fsfreeze -f mnt
trap 'fsfreeze -u mnt' EXIT
rmdir $root/stuck &
removal=$!
wait_for test ! -e "$NST"

echo 'old new' >$root/lib/drives
echo 1 >$root/lib/live &
start=$!
wait_for grep -q 1 $root/lib/live
wait $start
trap - EXIT
fsfreeze -u mnt
wait $removal
umount mnt

# Each cartridge goes only into a drive that reads it.
CHANGER=$(tapesim list --json | jq -r '.drives[] | select(.name == "lib") | .sg')
tapesim insert lib AAAAAAL9
take_attentions "$CHANGER"
expect_fail 'Incompatible medium' move 2000 1000
move 2000 1001
expect_eq "$(places)" drive1=AAAAAAL9

# A blank cartridge in memory is what was asked for, and counts against the limit.
expect_fail 'Invalid argument' tee $root/lib/insert <<<'BBBBBBL9 media=lto99'
echo 1 >/sys/module/tapesim/parameters/memory_mb
tapesim add-library small --model t10000d --slots 4 >/dev/null
for barcode in AAAAAAT2 BBBBBBT2 CCCCCCT2; do
	tapesim insert small $barcode
done
expect_fail 'raise memory_mb' tapesim insert small DDDDDDT2
tapesim eject small AAAAAAT2
tapesim insert small DDDDDDT2
