# SPDX-License-Identifier: GPL-2.0
# Documentation/hacking.rst describes the targets and their variables.

VERSION := 0.1.0
BUILD := build

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.PHONY: all programs clean FORCE

all: modules programs

include tools/make/user.mk
include tools/make/modules.mk

include uapi/build.mk
include user/lib/build.mk
include user/librsvp/build.mk
include user/rsvp/build.mk
include user/rsvpd/build.mk
include user/driver/build.mk
include selftests/sim/build.mk
include selftests/unit/build.mk
include selftests/fuzz/build.mk
include tools/bench/build.mk

include tools/make/check.mk
include tools/make/install.mk

programs: $(PROGRAMS)

clean:
	rm -rf $(BUILD)

-include $(shell find $(FLAVOURS:%=$(BUILD)/%) -name '*.d' 2>/dev/null)
