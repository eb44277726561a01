# SPDX-License-Identifier: GPL-2.0
# make bench [CASE="setup_rate ..."] [KERNEL=6.1]

BENCH := $(BUILD)/bench
$(call cflags,tools/bench/,$(SHIM_CFLAGS))
$(call program,$(BENCH)/rsvp-load,obj,$(call sources,tools/bench/load) $(wildcard kernel/wire/*.c))
$(call program,$(BENCH)/rsvp-relay,obj,tools/bench/relay.c)
$(call program,$(BENCH)/rsvp-dump,obj,tools/bench/dump.c,-lmnl)

BENCH_PROGRAMS := $(BENCH)/rsvp-load $(BENCH)/rsvp-relay $(BENCH)/rsvp-dump
