# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the tests that run nalp-rules. ST_ALP_SEED in the guest replaces their fixed seed.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

modprobe tapesim drives=0
modprobe -a sg st_alp

# Each sequence adds and removes a drive, which waits for RCU. And st warns of many
# a failed command, on a console that is slow; the kernel's log still gets it all.
read -r console_level _ </proc/sys/kernel/printk
read -r expedited </sys/kernel/rcu_expedited
trap 'dmesg -n "$console_level"; echo "$expedited" >/sys/kernel/rcu_expedited' EXIT
echo 1 >/sys/kernel/rcu_expedited
dmesg -n 4

# run_rules TEST OPERATIONS [OPTION...]: the debug kernel gets a fifth of the operations.
run_rules() {
	local operations=$2 left_out=()

	if [ "$ST_ALP_KERNEL" = debug ]; then
		operations=$((operations / 5))
		# st itself leaks a request at each MTMKPART, which kmemleak would report.
		left_out=(-x mt:mkpart)
	fi
	nalp-rules "$1" -s "${ST_ALP_SEED:-1}" -n "$operations" "${left_out[@]}" "${@:3}" | tee tally
}

# expect_some WHAT...: the last run counted each of these.
expect_some() {
	local what

	for what; do
		grep -q "^[1-9][0-9]* $what\$" tally || fail "the run had no $what"
	done
}
