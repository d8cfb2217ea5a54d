# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# kernels: 6.1 6.12 latest
# Ordinary partitions, as mt makes and uses them. Not on the debug kernel, since
# st's own format_medium() leaks a request for each FORMAT MEDIUM.
. "$ST_ALP_TOP/qemu-test/lib/tapesim.sh"

random_files 50000 a
random_files 70000 b
for model in t10000c t10000d; do
	add_drive d --model $model
	tapesim mkcart $model --model $model
	sim_load $model
	mt-st stsetoptions can-partitions
	mt-st mkpartition 2000
	put a
	mt-st setpartition 1
	put b
	mt-st setpartition 0
	mt-st rewind
	holds a
	mt-st setpartition 1
	mt-st rewind
	holds b
	expect_eq "$(tapesim inspect --json $model | jq -c '[.volumes[] | .used], .volumes[1].size')" \
		$'[50000,70000]\n2000000000'
	mt-st mkpartition 0
	expect_eq "$(tapesim inspect $model | grep Partition | cut -d' ' -f1-4)" 'Partition 0: 0 B'
	tapesim remove d
done

add_drive d --model ultrium960
sim_load --memory
mt-st stsetoptions can-partitions
put a
expect_fail 'Input/output error' mt-st mkpartition 2000
mt-st rewind
holds a
