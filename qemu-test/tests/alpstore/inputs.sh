#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Input that is missing, cut or changed replaces nothing, and output harms nothing.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
random_files 300K db
alpstore put db db

# As from cron with an unset variable, and from xargs
refused 'standard input is /dev/null' put db --replace </dev/null
echo db | expect_fail 'standard input is /dev/null' xargs -n1 alpstore put
: >empty
expect_fail "input was empty, so 'db' is kept" alpstore put db --replace <empty
: | expect_fail 'pipe was empty' alpstore put db --replace

expect_fail 'tar exited with status 2' alpstore put db --replace --command -- tar c /not-mounted
expect_fail 'ended by a signal' alpstore put db --replace --command -- sh -c 'cat db; kill -KILL $$'
expect_fail 'cannot run no-such' alpstore put db --replace --command -- no-such
refused 'exists.*--replace' put db --command -- touch ran
[ ! -e ran ] || fail 'the command of a refused put ran'
reads_back db

# tar does not see $TAPE, so it writes to its standard output.
alpstore put db.tar --command -- tar c db
alpstore get db.tar | tar df -

# A pipe cannot tell that tar failed, so the old file is brought back.
{ tar cf - /not-mounted || true; } | alpstore put db --replace
expect_eq "$(names --deleted)" db
alpstore undelete db
reads_back db

# changing STATUS FILE COMMAND...: FILE changes while the drive holds the command's second WRITE.
changing() {
	tapesim inject d hold op=write nth=2
	alpstore "${@:3}" >report 2>errors &
	wait_for is_held
	echo changed | dd of="$2" conv=notrunc status=none
	tapesim inject d clear
	expect_status "$1" wait $!
	expect_match "$(<errors)" "$2 changed while it was read"
}

mkdir tree
random_files 1000 tree/calm
random_files 3M busy
cp busy original
alpstore put busy busy
changing 2 busy put busy busy --replace
changing 2 busy --json add --replace busy tree
expect_eq "$(jq -c '[.added, .failed]' report)" '[2,["busy"]]'
alpstore get busy | cmp - original
reads_back tree/calm

# A file becomes a directory between the search for files and its turn.
touch turncoat
tapesim inject d hold op=write nth=2
alpstore add --prefix later original turncoat 2>errors &
wait_for is_held
rm turncoat
mkdir -p turncoat/unseen
tapesim inject d clear
expect_status 2 wait $!
expect_match "$(<errors)" 'turncoat changed its type'

# "get one two", meaning two names
echo precious >busy
expect_match "$(alpstore get db busy 2>&1)" "warning: 'busy' is a stored name.*busy.old"
expect_eq "$(<busy.old)" precious
echo first >log
alpstore put db /dev/null --replace
alpstore get tree/calm /dev/stdout >>log
cat <(echo first) tree/calm | cmp - log
expect_eq "$(query '.files[0].size' ls db)" 0
