# SPDX-License-Identifier: GPL-2.0

MODULES ?= rsvp_fwd rsvp

objects = $(patsubst $(src)/%.c,%.o,$(sort $(foreach dir,$(1), \
	$(wildcard $(src)/kernel/$(dir)/*.c $(src)/kernel/$(dir)/*/*.c))))

ccflags-y := -I$(src) -I$(src)/kernel -I$(src)/uapi

# No version number tells which name this field has; see kernel/fwd/compat.h.
ccflags-y += $(shell grep -qs netns_immutable $(srctree)/include/linux/netdevice.h && \
	echo -DHAVE_NETNS_IMMUTABLE)

# Only the tool prints messages.
rsvp-y := $(filter-out kernel/wire/print/%,$(call objects,wire proto host))
rsvp_fwd-y := $(call objects,fwd)

obj-m := $(MODULES:=.o)
