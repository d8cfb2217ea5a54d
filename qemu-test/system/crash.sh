#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 2400
#
# Kill QEMU while it writes, reclaims, cuts and erases ALPs of a cartridge on ext4 on a
# virtual disk. The cartridge must load, and hold every file whose filemark was
# acknowledged. Each boot checks the round before it and starts the next.
#
# CRASH_ROUNDS (50) and CRASH_SEED (1) choose the work and the delay before each kill.
# Where in the work that delay ends also depends on the machine's speed.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"
PATH=$PATH:/usr/sbin:/sbin

rounds=${CRASH_ROUNDS:-50}
RANDOM=${CRASH_SEED:-1}
files=0 built=()
declare -A kills=([write]=0 [acked]=0 [reclaim]=0 [cut]=0 [erase]=0)

mkdir root shared
: >shared/journal
tapesim mkcart root/cart --model t10000c --alp-size 256K
mkfs.ext4 -q -b 4096 -d root disk 64M >/dev/null

cat >guest <<'EOF'
set -e
modprobe -a ext4 st_alp tapesim
mount -t ext4 /dev/vda /mnt
tapesim load drive0 /mnt/cart
exec crash-writer /dev/nalp0 shared/journal "$@"
EOF

give_up() {
	fail "round $round: $1"$'\n'"$(tail -n 60 errors shared/journal)"
}

# boot [SEED]: return when the guest has checked the tape.
boot() {
	local word count

	rm -f pid
	exec 3< <(exec "$ST_ALP_TOP/qemu-test/run" -t 120 -m 512M -d disk -w shared -p pid \
		"${built[@]}" -c "$(<guest)" "$@" 2>errors)
	guest=$! built=(-n)
	read -r word count <&3 || word=
	[ "$word" = verified ] || {
		wait $guest || true
		give_up 'the cartridge did not load, or has lost data'
	}
	files=$((files + count))
}

for ((round = 1; round <= rounds; round++)); do
	boot "$RANDOM"
	printf -v delay 0.%03d $((RANDOM % 300))
	sleep "$delay"
	kill -KILL "$(<pid)" || give_up 'the guest ended by itself'
	wait $guest || true
	if ! grep -q 'the guest ended before its script did' errors || grep -q ^crash-writer errors
	then
		give_up 'the guest failed before it was killed'
	fi
	step=$(tail -n 1 shared/journal)
	step=${step%% *}
	kills[$step]=$((kills[$step] + 1))
done
boot
wait $guest || give_up 'the last guest failed'

[ "$files" -gt 0 ] || fail "no file was checked"
echo "$rounds kills: ${kills[write]} in a write, ${kills[reclaim]} at the start of a reclaim," \
	"${kills[erase]} in an erase, $((kills[cut] + kills[acked])) between files"
echo "$(grep -c ^acked shared/journal) files acknowledged, $files checks of a file"
