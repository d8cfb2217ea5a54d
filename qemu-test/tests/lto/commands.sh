# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
#
# tapesim's KUnit suites, on a kernel without KUnit: the bytes of every command.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

modprobe tapesim_test
cat /sys/module/tapesim_test/parameters/*_suite >results
modprobe -r tapesim_test
if grep -v '^ok ' results; then
	fail "some cases failed"
fi
expect_eq "$(wc -l <results)" "$(cat "$ST_ALP_TOP"/kunit/tapesim/*.c | grep -c KUNIT_CASE)" cases
