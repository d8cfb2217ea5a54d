# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What st believes, or the driver never saw, costs no partition its data.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

fresh_tape() {
	partitioned_tape t10000d 6
	steps open write:A write:B partition:1 write:X write:Y partition:5 write:F mt:offline mt:load
}

intact() {
	steps open partition:0 "rest==${1:-AB|}" partition:1 'rest==XY|' partition:5 'rest==F|'
}

# st owes a filemark after a write that failed too, and would put it anywhere.
failed_write_then_close() {
	steps open mt:eod 'sh:tapesim inject d sense=3/0c/00 op=write' write:N==EIO mt:setpart,1 close
	intact
}

failed_write_then_return() {
	steps open mt:eod 'sh:tapesim inject d sense=3/0c/00 op=write' write:N==EIO \
		mt:setpart,1 read==X mt:setpart,0 mt:rewind close
	intact
}

failed_filemark_then_return() {
	steps open mt:eod write:C 'sh:tapesim inject d sense=3/0c/00 op=filemarks' mt:rewind==EIO \
		mt:setpart,1 read==X mt:setpart,0 mt:rewind close
	intact 'AB|C'
}

# After a reset, st's close goes back to the start of its partition by itself.
status_after_reset() {
	steps open mt:setpart,1 mt:eod 'sh:tapesim reset d' write:N==ESPIPE close
	nalp /dev/nst0 open 'get==*' 'close==*'
	steps open write:N==ESPIPE mt:eod where:partition==p1,3
	intact
}

# st believes in partition 0 while the tape is in one that it does not know.
late_driver() {
	steps open partition:5
	rmmod st_alp
	modprobe st_alp
	steps open mt:setpart,0 mt:rewind read==A
}

# As after a restart of the host, the drive is new to it, and its tape has not moved.
new_drive() {
	steps open partition:1
	echo 1 >"/sys/bus/scsi/devices/$ADDRESS/delete"
	rmmod st_alp
	modprobe st_alp
	echo '0 0 0' >"/sys/class/scsi_host/host${ADDRESS%%:*}/scan"
	wait_for test -c /dev/nalp0
	steps open partition-mask:0 write:N==EROFS partition-mask:clear
	intact
}

# A drive that restarts may report its cartridge as a new one.
restart_with_load() {
	steps open tied-partition-mask:0-5 close
	tapesim reset d --power
	tapesim inject d attention=28/00
	expect_fail 'Input/output error' dd if=/dev/zero of=/dev/nst0 count=1
	intact
	steps open partition-mask:clear partition:2 write:N
}

# st takes a drive that is not ready at open to be in partition 0.
not_ready_at_open() {
	steps open mt:setpart,1 mt:eod
	tapesim inject d sense=2/04/01 op=tur
	mt-st status >/dev/null
	steps open mt:setpart,0 mt:eod write:N
	intact 'AB|N|'
}

# st remembers that it met the end of the data in a partition, wherever it enters that again.
back_after_the_end() {
	steps open partition:1 'rest==XY|' partition:0 partition:1 read==X mt:eod partition:0 \
		partition:1 read==X
}

# st cannot be told to stay in partition 5 for the filemark.
file_ends_beyond_st() {
	steps open mt:setpart,1 partition:5,end write:N mt:setpart,0 mt:rewind 'rest==AB|' \
		partition:1 'rest==XY|' partition:5 'rest==F|N|'
}

# st takes a file in partition 5 for one in partition 0, and would end it there.
file_left_beyond_st() {
	steps open partition:5,end write:N mt:setpart,2 write:M partition:0 close
	steps open partition:0 'rest==AB|'
}

# A switch back to partition 0 for the filemark would go to the block that st last saw there.
file_ends_after_own_command() {
	steps open mt:setpart,3 partition:0 mt:setpart,1 mt:eod write:N \
		sg:2b,02,0,0,0,0,03,0,0,0 mt:setpart,3
	steps open partition:0 'rest==AB||'
}

# st, told of partitions for the first time, cannot be opened with the tape in partition 5.
option_beyond_st() {
	loaded_drive t10000d --capacity 256M
	steps open mt:rewind layout:6 write:A partition:5 write:F
	mt-st stsetoptions can-partitions
	expect_fail 'Input/output error' mt-st -f "$NST" status
	steps open write:N partition:0 'rest==A|' partition:5 'rest==F|N|'
}

# VERIFY(16) names a partition and a block, and goes there.
verify() {
	local in_1='8f 0 0 1 0 0 0 0 0 0 0 0 0 4 0 0' in_0='8f 0 0 0 0 0 0 0 0 0 0 0 0 4 0 0'

	steps open mt:eod "sh:sg_raw /dev/sg0 $in_0 2>/dev/null; true" write:N==ESPIPE \
		mt:rewind partition-mask:0 close open "sg:${in_1// /,}==*" where:partition==p1,1
	expect_fail 'Input/output error' dd if=/dev/zero of=/dev/nst0 count=1
	intact
}

for sequence in failed_write_then_close failed_write_then_return failed_filemark_then_return \
	status_after_reset late_driver new_drive restart_with_load not_ready_at_open \
	back_after_the_end file_ends_beyond_st file_ends_after_own_command option_beyond_st \
	file_left_beyond_st verify; do
	echo "$sequence"
	fresh_tape
	$sequence
	expect_faults_fired
done
