# SPDX-License-Identifier: GPL-2.0-only
#
# The kernel modules. ARCH and CROSS_COMPILE pass through to kbuild.

KVER ?= $(shell uname -r)
KDIR ?= /lib/modules/$(KVER)/build

# kbuild has an O= of its own, which must not see ours.
kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR) O=

.PHONY: modules clean
modules: ## Build the modules for the running kernel, or for KDIR
	@scripts/check-kernel.sh $(KDIR)
	$(kbuild) modules

clean: ## Remove all that was built here
	rm -rf build
	rm -f *.ko *.mod *.mod.c *.o .*.o .*.cmd Module.symvers modules.order
	find drivers \( -name '*.o' -o -name '.*.cmd' -o -name '.*.o.d' \) -delete
