# SPDX-License-Identifier: GPL-2.0
# quick: no
# cpus: parallel
#
# timeout: 300
# 200 drives come and go, a third of them during I/O and ioctls.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

modprobe -a sg st_alp
modprobe tapesim drives=0
tape-churn drives "$SEED" 200
expect_eq "$(ls /sys/class/scsi_tape_alp)" "" "the nodes that are left"
for module in st st_alp tapesim; do
	expect_eq "$(<"/sys/module/$module/refcnt")" 0 "the users of $module"
done
