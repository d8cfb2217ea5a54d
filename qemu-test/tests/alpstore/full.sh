#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A full tape says what is free, records removals, and rebuilds with links unknown.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store t10000b --alp-size 256K
random_files 600K a b c
for name in a b c; do alpstore put $name $name; done
before=$(alpstore --json df)
endless() { cat /dev/zero || true; }
endless | expect_fail 'no room.* 45\.[0-9] MiB is free' alpstore put endless
expect_eq "$(alpstore --json df)" "$before"

# A file that is less than the free space, but does not fit
truncate -s "$(jq '(.available + .free * 3) / 4 | floor' <<<"$before")" filler
refused 'no room' put filler filler

truncate -s "$(jq .available <<<"$before")" filler
alpstore put filler filler
truncate -s 3M more
expect_status 5 alpstore put more more
alpstore rm b >/dev/null
listing=$(alpstore --json ls)

# The head of b is still there, behind a.
tapesim reset d --power
expect_eq "$(mt-alp --json alp-links | jq '.links | any(. == "unknown")')" true
expect_eq "$(query .ok verify a c)" true
rm catalog
alpstore rebuild
expect_eq "$(alpstore --json ls)" "$listing"
random_files 300K d
alpstore put d d
reads_back a c d filler
