#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# quick: no
# The largest library: 16 drives and 5,000 full slots
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

modprobe tapesim slots=5000 drives=16 model=lto9
CHANGER=$(tapesim list --json | jq -r '.drives[] | select(.name == "library") | .sg')
mtx -f "$CHANGER" load 5000 15
mtx -f "$CHANGER" status >listing
expect_eq "$(grep -c ':Full' listing)" 5000
expect_match "$(grep 'Element 15:Full (' listing)" 'Storage Element 5000 Loaded.*TS5000L9'
echo far >/dev/nst15
mtx -f "$CHANGER" unload 5000 15
mtx -f "$CHANGER" load 5000 0
expect_eq "$(dd if=/dev/nst0 bs=64k status=none)" far
