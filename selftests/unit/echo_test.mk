# SPDX-License-Identifier: GPL-2.0
echo_test-sources := user/lib/echo/message.c user/lib/echo/packet.c user/lib/value.c \
		     user/rsvpd/echo/verdict.c
echo_test-cflags := -Wno-unused-parameter -Wno-missing-field-initializers
