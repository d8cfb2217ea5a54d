#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# --hot, --expires and expire, --replace, and get to a file.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
data 600K hot
data 1000 old1 old2 later newer
expect_eq "$(query .alps put hot hot --hot)" '[9,19,20]'
alpstore put old1 old1 --expires 2001-01-01
alpstore put later later --expires 1y
alpstore put old2 old2 --expires 2001-01-02T00:00Z
expect_match "$(alpstore expire --dry-run)" '^would remove old1.would remove old2$'
expect_eq "$(query '[.removed, .freed_alps]' expire)" '[["old1","old2"],[1]]'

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
expect_fail 'is free in section 0' alpstore put big big --hot
