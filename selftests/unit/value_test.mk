# SPDX-License-Identifier: GPL-2.0
value_test-sources := $(LIB_SOURCES)
value_test-libs := $(LIB_LIBS)
