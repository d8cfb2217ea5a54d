# SPDX-License-Identifier: GPL-2.0
#
# KERNELDOC is the kernel's scripts/kernel-doc: KDIR's, or else a guest kernel's.

SPHINXBUILD ?= sphinx-build
KERNELDOC ?= $(or $(wildcard $(KDIR)/scripts/kernel-doc), \
	$(shell qemu-test/kernel 6.12)/build/scripts/kernel-doc)

.PHONY: html html-packages
html: html-packages
	$(SPHINXBUILD) -q -W --keep-going -d $(B)/doctrees -D version=$(VERSION) \
		-D release=$(VERSION) -D kernel_doc="$(KERNELDOC)" Documentation $(B)/html
	@echo "The manual starts at $(B)/html/index.html"

html-packages:
	@command -v $(SPHINXBUILD) >/dev/null || scripts/install-packages docs
