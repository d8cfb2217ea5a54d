# SPDX-License-Identifier: GPL-2.0
# quick: no
# cpus: parallel
#
# timeout: 300
# st, sg, st_alp and tapesim load and unload in every order while in use.
. "$ST_ALP_TOP/qemu-test/lib/proof.sh"

modules=(st sg st_alp tapesim)

# This leaves what they depend on loaded.
modprobe -a "${modules[@]}"
for module in "${modules[@]}"; do
	xz -dcf "$(modinfo -n "$module")" >"$module.ko"
done
rmmod tapesim st_alp sg st

# Opening a node just as its module goes would have the kernel load that module again.
loader=$(</proc/sys/kernel/modprobe)
trap 'echo "$loader" >/proc/sys/kernel/modprobe' EXIT
echo /bin/false >/proc/sys/kernel/modprobe
tape-churn modules "${modules[@]/%/.ko}"
