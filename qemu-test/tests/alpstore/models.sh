#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Each T10000 model, with small ALPs and at the real size.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

random_files 700K a b
for row in 't10000b 192 --alp-size 256K' 't10000d 600 --alp-size 256K' 't10000b 192' \
	't10000c 480' 't10000d 600'; do
	read -ra words <<<"$row"
	new_store "${words[0]}" "${words[@]:2}"
	alpstore put a a
	alpstore put b b
	alpstore rm a >/dev/null
	rm catalog
	expect_match "$(alpstore rebuild)" ' 1 file restored'
	reads_back b
	expect_match "$(alpstore df)" " ${words[1]} ALPs of "
	[ "${words[0]}" != t10000b ] || expect_fail 'no sections' alpstore put a a --hot
done
