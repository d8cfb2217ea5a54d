#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# More than one tape: copies, clones, namesakes, and finding a file
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

add_drive e --model lto8 --strict
other=$TAPE
tapesim load e --memory --capacity 32M
alpstore init --yes --name offsite >/dev/null
new_store
alpstore relabel --name weekly >/dev/null
mkdir -p src/tree
random_files 300K src/tree/{a,b}
ln src/tree/a src/tree/twin
(cd src && alpstore add tree --expires 1y --hold)

expect_eq "$(query '[.copied, .present]' copy --to "$other" tree/b)" '[1,0]'
expect_eq "$(query '[.copied, .present]' copy --to "$other")" '[3,1]'
kept='[.files[] | [.name, .created, .expires, .held, .xxh64]]'
expect_eq "$(query "$kept" -f "$other" ls)" "$(query "$kept" ls)"
alpstore --device "$other" extract -C out
same_trees src out
expect_eq "$(query '[.files[].tape_name] | sort' -f /none find twi)" '["offsite","weekly"]'
expect_eq "$(query '[.files[].name] | unique' find '*/[ab]')" '["tree/a","tree/b"]'

expect_fail 'and its 4 files.*--yes' alpstore forget offsite
alpstore forget offsite --yes
expect_eq "$(query '[.tapes[].name]' tapes)" '["weekly"]'
alpstore -f "$other" rebuild

# Two tapes of one name
alpstore -f "$other" relabel --name weekly >/dev/null
refused '2 tapes could be meant' --tape weekly init --yes --force
expect_fail '2 tapes could be meant' alpstore forget weekly --yes

# A cartridge is copied, and the original then changes. A T10000's has no serial number,
# so only the generation shows it.
tapesim remove d
partitioned_store t10000d
alpstore put one src/tree/a
tapesim unload d
cp cartridge clone
tapesim load d cartridge
alpstore put two src/tree/b
original=$(query .tape df)
tapesim unload d
tapesim load d clone
refused 'relabel --new-id' rm one
refused 'relabel --new-id' rebuild
alpstore relabel --new-id --name clone >/dev/null
alpstore rm one
expect_eq "$(names --tape "${original//\"/}")" 'one two'
