#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# While a put runs: other runs, progress, and a signal.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store t10000c --alp-size 8M
random_files 100K a
mt -f "$TAPE" setblk 512
alpstore put a a
expect_match "$(mt -f "$TAPE" status)" 'block size 512 bytes'

mkfifo pipe
alpstore put stream <pipe &
exec 3>pipe
# The data reaches the drive while the pipe is still open.
head -c 20M /dev/zero >&3
wait_for stat_reached bytes_from_host $((16 << 20))
expect_status 6 alpstore put b a
expect_status 6 alpstore rm a
expect_eq "$(query '[.files[].name]' ls)" '["a"]'

expect_status 6 alpstore --wait=1 put b a
stream=$!
alpstore --wait put patient a 3>&- &
kill -TERM $stream
expect_status 143 wait $stream
exec 3>&-
wait $!
alpstore rm patient
expect_eq "$(mt-alp --json alp-mask | jq -c .mask)" '[]'
expect_eq "$(query '[.ok, .checked, .locked]' verify)" '[true,1,true]'

# The writer holds its pipe open until the terminal has shown progress.
script -qfec 'alpstore put slow pipe' terminal >/dev/null </dev/null &
exec 3>pipe
head -c 2M /dev/zero >&3
wait_for grep -q 'put.* [0-9.]* [KM]iB' terminal
exec 3>&-
wait $!

# The drive holds a WRITE until the terminal has shown the files and the time left.
mkdir tree
random_files 2M tree/{1,2,3}
tapesim inject d hold op=write nth=16
script -qfec 'alpstore add tree' terminal >/dev/null </dev/null &
wait_for grep -q 'add.*/4 files.*left' terminal
tapesim inject d clear
wait $!
alpstore rm -r tree

# Of several at once, each is stored whole or says that the drive is busy.
for i in 1 2 3 4; do
	if alpstore put "race$i" a; then touch "won$i"; else [ $? = 6 ]; fi &
	jobs+=($!)
done
for job in "${jobs[@]}"; do wait "$job"; done
won=(won?)
[ -e "${won[0]}" ] || fail 'no put was stored'
expect_eq "$(query '[.ok, .checked]' verify)" "[true,$((2 + ${#won[@]}))]"
