# SPDX-License-Identifier: GPL-2.0

$(foreach part,object message property, \
	$(eval wire_$(part)_test-sources := $(call sources,kernel/wire)) \
	$(eval wire_$(part)_test-cflags := $(SHIM_CFLAGS)))
wire_property_test-libs := -lm
