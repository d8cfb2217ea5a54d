# SPDX-License-Identifier: GPL-2.0
#
# The parts of the debug kernel that are built without KASAN's and UBSAN's checks.
# Under emulation they would take most of a test's time, and our modules hand them
# no memory but through memcpy() and the locks, which stay checked. So do SCSI, the
# block layer, lib/, crypto, the VFS, sysfs, configfs, work queues and timers.

# The checkers' own machinery
unchecked := kernel/locking/lockdep.o kernel/stacktrace.o kernel/extable.o kernel/trace/% \
	     kernel/rcu/tree.o kernel/rcu/update.o
# The machine, and the starting and switching of processes
unchecked += arch/% init/% mm/% kernel/events/% kernel/irq/% kernel/entry/% kernel/fork.o \
	     kernel/sched/core.o kernel/sched/fair.o kernel/sched/build_policy.o \
	     kernel/time/tick-% kernel/time/timekeeping.o kernel/context_tracking.o \
	     lib/maple_tree.o
# The way to the host's files and to the console
unchecked += net/% fs/9p/% fs/netfs/% fs/overlayfs/% fs/proc/% drivers/pci/% drivers/tty/% \
	     drivers/virtio/%

# These of mm/ copy to and from a cartridge's pages, or pin a caller's.
checked := mm/filemap.o mm/shmem.o mm/gup.o mm/util.o

KASAN_SANITIZE ?= $(if $(filter $(unchecked),$(filter-out $(checked),$@)),n)
UBSAN_SANITIZE ?= $(KASAN_SANITIZE)
