#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quick: no
# An installed LTFS formats a cartridge in a strict drive, fills it, mounts it
# again without a full check, and finds it consistent. Arguments name other models.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# A guest's PATH has only the system's directories.
PATH+=:/usr/local/bin
for program in mkltfs ltfs ltfsck; do
	command -v $program >/dev/null ||
		skip "$program is not installed, and Debian has no package of LTFS"
done
modprobe fuse
mkdir mnt

# run LOG COMMAND...
run() {
	"${@:2}" >"$1" 2>&1 || fail "'${*:2}' gave status $?: $(<"$1")"
}

mount_tape() {
	ltfs -f -o devname="$SG" -o work_directory="$PWD/work" "$@" mnt >mount.log 2>&1 &
	ltfs_pid=$!
	until mountpoint -q mnt; do
		kill -0 $ltfs_pid 2>/dev/null || fail "ltfs did not mount: $(<mount.log)"
		sleep 0.2
	done
}

unmount_tape() {
	umount mnt
	wait $ltfs_pid || fail "ltfs gave status $?: $(<mount.log)"
}

# LTFS says this when the cartridge's attributes do not vouch for its indexes.
full_check='Performing a full medium consistency check'

check_model() {
	local stored=0 file

	add_drive d --model "$1" --strict
	tapesim mkcart "$1.tape" --model "$1" --capacity 100M
	tapesim load d "$1.tape"
	run format.log mkltfs --device="$SG" --tape-serial=TEST01 --no-compression

	mount_tape -o scsi_append_only_mode=on -o eject
	expect_match "$(<mount.log)" 'Changing the drive setting to append-only mode'
	mkdir mnt/dir
	cp small mnt/dir/
	while cp large "mnt/$stored" 2>copy.log; do
		stored=$((stored + 1))
	done
	expect_match "$(<copy.log)" 'No space left on device'
	[ $stored -ge 6 ] || fail "the tape was full after $stored files"
	unmount_tape

	tapesim unload d
	tapesim load d "$1.tape"
	mount_tape
	cmp small mnt/dir/small
	for ((file = 0; file < stored; file++)); do
		cmp large "mnt/$file"
	done
	unmount_tape
	! grep "$full_check" mount.log || fail "the remount made a full check"

	# Status 1 says that the volume is consistent and its attributes were rewritten.
	ltfsck "$SG" >check.log 2>&1 || expect_eq $? 1 "status of ltfsck: $(<check.log)"
	expect_match "$(<check.log)" 'Volume is consistent'
	expect_match "$(<check.log)" "$full_check"
	echo "$1: $stored files of 8 MiB"
	tapesim remove d
	rm "$1.tape"
}

random_files 1000 small
random_files 8M large
[ $# -gt 0 ] || set -- lto5 lto8
for model; do
	check_model "$model"
done
