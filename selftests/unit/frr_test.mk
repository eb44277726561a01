# SPDX-License-Identifier: GPL-2.0
frr_test-sources := $(TE_SOURCES) user/rsvpd/frr/reader.c
frr_test-libs := -ljson-c
