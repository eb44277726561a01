# SPDX-License-Identifier: GPL-2.0
grammar_fuzz-sources := $(LIB_SOURCES)
grammar_fuzz-libs := $(LIB_LIBS)
grammar_fuzz-seed = sed -n 's/^..key/key/; /^[a-z]/p' selftests/data/settings.conf \
	user/rsvpd/rsvpd.conf | split -l 1 - $(SEEDS)/line-
grammar_fuzz-options := -max_len=2048
