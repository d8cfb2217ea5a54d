# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: 6.12
#
# tapesim's KUnit suites, on a kernel without KUnit: the bytes of every command.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

modinfo tapesim_test >/dev/null 2>&1 || skip "tapesim_test is not built: set TAPESIM_TESTS=1"
modprobe tapesim_test
cat /sys/module/tapesim_test/parameters/*_suite >results
modprobe -r tapesim_test
if grep -v '^ok ' results; then
	fail "some cases failed"
fi
expect_eq "$(wc -l <results)" "$(cat "$ST_ALP_TOP"/kunit/tapesim/*.c | grep -c KUNIT_CASE)" cases
