#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The command table, the help and the manual page agree; bad usage is explained.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

export TAPE=absent
manual=$(sed 's/\\-/-/g; s/\\f[BIRP]//g' "$ST_ALP_TOP/tools/mt-alp/mt-alp.1")
table=$(mt-alp --json help)
overview=$(mt-alp --help)
expect_eq "$(awk 'length > 80' <<<"$overview")" "" "long lines"

for name in $(jq -r '.commands[] | .name, .aliases[]' <<<"$table"); do
	grep -qw -- "$name" <<<"$overview" || fail "--help lacks $name"
	grep -A 1 '^\.TP' <<<"$manual" | grep -qE "[ \"]$name([ ,\"]|\$)" ||
		fail "mt-alp.1 lacks $name"
	page=$(mt-alp help "$name")
	expect_match "$page" "^usage: .*$name"
	expect_eq "$(mt-alp "$name" --help)" "$page"
	expect_eq "$(awk 'length > 80' <<<"$page")" "" "long lines"
done
for option in $(jq -r '.options[], .commands[].options[]' <<<"$table" | sort -u); do
	grep -qw -- "--$option" <<<"$manual" || fail "mt-alp.1 lacks --$option"
done
expect_match "$(mt-alp help erase)" "'erase' is the long erase.*'erase 0' is the short"
expect_match "$manual" "erase 0"

for density in 68:LTO-3 66:LTO-2 75:T10000B 76:T10000C 77:T10000D \
	88:LTO-5 90:LTO-6 92:LTO-7 94:LTO-8 96:LTO-9; do
	expect_eq "$(mt-alp --json densities |
		jq -r ".densities[] | select(.code == ${density%:*}).name")" "${density#*:}"
done

expect_fail 'could be alp-locks, alp-locate' mt-alp alp-loc
expect_fail 'does not take --yes' mt-alp erase --yes
expect_fail 'ERASES the cartridge in absent; add --yes' mt-alp alp-format
expect_fail 'ERASES' mt-alp alp-revert
expect_fail 'too few' mt-alp alp-locate
expect_fail 'octal' mt-alp alp-locate 010
expect_fail 'one pattern' mt-alp search text --hex 00
expect_fail 'empty' mt-alp search ''
expect_fail 'too long' mt-alp search "$(printf %01025d 0)"
expect_fail 'too long' mt-alp search --hex "$(printf %02050d 0)"
expect_fail 'limit of 1024' mt-alp search --file /dev/zero
expect_fail 'pairs of hex' mt-alp search --hex abc
expect_fail 'put -- before' mt-alp search -text
expect_fail 'no such device' mt-alp search -- -text
expect_fail 'whole list' mt-alp alp-mask 3 @file
expect_fail 'cannot open file' mt-alp alp-mask @file
expect_fail "unknown command '.x1b\[2J'" mt-alp $'\e[2J'
expect_fail 'ERASES the cartridge in absent; add --yes' mt-alp layout 4
expect_fail 'ERASES' mt-alp selftest
expect_fail 'on or off' mt-alp append-only 1
expect_fail 'needs the number' mt-alp layout --yes
expect_fail '1 to 64 partitions' mt-alp layout --yes 0
expect_fail 'needs a unit' mt-alp layout --yes 100,rest
expect_fail 'not a size' mt-alp layout --yes 1.5T,rest
expect_fail 'not a size' mt-alp layout --yes 0G,rest
expect_fail 'two or more' mt-alp layout --yes 4G
expect_fail 'no such device' mt-alp layout --yes min, 2TB rest
expect_fail 'cannot open absent' mt-alp search --fi absent
expect_eq "$(mt-alp -V)" "$(mt-alp -v)"

for words in status '--fast status' nothing '' 'fsf 1 2' 'erase --yes'; do
	read -ra args <<<"$words"
	expect_status 1 mt-alp "${args[@]}" --json >report 2>/dev/null
	expect_eq "$(jq -c '[keys, (.error | keys)]' report)" '[["error"],["message","reason"]]'
done
expect_status 2 mt-alp densities >/dev/full
