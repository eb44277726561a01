# SPDX-License-Identifier: GPL-2.0

TE_SOURCES := $(call sources,user/rsvpd/te) user/lib/value.c

$(call program,$(BUILD)/bench/cspf,obj,tools/cspf-bench.c $(TE_SOURCES))

.PHONY: bench-cspf
bench-cspf: $(BUILD)/bench/cspf
	$(Q)$<
