# SPDX-License-Identifier: GPL-2.0-only
#
# The kernel modules. ARCH, CROSS_COMPILE, INSTALL_MOD_PATH, MODLIB and DEPMOD reach kbuild.

KVER ?= $(shell uname -r)
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(KVER)/build)

# kbuild has an O= of its own, which must not see ours. But Yocto, which names the kernel by
# KERNEL_SRC, means the kernel's by it.
kernel_output = $(if $(KERNEL_SRC),$(abspath $(call given,O)))
kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR) O=$(kernel_output)

.PHONY: modules modules_install clean
modules: ## Build the modules for the running kernel, or for KDIR or KERNEL_SRC
	@scripts/check-kernel.sh $(or $(kernel_output),$(KDIR))
	$(kbuild) modules

modules_install: ## Install the modules that "make" has built, without DKMS
	@test -e modules.order || { echo "tftdrm: no modules are built; run make first" >&2; exit 1; }
	$(kbuild) modules_install

clean: ## Remove all that was built here
	rm -rf build
	rm -f *.ko *.mod *.mod.c *.o .*.o .*.cmd Module.symvers modules.order
	find drivers \( -name '*.o' -o -name '.*.cmd' -o -name '.*.o.d' \) -delete
