#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Salvage copies all that can be read, says what it could not, and changes nothing.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

# salvaged STATUS: salvages "bad" into "new", which must be a whole cartridge.
salvaged() {
	cp bad before
	rm -f new
	expect_status "$1" tapesim salvage bad new --json >report 2>/dev/null
	cmp bad before
	tapesim inspect new --json >contents
}

# mended OFFSET...: with a byte changed at each, the copy is as good as the original.
mended() {
	local offset

	cp good bad
	for offset; do
		overwrite bad "$offset" '\x7e'
	done
	salvaged 0
	cmp new perfect || fail "damage at $* changed the copy"
}

# use_sample NAME
use_sample() {
	sample good "$1"
	cp good bad
	salvaged 0
	tapesim inspect good --json | cmp - contents
	cp new perfect
}

losses() {
	jq -c '[.losses[] | [.alp // .partition, .kind, .block, .blocks]]' report
}

# zero OFFSET LENGTH
zero() {
	dd if=/dev/zero of=bad bs=1 seek="$1" count="$2" conv=notrunc status=none
}

# ALPs, with checksums. ALP 1 holds blocks 2 and 3, and the filemark after them.
use_sample v1
copy0=4096
copy1=$((copy0 + 4096 + 192 * 256))
for offset in 0 8 16 24 60 3000; do
	mended $offset
done
for byte in 0 4 9 11 12 16 35; do
	mended $(($(extent good 1 index) + byte))
done
mended $((copy0 + 70)) $((copy1 + 4096))
mended $((copy0 + 4096 + 8)) $((copy1 + 4096 + 256 + 8))

cp good bad
overwrite bad $(($(extent good 1 data) + 5)) '\x7e'
salvaged 3
expect_eq "$(losses)" '[[1,"unreadable",2,1]]'
expect_eq "$(jq -r .error.reason report)" incomplete

cp good bad
zero $((copy0 + 4096 + 4 * 256)) 256
zero $((copy1 + 4096 + 4 * 256)) 256
expect_fail 'both copies.*tapesim salvage' tapesim inspect bad
salvaged 3
expect_eq "$(losses)" '[[4,"missing",null,null]]'
expect_eq "$(chains new)" '0>1 2 3 5 7'

# The copy of a label that is in each state stands in for it.
cp perfect bad
zero 0 8192
salvaged 0
cmp new perfect

# Partitions, without checksums. Partition 0 has 330 records and a filemark, then one more of each.
use_sample v1-partitions
mended $(($(extent good 0 index) + 1600))
cp good bad
zero $(($(extent good 0 index) + 320 * 16)) $((11 * 16))
salvaged 3
expect_eq "$(losses)" '[[0,"unchecked",0,319],[0,"unreadable",319,14]]'
expect_eq "$(jq -c '[.volumes[] | .files | length]' contents)" '[2,1]'

head -c $(($(extent good 1 data) + 1024)) good >bad
expect_fail 'cut short.*tapesim salvage' tapesim inspect bad
salvaged 3
expect_eq "$(losses)" '[[1,"unreadable",2,22]]'

expect_fail 'never overwrites' tapesim salvage good new
expect_fail 'not a cartridge' tapesim salvage "$ST_ALP_TOP/COPYING" none
expect_fail 'No such file' tapesim salvage missing none
[ ! -e none ] || fail 'a failure left a file'
