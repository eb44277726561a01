# SPDX-License-Identifier: GPL-2.0
# The library that is installed. It shares no code with user/lib, so that a
# program gets neither the grammar nor json-c with it.

LIBRSVP := $(BUILD)/lib/librsvp.so.0
LIBRSVP_LDFLAGS := -shared -Wl,-soname,librsvp.so.0 -Wl,--no-undefined

$(call cflags,user/librsvp/,-fPIC -fvisibility=hidden)
$(call program,$(LIBRSVP),obj,$(call sources,user/librsvp),$$(LIBRSVP_LDFLAGS) -lmnl)
PROGRAMS += $(LIBRSVP)
