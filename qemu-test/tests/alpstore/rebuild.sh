#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# rebuild reads no data, and damage is reported without harm to other files.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 600K first second third
echo 'a line to spoil' >fourth
for name in first second third fourth; do alpstore put $name $name; done
alpstore rm first >/dev/null
random_files 1000 new
alpstore put new new --expires 1d
echo gone | alpstore put gone --expires 9y
alpstore rm gone >/dev/null
listing=$(alpstore --json ls)

rm catalog
tapesim stats d --clear
alpstore rebuild
expect_eq "$(alpstore --json ls)" "$listing"
[ "$(drive_stat bytes_to_host)" -lt 100000 ] || fail "$(tapesim stats d)"

flip name=second
flip 'to spoil'
locate third
tapesim inject d medium-error="$block" alp="$zone"
rm catalog
expect_eq "$(query .restored rebuild)" 4
reads_back second third new

tapesim inject d medium-error=$((block + 1)) alp="$zone"
expect_status 3 alpstore --json verify >report
expect_eq "$(jq -c '[(.damaged | sort), .damaged_records]' report)" '[["fourth","third"],["second"]]'
echo kept >out
expect_fail 'does not match its checksum' alpstore get fourth out
expect_eq "$(cat out)" kept
