# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What goes wrong when the tape moves behind st's back does not happen here.
. "$ST_ALP_TOP/qemu-test/lib/nalp.sh"

new_alp_tape 0-3
steps open newvol:1 write:A write:B write:C newvol:2 write:D

# st remembers the end of data across opens; a locate or search clears it.
steps open locate:1 mt:eod read==EIO
mt-alp alp-locate 2
steps open read==D mt:eod 'get==*,EOD' locate:1,1 get==-1,-1 read==B

# The closing filemark lands where the file was written, not inside another.
steps open locate:2,2 write:E locate:1,1 close open locate:1 read==A read==B read==C 'read==|' \
	locate:2,2 read==E 'read==|'

# The same locate through sg, between calls: no filemark at all, and an error.
sg_locate='sg_raw /dev/sg0 2b 02 00 00 00 00 00 00 01 40 2>/dev/null'
steps open newvol:3 write:F "sh:$sg_locate" 'state==valid/none lost/passthrough' \
	write:G==ESPIPE close==ESPIPE open locate:1 read==A

# is_reading PID: it waits in system call 0, which is read().
is_reading() {
	[[ $(<"/proc/$1/syscall") = '0 '* ]]
}
export -f is_reading

# And a slow one that ends while a call waits behind it.
# shellcheck disable=SC2016 # the inner shell expands these
steps open locate:1 'sh:tapesim inject d hold op=space' \
	'bg:sg_raw /dev/sg0 11 00 00 00 01 00 2>/dev/null &
	wait_for is_reading $PPID; is_held; tapesim inject d clear; wait $!' \
	'sh:wait_for is_held' read==ESPIPE wait

steps open locate:1 search-file:DD==filemark,4 search:AA==eod,4 locate:1 search:CC==match,2 read==C
expect_eq "$(drive_stat short_cdbs)" 0 'searches with a CDB of under 12 bytes'

# Early warning reaches a writer with write-behind who asks for the position
# after every block. The last ALP of the mask holds 256 KiB, less 32 of margin.
fill=()
for _ in {1..14}; do
	fill+=("write-odd:H,16000" 'where==3,*')
done
steps open newvol:3 "${fill[@]}" write-odd:H,16000 'where==3,*' write-odd:I,100==ENOSPC \
	write-odd:J,100 locate:3,15 read:100==J

# A read or write costs the one command that it does on st.
commands() {
	steps open newvol:3
	tapesim stats d --clear
	dd if=/dev/zero of="$1" bs=4k count=40 status=none
	mt-st -f "$1" bsf 1
	mt-st -f "$1" bsr 40
	dd if="$1" of=/dev/null bs=4k count=40 status=none
	drive_stat commands
}
through_nalp=$(commands /dev/nalp0)
through_st=$(commands /dev/nst0)
expect_eq "$(drive_stat op_write) $(drive_stat op_read)" '40 40' 'writes and reads'
expect_eq "$through_nalp" "$through_st" commands
expect_faults_fired
