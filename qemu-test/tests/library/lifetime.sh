#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# cpus: parallel
# The module's own library, the kernel's ch driver on it, and removal during a move
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

expect_fail 'Invalid argument' modprobe tapesim slots=5001
modprobe tapesim slots=3 drives=2 model=lto8
CHANGER=$(tapesim list --json | jq -r '.drives[] | select(.name == "library") | .sg')
expect_eq "$(places)" "slot1=TS0001L8 slot2=TS0002L8 slot3=TS0003L8"
modprobe ch
wait_for test -c /dev/sch0
expect_eq "$(ch-move /dev/sch0 1 1)" "3 slots, 2 drives; drive 1 has TS0002L8 from slot 1"
rmmod ch tapesim

# start_move: job $JOB, which a fault holds in the changer
start_move() {
	take_attentions "$CHANGER"
	tapesim inject lib hold op=move
	expect_fail "$1" move "$2" "$3" &
	JOB=$!
	wait_for is_held lib
}

shape=(--model lto8 --drives 2 --slots 2 --dir shelf)
new_library "${shape[@]}"
tapesim insert lib AAAAAAL8 --capacity 4M
start_move 'DID_NO_CONNECT|No such device' 2000 1000
tapesim remove lib
wait "$JOB"

# A drive can be pulled from under the robot, with or without a cartridge in it.
new_library "${shape[@]}"
expect_eq "$(places)" slot1=AAAAAAL8
start_move 'Data transfer device removed' 2000 1000
rmdir /sys/kernel/config/tapesim/lib-0
tapesim inject lib clear
wait "$JOB"
move 2000 1001
rmdir /sys/kernel/config/tapesim/lib-1
move 1001 2001
tapesim remove lib

# With no fault to choose the moment, the cartridge is still in one place each time.
for _ in 1 2 3; do
	new_library "${shape[@]}"
	expect_match "$(places)" '^(slot2|drive0)=AAAAAAL8$'
	while [ -e "$CHANGER" ]; do
		move 2001 1000 || true
		move 1000 2001 || true
	done 2>/dev/null &
	wait_for stat_reached op_move 3 lib
	tapesim remove lib
	wait $!
done
