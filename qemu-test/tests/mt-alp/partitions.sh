#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Ordinary partitions: layout, locate, mask, the map and search, on strict drives
. "$ST_ALP_TOP/qemu-test/lib/mt-alp.sh"

strict_drive t10000d
put_blocks 2 precious
expect_eq "$(json '[.max_partitions, (.partitions | length)]' layout)" '[10,1]'
expect_fail 'at most 10' mt-alp layout --yes 11
expect_fail 'leave nothing' mt-alp layout --yes 1T,rest,rest
mt-alp rewind
expect_eq "$(json .block search precious)" 1
expect_eq "$(json '[.partitions[].size] | [length, max < 1.05 * min]' layout --yes 10)" '[10,true]'

for partition in 0 4 9; do
	mt-alp partition-locate $partition
	put_blocks $((partition + 1)) "needle $partition"
done
expect_eq "$(mt-alp tell)" $'At block 11.\nIn partition 9.'
expect_fail 'no partition 10' mt-alp partition-locate 10
expect_eq "$(json '[.partition, .block]' status)" '[9,11]'
expect_eq "$(json '[.partition, .block]' partition-locate 4 end)" '[4,6]'
expect_eq "$(json '[.error.reason, .partition, .block]' partition-locate 9 50)" '["past-end",9,11]'
for engine in drive host; do
	expect_eq "$(json '[.matches[] | [.partition, .block]]' search --all --all-volumes \
		--engine $engine needle)" '[[0,0],[4,4],[9,9]]'
done
expect_match "$(mt-alp search --all-volumes 'needle 4')" '^partition 4, block 4, offset 0'

expect_match "$(mt-alp partition-mask)" 'every partition is writable'
expect_eq "$(json .mask partition-mask 2,0)" '[0,2]'
mt-alp partition-mask 5-6
expect_fail 'not in the writable mask.*partition-mask' mt-alp weof
expect_fail 'not in the writable mask.*partition-mask off' mt-alp layout --yes 2
expect_fail 'over ordinary partitions' mt-alp alp-mask
expect_fail 'a mask protects' mt-alp selftest --yes
expect_fail 'last partition' mt-alp partition-mask 10
expect_eq "$(json '[.current, .writable, (.partitions | length)]' alp-map)" '[4,[5,6],10]'
expect_match "$(mt-alp alp-map)" $'10 ordinary partitions.*\n +4@ +\\[.*\n +5\\+ +\\['
mt-alp alp-map --svg | xmllint --noout -

tapesim reset d
expect_eq "$(json '[.current, .writable]' alp-map)" '[null,[]]'
mt-alp partition-locate 5
expect_fail 'mask was lost to a reset.*partition-mask restore' mt-alp weof
mt-alp partition-mask restore
mt-alp weof
mt-alp partition-mask off
expect_eq "$(json '[.partition, .block]' search --all-volumes 'needle 4')" '[4,4]'

# An LTO drive rounds sizes up to two wraps, 2/208 of the tape, and loses as much between them.
strict_drive lto8
expect_eq "$(json '[.partitions[].size] | [length, .[0] < 1e6, .[1] >= 1e7, .[1] < 11e6, add < 66e6]' \
	layout --yes min,10MB,rest)" '[3,true,true,true,true]'
expect_eq "$(json '.partitions | length' layout --yes 1)" 1

# In append-only mode the drive guards alpstore's files from other programs, with no mask.
expect_eq "$(mt-alp append-only on)" 'Append-only mode is on.'
store=(alpstore --catalog catalog)
"${store[@]}" init --yes >/dev/null
"${store[@]}" put kept block-file
mt-alp partition-mask off
mt-alp partition-locate 1
expect_fail 'append-only mode' mt-alp weof
"${store[@]}" get kept | cmp - block-file
expect_fail 'help append-only' mt-alp selftest --yes
expect_fail 'run offline first' mt-alp append-only off
mt-alp offline
expect_eq "$(json . append-only off)" '{"append_only_capable":true,"append_only":false}'

strict_drive lto8 --worm
expect_fail WORM mt-alp layout --yes 2
strict_drive ultrium960
expect_match "$(mt-alp layout)" 'makes no partitions'
expect_status 2 mt-alp append-only on 2>complaint
expect_match "$(<complaint)" $'^[^\n]*does not have this feature[^\n]*$'

alp_drive t10000c
expect_eq "$(json '[.alp_tape, .partitions]' layout)" '[true,[]]'
expect_fail 'is an ALP one' mt-alp layout --yes 2
expect_eq "$(json .alp_tape alp-status)" true
