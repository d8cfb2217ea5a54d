# SPDX-License-Identifier: GPL-2.0
# Kbuild keeps a probe's answer until a header changes, takes no other failure for a no,
# and names the options that a kernel lacks. Two small probes stand in for the real ones.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

kdir=$("$ST_ALP_TOP/qemu-test/kernel" 6.12)/build
mkdir -p compat/probes drivers/scsi/none
cp "$ST_ALP_TOP/Kbuild" .
: >drivers/scsi/none/Kbuild
echo 'int feature(int);' >feature.h
for probe in narrow:int wide:long; do
	printf '#include "../../feature.h"\nint (*probed)(%s) = feature;\n' "${probe#*:}" \
		>"compat/probes/${probe%:*}.c"
done

# The compiler, which for a probe first runs the commands of the file "trouble"
cat >compiler <<-END
	#!/bin/sh
	case "\$*" in *compat/probes/*) . "$PWD/trouble" ;; esac
	exec gcc "\$@"
END
chmod +x compiler

build() {
	MAKEFLAGS='' make -s -C "$kdir" M="$PWD" CC="$PWD/compiler" "$@" modules
}

echo 'echo "fatal error: Killed signal terminated program cc1" >&2; exit 1' >trouble
expect_fail 'Killed signal.*cannot probe the kernel' build
: >trouble
build
expect_eq "$(<compat/probed.h)" '#define HAVE_NARROW 1'

echo 'exit 1' >trouble
expect_match "$(build CONFIG_LZ4_COMPRESS= 2>&1)" 'tapesim is left out.* CONFIG_LZ4_COMPRESS'
expect_fail 'st_alp needs a kernel with CONFIG_TRACEPOINTS' build CONFIG_TRACEPOINTS=

: >trouble
echo 'no_type feature(long);' >feature.h
expect_fail 'no_type.*cannot probe the kernel' build
echo 'int feature(long);' >feature.h
build
expect_eq "$(<compat/probed.h)" '#define HAVE_WIDE 1'

MAKEFLAGS='' make -s -C "$kdir" M="$PWD" clean
expect_eq "$(find compat -type f | sort | xargs)" 'compat/probes/narrow.c compat/probes/wide.c'

# DKMS passes over just those kernels.
options=$(sed -n '/call lacks,/,/)$/p' Kbuild | grep -o 'CONFIG_\w*' | xargs)
expect_eq "$(grep ^BUILD_EXCLUSIVE "$ST_ALP_TOP/dkms.conf" | grep -o '\bCONFIG_\w*' | xargs)" \
	"$options"
