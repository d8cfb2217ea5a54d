# SPDX-License-Identifier: GPL-2.0
#
# Random operations give the same results as the reference model.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

model_drive d
run_model d "$SEED" 15000
