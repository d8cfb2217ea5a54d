#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# A library in a directory: mtx moves its cartridges, it remembers them, and it refuses
# whatever would lose one or put one in two places.
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

shape=(--model t10000d --drives 2 --slots 3 --mail-slots 1 --dir shelf)
new_library "${shape[@]}"
tapesim insert lib FIRST0T2 --capacity 8M
tapesim insert lib SECONDT2 --capacity 8M
expect_eq "$(tapesim inspect shelf/FIRST0T2 --json | jq -r .media)" t10000d
mtx -f "$CHANGER" load 1 1
use_drive 1
echo kept >"$NST"

# The slot that a drive's cartridge came from is filled last.
tapesim insert lib THIRD0T2
mtx -f "$CHANGER" transfer 2 4
before="drive1=FIRST0T2 slot3=THIRD0T2 mail4=SECONDT2"
expect_eq "$(places)" "$before"

expect_fail 'already in the library' tapesim insert lib THIRD0T2
expect_fail 'six of A-Z' tapesim insert lib ../bad
expect_fail 'is in a drive; move it' tapesim eject lib FIRST0T2
expect_fail 'not in the library' tapesim eject lib ABSENTT2
expect_fail 'no mail slot is empty' tapesim insert lib FOURTHT2 --mail
[ ! -e shelf/FOURTHT2 ] || fail "a refused cartridge left its file"
tapesim mkcart shelf/WRONG0L8
expect_fail 'ends with T2' tapesim insert lib WRONG0L8
expect_fail 'exists' tapesim insert lib WRONG0L8 --worm
expect_fail 'in a library' tapesim unload lib-1
expect_fail 'in a library' tapesim load lib-0 --memory
expect_fail 'in a library' tapesim remove lib-0
expect_fail 'a library, not a drive' tapesim load lib --memory
expect_fail 'not a library' tapesim insert lib-0 FOURTHT2
expect_fail 'another library' tapesim add-library twin "${shape[@]}"
tapesim add alone --model t10000d >/dev/null
expect_fail 'in use' tapesim load alone shelf/THIRD0T2
expect_eq "$(places)" "$before"

# It comes back as it was, or not at all.
tapesim remove lib
expect_eq "$(tapesim list --json | jq -c '[.drives[].name]')" '["alone"]'
expect_fail 'give it the drives and slots' tapesim add-library lib --slots 2 --dir shelf
tapesim load alone shelf/THIRD0T2
expect_fail 'THIRD0T2.*in use' tapesim add-library lib "${shape[@]}"
tapesim remove alone
new_library "${shape[@]}"
expect_eq "$(places)" "$before"
use_drive 1
expect_eq "$(dd if="$NST" bs=64k status=none)" kept
mtx -f "$CHANGER" unload 1 1
tapesim eject lib SECONDT2
tapesim inspect shelf/SECONDT2 >/dev/null

# A cartridge whose file has gone keeps its slot, and only fails to load.
tapesim remove lib
rm shelf/THIRD0T2
new_library "${shape[@]}" 2>warning
expect_match "$(<warning)" THIRD0T2
take_attentions "$CHANGER"
expect_fail 'Media load or eject failed' move 2002 1000
expect_eq "$(places)" "slot1=FIRST0T2 slot3=THIRD0T2"
tapesim remove lib

# The file is text, of version 1. What is wrong with it is named, and it is left alone.
printf '%-31s\n' 'tapesim inventory 1' 'FIRST0T2 2000 2000' '' 'THIRD0T2 2002 0' >expected
cmp expected shelf/inventory
while IFS='|' read -r line message; do
	{ cat expected; printf '%-31s\n' "$line"; } | tee damaged >shelf/inventory
	expect_fail "$message" tapesim add-library lib "${shape[@]}"
	cmp damaged shelf/inventory
done <<'END'
FIRST0T2 2001 0|line 5 .*repeats
OTHER0T2 2000 0|line 5 .*repeats
OTHER0T2 2001|line 5 .*not a barcode and two
OTHER0T2 2001 0 and a remark, too long|line 5 .*32 bytes
END
printf '%-31s\n' 'tapesim inventory 2' >shelf/inventory
expect_fail 'later version' tapesim add-library lib "${shape[@]}"

expect_fail '1 to 16' tapesim add-library lib --drives 17 --slots 1
expect_fail '1 to 5000' tapesim add-library lib --slots 5001
expect_eq "$(tapesim list --json | jq -c .drives)" '[]'
