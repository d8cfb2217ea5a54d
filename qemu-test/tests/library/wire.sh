#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# The changer's replies and refusals, against the bytes of SMC-3 and the vendor's manuals
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

# reply ROOM BYTE...: in hex
reply() {
	sg_raw -b -r "$1" "$CHANGER" "${@:2}" 2>/dev/null | od -An -v -tx1 | tr -d ' \n'
}

# text TEXT WIDTH: in hex, padded with blanks
text() {
	printf "%-$2s" "$1" | od -An -v -tx1 | tr -d ' \n'
}

zeros() {
	printf "%0$(($1 * 2))d" 0
}

new_library --model lto8 --drives 2 --slots 3 --mail-slots 1
serial=$(</sys/kernel/config/tapesim/lib-0/serial)
tapesim insert lib AAA001L8
tapesim insert lib OLD001L5
take_attentions "$CHANGER"

expect_match "$(reply 36 12 00 00 00 24 00)" "^0880.{12}$(text STK 8)$(text SL3000 16)" INQUIRY
# The robot at 0, slots from 2000, mail slots from 10, drives from 1000
expect_eq "$(reply 255 1a 08 3f 00 ff 00)" \
	"2f0000001d120000000107d00003000a000103e8000200001e0200001f120e00000e0e0e$(zeros 12)"
expect_fail 'Invalid command operation code' sg_raw "$CHANGER" a6 00 00 00 07 d0 07 d1 07 d0 00 00

# MODE SELECT takes a page only as it is.
printf '\0\0\0\0\x1e\x02\0\0' >same
printf '\0\0\0\0\x1e\x02\x01\0' >other
sg_raw -s 8 -i same "$CHANGER" 15 10 00 00 08 00
expect_fail 'Invalid field in parameter list' sg_raw -s 8 -i other "$CHANGER" 15 10 00 00 08 00

expect_fail 'Invalid element address' move 2003 1000
expect_fail 'Invalid element address' move 2000 1002
expect_fail 'Invalid element address' move 2000 0
expect_fail 'Medium source element empty' move 2002 1000
expect_fail 'Medium destination element full' move 2000 2001
expect_fail 'Incompatible medium installed' move 2001 1000

# A move into a drive loads it, and the drive says so.
use_drive 0
take_attentions "$SG"
move 2000 1000
expect_fail 'Not ready to ready change' sg_raw "$SG" 00 00 00 00 00 00
sg_turs "$SG"

# A drive's descriptor has 88 bytes, with the source slot and the serial number.
# The LUN in byte 1 is ignored.
start=03e80001000000600480005800000058
full=03e8090000000000008107d0$(text AAA001L8 32)$(zeros 4)
expect_eq "$(reply 255 b8 34 03 e8 00 01 00 00 00 ff 00 00)" "$start$full$(zeros 8)$(text "$serial" 32)"
expect_eq "$(reply 255 b8 14 03 e8 00 01 01 00 00 ff 00 00)" \
	"$start${full}0200000c$(text "$serial" 12)$(zeros 24)"
# A slot's has 56. Only whole ones are sent, and the counts are those of all three.
expect_eq "$(reply 100 b8 12 00 00 ff ff 00 00 00 64 00 00)" \
	"07d00003000000b002800038000000a807d008$(zeros 53)"
# Seven elements in four pages, without tags
expect_eq "$(reply 8 b8 00 00 00 ff ff 00 00 00 08 00 00)" 00000007000000ec

# The host can lock a cartridge into its drive, and lock the mail slots.
sg_prevent "$SG"
expect_fail 'Medium removal prevented' move 1000 2000
sg_prevent --allow "$SG"
move 1000 1001
move 1001 10
sg_prevent "$CHANGER"
expect_fail 'locked the mail slots' tapesim eject lib AAA001L8
sg_prevent --allow "$CHANGER"
tapesim eject lib AAA001L8
expect_fail 'Import or export element accessed' sg_raw "$CHANGER" 00 00 00 00 00 00
tapesim insert lib NEW001L8 --mail
take_attentions "$CHANGER"
expect_eq "$(reply 36 b8 03 00 0a 00 01 00 00 00 24 00 00)" \
	"000a00010000001c0300001400000014000a3b$(zeros 6)01$(zeros 10)" "put there by the operator"

# Faults and resets, as for a drive
tapesim inject lib sense=4/15/01 op=move
expect_fail 'Mechanical positioning error' move 10 2000
expect_eq "$(places)" "slot2=OLD001L5 mail4=NEW001L8"
tapesim reset lib --power
expect_fail 'Power on occurred' move 10 2000
tapesim inject lib reserved
expect_fail 'Reservation Conflict' move 10 2000
tapesim inject lib clear
move 10 2000
