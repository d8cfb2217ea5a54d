#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# --hot, --expires and expire, --replace, and get to a file.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 600K hot
random_files 1000 old1 old2 later newer
# The first three ALPs of section 0, but for the labels' 0 and 10
expect_eq "$(query .alps put hot hot --hot)" '[9,19,20]'
alpstore put old1 old1 --expires 2001-01-01
alpstore put later later --expires 1y
alpstore put old2 old2 --expires 2001-01-02T00:00Z
expect_match "$(alpstore expire --dry-run)" '^would remove old1.would remove old2$'
# The two that expire together share an ALP, and have it to themselves.
shared=$(query '[.files[].alps[]] | unique' ls old1 old2)
expect_match "$shared" '^\[[0-9]+\]$'
expect_eq "$(query '[.removed, .freed_alps]' expire)" "[[\"old1\",\"old2\"],$shared]"

expect_fail 'exists.*--replace' alpstore put later newer
expect_status 4 alpstore rm later missing
: | expect_fail 'pipe was empty' alpstore put later --replace
reads_back later hot
alpstore put later newer --replace

echo secret >out
chmod 600 out
alpstore get later out
cmp out newer
expect_eq "$(stat -c %a out)" 600
expect_fail 'No space left' alpstore get later /dev/full

truncate -s 25M big
expect_fail 'no room.* in section 0' alpstore put big big --hot
