# SPDX-License-Identifier: GPL-2.0

VLAN_DRIVER_SOURCES := $(call sources,user/driver) user/lib/fault.c user/lib/text.c

$(call program,$(BUILD)/bin/rsvp-driver-vlan,obj,$(VLAN_DRIVER_SOURCES),-lmnl)
PROGRAMS += $(BUILD)/bin/rsvp-driver-vlan
