# SPDX-License-Identifier: GPL-2.0
engine_fuzz-sources := $(SIM_SOURCES)
engine_fuzz-cflags := $(SIM_CFLAGS)
engine_fuzz-libs := $(SIM_LIBS)
engine_fuzz-seed-deps := $(BUILD)/sim/sim
engine_fuzz-seed = $(BUILD)/sim/sim -e $(SEEDS) >/dev/null
engine_fuzz-options := -max_len=4096
