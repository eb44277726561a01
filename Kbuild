# SPDX-License-Identifier: GPL-2.0

MODULES ?= rsvp_fwd rsvp

objects = $(patsubst $(src)/%.c,%.o,$(sort $(foreach dir,$(1), \
	$(wildcard $(src)/kernel/$(dir)/*.c $(src)/kernel/$(dir)/*/*.c))))

ccflags-y := -I$(src) -I$(src)/kernel -I$(src)/uapi

# Only the tool prints messages.
rsvp-y := $(filter-out kernel/wire/print/%,$(call objects,wire proto host))
rsvp_fwd-y := $(call objects,fwd)

obj-m := $(MODULES:=.o)
