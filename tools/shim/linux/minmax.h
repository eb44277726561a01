/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SHIM_LINUX_MINMAX_H
#define SHIM_LINUX_MINMAX_H

/* Numbered temporaries let the macros nest without shadowing. */
#define SHIM_PASTE(a, b) a##b
#define SHIM_TEMP(name, n) SHIM_PASTE(name, n)
#define SHIM_PICK_AS(least, a, b, x, y) \
	({ __auto_type x = (a); __auto_type y = (b); ((x) < (y)) == (least) ? (x) : (y); })
#define SHIM_PICK(least, a, b) \
	SHIM_PICK_AS(least, a, b, SHIM_TEMP(left_, __COUNTER__), \
		     SHIM_TEMP(right_, __COUNTER__))

#define min(a, b)		SHIM_PICK(1, a, b)
#define max(a, b)		SHIM_PICK(0, a, b)
#define min_t(type, a, b)	min((type)(a), (type)(b))
#define max_t(type, a, b)	max((type)(a), (type)(b))
#define swap(a, b)		do { typeof(a) swap_ = (a); (a) = (b); (b) = swap_; } while (0)
#define clamp(v, lo, hi)	min(max(v, lo), hi)
#define clamp_t(type, v, lo, hi) min_t(type, max_t(type, v, lo), hi)

#endif
