#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Expiry, holds, names, wrong clocks, and bringing files back
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

YEAR=$((365 * 86400))
new_store
random_files 1000 a b
mkdir tree
random_files 1000 tree/{1,2}

alpstore put a a --expires '2040/01/31 18:00:00 +0100'
alpstore put b b --expires $'7Yr\r'
alpstore add tree --expires 90D
alpstore set a --hold --rename kept
alpstore set tree --rename moved --expires Never
expect_eq "$(query '[.files[] | [.name, .held, .expires]] | del(.[0])' ls | tr -d '"')" \
	'[[kept,true,2040-01-31T17:00:00Z],[moved,false,null],[moved/1,false,null],[moved/2,false,null]]'
refused 'held.*--release' rm kept
refused 'held' put kept b --replace
refused 'exists|taken' set b --rename kept
listing=$(alpstore --json ls)
rm catalog
alpstore rebuild
expect_eq "$(alpstore --json ls)" "$listing"

# The clock is far behind, and then far ahead.
with_clock_off_by $((-26 * YEAR)) refused 'clock.*--trust-clock' put c a --expires 7y
expect_eq "$(with_clock_off_by $((36 * YEAR)) query .removed expire)" '["b"]'
expect_eq "$(names --deleted)" b
alpstore undelete b
expect_eq "$(query '[.files[].expires]' ls)" "$(jq -c '[.files[].expires]' <<<"$listing")"
refused 'clock.*--trust-clock' expire
alpstore set kept --release --expires 1y --trust-clock

# The source breaks after three nights, and expire goes on running.
for night in 1 2 3; do
	alpstore add --prefix night$night --expires now tree >/dev/null
done
alpstore put other a --expires now
expect_eq "$(query .removed expire --keep-last 2 night)" \
	'["night1/tree","night1/tree/1","night1/tree/2"]'
expect_eq "$(query .removed expire --keep-last 2 night)" '[]'
expect_match "$(alpstore undelete night1 2>&1)" '3 of them had expired, and now never do'
expect_eq "$(query '.removed | length' expire)" 7
alpstore get night1/tree/2 | cmp - tree/2

# Any version can come back, but not one whose data is damaged.
echo 'first version' | alpstore put v
echo 'second version' | alpstore put v --replace
echo 'third version' | alpstore put v --replace
first=$(alpstore --json ls --deleted v | jq -r '.files[] | select(.size == 14) | .id')
alpstore undelete v --id "$first" --rename v1
expect_eq "$(alpstore get v1)" 'first version'
flip 'second version'
expect_status 3 alpstore undelete v
expect_eq "$(alpstore get v)" 'third version'
expect_status 4 alpstore undelete never-there
