#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Another tape, and a catalog that is old or altered, are refused before any write.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 1000 a b
alpstore put a a
cp catalog old
alpstore put b b
refused 'is older than tape' --catalog old put c a
refused 'is older than tape' --catalog old rm a
refused 'not in catalog' --catalog none put c a

# The old catalog's answers say that they may be wrong.
expect_eq "$(query_failure 2 '[.catalog_state, .error.reason]' --catalog old ls)" \
	'["older","out-of-step"]'
expect_status 2 alpstore --catalog old get b
expect_status 2 alpstore --catalog old df

mkdir fixed
cp catalog fixed
mount --bind -o ro fixed fixed
refused 'read-?only' --catalog fixed/catalog put c a
alpstore --catalog fixed/catalog get a | cmp - a
umount fixed

cp catalog altered
sqlite3 altered 'DELETE FROM files WHERE block > 0'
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
alpstore rebuild --drop
reads_back a b
expect_eq "$(query '[.files[].name]' --tape second ls)" '["c"]'
