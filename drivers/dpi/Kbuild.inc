# SPDX-License-Identifier: GPL-2.0-only
tftdrm-y += drivers/dpi/dpi.o drivers/dpi/timing.o
tftdrm-ili9488-y += drivers/dpi/wf35u.o

obj-m += tftdrm-wf102.o
tftdrm-wf102-y := drivers/dpi/wf102.o
