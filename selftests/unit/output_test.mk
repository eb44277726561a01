# SPDX-License-Identifier: GPL-2.0
output_test-sources := $(LIB_SOURCES)
output_test-libs := $(LIB_LIBS)
