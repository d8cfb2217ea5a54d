#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The library and the ioctl header still have all that was released: abidiff
# compares them with released/*.abi. After a release, add its new names to
# released/headers.c and run "released.sh --record TREE" on the release's tree.
: "${ST_ALP_TOP:=$(cd "$(dirname "$0")/../../.." && pwd)}"
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

kept=$ST_ALP_TOP/tools/libmtalp/tests/released

# build TREE OUTPUT ARGUMENT...: with debug information, whatever CFLAGS the tree was built with
build() {
	(cd "$1" && cc -g -shared -fPIC -D_GNU_SOURCE -Iinclude/uapi -Itools/libmtalp \
		-ffile-prefix-map="$PWD"=. -ffile-prefix-map="$kept"=. -o "$2" "${@:3}")
}

build_headers() {
	build "$1" "$PWD/headers.so" "$kept/headers.c"
}

build_library() {
	local sources

	mapfile -t sources < <(cd "$1" && ls tools/libmtalp/*.c)
	build "$1" "$PWD/library.so" "${sources[@]}" -Wl,-soname,libmtalp.so.1 \
		-Wl,--version-script,tools/libmtalp/libmtalp.map
}

# Additions are fine, and so is any change inside the handle, which callers never see.
compare() {
	abidiff --no-added-syms --no-architecture --suppressions "$kept/handle.suppr" \
		"$kept/$1.abi" "$1.so"
}

if [ "${1-}" = --record ]; then
	tree=$(realpath "$2")
	scratch=$(mktemp -d)
	cd "$scratch"
	build_headers "$tree"
	build_library "$tree"
	for name in headers library; do
		abidw --no-show-locs --no-corpus-path --no-comp-dir-path --drop-undefined-syms \
			--type-id-style hash $name.so |
			sed '1a <!-- SPDX-License-Identifier: GPL-2.0 -->' >"$kept/$name.abi"
	done
	rm -r "$scratch"
	exit
fi

[ "$(getconf LONG_BIT)" = 64 ] || skip "the released ABI is recorded for 64-bit machines"
build_headers "$ST_ALP_TOP"
compare headers
build_library "$ST_ALP_TOP"
compare library

# expect_caught headers|library FILE SED-SCRIPT REGEX: the comparison sees such a change.
expect_caught() {
	rm -rf broken
	mkdir broken
	(cd "$ST_ALP_TOP" && cp --parents -t "$OLDPWD/broken" include/uapi/linux/mtio_alp.h \
		tools/libmtalp/*.[ch] tools/libmtalp/libmtalp.map)
	sed -i "$3" "broken/$2"
	"build_$1" "$PWD/broken"
	expect_fail "$4" compare "$1"
}

header=include/uapi/linux/mtio_alp.h
expect_caught headers $header "s/'m', 0x44/'m', 0x54/" kept_MTALPLOCATE
expect_caught headers $header 's/\(MT_ALP_LOCKED\s*= \)9/\199/' MT_ALP_LOCKED
expect_caught headers $header 's/__u32 format;/__u16 format;/' mt_alp_mode
expect_caught library tools/libmtalp/mtalp.h 's/reserved\[4\]/reserved[5]/' mtalp_query
