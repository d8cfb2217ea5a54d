#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A file of channel commands is checked whole before the drive is opened.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

host="X'77' X'400008'"

# answer REGEX LINE...
answer() {
	printf '%s\n' "${@:2}" >file
	expect_fail "$1" mt-alp -f absent ccw file
}

accepted() {
	answer 'absent: no such device' "$@"
}

accepted "$host" "X'77' X'180000000000300000000000'" "X'3E'" "X'77' X'66008000' 60X'FF'"
accepted '* a comment' '' "  x'77',X'40 00 08' 17X'00' # another" $'X\xe2\x80\x99B2\xe2\x80\x99'
accepted "X'07'" "X'01' 2097152X'40'"
printf '%s\r\n' "$host" "X'B2'" | iconv -t UTF-16 >file
expect_fail 'no such device' mt-alp -f absent ccw file
printf '%s\r\n' "$host" | iconv -t UTF-16LE >file
expect_fail 'save it as UTF-8' mt-alp -f absent ccw file

answer 'no commands' '# nothing'
answer 'line 2: set host type must come first' "X'07'" "X'B2'" "$host"
answer "line 1: byte 2 of set host type must be X'08'" "X'77' X'400000'"
answer "line 3: X'3E' must follow" "$host" '' "X'3E'"
answer 'line 2: reverting ERASES' "$host" "X'77' X'67000000'"
answer 'takes 2 bytes of data, not 1' "$host" "X'BF' X'02'"
answer 'takes 4 to 132 bytes of data, not 133' "$host" "X'77' X'66008000' 129X'00'"
answer "byte 2 of map partitions must be X'80'" "$host" "X'77' X'66000000'"
answer "must start with X'40'" "X'77' X'99'"
answer "X'97' is not a command" "X'97'"
answer 'two hex digits' "X'01' X'ABC'"
answer 'closing quote' "X'01' X'AB"
answer "not 'rewind'" "X'07' rewind"
answer 'one-byte command code' "X'66008000'"
answer 'at most 2097152 bytes' "X'01' 2097153X'40'"
answer 'at most 2097152 bytes' "X'01' 9223372036854775809X'4040'"
