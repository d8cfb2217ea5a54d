# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that run what the manual shows.

# rst_block PAGE [NAME]: the code block that has this ":name:", or all of them.
rst_block() {
	awk -v wanted="${2-}" '
		/^\.\. code-block::/ { inside = 1; name = ""; next }
		/^[^ ]/ { inside = 0 }
		inside && $1 == ":name:" { name = $2; next }
		inside && NF && (wanted == "" || name == wanted) { print substr($0, 4); found = 1 }
		END { if (!found) { print "echo no such block >&2; false"; exit 1 } }
	' "$ST_ALP_TOP/Documentation/$1"
}
