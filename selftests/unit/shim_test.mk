# SPDX-License-Identifier: GPL-2.0
shim_test-sources := $(SHIM_SOURCES)
shim_test-cflags := $(SHIM_CFLAGS)
