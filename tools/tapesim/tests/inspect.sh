#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The version 1 sample stays readable, and damage to it is named.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

sample good
expect_eq "$(chains good)" '0>1 2>4>7 3 5'
tapesim inspect good --json >report
expect_eq "$(jq -c '[.version, .media, .alp_size, .checksums]' report)" '[1,"t10000b",2048,true]'
expect_eq "$(jq -c '[.volumes[].complete]' report)" '[false,true,false,false]'
expect_eq "$(jq -c '[.alps[] | select(.locked).alp]' report)" '[0]'
expect_eq "$(jq -c '[.volumes[0, 1].files[0].bytes]' report)" \
	"[$(seq 1000 | wc -c),$(seq 2001 3000 | wc -c)]"
expect_eq "$(jq -c '.volumes[3].files[1]' report)" \
	'{"number":2,"alp":5,"block":14,"records":1,"bytes":5,"filemark":true}'

# damaged REGEX OFFSET...
damaged() {
	local offset

	cp good bad
	for offset in "${@:2}"; do
		overwrite bad "$offset" '\x7e'
	done
	[ -z "$1" ] || expect_fail "$1" tapesim inspect bad
}

# The offsets are those of Documentation/cartridge-format.rst.
copy0=4096
copy1=$((copy0 + 4096 + 192 * 256))
damaged 'not a cartridge' 0
damaged 'format version 126, newer' 8
damaged 'its label is damaged' 3000
damaged 'both copies of its directory' $((copy0 + 70)) $((copy1 + 4096))
damaged 'the index of ALP 0' $(($(extent good 0 index) + 4))
expect_status 1 tapesim inspect bad --json >partial 2>/dev/null
expect_eq "$(jq -c '[.damaged, .error.reason, (.alps | length)]' partial)" '[[0],"damaged",7]'
for offset in $((copy0 + 70)) $((copy1 + 4096)); do
	damaged '' $offset
	tapesim inspect bad --json | cmp - report
	expect_match "$(tapesim inspect bad)" 'One copy of its directory'
done
for size in 0 4096 50000 -1; do
	head -c $size good >bad
	expect_fail 'cut short' tapesim inspect bad
done
expect_fail 'regular file' tapesim inspect .
