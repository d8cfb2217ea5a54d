#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# GNU tar and cpio: archives on several cartridges, on several ALP volumes, and on one tape
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
need tar cpio

mkdir -p in/empty out
head -c 2100000 /dev/urandom >in/large
seq 30000 >in/'with space'
ln -s large in/link

expect_restored() {
	diff -r --no-dereference in out/in
	rm -r out/in
}

# tar changes cartridges at early warning, in the middle of a file.
ready_drive ultrium960
cat >change <<'EOF'
#!/bin/sh -e
tapesim unload d
[ -e "cart$TAR_VOLUME" ] || tapesim mkcart "cart$TAR_VOLUME" --model ultrium960 --capacity 1M
tapesim load d "cart$TAR_VOLUME"
EOF
chmod +x change
for device in "$NST" "$NALP"; do
	rm -f cart?
	TAR_VOLUME=1 ./change
	tar -c -M -F ./change -f "$device" in
	expect_eq "$(echo cart?)" 'cart1 cart2 cart3'
	TAR_VOLUME=1 ./change
	tar -x -M -F "cd $PWD && ./change" -f "$device" -C out
	expect_restored
done

# Each of tar's volumes is an ALP volume of one cartridge, under a mask of its own.
ready_drive t10000c --alp-size 256K
export TAPE=$NALP
mt-alp alp-format --yes
mt-alp alp-mask 0-3
# shellcheck disable=SC2016 # tar's shell expands these
{
	first='$((10 * TAR_VOLUME))'
	tar -c -M -F "mt-alp alp-mask --rewind $first-\$(($first + 3)) && mt-alp alp-newvol $first" in
}
expect_eq "$(mt-alp --json alp-links | jq -c '[.links[2, 3, 22, 23, 30, 40]]')" \
	'[3,"unlinked",23,"unlinked",31,"blank"]'
mt-alp rewind
tar -x -M -F "mt-alp alp-locate $first" -C out
expect_restored

# What one node writes the other reads, in fixed and in variable block mode.
ready_drive t10000d
for block_size in 0 512; do
	mt -f "$NST" rewind
	mt -f "$NST" setblk $block_size
	find in | cpio --quiet -o -H newc -C 32768 -O "$NST"
	find in | cpio --quiet -o -H crc -B -O "$NALP"
	mt -f "$NST" rewind
	cpio --quiet -i -d -D out -C 32768 -I "$NALP"
	expect_restored
	mt -f "$NST" asf 1
	cpio --quiet -i -d -D out -B -I "$NST"
	expect_restored
done
