# SPDX-License-Identifier: GPL-2.0
grammar_test-sources := $(LIB_SOURCES)
grammar_test-libs := $(LIB_LIBS)
