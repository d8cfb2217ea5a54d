# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
# quick: no
# timeout: 300
#
# dm-log-writes records a job on ext4. The log is replayed up to each flush, with
# a random part of the writes that were under way, as a disk that reorders them
# would leave it. The cartridge must be whole, and hold all that was acknowledged.
# REPLAY_SEEDS (1) is the number of such crashes at each flush.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

modprobe -a loop ext4 dm-mod dm-log-writes
export DM_DISABLE_UDEV=1
mkdir root mnt
tapesim mkcart root/cart --model lto6 --checksums
mkfs.ext4 -q -b 4096 -J size=4 -E lazy_itable_init=0 -d root base 12M >/dev/null
cp base disk
truncate -s 32M log
loops=("$(losetup -f --show disk)" "$(losetup -f --show log)")
trap 'tapesim remove d; umount -q mnt || :; dmsetup remove_all; losetup -d "${loops[@]}"' EXIT
dmsetup create logged --table "0 24576 log-writes ${loops[*]}"

# Each file has another size. The mark lists those that the tape must begin with.
must_hold() {
	dmsetup message logged 0 mark "files:$1"
}

for size in 70000 5000 140000 9000 33000; do
	random_files $size $size
done
must_hold ''
mount /dev/mapper/logged mnt
add_drive d --model lto6
sim_load mnt/cart
put 70000
must_hold 70000,
put 5000
must_hold 70000,5000,
put 140000
must_hold 70000,5000,140000,
mt-st asf 1
must_hold 70000,
put 9000
must_hold 70000,9000,
mt-st rewind
must_hold ''
put 33000
must_hold 33000,
tapesim unload d
umount mnt
dmsetup remove logged

# salvage reads every record, and fails if one differs from its checksum.
check_crash() {
	local files

	mount -o loop crashed mnt
	rm -f /dev/shm/copy
	tapesim salvage mnt/cart /dev/shm/copy >report || fail "$1: $(<report)"
	files=$(tapesim inspect mnt/cart | sed -n 's/.* \([0-9]*\) bytes$/\1/p' | tr '\n' ,)
	[[ files:$files = "$2"* ]] || fail "$1: the tape has '$files' after the mark '$2'"
	umount mnt
}

declare -A marks
for ((flush = 1; ; flush++)); do
	for ((seed = 1; seed <= ${REPLAY_SEEDS:-1}; seed++)); do
		cp base crashed
		status=0
		log-replay log crashed $flush $((seed * 1000 + flush)) >mark || status=$?
		[ $status != 3 ] || break 2
		expect_eq $status 0 log-replay
		check_crash "flush $flush, seed $seed" "$(<mark)"
		marks[:$(<mark)]=1
	done
done
echo "crashes at $((flush - 1)) flushes"
for mark in '70000,' '70000,5000,' '33000,'; do
	[ -n "${marks[:files:$mark]-}" ] || fail "no crash came after the mark $mark"
done
