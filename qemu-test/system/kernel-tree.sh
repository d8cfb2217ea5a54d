#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The drivers build inside a kernel tree, as modules and built in, once they are
# added as Documentation/install.rst says. An overlay keeps the cached tree clean.
# timeout: 1800
. "$ST_ALP_TOP/qemu-test/lib/scratch-root.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

private_mounts
kdir=$("$ST_ALP_TOP/qemu-test/kernel" debug)
overlay "$kdir" "$kdir"
(cd "$ST_ALP_TOP" && linux=$kdir/source bash -ec "$(rst_block install.rst add-to-tree)")
cd "$kdir/build"

kmake() {
	MAKEFLAGS='' make -s -j"$(nproc)" "$@" >"$TMP/log" 2>&1 || fail "$(tail -n 40 "$TMP/log")"
	expect_eq "$(<"$TMP/log")" "" "output of make $*"
}

# configure ST OURS: prints what Kconfig makes of these values.
configure() {
	../source/scripts/config --set-val CHR_DEV_ST "$1" \
		--set-val CHR_DEV_ST_ALP "$2" --set-val SCSI_TAPESIM "$2"
	kmake olddefconfig
	../source/scripts/config -s CHR_DEV_ST_ALP -s SCSI_TAPESIM | xargs
}

expect_eq "$(configure n m)" "undef m" "without st"
expect_eq "$(configure m y)" "m y" "with st as a module"

expect_eq "$(configure m m)" "m m"
kmake drivers/scsi/{st_alp/st_alp,tapesim/tapesim}.ko
for module in st_alp tapesim; do
	expect_eq "$(modinfo -F intree drivers/scsi/$module/$module.ko)" Y
done

expect_eq "$(configure y y)" "y y"
kmake vmlinux
for module in st_alp tapesim; do
	grep -q " __initcall__kmod_${module}__" System.map || fail "vmlinux does not start $module"
done
