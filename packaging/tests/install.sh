#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make install" and "make uninstall" keep to DESTDIR and PREFIX.
# timeout: 300
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

stage="$TMP/a stage"
prefix=$stage/opt/tape

# A build directory of its own, since PREFIX changes libmtalp.pc.
mkdir build
cp -a "$ST_ALP_TOP"/build/{obj,lib,bin} build
staged() {
	MAKEFLAGS='' make -s -C "$ST_ALP_TOP" B="$TMP/build" DESTDIR="$stage" PREFIX=/opt/tape "$@"
}

mkdir -p "$prefix/bin"
touch "$prefix/bin/other"
(umask 077 && staged install)
staged install
expect_eq "$(cd "$stage" && find . ! -type d -printf '%m %P\n' | LC_ALL=C sort -k 2 |
	sed '/other/d; s|opt/tape/||')" "755 bin/alpstore
755 bin/mt-alp
755 bin/tapesim
644 include/linux/mtio_alp.h
644 include/mtalp.h
644 lib/libmtalp.a
777 lib/libmtalp.so
644 lib/libmtalp.so.1
644 lib/pkgconfig/libmtalp.pc
644 lib/udev/rules.d/60-st-alp.rules
777 share/bash-completion/completions/alpstore
777 share/bash-completion/completions/mt-alp
644 share/bash-completion/completions/st-alp.bash
777 share/bash-completion/completions/tapesim
644 share/man/man1/alpstore.1
644 share/man/man1/mt-alp.1
644 share/man/man3/libmtalp.3
644 share/man/man4/st_alp.4
644 share/man/man8/tapesim.8"
expect_eq "$(find "$stage" -xtype l)" "" "dangling links"
expect_eq "$(find "$prefix"/{lib,share,include} -type d ! -perm 755)" "" "closed directories"
expect_eq "$(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs libmtalp | xargs)" \
	"-I/opt/tape/include -L/opt/tape/lib -lmtalp"

staged uninstall
expect_eq "$(find "$stage" ! -type d)" "$prefix/bin/other"
