#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# sg3_utils decodes every model without complaint, and finds the specified values.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
need scsi_mandat

complaints='truncat|too short|unexpected|malformed|bad [^e]|>>>|unable'

# decode COMMAND...: it succeeds, and is silent on standard error. Sets $out.
decode() {
	out=$("$@" "$SG" 2>errors) || fail "'$*' failed: $(<errors)"
	expect_eq "$(<errors)" '' "complaints of '$*'"
	[[ ! ${out,,} =~ $complaints ]] || fail "'$*' says '${BASH_REMATCH[0]}': $out"
}

# check_model MODEL VENDOR PRODUCT DENSITY MIB
check_model() {
	ready_drive "$1"
	dd if=/dev/zero of="$NST" bs=1M count=3 status=none

	decode scsi_mandat -q
	expect_eq "${out//$'\n'/}" 'total number of bad errors: 0 '
	decode sg_vpd --all
	expect_match "$out" "vendor id: $2 *"$'\n'" *vendor specific: $3 "
	expect_match "$out" 'WORM=1'
	decode sg_modes --all
	expect_match "$out" "Density code=$4"
	# With subpages, but without the ALP Control page, which is too long for sg_modes
	decode sg_modes --six -aa --control=1
	expect_match "$out" 'Data Compression, page_control: changeable'
	decode sg_logs --all
	expect_match "$out" "Main partition maximum capacity \(in MiB\): $5"
	expect_match "$out" 'Total bytes processed = 3145728'
	decode sg_opcodes --mask --rctd
	expect_match "$out" 'Locate\(16\)'
	decode sg_read_attr
	expect_match "$out" "Remaining capacity in partition \[MiB\]: $(($5 - 3))"
}

check_model t10000b STK T10000B 0x4b $((0xe8d4a))
check_model t10000c STK T10000C 0x4c $((0x48c273))
decode sg_opcodes --opcode=0xc5
expect_match "$out" 'Usage data: c5 00 ff ff ff 11 00 00 ff ff'
check_model t10000d STK T10000D 0x4d $((0x746a52))
check_model ultrium960 HP 'Ultrium 3-SCSI' 0x44 $((400 * 10 ** 9 >> 20))
check_model lto5 HP 'Ultrium 5-SCSI' 0x58 $((1529 * 10 ** 9 >> 20))
check_model lto9 HPE 'Ultrium 9-SCSI' 0x60 $((18 * 10 ** 12 >> 20))

decode sg_persist --no-inquiry --out --register-ignore --param-sark=abc
decode sg_persist --no-inquiry --out --reserve --param-rk=abc --prout-type=3
decode sg_persist --no-inquiry --read-full-status
expect_match "$out" 'Key=0xabc.*Reservation holder.*type: Exclusive Access'
