#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Bad spots on the tape cost no more than themselves.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 100K a b c
random_files 736K file
block_size=$(query .block_size df)

# The next ALP to be used fails every write, and an operator has locked the one after.
mt-alp alp-lock 0,2,10
tapesim inject d medium-error=5 alp=1 op=write
expect_match "$(alpstore put a a 2>&1)" 'ALP 1.*retired|retired.*ALP 1'
expect_fired "the medium error"
tapesim inject d clear
expect_eq "$(query .alps put b b --expires 1d)" '[4]'
expect_eq "$(mt-alp --json alp-locks | jq -c '.locks | contains([2])')" true
expect_eq "$(query '[.retired, .remaining]' retire 4-5)" '[[1,4,5],["b"]]'
rm catalog
alpstore rebuild
expect_eq "$(query '[.alps[1, 2, 4, 5].state]' map)" '["retired","locked","retired","retired"]'
reads_back a b

# A pipe cannot be read again.
tapesim inject d medium-error=5 alp=6 op=write
dd if=c status=none | expect_fail 'cannot be read again' alpstore put c --expires 9y
dd if=c status=none | alpstore put c --expires 9y
tapesim inject d clear

# One block of 92 cannot be read.
alpstore put file file --expires 1y
locate file
tapesim inject d medium-error=$((block + 4)) alp="$zone"
expect_status 3 alpstore get file >start
head -c $((3 * block_size)) file | cmp - start
expect_status 3 alpstore get file out
cmp out.partial start
[ ! -e out ] || fail 'a damaged file took the name of a whole one'

cp file holed
dd if=/dev/zero of=holed bs="$block_size" seek=3 count=1 conv=notrunc status=none
expect_eq "$(query_failure 3 .holes get file out --keep-going)" \
	"[{\"name\":\"file\",\"offset\":$((3 * block_size)),\"length\":$block_size}]"
cmp out holed
expect_eq "$(query_failure 3 '[.extracted, .damaged]' extract -C whole)" '[3,["file"]]'
expect_eq "$(ls -A whole)" $'a\nb\nc'
expect_status 3 alpstore extract -C whole --keep-going file
cmp whole/file holed

expect_match "$(query_failure 3 .causes verify)" 'file.*([Mm]edium|read) error'
expect_eq "$(query '[.files[].sound]' ls)" '[true,true,true,false]'
expect_match "$(alpstore ls file)" 'BAD .*verified .*damaged'
