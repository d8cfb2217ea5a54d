#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Tapes and catalogs that release 0.1.0 wrote open whole, and take changes.
# timeout: 240
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

load_sample() {
	add_drive d --model t10000c
	tar xf "$ST_ALP_TOP/qemu-test/tests/alpstore/v1/samples.tar.xz" --strip-components 1 "$1"
	tapesim load d cartridge
}

# Every key that the release gave for its files has the same value.
expect_same_files() {
	alpstore --json ls >now.json
	jq -es '.[0].files as $old | .[1].files | map(select(.name != "new")) |
		map(with_entries(select(.key | in($old[0])))) == $old' ls.json now.json >/dev/null ||
		fail "$(<now.json)"
	rm -rf out
	alpstore extract -C out >/dev/null
	(cd out && sha256sum --quiet -c ../sums)
}

random_files 900K new
for sample in settled staged committed; do
	load_sample $sample
	expect_same_files
	# This machine's clock may be behind that of the one that made the samples.
	alpstore put new new --trust-clock
	expect_eq "$(query '[.format, .name]' df)" '[2,"sample"]'
	rm catalog
	alpstore rebuild
	expect_same_files
	reads_back new
done

# Without its catalog. Its files then take holds, and come back after a removal.
load_sample settled
rm catalog
tapesim stats d --clear
alpstore rebuild
expect_match "$(tapesim stats d)" 'op_c5 [1-9]' 'a search for the first record of a partial volume'
expect_same_files
alpstore set first --hold
alpstore rm two-parts
alpstore undelete two-parts
expect_same_files
expect_eq "$(query .ok verify)" true

# A file whose trailer cannot be read is lost, and keeps its ALPs until it is removed by hand.
load_sample settled
locate café
tapesim inject d medium-error=$((block + 3)) alp="$zone"
rm catalog
expect_eq "$(query_failure 3 .damaged rebuild)" '["café"]'
expect_eq "$(with_clock_off_by $((70 * 365 * 86400)) query .removed expire)" \
	'["empty","first","reuser"]'
expect_match "$(alpstore ls café)" LOST
