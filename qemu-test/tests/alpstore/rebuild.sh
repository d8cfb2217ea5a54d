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
expect_match "$(tapesim stats d)" 'op_c5 [1-9]'
[ "$(drive_stat bytes_to_host)" -lt 100000 ] || fail "$(tapesim stats d)"

# The search for the first record of a partial volume meets a bad block of dead data.
read -r alp block < <(alpstore --json ls second | jq -r '.files[0].parts[0] | "\(.alp) \(.block)"')
tapesim inject d medium-error=$((block - 5)) alp="$alp"
alpstore rebuild
expect_eq "$(alpstore --json ls)" "$listing"
tapesim inject d clear

flip name=second
flip 'to spoil'
read -r alp block < <(alpstore --json ls third | jq -r '.files[0].parts[0] | "\(.alp) \(.block)"')
tapesim inject d medium-error="$block" alp="$alp"
rm catalog
expect_match "$(alpstore rebuild 2>&1)" "'(second|third)': skipping a damaged header.*4 files"
reads_back second third new

tapesim inject d medium-error=$((block + 1)) alp="$alp"
expect_status 3 alpstore --json verify >report
expect_eq "$(jq -c '[.damaged, .damaged_records]' report)" '[["third","fourth"],["second"]]'
echo kept >out
expect_fail 'does not match its checksum' alpstore get fourth out
expect_eq "$(cat out)" kept
