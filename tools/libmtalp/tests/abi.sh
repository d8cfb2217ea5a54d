#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The header, the exported symbols and the manual page name the same functions,
# and the example builds through pkg-config, shared and static.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

src=$ST_ALP_TOP/tools/libmtalp lib=$ST_ALP_TOP/build/lib

declared=$(cc -E -P -I "$ST_ALP_TOP/include/uapi" "$src/mtalp.h" |
	grep -o 'mtalp_[a-z_]*(' | tr -d '(' | sort -u)
exported=$(nm -D --defined-only "$lib/libmtalp.so" | awk '$2 != "A" { print $3 }' | sort)
expect_eq "$(cut -d@ -f1 <<<"$exported" | sort)" "$declared" "exported functions"
expect_eq "$(sed '/@@MTALP_/d' <<<"$exported")" "" "symbols without a version"
for name in $declared; do
	grep -qw "$name" "$src/libmtalp.3" || fail "libmtalp.3 lacks $name"
done
expect_match "$(objdump -p "$lib/libmtalp.so")" 'SONAME +libmtalp.so.1'
expect_eq "$(nm -g --defined-only "$lib/libmtalp.a" | awk 'NF == 3 && $3 !~ /^mtalp_/')" "" \
	"names that could clash in a static link"
imported=$(nm -D -u "$lib/libmtalp.so")
expect_match "$imported" ' ioctl@'
expect_eq "$(sed -En '/ (__)?(v?f?printf|f?puts|perror|_?exit|abort|stderr|stdout)(_chk)?@/p' \
	<<<"$imported")" "" "printing or exiting"
texts=$(objcopy -O binary -j .rodata "$lib/libmtalp.so" texts && strings texts)
expect_match "$texts" 'no such device'
expect_eq "$(sed -En '/mt-alp|alpstore|modprobe|mknod|--[a-z]/p' <<<"$texts")" "" \
	"messages that name a program or an option"

mkdir -p include/linux
cp "$src/mtalp.h" include
cp "$ST_ALP_TOP/include/uapi/linux/mtio_alp.h" include/linux
read -ra flags < <(PKG_CONFIG_PATH=$lib/pkgconfig pkg-config --cflags --libs libmtalp \
	--define-variable=libdir="$lib" --define-variable=includedir="$PWD/include")
cc -std=c99 -Wall -Wextra -Werror -o shared "$src/examples/example.c" "${flags[@]}"
cc -static -o static "$src/examples/example.c" "${flags[@]}"
LD_LIBRARY_PATH=$lib expect_fail 'absent: no such device' ./shared absent 1 text
expect_fail 'absent: no such device' ./static absent 1 text
