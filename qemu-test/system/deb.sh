#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The Debian packages, from a fresh clone, over those of the last release, to their removal.
# timeout: 1800
. "$ST_ALP_TOP/qemu-test/lib/scratch-root.sh"

released=5f2cbf5
git -C "$ST_ALP_TOP" cat-file -e "$released^{commit}" ||
	skip "it upgrades from commit $released, which this checkout lacks"

# may_stay COMMAND...: what it adds to the root is not ours, and need not be removed.
may_stay() {
	differences >earlier
	"$@"
	differences | comm -13 earlier - | sort -o before before -
}

private_mounts
make_root
add_kernel 6.12
mt=$(in_root 'readlink -f /bin/mt')
differences >before

in_root 'make -C st-alp deb' >build.log 2>&1 || fail "$(tail -n 40 build.log)"
expect_eq "$(in_root 'git -C st-alp status --short')" "" "changes in the clone"
expect_eq "$(in_root 'ls st-alp/build/deb/*.deb | sed "s|.*/||; s/_.*//" | xargs')" \
	"libmtalp-dev libmtalp1 st-alp-dkms st-alp-tools"
# lintian does not remove its temporary files.
in_root 'TMPDIR=/srv/trial lintian --allow-root --fail-on error,warning st-alp/build/deb/*.changes'

in_root 'dpkg -i st-alp/build/deb/st-alp-tools_*.deb'
expect_eq "$(in_root 'readlink -f /bin/mt')" "$mt" "mt after installing"
in_root 'dpkg --purge st-alp-tools'

git -C "$ST_ALP_TOP" archive --prefix released/ $released | in_root 'tar -x'
# That release installs json-c to build with, where it is missing.
may_stay in_root 'DEB_CFLAGS_SET=-O0 make -C released deb >log 2>&1 || { tail -n 40 log; exit 1; }'
in_root 'dpkg -i released/build/deb/*.deb'
expect_built 6.12

# An upgrade keeps what the administrator has chosen, and replaces the modules.
settings='/etc/modprobe.d/tapesim.conf /etc/udev/rules.d/61-site.rules'
in_root "update-alternatives --set mt /usr/bin/mt-alp
	echo 'options tapesim model=t10000d' >/etc/modprobe.d/tapesim.conf
	echo '# site rules' >/etc/udev/rules.d/61-site.rules
	md5sum $settings >sums
	dpkg -i st-alp/build/deb/*.deb
	md5sum -c sums"
expect_built 6.12
expect_eq "$(in_root 'dkms status st-alp | cut -d , -f 1')" \
	"st-alp/$(sed -n 's/^VERSION := //p' "$ST_ALP_TOP/Makefile")"
expect_match "$(in_root "modinfo -k $(release_of 6.12) -F parm tapesim")" slots:
for page in 1/mt-alp 1/alpstore 8/tapesim 3/libmtalp 4/st_alp; do
	in_root "man -w ${page/\// }"
done
expect_match "$(in_root 'mt --version')" mt-alp
expect_match "$(in_root 'man -w mt')" /mt-alp.1.gz

# A kernel that is installed later gets the modules through DKMS's hook.
may_stay add_kernel 6.1
in_root "/etc/kernel/postinst.d/dkms $(release_of 6.1)"
expect_built 6.1

build_example
run_job 6.12 /usr/bin &
run_job 6.1 /usr/bin
wait $!

in_root "dpkg --purge st-alp-dkms st-alp-tools libmtalp1 libmtalp-dev; rm $settings"
expect_eq "$(in_root 'readlink -f /bin/mt')" "$mt" "mt after removal"
expect_clean before
