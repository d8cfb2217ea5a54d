# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Files that a drive must refuse, and the version 1 sample that it must read.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

refused() {
	cp "$2" before
	expect_fail "$1" tapesim load d "$2"
	cmp "$2" before
	expect_eq "$(<"$CONFIG/state")" empty
}

add_drive d --model t10000b
sample good
head -c -1 good >bad
refused 'cut short' bad
cp good bad
overwrite bad 8 '\x02'
refused 'format version 2, newer' bad
overwrite bad 8 '\x01\0\0\0\x01'
refused 'corrupt: its label' bad
refused 'not a cartridge' "$ST_ALP_TOP/COPYING"
mkfifo fifo
for special in fifo . "$TAPE"; do
	expect_fail 'must be a regular file' tapesim load d "$special"
done

cp good before
sim_load good --write-protect
seq 1000 >first
holds first 1k
alp_locate 2
seq 2001 3000 >second
holds second 1k
expect_match "$(sg_read_attr "$SG")" 'Barcode: SAMPLE1'
tapesim unload d
cmp good before

# Files with right checksums and wrong contents, loaded and used.
tapesim-fuzz good 1 1500 "$CONFIG" "$SG"
