# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
#
# LTO and strict drives, as st and mt see them.
. "$ST_ALP_TOP/qemu-test/lib/drive.sh"

# A record that nothing flushes; its drive is left alone until the end.
add_drive idle --model lto5
tapesim load idle --memory
mt-st rewind
idle_sg=$SG idle_tape=$TAPE
random_files 1000 small
sg_raw -s 1000 -i small "$SG" 0a 00 00 03 e8 00

# The longest record, in the second partition of a full-size cartridge
loaded_drive lto9
random_files 16777215 large
mt-st stsetoptions can-partitions
mt-st mkpartition 1000
mt-st setpartition 1
dd if=large of="$TAPE" bs=16777215 status=none
mt-st setpartition 0
mt-st rewind
dd if=small of="$TAPE" status=none
mt-st setpartition 1
mt-st rewind
dd if="$TAPE" of=back bs=16777215 status=none
cmp back large

# Only a strict T10000 refuses the format that st sends.
loaded_drive t10000d
mt-st rewind
sg_raw "$SG" 04 00 01 00 00 00
add_drive d --model t10000d --strict
tapesim load d --memory
mt-st rewind
expect_fail 'Invalid field in cdb' sg_raw "$SG" 04 00 01 00 00 00
sg_raw "$SG" 04 00 02 00 00 00

# After the write delay, a loss of power loses nothing.
buffer_is_empty() {
	sg_raw -r 20 -o position "$idle_sg" 34 00 00 00 00 00 00 00 00 00 2>/dev/null &&
		[ "$(od -An -j13 -N3 -tx1 position)" = ' 00 00 00' ]
}
wait_for buffer_is_empty
tapesim reset idle --power
mt-st -f "$idle_tape" rewind
dd if="$idle_tape" of=back bs=1000 count=1 status=none
cmp back small
