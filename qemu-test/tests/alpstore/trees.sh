#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# add and extract keep all of a tree, and stay inside their directory.
. "$ST_ALP_TOP/qemu-test/lib/alpstore.sh"

new_store
mkdir -p src/tree/{empty,deep/er}
cd src
random_files 300K tree/big
echo text >tree/$'caf\xe9\n'
: >tree/deep/nothing
ln tree/big tree/deep/er/twin
ln -s ../nowhere tree/dangling
mkfifo tree/fifo
mknod tree/null c 1 3
truncate -s 1G tree/sparse
echo middle | dd of=tree/sparse bs=1M seek=500 conv=notrunc status=none
setfattr -n user.colour -v 0x00ff tree/big
# An ACL that lets user 7 read
acl=0x0200000001000600ffffffff020004000700000004000400ffffffff10000400ffffffff20000000ffffffff
setfattr -n system.posix_acl_access -v $acl tree/deep/nothing
chown -h 1234:5678 tree/big tree/dangling tree/empty
chmod 4751 tree/big
chmod 555 tree/deep
touch -h -d '2001-02-03 04:05:06.789' tree/{dangling,deep,big}

# The hard link takes no space, and the holes take none.
expect_eq "$(query '[.added, .failed]' add ./tree --expires 1y)" '[12,[]]'
[ "$(drive_stat bytes_from_host)" -lt 400000 ] || fail "$(tapesim stats d)"
cd ..
rm catalog
alpstore rebuild
expect_eq "$(query '[.extracted, .failed]' extract -C out)" '[12,[]]'
same_trees src out
expect_eq "$(getfattr -e hex -n user.colour out/tree/big | grep '=')" user.colour=0x00ff
expect_match "$(getfattr -e hex -n system.posix_acl_access out/tree/deep/nothing)" $acl
expect_eq "$(dd if=out/tree/sparse bs=1M skip=500 count=1 status=none | tr -d '\0')" middle
expect_eq "$(stat -c %b out/tree/sparse)" "$(stat -c %b src/tree/sparse)"
alpstore get tree/sparse sparse
expect_eq "$(stat -c '%s %b' sparse)" "$(stat -c '%s %b' src/tree/sparse)"

# A part of the tree, whose hard link has lost its first name
expect_fail 'directory with files.*--recursive' alpstore rm tree/deep
alpstore rm /tree/big
alpstore extract -C part tree/deep/
cmp part/tree/deep/er/twin src/tree/big
expect_eq "$(ls part/tree)" deep

echo mine >part/tree/deep/nothing
expect_eq "$(query_failure 2 '.failed | sort' extract -C part tree/deep)" \
	'["tree/deep/er/twin","tree/deep/nothing"]'
expect_eq "$(<part/tree/deep/nothing)" mine
alpstore extract -C part --overwrite tree/deep
cmp part/tree/deep/nothing /dev/null

# A file system without extended attributes and ACLs gets the files and their links.
mkdir plain
mount -t ramfs none plain
alpstore add --prefix p src/tree/{big,deep}
expect_fail 'big is written, but without.*nothing is written, but without.*ACL' \
	alpstore extract -C plain p
expect_eq "$(stat -c %h plain/p/src/tree/big)" 2

# A mount point that is named is entered, though the walk of its parent has passed it by.
mkdir -p root/home
mount --move plain root/home
expect_eq "$(query .added add --one-file-system --prefix one root)" 2
alpstore add --one-file-system root root/home
alpstore get root/home/p/src/tree/big | cmp - src/tree/big
umount root/home

# Whoever cannot pass a shut directory still gets what is in it.
mkdir -p locked/{shut/inner,shut-too}
chmod 600 locked/shut{/inner,,-too}
alpstore add locked
setpriv --bounding-set -dac_override,-dac_read_search alpstore extract -C mine locked
same_trees locked mine/locked

# Names and links that lead outside
mkdir beside
ln -s "$PWD/beside" door
alpstore add door
alpstore put door/in src/tree/big
alpstore put ../beside/up src/tree/big
expect_eq "$(query_failure 2 '.failed | sort' extract -C jail --overwrite door door/in ../beside/up)" \
	'["../beside/up","door/in"]'
expect_eq "$(ls -A beside)" ''

# A list from find names each file more than once, and this one was saved on Windows.
cd src
refused "'tree/.*exists.*--replace" add tree
{ echo missing; find tree/deep; } | sed 's/$/\r/' | iconv -t UTF-16 >../list
expect_eq "$(query_failure 2 '[.added, .failed]' add --prefix again -T ../list)" '[4,["missing\r"]]'
expect_eq "$(find tree -name 'caf*' -print0 | query .added add --prefix again -T - --null)" 1
expect_eq "$(query '.files[0].name_hex' ls 'tree/caf\xe9\x0a')" '"747265652f636166e90a"'

# A file does not take the name of a directory whose files would stay below it.
rm -r tree/{deep,empty}
touch tree/{deep,empty}
expect_fail "'tree/deep' is a directory with files.*--recursive.*1 file added.*1 failed" \
	alpstore add --replace tree/{deep,empty}
refused 'prefix cannot be' add --replace --prefix / tree
