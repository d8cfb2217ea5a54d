#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernels: 6.12
# quick: no
# timeout: 400
# A Bacula backup that spans two cartridges is restored and compared. Its three daemons
# talk over the guest's loopback.
. "$ST_ALP_TOP/qemu-test/lib/interop.sh"
. "$ST_ALP_TOP/qemu-test/lib/library.sh"
need bacula-dir bacula-fd bacula-sd bacula-console

export LD_LIBRARY_PATH=$PACKAGES/usr/lib/bacula
new_library --model lto5 --slots 2 --dir shelf
tapesim insert lib BAC001L5 --capacity 8M --early-warning 1M
tapesim insert lib BAC002L5 --capacity 8M --early-warning 1M
use_drive 0
mkdir -p source restored /etc/bacula /var/lib/bacula
cp -r "$PACKAGES/etc/bacula/scripts" /etc/bacula
random_files 2M source/{a,b,c,d,e}
sqlite3 bacula.db <"$PACKAGES/usr/share/dbconfig-common/data/bacula-director-sqlite3/install/sqlite3" \
	>/dev/null

places="WorkingDirectory = $TMP; PidDirectory = $TMP"
cat >dir.conf <<END
Director {
  Name = dir; DirAddress = 127.0.0.1; Password = test; Messages = log; $places
  QueryFile = /etc/bacula/scripts/query.sql
}
Catalog { Name = catalog; dbname = bacula }
Messages { Name = log; append = "$TMP/log" = all }
Client { Name = fd; Address = 127.0.0.1; Password = test; Catalog = catalog }
Autochanger {
  Name = robot; Address = 127.0.0.1; Password = test; Device = robot; MediaType = LTO5
}
Pool { Name = pool; PoolType = Backup }
FileSet {
  Name = files
  Include { File = "$TMP/source" }
}
JobDefs {
  Name = job; Client = fd; FileSet = files; Storage = robot; Pool = pool; Messages = log
}
Job { Name = backup; JobDefs = job; Type = Backup; Level = Full }
Job { Name = restore; JobDefs = job; Type = Restore; Where = "$TMP/restored" }
END
cat >sd.conf <<END
Storage { Name = sd; SDAddress = 127.0.0.1; $places }
Director { Name = dir; Password = test }
Messages { Name = Standard; director = dir = all }
Autochanger {
  Name = robot; Device = drive; ChangerDevice = $CHANGER
  ChangerCommand = "/etc/bacula/scripts/mtx-changer %c %o %S %a %d"
}
Device {
  Name = drive; MediaType = LTO5; ArchiveDevice = $NST; AutoChanger = yes
  AutomaticMount = yes; AlwaysOpen = yes; RemovableMedia = yes; RandomAccess = no
}
END
cat >fd.conf <<END
FileDaemon { Name = fd; FDAddress = 127.0.0.1; $places }
Director { Name = dir; Password = test }
Messages { Name = Standard; director = dir = all }
END
echo 'Director { Name = dir; Address = 127.0.0.1; Password = test }' >console.conf

daemons=()
for daemon in sd fd dir; do
	"bacula-$daemon" -f -c "$TMP/$daemon.conf" &
	daemons+=($!)
done

# Ports 9101 to 9103, in hex
all_listen() {
	[ "$(grep -cE '0100007F:238[DEF] 0+:0000 0A' /proc/net/tcp)" = 3 ]
}
wait_for all_listen

bacula-console -c "$TMP/console.conf" <<'END'
label barcodes storage=robot drive=0 pool=pool slots=1-2
yes
run job=backup yes
wait
restore client=fd fileset=files current select all done yes
wait
quit
END
kill "${daemons[@]}"
wait "${daemons[@]}" || true

expect_match "$(<log)" 'Volume name\(s\): +BAC00.L5\|BAC00.L5'
expect_match "$(<log)" 'Termination: +Backup OK'
expect_match "$(<log)" 'Termination: +Restore OK'
diff -r source "restored$TMP/source"
