# SPDX-License-Identifier: GPL-2.0
cspf_test-sources := $(TE_SOURCES)
