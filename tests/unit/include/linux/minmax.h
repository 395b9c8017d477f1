/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_MINMAX_H
#define TFTDRM_USER_MINMAX_H

#define min(a, b) ({ __auto_type min_a = (a); __auto_type min_b = (b); \
		     min_a < min_b ? min_a : min_b; })
#define max(a, b) ({ __auto_type max_a = (a); __auto_type max_b = (b); \
		     max_a > max_b ? max_a : max_b; })
#define swap(a, b) ({ __auto_type swap_a = &(a); __auto_type swap_b = &(b); \
		      __auto_type swap_old = *swap_a; *swap_a = *swap_b; *swap_b = swap_old; })

#define min_t(type, a, b) min((type)(a), (type)(b))
#define max_t(type, a, b) max((type)(a), (type)(b))

#endif
