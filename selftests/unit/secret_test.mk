# SPDX-License-Identifier: GPL-2.0
secret_test-sources := $(LIB_SOURCES)
secret_test-libs := $(LIB_LIBS)
