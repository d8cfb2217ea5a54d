#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual builds without a warning, and has every type and ioctl of the header.
# timeout: 300
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

MAKEFLAGS='' make -s -C "$ST_ALP_TOP" html B="$TMP"

header=$ST_ALP_TOP/include/uapi/linux/mtio_alp.h
types=$(sed -En 's/^(struct|enum) (\w+) \{/\2/p' "$header")
expect_match "$types" mt_alp_status
for name in $types; do
	grep -q "id=\"c.$name\"" html/ioctls.html || fail "ioctls.html does not define $name"
done
requests=$(sed -En 's/^#define (\w+)\s+_IO.*/\1/p' "$header")
expect_match "$requests" MTALPSTATUS
for name in $requests; do
	grep -q "^\`\`$name\`\` " "$ST_ALP_TOP/Documentation/ioctls.rst" ||
		fail "ioctls.rst lacks $name"
	grep -qx ".B $name" "$ST_ALP_TOP/drivers/scsi/st_alp/st_alp.4" || fail "st_alp.4 lacks $name"
done
