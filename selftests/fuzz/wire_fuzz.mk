# SPDX-License-Identifier: GPL-2.0

wire_fuzz-sources := $(call sources,kernel/wire) \
	$(filter-out %/capture.c,$(call sources,user/rsvp/decode)) \
	$(LIB_SOURCES)
wire_fuzz-cflags := $(SHIM_CFLAGS)
wire_fuzz-libs := $(LIB_LIBS)
wire_fuzz-options := -max_len=4096
wire_fuzz-seed = $(BUILD)/sim/sim -m $(SEEDS) -W $(SEEDS)/capture >/dev/null
wire_fuzz-seed-deps := $(BUILD)/sim/sim
