# SPDX-License-Identifier: GPL-2.0
echo_fuzz-sources := user/lib/echo/message.c user/lib/echo/packet.c user/lib/value.c \
		     user/rsvpd/echo/verdict.c
echo_fuzz-cflags := -Wno-unused-parameter -Wno-missing-field-initializers
echo_fuzz-seed-deps := $(BUILD)/unit/echo_test
echo_fuzz-seed = ECHO_SEEDS=$(SEEDS) $(BUILD)/unit/echo_test >/dev/null
echo_fuzz-options := -max_len=2048
