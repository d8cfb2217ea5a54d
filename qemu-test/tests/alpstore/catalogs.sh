#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# Another tape, and a catalog that is old or altered, are refused before any write.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

refused() {
	tapesim stats d --clear
	expect_fail "$1" alpstore "${@:2}"
	expect_eq "$(drive_stat bytes_from_host)" 0 'bytes sent to the drive'
}

new_store
data 1000 a b
alpstore put a a
cp catalog old
alpstore put b b
refused 'is older than tape' --catalog old put c a
refused 'is older than tape' --catalog old rm a
refused 'not in catalog' --catalog none put c a
cp catalog altered
sqlite3 altered 'DELETE FROM parts WHERE block > 0'
refused 'does not list the files' --catalog altered put c a

tapesim unload d
cp cartridge copy
expect_match "$(alpstore ls 2>&1)" 'only tape.* a.* b$'
tapesim load d --memory --alp-size 256K
refused 'no alpstore label' put c a
alpstore init --yes --name second >/dev/null
refused 'not on this tape, but on tape' get a
refused 'holds tape second.*not first' --tape first put c a
alpstore put c a
expect_eq "$(query '[.tapes[].files] | sort' tapes)" '[1,2]'

# An earlier copy of the first cartridge
tapesim unload d
tapesim load d cartridge
alpstore rm b >/dev/null
tapesim unload d
tapesim load d copy
refused 'is newer than tape' put c a
alpstore rebuild
reads_back a b
expect_eq "$(query '[.files[].name]' --tape second ls)" '["c"]'
