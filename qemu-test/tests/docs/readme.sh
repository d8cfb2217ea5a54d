#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.1 6.12
# The README's commands succeed. Blocks that build or install are left to
# scripts/fresh-trial and the system tests.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

awk '
	/^```sh$/ { inside = 1; block = ""; builds = 0; next }
	/^```/ { if (inside && !builds) printf "%s", block; inside = 0 }
	/^(sudo )?(make|apt|apt-get|git) / { builds = 1 }
	inside { block = block $0 "\n" }
' "$ST_ALP_TOP/README.md" >commands
expect_match "$(<commands)" 'alpstore put'

sudo() {
	"$@"
}

export HOME=$TMP
. ./commands
