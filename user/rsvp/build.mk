# SPDX-License-Identifier: GPL-2.0

RSVP_SOURCES := $(call sources,user/rsvp kernel/wire) $(LIB_SOURCES)

$(call cflags,user/rsvp/decode user/rsvp/reason,$(SHIM_CFLAGS))
$(call program,$(BUILD)/bin/rsvp,obj,$(RSVP_SOURCES),$(LIB_LIBS))
PROGRAMS += $(BUILD)/bin/rsvp
