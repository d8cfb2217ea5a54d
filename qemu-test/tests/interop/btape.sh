#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# quick: no
# timeout: 300
# Bacula's drive tests, "test" and "fill", through st and through st_alp
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
need btape

# run_btape DEVICE BLOCK-SIZE INPUT...: what it prints goes to $log.
run_btape() {
	cat >sd.conf <<-EOF
	Storage { Name = sd; WorkingDirectory = $TMP; PidDirectory = $TMP }
	Director { Name = dir; Password = unused }
	Messages { Name = Standard; stdout = all }
	Device {
	  Name = tape; MediaType = simulated; ArchiveDevice = $1; MaximumBlockSize = $2
	  AutomaticMount = yes; AlwaysOpen = yes; RemovableMedia = yes; RandomAccess = no
	}
	EOF
	log=$(printf '%s\n' "${@:3}" quit | LD_LIBRARY_PATH=$PACKAGES/usr/lib/bacula \
		btape -w "$TMP" -c "$TMP/sd.conf" "$1" 2>&1 | grep -v 'Orphaned buffer') ||
		fail "btape failed: $log"
	# After a failure btape changes its settings and tries again, which is no pass.
	! grep -E 'NOT correct|[Tt]est (failed|FAILED)|ERROR' <<<"$log" || fail "$log"
}

expect_lines() {
	expect_eq "$(grep -c "$2" <<<"$log")" "$1" "$log"$'\n'"lines with '$2'"
}

# "test" writes 40,000 blocks, so they are small.
btape_test() {
	run_btape "$1" 2048 test
	expect_lines 2 'Test Succeeded. End Write, rewind, and re-read test'
	expect_lines 6 'This is correct!'
	expect_lines 1 'Block re-read correct. Test succeeded'
	expect_lines 1 'End Forward space files test'
	# Its scan, and the sample that it asks the operator to compare
	expect_lines 2 'Total files=4, blocks=7,'
}

# "fill" reads back 10,000 records of 32 KiB, which must be on the one tape.
btape_fill() {
	run_btape "$1" 262144 fill s ''
	expect_lines 1 'The last block on the tape matches. Test succeeded'
}

ready_drive ultrium960
btape_test "$NST"
ready_drive t10000c
btape_test "$NALP"

ready_drive ultrium960 --capacity 328M --early-warning 4M
btape_fill "$NST"

# Bacula knows nothing of ALPs, and fills those of the mask.
ready_drive t10000c --alp-size 82M --early-warning 4M
mt-alp -f "$NALP" alp-format --yes
mt-alp -f "$NALP" alp-mask 0,1,5,9
btape_fill "$NALP"
expect_eq "$(mt-alp -f "$NALP" --json alp-links | jq -c '[.links[0, 1, 2, 5, 9]]')" \
	'[1,5,"blank",9,"unlinked"]'
