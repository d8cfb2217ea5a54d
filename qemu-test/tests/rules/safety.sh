# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# quick: no
# Under faults, /dev/nalpN destroys nothing unasked and hides no loss.
. "$ST_ALP_TOP/qemu-test/lib/rules.sh"

run_rules safety 7000
expect_some writes faults overwrites 'writes lost'
