# SPDX-License-Identifier: GPL-2.0
# Tests and checks.

.PHONY: check check-debug demo host-tests kselftest kselftest-install
.PHONY: lint lint-files lint-modules

GUEST = $(or $(KERNEL),$(lastword $(shell tools/vm/kernel --list)))

demo:
	$(Q)tools/deps build vm
	$(Q)tools/demo

check:
	$(Q)tools/deps build vm test deb
	$(Q)tools/check

check-debug:
	$(Q)tools/deps build vm test debug
	$(Q)$(MAKE) -j$$(nproc) KERNEL=debug kselftest
	@echo "The debug kernel found nothing."

host-tests: $(HOST_TESTS) $(PROGRAMS)
	$(Q)status=0; for test in $(HOST_TESTS); do \
		PATH=$(abspath $(BUILD)/bin):$$PATH $$test || status=1; \
	done; exit $$status

INSTALL_PATH ?= $(abspath $(BUILD)/kselftest)

kselftest-install: export KSELFTEST = $(shell tools/linux-source)/tools/testing/selftests
kselftest-install:
	$(Q)rm -rf $(BUILD)/kselftest/rsvp
	$(Q)$(MAKE) -C selftests install INSTALL_PATH=$(INSTALL_PATH)/rsvp >/dev/null
	$(Q)cp -r $$KSELFTEST/kselftest $$KSELFTEST/run_kselftest.sh $(INSTALL_PATH)
	$(Q)$(MAKE) -s -C selftests emit_tests COLLECTION=rsvp >$(INSTALL_PATH)/kselftest-list.txt

kselftest: programs kselftest-install
	$(Q)$(if $(MODULES),$(MAKE) KERNEL=$(GUEST) modules)
	$(Q)tools/vm/kselftest $(GUEST) $(TEST) $(CASE)

lint:
	$(Q)tools/deps build lint
	$(Q)$(MAKE) -k lint-files lint-modules $(LINT_TARGETS)

lint-files:
	$(Q)tools/lint
	$(Q)tools/lint-conformance

# sparse has much to say about the kernel's own headers; only our files count.
lint-modules:
	$(Q)mkdir -p $(BUILD)
	$(Q)for kernel in $(or $(KERNEL),$(shell tools/vm/kernel --list)); do \
		$(MAKE) -s KERNEL=$$kernel W=1 KCFLAGS=-Werror C=2 modules \
			>$(BUILD)/sparse.log 2>&1 || { cat $(BUILD)/sparse.log; exit 1; }; \
		! grep -E '^$(abspath $(BUILD))/[^ ]* (warning|error):' $(BUILD)/sparse.log || exit; \
	done
