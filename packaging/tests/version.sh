#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The files that must spell the version out have the Makefile's.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

cd "$ST_ALP_TOP"
version=$(sed -n 's/^VERSION := //p' Makefile)
expect_eq "$(sed -n 's/^PACKAGE_VERSION=//p' dkms.conf)" "\"$version\"" dkms.conf
expect_eq "$(sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)" "$version" debian/changelog
expect_eq "$(grep -oP 'st-alp[-/]\K[0-9.]+' Documentation/install.rst | sort -u)" "$version" \
	install.rst
