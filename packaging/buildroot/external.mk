# SPDX-License-Identifier: GPL-2.0-only

include $(BR2_EXTERNAL_TFTDRM_PATH)/package/tftdrm/tftdrm.mk
