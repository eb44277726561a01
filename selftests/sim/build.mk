# SPDX-License-Identifier: GPL-2.0
# The simulator: the engine, its home in userspace, and the cases.

SHIM_SOURCES := $(wildcard tools/shim/*.c)
SIM_SOURCES := $(call sources,kernel/wire kernel/proto) $(SHIM_SOURCES) \
	       $(filter-out %/main.c,$(wildcard selftests/sim/*.c))
SIM_CFLAGS := $(SHIM_CFLAGS) -Iselftests/sim
SIM_LIBS := -lcrypto -lpcap
SIM_CASES := selftests/sim/main.c $(sort $(wildcard selftests/sim/*/*.c))

$(call cflags,selftests/sim/,$(SIM_CFLAGS))
$(call program,$(BUILD)/sim/sim,san,$(SIM_SOURCES) $(SIM_CASES),$(SIM_LIBS))
$(call program,$(BUILD)/sim/sim-fast,obj,$(SIM_SOURCES) $(SIM_CASES),$(SIM_LIBS))

HOST_TESTS += selftests/sim/run
host-tests: $(BUILD)/sim/sim

# The codec's own tests count too: the engine never prints, nor writes every object.
CODEC_TESTS := $(basename $(notdir $(wildcard selftests/unit/wire_*_test.c)))
COVERAGE_PROGRAMS := $(addprefix $(BUILD)/coverage/,sim $(CODEC_TESTS))

$(call program,$(BUILD)/coverage/sim,cov,$(SIM_SOURCES) $(SIM_CASES),$(SIM_LIBS))
$(foreach test,$(CODEC_TESTS),$(call program,$(BUILD)/coverage/$(test),cov, \
	selftests/unit/$(test).c $(call sources,kernel/wire),-lm))

.PHONY: sim coverage

sim: $(BUILD)/sim/sim
	$(Q)$< $(foreach pattern,$(CASE),'$(pattern)')

coverage: $(COVERAGE_PROGRAMS)
	$(Q)tools/coverage $^
