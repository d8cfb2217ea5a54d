# SPDX-License-Identifier: GPL-2.0
#
# A user without root makes, fills, measures and searches the partitions of strict drives.
# kernels: 6.12 debug
. "$ST_ALP_TOP/qemu-test/lib/zones.sh"

MB=1000000
modprobe st_alp

# The model, its most partitions, and the MB by which sizes may be off. LTO rounds to two
# wraps, of 80 or 208, and the last share takes up to half of that from each other one.
for row in t10000c:2:1 t10000d:10:1 lto5:2:11 lto8:4:5; do
	IFS=: read -r model most slack <<<"$row"
	last=$((most - 1))
	strict_drive "$model" --capacity $((400 * MB))
	expect_match "$(as_reader layout)" "^1 of $most: [0-9]+$" "$model, blank"

	shares=share
	for ((i = 1; i < most; i++)); do shares+=,share; done
	expect_fail "bad-argument/layout: .* at most $most" as_writer make $shares,share
	made=$(as_writer make $shares)
	expect_match "$made" "^$most of $most:" "$model"
	read -ra sizes <<<"${made#*:}"
	for size in "${sizes[@]}"; do
		expect_near "$size" "${sizes[0]}" $((slack * MB)) "$model, a share"
	done

	as_writer locate 0 write first-needle locate $last write hay write last-needle \
		fill $((3 * MB))
	mt-alp offline
	mt-alp load
	expect_eq "$(as_reader rewind layout)" "$made" "$model, after a reload"
	expect_eq "$(as_reader find needle)" "0:0 $last:1" "$model, matches"

	figures=$(as_reader space $last)
	read -r capacity used left <<<"$figures"
	expect_near "$capacity" "${sizes[last]}" $((2 * MB)) "$model, capacity"
	expect_near "$used" $((3 * MB)) $((3 * MB / 2)) "$model, used"
	expect_near "$left" $((capacity - used)) $((2 * MB)) "$model, left"
	expect_fail bad-argument as_reader space "$most"

	# No refusal costs data or changes the layout.
	expect_fail read-only as_reader make share
	expect_fail bad-argument/layout as_writer make $((500 * MB)),share
	expect_eq "$(as_reader layout locate $last read)" "$made hay" "$model, after refusals"

	made=$(as_writer make $((20 * MB)),share)
	read -ra sizes <<<"${made#*:}"
	expect_near "${sizes[0]}" $((20 * MB)) $((slack * MB)) "$model, a chosen size"
	expect_match "$(as_writer make share read)" "^1 of $most: [0-9]+ eod$" "$model, one again"
done
