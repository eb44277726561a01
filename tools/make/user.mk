# SPDX-License-Identifier: GPL-2.0
# Rules for userspace code, used by the build.mk of each part.

CFLAGS ?= -O2 -g
WERROR ?= -Werror
CLANG ?= clang

Q := $(if $(filter 1,$(V)),,@)
step = $(if $(Q),@printf '  %-7s %s\n' $(1) $@;) mkdir -p $(@D)

USER_CFLAGS := -std=gnu11 -D_GNU_SOURCE -Wall -Wextra $(WERROR) \
	       -DRSVP_RELEASE='"$(VERSION)"' -Iuapi -Iuser -Ikernel
# For kernel code in userspace: the language as the kernel's own build sets it.
SHIM_CFLAGS := -Itools/shim -fno-strict-aliasing -fno-strict-overflow \
	       -Wno-unused-parameter -Wno-sign-compare -Wno-pointer-sign \
	       -Wno-type-limits -Wno-missing-field-initializers
SAN_FLAGS := -fsanitize=address,undefined -fno-sanitize-recover=all \
	     -fno-omit-frame-pointer

# Lists that the parts append to
PROGRAMS :=
HOST_TESTS :=
LINT_TARGETS :=

# Any source can be built in each flavour, as $(BUILD)/FLAVOUR/SOURCE.o.
FLAVOURS := obj san cov fuzz
cc-obj = $(CC) $(CFLAGS)
cc-san = $(CC) -O1 -g $(SAN_FLAGS)
cc-cov = $(CC) -O0 -g --coverage
cc-fuzz = $(CLANG) -O1 -g $(SAN_FLAGS) -fsanitize=fuzzer-no-link

define flavour-rule
$(BUILD)/$(1)/%.o: %.c
	$$(call step,CC)
	$$(Q)$$(cc-$(1)) $$(USER_CFLAGS) $$(PART_CFLAGS) $$(CPPFLAGS) -MMD -MP -c -o $$@ $$<
endef
$(foreach flavour,$(FLAVOURS),$(eval $(call flavour-rule,$(flavour))))

# $(call sources,DIR...): the C files there and one level down
sources = $(sort $(wildcard $(1:=/*.c) $(1:=/*/*.c)))

# $(call cflags,PREFIX...,FLAGS): more flags for the sources whose path starts so
cflags = $(foreach flavour,$(FLAVOURS),$(foreach prefix,$(1:.c=), \
	$(eval $(BUILD)/$(flavour)/$(prefix)%: PART_CFLAGS += $(2))))

define link-rule
$(1): $(patsubst %.c,$(BUILD)/$(2)/%.o,$(3))
	$$(call step,LD)
	$$(Q)$$(cc-$(2)) $$(LDFLAGS) -o $$@ $$(filter %.o,$$^) $(4)
endef

# $(call program,OUTPUT,FLAVOUR,SOURCES,LIBRARIES)
program = $(eval $(call link-rule,$(strip $(1)),$(strip $(2)),$(3),$(4)))

$(call cflags,kernel/ tools/shim/,$(SHIM_CFLAGS))
