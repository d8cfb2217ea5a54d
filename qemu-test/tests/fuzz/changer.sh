#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12 debug
# Damaged commands move no cartridge, and a damaged inventory is refused or understood.
. "$ST_ALP_TOP/qemu-test/lib/library.sh"

shape=(--model lto8 --drives 2 --slots 4 --mail-slots 1 --dir shelf)
new_library "${shape[@]}"
for barcode in AAAAAAL8 BBBBBBL7 CCCCCCL5; do
	tapesim insert lib $barcode --capacity 4M
done
take_attentions "$CHANGER"
changer-fuzz "$CHANGER" "${ST_ALP_SEED:-1}" 1500

cp shelf/inventory whole
RANDOM=${ST_ALP_SEED:-1}
bytes=(0 1 2 A ' ' '\n' '\0')
refused=0
echo 0 >/sys/kernel/config/tapesim/lib/live
for _ in {1..20}; do
	cp whole shelf/inventory
	byte=${bytes[RANDOM % ${#bytes[@]}]} at=$((RANDOM % 132))
	printf %b "$byte" | dd of=shelf/inventory bs=1 seek=$at conv=notrunc status=none
	if ! echo 1 >/sys/kernel/config/tapesim/lib/live; then
		expect_match "$(</sys/kernel/config/tapesim/lib/error)" inventory
		refused=$((refused + 1))
	fi
	echo 0 >/sys/kernel/config/tapesim/lib/live
done
[ $refused -gt 0 ] || fail "no damage was noticed"
