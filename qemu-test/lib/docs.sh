# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For tests that run what the manual shows.

NOT_RUN=$ST_ALP_TOP/qemu-test/tests/docs/not-run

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

# find_blocks DIR [PAGE...]: copy each block of commands in these pages, or in all, to a
# file in DIR. Prints a line for each: that file, a tab, and its title, "PAGE: FIRST LINE".
find_blocks() {
	local pages=("${@:2}")

	[ ${#pages[@]} != 0 ] || pages=("$ST_ALP_TOP"/{README.md,Documentation/*.rst}
		"$ST_ALP_TOP"/{tools,drivers/scsi}/*/*.[1-8])
	mkdir -p "$1"
	awk -v dir="$1" -f "$ST_ALP_TOP/qemu-test/lib/docs-blocks.awk" "${pages[@]}"
}

# The entries of $NOT_RUN, each as the start of a title, a tab, and the reason
not_run_entries() {
	awk '/^#|^$/ { next } /^\t/ { print title $0; next } { title = $0 }' "$NOT_RUN"
}
