# SPDX-License-Identifier: GPL-2.0
reader_test-sources := $(LIB_SOURCES)
reader_test-libs := $(LIB_LIBS)
