// SPDX-License-Identifier: GPL-2.0
/* tapesim inject: arm a fault, or list those that are armed. */
#include "../tool.h"
#include "../print.h"

const char fault_help[] =
"Faults (KEY, ASC, ASCQ and BYTES in hex, other numbers in decimal):\n"
"  sense=KEY/ASC/ASCQ [info=N]  fail the command with this sense\n"
"  busy                         answer BUSY\n"
"  status=NAME                  answer condition-met, busy, conflict, task-set-full\n"
"                               or task-aborted\n"
"  host=NAME                    fail it in the transport: requeue, error, no-connect...\n"
"  link-down, link-up           take the SCSI device away, or bring it back\n"
"  hold[=MS], timeout           hold it that long, or until abort, reset or clear\n"
"  reset[=KIND], power          reset or power-cycle the drive\n"
"  attention=ASC/ASCQ           raise a unit attention; without WHEN, at once\n"
"  deferred[=KEY/ASC/ASCQ]      accept a write, lose the buffer, fail the next\n"
"  patch=OFFSET:BYTES           overwrite part of the reply\n"
"  short=LENGTH                 cut the reply short\n"
"  medium-error=BLOCK [alp=N]   fail every read (or op=write) of this block\n"
"  fail-abort[=lu|target|bus]   fail the next abort, and the resets up to this\n"
"  reserved[=KEY]               let another initiator reserve the drive; with a KEY,\n"
"                               persistently\n"
"  clear                        disarm all, and release a held command\n"
"\n"
"When (by default once, before the next command):\n"
"  op=OPCODE       in hex, or any, read, write, filemarks, space, locate, position,\n"
"                  rewind, search, erase, format, load, inquiry, tur, move, elements\n"
"  cdb=INDEX:BYTE  only commands with this byte in their CDB\n"
"  nth=N           the Nth such command from now\n"
"  count=N|all     and that many times\n"
"  after           when the command has run; a reset then loses its status\n"
"  answer          like after, but a reset lets the status through\n"
"\n"
"Example: tapesim inject drive0 sense=3/11/00 op=read nth=3";

int cmd_inject(struct run *run)
{
	const char *name = run->args[0];
	char line[ATTR_SIZE] = "";
	size_t len = 0;

	if (run->args[1]) {
		for (int i = 1; run->args[i] && len < sizeof(line); i++)
			len += snprintf(line + len, sizeof(line) - len, "%s ", run->args[i]);
		return drive_set(name, "inject", line);
	}
	if (drive_require(name))
		return STATUS_FAILED;
	if (attr_read(name, "inject", line)) {
		complain("%s: %s", name, strerror(errno));
		return STATUS_FAILED;
	}
	printer()->faults(line);
	return 0;
}
