#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# The walk-through's commands print what it shows.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

rst_block reclaiming.rst >shown
mapfile -t commands < <(sed -n 's/^# //p' shown)
[ ${#commands[@]} -gt 20 ] || fail "found only ${#commands[@]} commands"
for command in "${commands[@]}"; do
	echo "# $command"
	eval "$command" 2>&1 || echo "(exit status $?)"
done >transcript
fold -s -w 76 transcript | sed 's/ *$//; /^$/d' | diff -u shown -
