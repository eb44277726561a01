/* SPDX-License-Identifier: GPL-2.0 */
/* The whole codec. It has no state, and neither allocates nor sleeps. */
#ifndef RSVP_WIRE_WIRE_H
#define RSVP_WIRE_WIRE_H

#include "wire/aggregate.h"
#include "wire/base.h"
#include "wire/flow.h"
#include "wire/gmpls.h"
#include "wire/intserv.h"
#include "wire/link.h"
#include "wire/notify.h"
#include "wire/recovery.h"
#include "wire/repair.h"
#include "wire/route.h"
#include "wire/secondary.h"
#include "wire/te.h"

#endif
