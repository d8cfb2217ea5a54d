#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands that the documentation shows, among them recovery without alpstore.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

shown() {
	sed -n '/^\.\. code-block:: sh/,/^[^ ]/s/^   //p' "$ST_ALP_TOP/Documentation/$1.rst"
}

# A dead file of the same name, and a live one in several parts
recover() {
	local sums

	echo dead | alpstore put etc.tar
	expect_match "$(dd if=etc.tar status=none bs=1M | query '[.parts[].alp]' put etc.tar --replace)" \
		'^\[[0-9]+(,[0-9]+)+\]$'
	sums=$(bash -euo pipefail -c "$(shown alpstore-format)")
	cmp recovered etc.tar
	expect_match "$sums" "^([0-9a-f]{16})  recovered"
	expect_eq "${sums##*xxh64=}" "${BASH_REMATCH[1]}"
}

loaded_drive t10000c --alp-size 256K
bash -euo pipefail -c "$(shown alpstore)"

# The last ALPs were never used and go first, so the file's second part lies before its first.
random_files 2M etc.tar
random_files 1500K hole
alpstore put hole hole --expires 1d
mt-alp alp-lock 0-474
alpstore rm hole >/dev/null
recover

partitioned_store t10000d
random_files 5M etc.tar
recover

rm etc.tar
truncate -s 3M etc.tar
for megabyte in 1 2; do
	echo "extent $megabyte" | dd of=etc.tar bs=1M seek=$megabyte conv=notrunc status=none
done
alpstore add --replace etc.tar >/dev/null
bash -euo pipefail -c "$(shown alpstore-format)" >/dev/null
cmp expanded etc.tar
