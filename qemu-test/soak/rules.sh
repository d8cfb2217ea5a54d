# SPDX-License-Identifier: GPL-2.0
#
# timeout: 3000
# One guest's share of the differential and safety tests: one for each of its processors.
. "$ST_ALP_TOP/qemu-test/lib/rules.sh"

# Each sequence takes a seed, so the guests' seeds must lie far apart.
ST_ALP_SEED=$((${ST_ALP_SEED:-1} * 100000))
each=$((2 * ${OPERATIONS:?}))
mkdir differential safety
(cd differential && run_rules differential $each >log) &
job=$! status=0
# The driver cannot be unloaded while the other test uses it.
(cd safety && run_rules safety $each -x new-driver >log) || status=1
wait $job || status=1
for test in differential safety; do
	sed -E "s/^([0-9]+) /\\1 $test: /" $test/log
done
exit $status
