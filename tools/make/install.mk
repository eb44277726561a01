# SPDX-License-Identifier: GPL-2.0
# Installing and packaging.

PREFIX ?= /usr/local
SBINDIR ?= $(PREFIX)/sbin
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system

INSTALL_DATA := install -D -m 644

.PHONY: install install-modules install-programs install-dkms deb

install: install-modules install-programs

install-modules: modules
	$(INSTALL_DATA) -t $(DESTDIR)/lib/modules/$(KRELEASE)/updates $(MODULES:%=$(KOUT)/%.ko)
	$(if $(DESTDIR),,depmod $(KRELEASE))

install-programs: $(BUILD)/bin/rsvp $(BUILD)/bin/rsvpd $(BUILD)/bin/rsvp-driver-vlan
	install -D -t $(DESTDIR)$(SBINDIR) $^
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/man/man5 Documentation/man/*.5
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/man/man8 Documentation/man/*.8
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/doc/rsvp README.md Documentation/*.rst
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/doc/rsvp/conformance Documentation/conformance/*.rst
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/doc/rsvp/examples user/rsvpd/rsvpd.conf
	$(INSTALL_DATA) user/rsvp/rsvp.bash $(DESTDIR)$(DATADIR)/bash-completion/completions/rsvp
	$(INSTALL_DATA) uapi/linux/rsvp.h $(DESTDIR)$(PREFIX)/include/linux/rsvp.h
	$(INSTALL_DATA) tools/system/modules-load.conf $(DESTDIR)$(PREFIX)/lib/modules-load.d/rsvp.conf
	$(INSTALL_DATA) tools/system/sysusers.conf $(DESTDIR)$(PREFIX)/lib/sysusers.d/rsvpd.conf
	sed 's|@SBINDIR@|$(SBINDIR)|' tools/system/rsvpd.service.in | \
		$(INSTALL_DATA) /dev/stdin $(DESTDIR)$(UNITDIR)/rsvpd.service
	$(if $(DESTDIR),,! command -v systemd-sysusers >/dev/null || systemd-sysusers rsvpd.conf)

DKMSDIR = $(DESTDIR)/usr/src/rsvp-$(VERSION)

install-dkms:
	sed 's|#MODULE_VERSION#|$(VERSION)|' tools/system/dkms.conf.in | \
		$(INSTALL_DATA) /dev/stdin $(DKMSDIR)/dkms.conf
	cp -r Kbuild kernel $(DKMSDIR)
	$(INSTALL_DATA) -t $(DKMSDIR)/uapi/linux uapi/linux/rsvp.h

deb:
	$(Q)tools/deps build deb
	$(Q)tools/deb/build $(VERSION)
