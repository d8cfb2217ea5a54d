#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# mtx's tapeinfo follows the drive's identity, position, settings and TapeAlert flags.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
need tapeinfo

expect_info() {
	local info line

	info=$(tapeinfo -f "$SG" 2>&1)$'\n'
	for line; do
		expect_match "$info" $'\n'"$line"$'\n'
	done
}

ready_drive t10000c
expect_info "Vendor ID: 'STK +'" "Product ID: 'T10000C +'" "SerialNumber: '.{12}'" \
	'MinBlock: 1' 'MaxBlock: 2097152' 'Ready: yes' 'Density Code: 0x4c' 'BlockSize: 0' \
	'DataCompEnabled: no' 'BOP: yes' 'MaxPartitions: 1'

dd if=/dev/zero of="$NALP" bs=1k count=5 status=none
mt -f "$NALP" setblk 512
mt -f "$NALP" compression 1
expect_info 'Block Position: 6' 'BlockSize: 512' 'DataCompEnabled: yes'
mt -f "$NALP" offline
expect_info 'Ready: no'

ready_drive ultrium960 --worm
echo first >"$NST"
mt -f "$NST" rewind
expect_fail 'Input/output error' mt -f "$NST" weof
expect_info "Vendor ID: 'HP +'" 'Density Code: 0x44' 'TapeAlert\[9\]:.*' 'TapeAlert\[60\]:.*'
