#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# timeout: 600
#
# An orderly reboot unloads a cartridge, and so saves the drive's buffer. The
# file is on 9p, whose writes treat their iterator unlike a local file system's.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

mkdir shared
tapesim mkcart shared/cart
cat >guest <<'END'
set -e
modprobe -a sg tapesim
tapesim load drive0 shared/cart
: </dev/nst0
sg_raw -s 1000 -i /dev/urandom /dev/sg0 0a 00 00 03 e8 00
busybox reboot -f -n
END
expect_fail 'the guest ended before its script did' \
	"$ST_ALP_TOP/qemu-test/run" -t 120 -m 512M -w shared -c "$(<guest)"
expect_eq "$(tapesim inspect shared/cart --json | jq -c '[.in_use, .volumes[0].used]')" \
	'[false,1000]'
