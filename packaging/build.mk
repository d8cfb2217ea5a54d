# SPDX-License-Identifier: GPL-2.0
#
# install and uninstall cover user space; the modules are DKMS's job. PREFIX,
# LIBDIR and INCLUDEDIR come from tools/libmtalp/build.mk.

BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions
UDEVRULESDIR ?= $(PREFIX)/lib/udev/rules.d

PROGRAMS := mt-alp alpstore tapesim
MANUALS := $(wildcard tools/*/*.[1-8] drivers/scsi/*/*.4)
MODULE_SOURCES = dkms.conf Kbuild $(shell find compat drivers include -type f \
	\( -name Kbuild -o -name '*.mk' -o -name '*.[ch]' \) ! -name '*.mod.c' ! -name probed.h)

define newline


endef

# Everything that is installed. $(1) is called with a mode, files and their
# directory; $(2) with a link's target and its path.
define installed
$(call $(1),755,$(PROGRAMS:%=$(B)/bin/%),$(BINDIR))
$(call $(1),644,$(B)/lib/$(MTALP_SONAME) $(B)/lib/libmtalp.a,$(LIBDIR))
$(call $(2),$(MTALP_SONAME),$(LIBDIR)/libmtalp.so)
$(call $(1),644,$(B)/lib/pkgconfig/libmtalp.pc,$(LIBDIR)/pkgconfig)
$(call $(1),644,tools/libmtalp/mtalp.h,$(INCLUDEDIR))
$(call $(1),644,include/uapi/linux/mtio_alp.h,$(INCLUDEDIR)/linux)
$(call $(1),644,packaging/60-st-alp.rules,$(UDEVRULESDIR))
$(call $(1),644,packaging/st-alp.bash,$(COMPLETIONDIR))
$(foreach name,$(PROGRAMS),$(call $(2),st-alp.bash,$(COMPLETIONDIR)/$(name))$(newline))
$(foreach page,$(MANUALS), \
	$(call $(1),644,$(page),$(MANDIR)/man$(subst .,,$(suffix $(page))))$(newline))
endef

put-files = install -D -m $(1) -t "$(DESTDIR)$(3)" $(2)
put-link = ln -sfn $(1) "$(DESTDIR)$(2)"
drop-files = $(RM) $(foreach file,$(notdir $(2)),"$(DESTDIR)$(3)/$(file)")
drop-link = $(RM) "$(DESTDIR)$(2)"
update-linker-cache = $(if $(DESTDIR),,[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" ldconfig)

.PHONY: install uninstall install-dkms-source deb
install: $(TOOLS)
	$(call installed,put-files,put-link)
	$(update-linker-cache)
	$(if $(DESTDIR),,@echo "The modules are installed apart from this: dkms install .")

uninstall:
	$(call installed,drop-files,drop-link)
	$(update-linker-cache)

# For packagers: the part of the tree that DKMS needs, where it looks for it.
install-dkms-source:
	@for file in $(MODULE_SOURCES); do \
		install -D -m 644 $$file "$(DESTDIR)/usr/src/st-alp-$(VERSION)/$$file" || exit; \
	done

# dpkg-buildpackage cleans its tree and writes beside it, so it gets a copy.
deb:
	@scripts/install-packages deb
	rm -rf $(B)/deb
	mkdir -p $(B)/deb/st-alp-$(VERSION)
	cp -R $(filter-out build $(B),$(wildcard *)) $(B)/deb/st-alp-$(VERSION)
	cd $(B)/deb/st-alp-$(VERSION) && MAKEFLAGS= \
		DEB_BUILD_OPTIONS="noautodbgsym $$DEB_BUILD_OPTIONS" dpkg-buildpackage --no-sign
	rm -rf $(B)/deb/st-alp-$(VERSION)
	@ls $(B)/deb/*.deb
