#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What alpstore refuses before it touches a drive, files that are no catalog, and the manual page.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

export TAPE=$TMP/no-drive ALPSTORE_CATALOG=$TMP/catalog

refused() {
	expect_fail "$1" alpstore "${@:2}"
	expect_status 1 alpstore --json "${@:2}" >report 2>/dev/null
	expect_eq "$(jq -r .error.reason report)" bad-argument "${*:2}"
}

refused 'no command'
refused "unknown command 'list'" list
refused "unknown.* option '--fast'" put --fast a
refused 'needs a value' put a --expires
refused 'get does not take --hot' get a --hot
refused 'usage: alpstore rm NAME' rm
refused 'usage: alpstore put NAME' put a b c
refused 'add --yes' init
refused 'from 2 to' init --yes --partitions 1
refused '1 to 4095 bytes' put ''
refused '1 to 4095 bytes' put "$(printf 'x%.0s' {0..4095})"
refused 'ambiguous' put a --expires 01/02/2030
refused 'YYYY-MM-DD' add . --expires ''
refused 'cannot be empty' --catalog '' ls
refused 'cannot be empty' --device '' init --yes --force
refused 'PREFIX is empty' expire ''
refused 'takes a number' expire --keep-last -1
refused '--command -- COMMAND' put a --command
refused '--command -- COMMAND' put a file --command -- true
refused 'needs a PATH' add
refused 'cannot be empty' add --prefix '' .
refused "hold '..'" add --prefix a/../b .
printf 'a\0b\0' >list
refused 'give --null' add --files-from list
refused 'set needs' set a
refused 'either --hold or --release' set a --hold --release
refused 'takes one name' set a b --rename c
refused 'not a number' retire all
refused 'needs --to' copy
refused 'either --keep or --drop' rebuild --keep --drop
refused 'needs --name or --new-id' relabel
refused 'takes seconds' ls --wait=soon

expect_fail 'cannot open missing' alpstore put a missing
expect_fail "is a directory: use 'alpstore add'" alpstore put a .
expect_fail 'standard input is /dev/null' alpstore put a </dev/null
expect_fail 'cannot read missing.*nothing was added' alpstore add missing
expect_fail 'names no file' alpstore add --files-from /dev/null
expect_fail 'cannot write missing/a' alpstore get a missing/a
expect_fail 'cannot spool in missing' alpstore compact --spool missing
expect_fail 'no such device' alpstore put a /dev/null
expect_fail 'not a tape drive' alpstore -f /etc/passwd ls
expect_eq "$(alpstore --json tapes | jq -c .tapes)" '[]'
expect_fail 'make its directory first' alpstore --catalog absent/catalog rebuild
expect_status 4 alpstore find a
[ ! -e catalog ] || fail 'a command that only reads made a catalog'

# Abbreviations that release 0.1.0 took
expect_fail 'no such device' alpstore --c catalog --fi "$TAPE" put a list --e 1d --r --ho
expect_fail "tape.*weekly" alpstore expire --d --t weekly

printf 'not a database\n%.0s' {1..600} >text
expect_fail 'move it aside' alpstore --catalog text rebuild
expect_eq "$(head -n 1 text)" 'not a database'
sqlite3 other 'CREATE TABLE notes (text)'
expect_fail "another program's database" alpstore --catalog other rebuild
expect_eq "$(sqlite3 other .tables)" notes

expect_fail 'no such device' env -u ALPSTORE_CATALOG -u XDG_DATA_HOME HOME="$TMP" alpstore rebuild
catalog=.local/share/alpstore/catalog.db
expect_eq "$(sqlite3 $catalog 'PRAGMA user_version')" 2
sqlite3 $catalog 'PRAGMA user_version = 3'
expect_fail 'later format' alpstore --catalog $catalog tapes

# In the manual page, each command heads a paragraph before the section on JSON, each
# option is there as a whole word, and each key that the printer has is in that section.
source=$ST_ALP_TOP/tools/alpstore
page=$(sed 's/\\-/-/g' "$source/alpstore.1")
alpstore --json help >tables
commands=$(jq -er '.commands[].name' tables)
options=$(jq -er '[.. | .options? // empty | .[] | .name? // .] | unique[]' tables)
keys=$(grep -oP '\b(json|add)_\w+\("\K\w+|\[OUTCOME_\w+\] = "\K\w+' "$source/print-json.c")
expect_match "$commands $options $keys" 'undelete.*keep-last.*freed_alps'
for command in $commands; do
	expect_match "${page%%.SH JSON*}" $'\n\\.TP\n\\.B[IR]? "?'"${command}[ "$'\n]' "$command"
done
for option in $options; do
	expect_match "$page" "--${option#--}[^a-z-]" "--$option in alpstore.1"
done
for key in $keys; do
	expect_match "${page##*.SH JSON}" " ${key}[ "$'\n]' "the key $key in alpstore.1"
done
