# SPDX-License-Identifier: GPL-2.0
# Tests and checks.

.PHONY: host-tests kselftest kselftest-install

host-tests: $(HOST_TESTS) $(PROGRAMS)
	$(Q)status=0; for test in $(HOST_TESTS); do \
		PATH=$(abspath $(BUILD)/bin):$$PATH $$test || status=1; \
	done; exit $$status

INSTALL_PATH ?= $(abspath $(BUILD)/kselftest)

kselftest-install: export KSELFTEST = $(shell tools/linux-source)/tools/testing/selftests
kselftest-install:
	$(Q)rm -rf $(INSTALL_PATH)/rsvp
	$(Q)$(MAKE) -C selftests install INSTALL_PATH=$(INSTALL_PATH)/rsvp >/dev/null
	$(Q)cp -r $$KSELFTEST/kselftest $$KSELFTEST/run_kselftest.sh $(INSTALL_PATH)
	$(Q)$(MAKE) -s -C selftests emit_tests COLLECTION=rsvp >$(INSTALL_PATH)/kselftest-list.txt

GUEST = $(or $(KERNEL),$(lastword $(shell tools/vm/kernel --list)))

kselftest: programs kselftest-install
	$(Q)$(if $(MODULES),$(MAKE) KERNEL=$(GUEST) modules)
	$(Q)tools/vm/kselftest $(GUEST) $(TEST) $(CASE)
