# SPDX-License-Identifier: GPL-2.0
# Installing and packaging.

PREFIX ?= /usr/local
SBINDIR ?= $(PREFIX)/sbin
DATADIR ?= $(PREFIX)/share
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
UNITDIR ?= $(PREFIX)/lib/systemd/system

INSTALL_DATA := install -D -m 644

.PHONY: install install-modules install-programs install-library install-dkms deb

install: install-modules install-programs install-library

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
	$(INSTALL_DATA) tools/system/modules-load.conf $(DESTDIR)$(PREFIX)/lib/modules-load.d/rsvp.conf
	$(INSTALL_DATA) tools/system/sysusers.conf $(DESTDIR)$(PREFIX)/lib/sysusers.d/rsvpd.conf
	sed 's|@SBINDIR@|$(SBINDIR)|' tools/system/rsvpd.service.in | \
		$(INSTALL_DATA) /dev/stdin $(DESTDIR)$(UNITDIR)/rsvpd.service
	$(if $(DESTDIR),,! command -v systemd-sysusers >/dev/null || systemd-sysusers rsvpd.conf)

install-library: $(LIBRSVP)
	$(INSTALL_DATA) -t $(DESTDIR)$(LIBDIR) $<
	ln -sf $(<F) $(DESTDIR)$(LIBDIR)/librsvp.so
	$(INSTALL_DATA) -t $(DESTDIR)$(INCLUDEDIR) user/librsvp/rsvp.h
	$(INSTALL_DATA) -t $(DESTDIR)$(INCLUDEDIR)/linux uapi/linux/rsvp.h
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/man/man3 Documentation/man/*.3
	$(INSTALL_DATA) -t $(DESTDIR)$(DATADIR)/doc/rsvp/examples tools/examples/reserve.c
	sed 's|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|' \
		tools/system/librsvp.pc.in | \
		$(INSTALL_DATA) /dev/stdin $(DESTDIR)$(LIBDIR)/pkgconfig/librsvp.pc
	$(if $(DESTDIR),,ldconfig)

DKMSDIR = $(DESTDIR)/usr/src/rsvp-$(VERSION)

install-dkms:
	sed 's|#MODULE_VERSION#|$(VERSION)|' tools/system/dkms.conf.in | \
		$(INSTALL_DATA) /dev/stdin $(DKMSDIR)/dkms.conf
	cp -r Kbuild kernel $(DKMSDIR)
	$(INSTALL_DATA) -t $(DKMSDIR)/uapi/linux uapi/linux/rsvp.h

deb:
	$(Q)tools/deps build deb
	$(Q)tools/deb/build $(VERSION)
