# SPDX-License-Identifier: GPL-2.0
vlan_test-sources := user/driver/vlan/request.c user/driver/line.c user/lib/fault.c user/lib/text.c
