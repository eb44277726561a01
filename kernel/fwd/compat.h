/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that are supported. */
#ifndef _RSVP_FWD_COMPAT_H
#define _RSVP_FWD_COMPAT_H

#include <linux/netdevice.h>
/* Brings in the GSO helpers, whose own header older kernels lack. */
#include <net/udp.h>

#if !IS_ENABLED(CONFIG_NETFILTER_INGRESS) || !IS_ENABLED(CONFIG_IPV6) || \
	!IS_ENABLED(CONFIG_NET_MPLS_GSO)
#error "The kernel needs CONFIG_NETFILTER_INGRESS, CONFIG_IPV6 and CONFIG_NET_MPLS_GSO"
#endif

static inline void fwd_dev_set_lockless_tx(struct net_device *dev)
{
#ifdef NETIF_F_LLTX
	dev->features |= NETIF_F_LLTX;
#else
	dev->lltx = true;
#endif
}

/* The field was renamed within 6.12's stable series, so Kbuild looks for it. */
static inline void fwd_dev_pin_to_netns(struct net_device *dev)
{
#if defined(NETIF_F_NETNS_LOCAL)
	dev->features |= NETIF_F_NETNS_LOCAL;
#elif defined(HAVE_NETNS_IMMUTABLE)
	dev->netns_immutable = true;
#else
	dev->netns_local = true;
#endif
}

#endif /* _RSVP_FWD_COMPAT_H */
