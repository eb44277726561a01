# SPDX-License-Identifier: GPL-2.0
# The modules. Kbuild puts objects beside their sources, so each kernel release
# gets a tree of links to the sources in $(BUILD)/RELEASE.

MODULES ?= rsvp_fwd rsvp

ifdef KERNEL
KDIR := $(shell tools/vm/kernel $(KERNEL))/build
else ifndef KDIR
KDIR := $(patsubst %/Makefile,%,$(firstword \
	$(wildcard /lib/modules/$(shell uname -r)/build/Makefile) \
	$(shell ls -rv /lib/modules/*/build/Makefile 2>/dev/null) \
	$(shell . tools/cache.sh; ls -rv "$$CACHE"/kernels/6*/build/Makefile 2>/dev/null)))
endif

KRELEASE := $(shell cut -d'"' -f2 $(KDIR)/include/generated/utsrelease.h 2>/dev/null)
KOUT := $(BUILD)/$(KRELEASE)

# Type information needs pahole and the kernel's own, and nothing here uses it.
KBUILD_ARGS = -C $(KDIR) M=$(abspath $(KOUT)) MODULES='$(MODULES)' \
	      CONFIG_DEBUG_INFO_BTF_MODULES=
# KASAN makes stack frames larger.
KBUILD_ARGS += $(if $(filter debug,$(KERNEL)),CONFIG_FRAME_WARN=4096)

.PHONY: modules module-tree

module-tree:
	$(if $(KRELEASE),,$(error No kernel headers $(if $(KDIR),in $(KDIR),found). \
		Install those of your kernel (Debian: linux-headers-amd64) or set KDIR))
	$(Q)mkdir -p $(KOUT)
	$(Q)find $(KOUT) -xtype l -delete
	$(Q)cp -rsf $(abspath Kbuild $(wildcard kernel uapi)) $(KOUT)

modules: module-tree
	$(Q)$(MAKE) $(KBUILD_ARGS) modules

kernel/%.o: module-tree
	$(Q)$(MAKE) $(KBUILD_ARGS) $@
