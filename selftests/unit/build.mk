# SPDX-License-Identifier: GPL-2.0
# Tests that run on the host and print TAP: each NAME_test.c, under the
# sanitizers, and each script. NAME_test.mk may set NAME_test-sources, -cflags
# and -libs.

include $(wildcard selftests/unit/*_test.mk)

define unit-test
$(call program,$(BUILD)/unit/$(1),san,selftests/unit/$(1).c $($(1)-sources),$($(1)-libs))
$(call cflags,selftests/unit/$(1),$($(1)-cflags))
endef

UNIT_TESTS := $(basename $(notdir $(wildcard selftests/unit/*_test.c)))
$(foreach test,$(UNIT_TESTS),$(eval $(call unit-test,$(test))))

HOST_TESTS += $(UNIT_TESTS:%=$(BUILD)/unit/%) $(wildcard selftests/unit/*.sh)
