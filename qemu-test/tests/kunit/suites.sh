# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# kernels: debug
#
# Load every KUnit module, and require that all of its cases ran and passed.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

# A module is made from NAME_test.c, or from the sources in a folder NAME.
for source in "$ST_ALP_TOP"/kunit/*_test.c "$ST_ALP_TOP"/kunit/*/; do
	module=$(basename "$source" _test.c)_test
	modprobe "$module"
	results=$(cat /sys/kernel/debug/kunit/*/results)
	modprobe -r "$module"
	if grep -qE '^ *not ok|# SKIP' <<<"$results"; then
		fail "$(grep -vE '^ *ok [^#]*$' <<<"$results")"
	fi
	cases=$(grep -cE '^    ok ' <<<"$results")
	expect_eq "$cases" "$(grep -rh --include '*.c' KUNIT_CASE "$source" | wc -l)" "cases of $module"
	echo "$module: $cases cases"
done
