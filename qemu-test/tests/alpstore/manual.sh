#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The commands that the documentation shows, among them recovery without alpstore.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

shown() {
	sed -n '/^\.\. code-block:: sh/,/^[^ ]/s/^   //p' "$ST_ALP_TOP/Documentation/$1.rst"
}

loaded_drive t10000c --alp-size 256K
bash -euo pipefail -c "$(shown alpstore)"

# A dead file of the same name, and a live one whose second part lies before its first
random_files 600K hole
random_files 2M etc.tar
alpstore put hole hole --expires 1d
echo dead | alpstore put etc.tar
alpstore rm hole >/dev/null
expect_match "$(dd if=etc.tar status=none bs=1M | query '[.parts[].alp]' put etc.tar --replace)" '^\[[0-9]+,[0-9]+\]$'

sums=$(bash -euo pipefail -c "$(shown alpstore-format)")
cmp recovered etc.tar
expect_match "$sums" "^([0-9a-f]{16})  recovered"
expect_eq "${sums##*xxh64=}" "${BASH_REMATCH[1]}"
