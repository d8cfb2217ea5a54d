#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Files go in and come out; removed ones give their ALPs to later ones.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 300K a
random_files 600K b
random_files 1000 c
random_files 1200K stream
: >empty
alpstore put a a
alpstore put b - <./b
alpstore put c c
alpstore put empty empty
expect_eq "$(query '[.files[] | [.name, .size, .alps]]' ls)" \
	'[["a",307200,[1,2]],["b",614400,[2,3,4]],["c",1000,[4]],["empty",0,[4]]]'
expect_eq "$(mt-alp --json alp-locks | jq -c .locks)" '[0,1,2,3,4,10]'
expect_fail 'Read-only' dd if=c of="$NALP"

# b shares its first and last ALP, so only the one between is freed.
expect_eq "$(query .freed_alps rm b)" '[3]'
expect_eq "$(mt-alp --json alp-locks | jq -c .locks)" '[0,1,2,4,10]'
expect_eq "$(query '[.live, .free_alps, .occupied + .free + .stranded]' df)" \
	"[308200,475,$((478 * 262144))]"

# Space that was never used goes first. With little of it left, the stream also
# takes the freed ALP, and not a byte is copied.
mt-alp alp-lock 0-2,4,8-479
tapesim stats d --clear
expect_eq "$(dd if=stream status=none bs=1M | query '.alps | contains([3, 5, 6, 7])' put stream)" true
[ "$(drive_stat bytes_from_host)" -lt $((1200 * 1024 + 8192)) ] || fail "$(tapesim stats d)"
reads_back a c empty stream
expect_eq "$(query '[.ok, .checked, .locked]' verify)" '[true,4,true]'
expect_eq "$(query '[.alps[0, 1, 5, 8].state]' map)" '["label","full","full","locked"]'
