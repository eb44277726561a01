/* SPDX-License-Identifier: GPL-2.0 */
/* Where the transport's messages and events enter the state machines. */
#ifndef _RSVP_PROTO_DISPATCH_H
#define _RSVP_PROTO_DISPATCH_H

#include "proto/transport/transport.h"

extern const struct rsvp_transport_ops rsvp_dispatch_ops;

#endif
