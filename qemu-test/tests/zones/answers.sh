# SPDX-License-Identifier: GPL-2.0
#
# Each drive gets the bytes that it is known to take. Answers that a real drive may
# give, and the simulator does not by itself, leave nothing false to be believed.
# kernels: 6.12 debug
. "$ST_ALP_TOP/qemu-test/lib/zones.sh"

MB=1000000

# sends OPCODE INDEX:BYTE STEP...: a command with that byte is among those of the steps.
# It ends with "parameter rounded", as an IBM drive ends the choice of a layout.
sends() {
	tapesim inject d sense=1/37/00 op="$1" cdb="$2" after
	as_writer "${@:3}" >/dev/null
	expect_eq "$(drive_stat unfired)" 0 "commands $1 that lacked the byte $2"
}

# expect_even LAYOUT TOLERANCE
expect_even() {
	local size sizes

	read -ra sizes <<<"${1#*:}"
	for size in "${sizes[@]}"; do
		expect_near "$size" "${sizes[0]}" "$2" "a share in '$1'"
	done
}

modprobe st_alp

# A T10000D's page 11h is taken to have 8 bytes and 2 for each partition, after a header of 8.
strict_drive t10000d --capacity $((100 * MB))
sends format 2:02 make share,share,share,share,share,share,share,share,share,share
sends 55 8:16 make share,share,share

# Partitions that leave tape unused do not show how long it is.
made=$(as_writer make $((30 * MB)),$((35 * MB)))
tapesim inject d sense=2/04/01 op=format
expect_fail /loading as_writer make share,share,share
expect_eq "$(as_reader layout)" "$made" "after a format that did not run"
expect_even "$(as_writer make share,share,share,share,share)" $MB
as_writer make $MB,$MB >/dev/null
expect_match "$(as_writer make $((50 * MB)),share,share)" '^3 of 10: 50000000 25000000 25000000$'

# Two wraps are 2 MB, so four partitions share 101 such pairs.
strict_drive lto8 --capacity $((208 * MB))
sends format 2:01 make share,share
sends format 2:00 make share
for _ in first again; do
	expect_even "$(as_writer make share,share,share,share)" $((2 * MB))
done

# The drive reports a layout once it is chosen, though the tape still has another.
made=$(as_writer layout)
as_writer locate 3 write needle
tapesim inject d sense=2/04/01 op=format
expect_fail /loading as_writer make share,share
expect_eq "$(as_reader layout find needle)" "$made 3:0" "after a format that did not run"

# The same if no format was sent, because a command before it failed after it had run.
as_writer rewind set append-only=1
for opcode in 55 82; do
	tapesim inject d sense=4/44/00 op=$opcode after
	expect_fail io-error as_writer make share,share
	expect_eq "$(as_reader layout find needle)" "$made 3:0" "after command $opcode failed"
done

# The first of two formats has made the partitions, if not quite equal ones.
as_writer make share >/dev/null
tapesim inject d sense=5/26/00 op=55 nth=2
expect_match "$(as_writer make share,share,share,share)" '^4 of 4:'

# A locate may report the edge at which it was asked to stop.
for edge in 8/00/05 8/14/03 40/00/04; do
	tapesim inject d sense=$edge op=locate after
	expect_eq "$(as_reader locate 2 read)" eod "a locate that ends with $edge"
done

# The start of a partition must not pass for the end of its data.
as_writer locate 2 write kept locate 2
tapesim inject d sense=40/00/04 op=locate
expect_status 2 mt-alp partition-locate 2 end 2>/dev/null

# Where page 11h gives no size, the log pages show what there is to share.
strict_drive t10000d --capacity $((100 * MB))
tapesim inject d patch=16:ffff op=5a cdb=2:11 count=4
made=$(as_writer make share,share,share,share)
expect_match "$made" '^4 of 10:'
expect_even "$made" $((4 * MB))

strict_drive lto8 --write-protect
expect_fail '/protected: .*write-protected' as_writer make share,share
