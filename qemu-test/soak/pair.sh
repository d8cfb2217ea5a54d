# SPDX-License-Identifier: GPL-2.0
#
# timeout: 850
# One guest's share of the soak test: a drive for each of its two processors.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

model_drive a
model_drive b
run_model a "$SEED" "$OPERATIONS" >a.log &
job=$!
run_model b $((SEED + 1)) "$OPERATIONS" >b.log
wait $job
cat a.log b.log
