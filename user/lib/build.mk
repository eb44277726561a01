# SPDX-License-Identifier: GPL-2.0

LIB_SOURCES := $(call sources,user/lib)
LIB_LIBS := -lmnl -ljson-c

# The tables' functions share signatures, and their rows leave out what is zero.
LIB_CFLAGS := -Wno-unused-parameter -Wno-missing-field-initializers
$(call cflags,user/lib/ user/rsvp/,$(LIB_CFLAGS))
