# SPDX-License-Identifier: GPL-2.0
# cpus: parallel
#
# 16 drives work at once, and the resets and reloads of one leave the others alone.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

modprobe st_alp
modprobe tapesim drives=16
tapesim mkcart blank --alp-size 16K
jobs=() operations=$(by_kernel 300 60)
for i in {0..15}; do
	tee "drive$i.a" >"drive$i.b" <blank
done
for i in {0..15}; do
	run_model "drive$i" $((SEED + i)) "$operations" -s >"drive$i.log" &
	jobs+=($!)
done
for job in "${jobs[@]}"; do
	wait "$job"
done
expect_eq "$(cat ./*.log | grep -c ' operations$')" 16 "the runs that ended"
