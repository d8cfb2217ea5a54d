# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The rows that move data

# Block size, its name, the blocks of one run, and the share of a tmpfs file's speed to reach
BLOCKS=('262144 256 256 0.70' '10240 10 3000 0.25')

find_ram_disk() {
	local block=(/sys/bus/pseudo/drivers/scsi_debug/adapter0/host*/target*/*/block/*)

	disk=/dev/${block[0]##*/}
	[ -b "$disk" ]
}

# ram_disk [MODULE PARAMETER...]
ram_disk() {
	modprobe sd_mod
	modprobe scsi_debug dev_size_mb=64 delay=0 "$@"
	wait_for find_ram_disk
	dd if=/dev/zero of="$disk" bs=1M count=64 oflag=direct status=none
}

disk_read() {
	dd_rate "$1" "$2" if="$disk" of=/dev/null iflag=direct
}

# file_write, file_rewrite, file_read BLOCK-SIZE COUNT: the one copy that cannot be avoided
file_write() {
	rm -f plain
	dd_rate "$1" "$2" if=/dev/zero of=plain
}

file_rewrite() {
	dd_rate "$1" "$2" if=/dev/zero of=plain conv=notrunc
}

file_read() {
	dd_rate "$1" "$2" if=plain of=/dev/null
}

row_tape() {
	local tape blocks size kib count share

	tape=$(file_drive d)
	for blocks in "${BLOCKS[@]}"; do
		read -r size kib count share <<<"$blocks"
		compare 9 "Write anew, $kib KiB: tapesim / tmpfs, MB/s" ">= $share" \
			"tape_write d $tape $size $count" "file_write $size $count"
		compare 9 "Overwrite, $kib KiB: tapesim / tmpfs, MB/s" ">= $share" \
			"tape_rewrite $tape $size $count" "file_rewrite $size $count"
		compare 9 "Read, $kib KiB: tapesim / tmpfs, MB/s" ">= $share" \
			"tape_read $tape $size $count" "file_read $size $count"
	done
}

# scsi_debug answers in the caller's own task, and with fake_rw it copies nothing. So
# this is what Linux's SCSI layers cost any simulated device, before its first byte.
row_floor() {
	local blocks size kib count

	ram_disk fake_rw=1
	for blocks in "${BLOCKS[@]}"; do
		read -r size kib count _ <<<"$blocks"
		file_write "$size" "$count" >/dev/null
		compare 9 "Read, $kib KiB: no data at all / tmpfs, MB/s" - \
			"disk_read $size $count" "file_read $size $count"
	done
	modprobe -r scsi_debug
}

tgt_admin() {
	tgtadm --lld iscsi "$@"
}

start_tgt() {
	tgtimg --op new --device-type tape --barcode BENCH --size 1024 --type data \
		--thin-provisioning --file "$PWD/tgt.img" >/dev/null
	tgtd -f --iscsi portal=127.0.0.1:3260 >tgtd.log 2>&1 &
	tgtd_pid=$!
	wait_for tgt_admin --op new --mode target --tid 1 --targetname "$1" 2>/dev/null
	tgt_admin --op new --mode logicalunit --tid 1 --lun 1 --device-type tape --bstype ssc \
		--backing-store "$PWD/tgt.img"
	tgt_admin --op bind --mode target --tid 1 --initiator-address 127.0.0.1
}

row_tgt() {
	local target=iqn.2000-01.invalid.guest:tgt tape blocks size kib count

	command -v tgtd >/dev/null || {
		echo "tgt: skipped, since tgtd is missing: run 'make test-packages'" >&2
		return
	}
	tape=$(file_drive d)
	start_tgt $target
	iscsi_login $target 1
	for blocks in "${BLOCKS[@]}"; do
		read -r size kib count _ <<<"$blocks"
		count=$((count / 4))
		compare 5 "Overwrite, $kib KiB: tapesim / tgt, MB/s" - \
			"tape_rewrite $tape $size $count" "tape_rewrite $NST $size $count"
		compare 5 "Read, $kib KiB: tapesim / tgt, MB/s" - \
			"tape_read $tape $size $count" "tape_read $NST $size $count"
	done
	iscsi_logout
	kill -KILL "$tgtd_pid"
	wait "$tgtd_pid" 2>/dev/null || true
}

