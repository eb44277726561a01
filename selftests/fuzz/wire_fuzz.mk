# SPDX-License-Identifier: GPL-2.0

wire_fuzz-sources := $(call sources,kernel/wire) \
	$(filter-out %/capture.c,$(call sources,user/rsvp/decode)) \
	$(addprefix user/lib/,output.c table.c text.c value.c)
wire_fuzz-cflags := $(SHIM_CFLAGS)
wire_fuzz-libs := -ljson-c
wire_fuzz-options := -max_len=4096
wire_fuzz-seed = $(BUILD)/sim/sim -m $(SEEDS) -W $(SEEDS)/capture >/dev/null
wire_fuzz-seed-deps := $(BUILD)/sim/sim
