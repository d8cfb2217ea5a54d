# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# kernels: 6.12
# st_alp(4) lists the differences from st that the differential test allows, and no others.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

nalp-rules differences | sort >allowed
sed -n '/^\.SH DIFFERENCES FROM ST/,/^\.SH /{/^\.TP/{n;s/^\.B //p}}' \
	"$ST_ALP_TOP/drivers/scsi/st_alp/st_alp.4" | sort >documented
test -s allowed
diff -u allowed documented
