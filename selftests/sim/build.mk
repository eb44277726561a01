# SPDX-License-Identifier: GPL-2.0
# The simulator: the engine, its home in userspace, and the cases.

ENGINE_SOURCES := $(wildcard kernel/wire/*.c) $(call sources,kernel/proto)
SIM_SOURCES := $(ENGINE_SOURCES) kernel/wire/print/names.c $(wildcard tools/shim/*.c) \
	       $(filter-out %/main.c,$(wildcard selftests/sim/*.c))
SIM_CFLAGS := $(SHIM_CFLAGS) -Iselftests/sim
SIM_LIBS := -lcrypto -lpcap
SIM_CASES := selftests/sim/main.c $(sort $(wildcard selftests/sim/*/*.c))

$(call cflags,selftests/sim/,$(SIM_CFLAGS))
$(call program,$(BUILD)/sim/sim,san,$(SIM_SOURCES) $(SIM_CASES),$(SIM_LIBS))
$(call program,$(BUILD)/sim/sim-cov,cov,$(SIM_SOURCES) $(SIM_CASES),$(SIM_LIBS))

.PHONY: sim

sim: $(BUILD)/sim/sim
	$(Q)$< $(CASE)
