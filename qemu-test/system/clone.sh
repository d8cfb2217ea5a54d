#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make install" and plain DKMS from a clone, and their removal: the commands
# are those of Documentation/install.rst.
# timeout: 1800
. "$ST_ALP_TOP/qemu-test/lib/scratch-root.sh"
. "$ST_ALP_TOP/qemu-test/lib/docs.sh"

private_mounts
make_root
add_kernel 6.12
differences >before

follow() {
	in_root "cd st-alp; $(rst_block install.rst "$1")" >log 2>&1 ||
		fail "$(tail -n 40 log)"
}

follow install-from-clone
expect_built 6.12
build_example
run_job 6.12 /usr/local/bin

follow remove-from-clone
# Directories under the prefix may be shared, so they stay.
expect_clean before '^d /usr/local/'
