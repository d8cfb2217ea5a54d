# SPDX-License-Identifier: GPL-2.0
#
#   make              the modules for KDIR, and the tools, into build/
#   make demo         reclaim space and search on a simulated tape, in a guest
#   make test         every test; test-quick runs the quick ones, on one kernel
#   make lint         the linters and type checks
#   make html         the manual, into build/html
#   make deb          Debian packages, into build/deb
#   make install      all but the modules, under DESTDIR and PREFIX; uninstall undoes it
#
# KERNEL=6.1, 6.12, latest or debug builds the modules for a guest kernel instead.

VERSION := 0.2.0
B := build

ifdef KERNEL
KDIR := $(shell qemu-test/kernel $(KERNEL))/build
# A guest has no use for debug information, and making it takes time and pahole.
KBUILD_ARGS += CONFIG_DEBUG_INFO= CONFIG_DEBUG_INFO_BTF_MODULES=
endif
# This kernel has no KUnit, and runs tapesim's suites all the same.
ifeq ($(KERNEL),6.12)
export TAPESIM_TESTS ?= 1
endif
KDIR ?= /lib/modules/$(shell uname -r)/build
MODDIR ?= $(B)/modules/$(notdir $(patsubst %/build,%,$(KDIR:/=)))

.PHONY: all modules tools test-programs demo test test-quick lint clean
all: tools modules

include tools/rules.mk
include $(sort $(wildcard tools/*/build.mk qemu-test/*/build.mk)) \
	packaging/build.mk Documentation/build.mk

tools: $(TOOLS)
test-programs: $(TEST_PROGRAMS)

# Kbuild writes beside its sources, so each kernel gets a tree of links to them.
modules:
	@test -e $(KDIR)/Makefile || { \
		echo "No kernel headers in $(KDIR). Install them, set KDIR, or run 'make tools'." >&2; \
		exit 1; }
	@mkdir -p $(MODDIR)
	@find $(MODDIR) -xtype l -delete
	@cp -rsn $(abspath $(wildcard Kbuild compat drivers include kunit)) $(MODDIR)
	$(MAKE) -C $(KDIR) M=$(abspath $(MODDIR)) $(KBUILD_ARGS) modules

demo:
	@scripts/install-packages guest
	@qemu-test/run qemu-test/demo

test:
	@scripts/install-packages --all
	@$(MAKE) -s test-packages
	@qemu-test/suite -j 2 host,6.12,system,debug,6.1,latest

test-quick:
	@scripts/install-packages --all
	@$(MAKE) -s test-packages
	@qemu-test/suite -j 2 -q host,6.12

lint:
	@scripts/install-packages --all
	@scripts/lint

clean:
	rm -rf $(B)
