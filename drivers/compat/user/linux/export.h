/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_EXPORT_H
#define TFTDRM_USER_EXPORT_H

#define EXPORT_SYMBOL_GPL(symbol)

#endif
