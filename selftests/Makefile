# SPDX-License-Identifier: GPL-2.0
# The kselftest collection. "make kselftest-install" at the top lays it out
# with run_kselftest.sh.

KSELFTEST ?= $(shell ../tools/linux-source)/tools/testing/selftests
OUTPUT ?= $(abspath ../build/selftests)

TEST_PROGS := $(sort $(wildcard *.sh))
TEST_GEN_FILES := $(basename $(wildcard *.c)) reserve
TEST_FILES := lib pair $(wildcard data)

CFLAGS += -std=gnu11 -O2 -g -Wall -Wextra -Werror -I../uapi
LDLIBS += -Wl,--as-needed $(HELPER_LIB) -lmnl -lpcap -lcrypto
LOCAL_HDRS := $(wildcard *.h lib/*.h ../uapi/linux/*.h)

# Code that helpers share is in lib/*.c.
HELPER_LIB := $(OUTPUT)/helpers.a
HELPER_OBJS := $(patsubst lib/%.c,$(OUTPUT)/lib/%.o,$(wildcard lib/*.c))

include $(KSELFTEST)/lib.mk

$(TEST_GEN_FILES): $(HELPER_LIB)

# These have librsvp built in, so that the collection needs none installed.
LIBRSVP := $(wildcard ../user/librsvp/*.c)
$(OUTPUT)/library_user $(OUTPUT)/reserve: private CFLAGS += -D_GNU_SOURCE= -I../user -I../user/librsvp
$(OUTPUT)/library_user: $(LIBRSVP)
$(OUTPUT)/reserve: ../tools/examples/reserve.c $(LIBRSVP)
	$(Q)$(LINK.c) $^ $(LDLIBS) -o $@

$(HELPER_LIB): $(HELPER_OBJS)
	$(Q)mkdir -p $(@D)
	$(Q)$(RM) $@
	$(Q)$(AR) rcs $@ $^

$(OUTPUT)/lib/%.o: lib/%.c $(LOCAL_HDRS)
	$(Q)mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) -c -o $@ $<
