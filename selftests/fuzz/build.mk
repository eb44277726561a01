# SPDX-License-Identifier: GPL-2.0
# Each NAME_fuzz.c is a libFuzzer target. NAME_fuzz.mk sets
#   NAME_fuzz-sources, -cflags, -libs   what it is built from
#   NAME_fuzz-seed                      a command that fills the folder $(SEEDS)
#   NAME_fuzz-seed-deps                 what that command needs built
#   NAME_fuzz-options                   more options for libFuzzer
# Inputs that once showed a bug are kept in inputs/NAME_fuzz/, and every run
# replays them first.

include $(wildcard selftests/fuzz/*_fuzz.mk)

FUZZERS := $(basename $(notdir $(wildcard selftests/fuzz/*_fuzz.c)))
FUZZ_TIME ?= 60
FUZZ_LIMIT ?= -max_total_time=$(FUZZ_TIME)

define fuzzer
$(call program,$(BUILD)/fuzz/$(1),fuzz,selftests/fuzz/$(1).c $($(1)-sources), \
	-fsanitize=fuzzer $($(1)-libs))
$(call cflags,selftests/fuzz/$(1),$($(1)-cflags))

.PHONY: $(1)
$(1): SEEDS = $(BUILD)/corpus/$(1)
$(1): $(BUILD)/fuzz/$(1) $($(1)-seed-deps)
	$$(Q)mkdir -p $$(SEEDS)
	$$(Q)$$($(1)-seed)
	$$(Q)$$< $$(FUZZ_LIMIT) -timeout=25 -artifact_prefix=$$<- $($(1)-options) \
		$$(SEEDS) $(wildcard selftests/fuzz/inputs/$(1)) >$$<.log 2>&1 || \
		{ tail -n 80 $$<.log; echo "not ok - $(1)"; exit 1; }
	$$(Q)echo "ok - $(1): $$$$(grep '^Done' $$<.log)"
endef
$(foreach name,$(FUZZERS),$(eval $(call fuzzer,$(name))))

.PHONY: fuzz
fuzz:
	$(Q)tools/deps build fuzz
	$(Q)$(MAKE) $(FUZZERS)
