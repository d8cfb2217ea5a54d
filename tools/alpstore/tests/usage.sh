#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What alpstore refuses before it touches a drive, and files that are no catalog.
. "$ST_ALP_TOP/qemu-test/lib/common.sh"

export TAPE=$TMP/no-drive ALPSTORE_CATALOG=$TMP/catalog

refused() {
	expect_fail "$1" alpstore "${@:2}"
	expect_status 1 alpstore "${@:2}" 2>/dev/null
}

refused 'no command'
refused "unknown command 'list'" list
refused "unknown or ambiguous option '--fast'" put --fast a
refused 'needs a value' put a --expires
refused 'get does not take --hot' get a --hot
refused 'usage: alpstore rm NAME' rm
refused 'usage: alpstore put NAME' put a b c
refused 'add --yes' init
refused '1 to 1024 bytes of UTF-8' put ''
refused '1 to 1024 bytes of UTF-8' put $'\xff'
refused '1 to 1024 bytes of UTF-8' put "$(printf 'x%.0s' {0..1024})"
refused 'ambiguous' put a --expires 01/02/2030
refused 'cannot be empty' --catalog '' ls

expect_fail 'cannot open missing' alpstore put a missing
expect_fail 'is a directory: use .tar' alpstore put a .
expect_fail 'no such device' alpstore put a </dev/null
expect_fail 'not a tape drive' alpstore -f /etc/passwd ls
expect_eq "$(alpstore --json tapes | jq -c .)" '{"tapes":[]}'
[ ! -e catalog ] || fail 'a command that only reads made a catalog'

yes 'not a database' | head -c 8192 >text || true
expect_fail 'move it aside' alpstore --catalog text rebuild
expect_eq "$(head -n 1 text)" 'not a database'
sqlite3 other 'CREATE TABLE notes (text)'
expect_fail "another program's database" alpstore --catalog other rebuild
expect_eq "$(sqlite3 other .tables)" notes

expect_fail 'no such device' env -u ALPSTORE_CATALOG -u XDG_DATA_HOME HOME="$TMP" alpstore rebuild
catalog=.local/share/alpstore/catalog.db
expect_eq "$(sqlite3 $catalog 'PRAGMA user_version')" 1
sqlite3 $catalog 'PRAGMA user_version = 2'
expect_fail 'later format' alpstore --catalog $catalog tapes

# The manual page has every command and option of the help.
page=$(sed 's/\\-/-/g' "$ST_ALP_TOP/tools/alpstore/alpstore.1")
for word in $(alpstore --help | grep -oP '^  \K[a-z]+|--[a-z-]+'); do
	expect_match "$page" "\\.B[IR]? \"?[^[:cntrl:]]*$word" "$word in alpstore.1"
done
