# SPDX-License-Identifier: GPL-2.0

RSVPD_SOURCES := $(call sources,user/rsvpd) user/driver/line.c $(LIB_SOURCES)
RSVPD_LIBS := $(LIB_LIBS) -lnl-route-3 -lnl-3 -lm
TE_SOURCES := $(call sources,user/rsvpd/te) user/lib/value.c

$(call cflags,user/rsvpd/,$(LIB_CFLAGS) -isystem /usr/include/libnl3)
$(call program,$(BUILD)/bin/rsvpd,obj,$(RSVPD_SOURCES),$(RSVPD_LIBS))
PROGRAMS += $(BUILD)/bin/rsvpd

$(call program,$(BUILD)/bench/cspf,obj,tools/bench/cspf.c $(TE_SOURCES))
HOST_BENCHMARKS += $(BUILD)/bench/cspf

.PHONY: bench-cspf
bench-cspf: $(BUILD)/bench/cspf
	$(Q)$<
