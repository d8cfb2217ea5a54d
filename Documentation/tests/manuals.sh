#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each manual page exists, formats without a warning, and has a line for whatis.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

cd "$ST_ALP_TOP"
for page in tools/{mt-alp/mt-alp.1,alpstore/alpstore.1,tapesim/tapesim.8,libmtalp/libmtalp.3} \
	drivers/scsi/st_alp/st_alp.4; do
	name=${page##*/}
	expect_match "$(lexgrog "$page")" "\"${name%.*} - "
	expect_eq "$(LC_ALL=C.UTF-8 MANWIDTH=80 man --warnings=w -l "$page" 2>&1 >/dev/null)" "" \
		"warnings of $page"
done
