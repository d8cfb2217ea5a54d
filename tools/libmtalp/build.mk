# SPDX-License-Identifier: GPL-2.0

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

comma := ,
MTALP_SONAME := libmtalp.so.1
MTALP_OBJECTS := $(call objects,$(wildcard tools/libmtalp/*.c))

TOOLS += $(addprefix $(B)/lib/,libmtalp.a libmtalp.so $(MTALP_SONAME) pkgconfig/libmtalp.pc)

$(B)/lib/libmtalp.a: $(MTALP_OBJECTS)
	@mkdir -p $(@D)
	$(RM) $@
	$(AR) rcsD $@ $^

$(B)/lib/$(MTALP_SONAME): $(MTALP_OBJECTS) tools/libmtalp/libmtalp.map
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -o $@ $(MTALP_OBJECTS) -Wl,-z,defs \
		-Wl,-soname,$(MTALP_SONAME) -Wl,--version-script,tools/libmtalp/libmtalp.map

$(B)/lib/libmtalp.so: $(B)/lib/$(MTALP_SONAME)
	ln -sf $(MTALP_SONAME) $@

# Made each time, since the directories may differ from the last run's, and
# replaced only if they do.
.PHONY: mtalp-directories
$(B)/lib/pkgconfig/libmtalp.pc: tools/libmtalp/libmtalp.pc.in mtalp-directories
	@mkdir -p $(@D)
	@sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|' \
	     -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|' $< >$@.new
	@if cmp -s $@.new $@; then $(RM) $@.new; else mv $@.new $@; fi

$(foreach test,errors sets,$(eval $(call test-program,libmtalp-$(test), \
	tools/libmtalp/tests/$(test).c $(B)/lib/libmtalp.a)))
$(eval $(call test-helper,mtalp-example,tools/libmtalp/examples/example.c $(B)/lib/libmtalp.so, \
	-Wl$(comma)-rpath$(comma)'$$$$ORIGIN/../lib'))
