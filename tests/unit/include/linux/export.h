/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_EXPORT_H
#define TFTDRM_USER_EXPORT_H

#define TFTDRM_NOTHING(...)
#define EXPORT_SYMBOL_GPL TFTDRM_NOTHING

#endif
