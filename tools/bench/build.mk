# SPDX-License-Identifier: GPL-2.0
# make bench; or only one part: make bench-host, make bench-guest [CASE="hold ..."]

BENCH := $(BUILD)/bench
$(call cflags,tools/bench/,$(SIM_CFLAGS))
$(call program,$(BENCH)/rsvp-load,obj,$(call sources,tools/bench/load) $(wildcard kernel/wire/*.c))
$(call program,$(BENCH)/rsvp-relay,obj,tools/bench/relay.c)
$(call program,$(BENCH)/rsvp-dump,obj,tools/bench/dump.c,-lmnl)
$(call program,$(BENCH)/engine,obj,tools/bench/engine.c tools/bench/load/lsps.c \
	selftests/sim/main.c $(SIM_SOURCES),$(SIM_LIBS))
$(call program,$(BENCH)/restart,obj,tools/bench/restart.c selftests/sim/main.c \
	$(SIM_SOURCES),$(SIM_LIBS))
$(call program,$(BENCH)/aggregate,obj,tools/bench/aggregate.c selftests/sim/main.c \
	$(SIM_SOURCES),$(SIM_LIBS))

HOST_BENCHMARKS += $(BENCH)/engine $(BENCH)/restart $(BENCH)/aggregate

.PHONY: bench bench-host bench-guest bench-repair bench-recovery bench-segment

# One after the other, whatever -j says: they would disturb each other.
bench:
	$(Q)tools/deps build vm
	$(Q)$(MAKE) bench-host
	$(Q)$(MAKE) bench-guest
	$(Q)$(MAKE) bench-repair
	$(Q)$(MAKE) bench-recovery
	$(Q)$(MAKE) bench-segment

bench-host: $(HOST_BENCHMARKS)
	$(Q)set -e; for benchmark in $^; do $$benchmark; done

bench-guest: programs $(BENCH)/rsvp-load $(BENCH)/rsvp-relay $(BENCH)/rsvp-dump
	$(Q)$(MAKE) KERNEL=$(GUEST) modules
	$(Q)tools/vm/run --kernel $(GUEST) --parallel --no-slub-debug --mem 4G --timeout 3600 \
		--out $(BUILD)/out/bench tools/bench/guest.sh $(CASE)

bench-repair: programs kselftest-install
	$(Q)$(MAKE) KERNEL=$(GUEST) modules
	$(Q)tools/vm/run --kernel $(GUEST) --parallel --no-slub-debug --mem 4G --timeout 1800 \
		--out $(BUILD)/out/bench tools/bench/repair.sh $(CASE)

bench-recovery bench-segment: bench-%: programs kselftest-install
	$(Q)$(MAKE) KERNEL=$(GUEST) modules
	$(Q)tools/vm/run --kernel $(GUEST) --parallel --no-slub-debug --timeout 900 \
		--out $(BUILD)/out/bench tools/bench/$*.sh $(CASE)
