# SPDX-License-Identifier: GPL-2.0
frr_fuzz-sources := $(TE_SOURCES) user/rsvpd/frr/reader.c
frr_fuzz-libs := -ljson-c
frr_fuzz-seed = cp selftests/data/frr/*.json $(SEEDS)
frr_fuzz-options := -max_len=16384 -dict=selftests/fuzz/frr_fuzz.dict