# write_and_read DEVICE COUNT
write_and_read() {
	tape_rewrite "$1" 10240 "$2" >/dev/null
	tape_read "$1" 10240 "$2" >/dev/null
}

count_commands() {
	tapesim stats d --clear
	write_and_read "$@"
	drive_stat commands
}

# st pins the caller's pages for each block that it does not copy.
count_direct() {
	local tracing=/sys/kernel/tracing

	echo 'p:bench/pin pin_user_pages_fast' >>$tracing/kprobe_events
	echo 1 >$tracing/events/bench/enable
	write_and_read "$@"
	echo 0 >$tracing/events/bench/enable
	awk '$1 == "pin" { print $2 }' $tracing/kprobe_profile
	echo '-:bench/pin' >>$tracing/kprobe_events
}

# increase COUNTER DEVICE: how much higher it is for 100 blocks more, each way
increase() {
	local few many

	few=$("$1" "$2" 100)
	many=$("$1" "$2" 200)
	echo $((many - few))
}

row_nalp() {
	local nst nalp blocks size kib count

	nst=$(file_drive d)
	nalp=${nst/nst/nalp}
	for blocks in "${BLOCKS[@]}"; do
		read -r size kib count _ <<<"$blocks"
		# Long runs, so that the cost of closing the node does not count as one of each block
		count=$((count * 4))
		compare 25 "Overwrite, $kib KiB: nalp / nst, MB/s" '>= 0.97' \
			"tape_rewrite $nalp $size $count" "tape_rewrite $nst $size $count"
		compare 25 "Read, $kib KiB: nalp / nst, MB/s" '>= 0.97' \
			"tape_read $nalp $size $count" "tape_read $nst $size $count"
	done
	sample 'Commands for 200 blocks: nalp / nst' '<= 1' \
		"$(increase count_commands "$nalp")" "$(increase count_commands "$nst")"
	sample 'Of those blocks, moved uncopied: nalp / nst' '>= 1' \
		"$(increase count_direct "$nalp")" "$(increase count_direct "$nst")"
}

# Loading a module patches the kernel's code, which an emulator then translates anew.
warm_disk_read() {
	disk_read 4096 200 >/dev/null
	disk_read 4096 2000
}

with_st_alp() {
	[ -d /sys/module/st_alp ] || modprobe st_alp
	warm_disk_read
}

without_st_alp() {
	[ ! -d /sys/module/st_alp ] || rmmod st_alp
	warm_disk_read
}

# st_alp sees each command once, so the smallest ones show its cost best.
row_disk() {
	ram_disk
	file_drive d >/dev/null
	compare 51 'Disk read, 4 KiB: st_alp loaded / not, MB/s' '>= 0.99' \
		with_st_alp without_st_alp
	modprobe st_alp
	modprobe -r scsi_debug
}

# file_rate COMMAND...: over the whole life of a process that moves the file "large"
file_rate() {
	local time

	time=$(elapsed "$@")
	rate $((512 << 20)) "$time"
}

store_put() {
	blank_cartridge d "$TAPE"
	alpstore init --yes >/dev/null
	file_rate alpstore put large large
}

dd_put() {
	blank_cartridge plain "$1"
	file_rate dd if=large of="$1" bs=256k status=none
}

dd_get() {
	mt -f "$1" rewind
	file_rate dd if="$1" bs=256k status=none
}

row_alpstore() {
	local plain

	export ALPSTORE_CATALOG=catalog TAPE
	TAPE=$(file_drive d)
	plain=$(file_drive plain)
	head -c 4M /dev/urandom >piece
	# shellcheck disable=SC2046 # one word for each piece
	cat $(printf 'piece %.0s' {1..128}) >large
	compare 5 'alpstore put / dd, MB/s' '>= 0.85' store_put "dd_put $plain"
	compare 5 'alpstore get / dd, MB/s' '>= 0.85' 'file_rate alpstore get large' "dd_get $plain"
}
