#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# A label goes bad, and following the advice loses no file.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

random_files 1000 a late next
new_store
tapesim stats d --clear
alpstore put a a

# The drive is reset at the last WRITE of a put, so that only the first label has the file.
writes=$(drive_stat op_0a)
tapesim inject d reset op=write nth=$((writes - 1))
alpstore put late late
expect_fired "the reset"
expect_eq "$(query .labels_current verify)" false

tapesim inject d medium-error=0 alp=0
refused 'is newer than tape' put next next
refused "would drop 'late'.*rebuild --keep" rebuild
expect_eq "$(query .kept rebuild --keep)" 1
alpstore put next next
reads_back a late next
tapesim inject d clear

# Neither label can be read, and the catalog is gone.
new_store
alpstore add a late
tapesim inject d medium-error=0 alp=0
tapesim inject d medium-error=0 alp=10
rm catalog
refused 'rebuild --salvage' rebuild
refused 'holds data' init --yes
expect_eq "$(query .restored rebuild --salvage)" 2
tapesim inject d clear
reads_back a late

# Partition 0 fails its write. Files can still be removed, and the tape alone says so.
tapesim remove d
partitioned_store lto8
alpstore add a late next
tapesim inject d medium-error=0 alp=0 op=write
expect_match "$(alpstore rm late 2>&1)" 'partition 0 failed.*copy --to.*removed late'
alpstore rm next
expect_fail 'takes no data.*copy --to' alpstore put late late
rm catalog
expect_eq "$(query_failure 3 '[.label_state, .restored]' rebuild)" '["unconfirmed",1]'
reads_back a

# Ctrl-C comes while a label is read, and a stray write follows.
tapesim inject d clear
tapesim unload d
tapesim load d cartridge
tapesim inject d hold op=read nth=2
env --default-signal=INT alpstore ls &
wait_for is_held
kill -INT $!
tapesim inject d clear
expect_status 130 wait $!
expect_eq "$(mt-alp --json tell | jq .partition)" 0
dd if=late of="$NALP" status=none
reads_back a
