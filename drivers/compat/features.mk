# SPDX-License-Identifier: GPL-2.0-only
#
# Find out what the kernel offers by looking at its headers. Version numbers
# would mislead: stable and vendor kernels take API changes from later ones.

# $(call tftdrm-has,MACRO,HEADER,TEXT) defines MACRO if include/HEADER exists and holds TEXT.
tftdrm-has = $(if $(shell grep -sqF -e '$(3)' $(srctree)/include/$(2) && echo y),-D$(1))

tftdrm-features := \
	$(call tftdrm-has,HAVE_ASM_UNALIGNED_H,asm-generic/unaligned.h,get_unaligned) \
	$(call tftdrm-has,HAVE_BCM2835_SMI_H,linux/broadcom/bcm2835_smi.h,bcm2835_smi) \
	$(call tftdrm-has,HAVE_DRM_ATOMIC_STATE,drm/drm_atomic.h,struct drm_atomic_state {) \
	$(call tftdrm-has,HAVE_DRM_CLIENTS_DIR,drm/clients/drm_client_setup.h,drm_client_setup) \
	$(call tftdrm-has,HAVE_DRM_CLIENT_BUFFER_CREATE_DUMB,drm/drm_client.h,buffer_create_dumb) \
	$(call tftdrm-has,HAVE_DRM_CLIENT_FREE,drm/drm_client.h,*free) \
	$(call tftdrm-has,HAVE_DRM_CLIENT_RESTORE_FORCE,drm/drm_client.h,bool force) \
	$(call tftdrm-has,HAVE_DRM_DRIVER_DATE,drm/drm_drv.h,char *date;) \
	$(call tftdrm-has,HAVE_DRM_DRIVER_GEM_PRIME_MMAP,drm/drm_drv.h,*gem_prime_mmap) \
	$(call tftdrm-has,HAVE_DRM_FBDEV_CLIENT,drm/drm_fbdev_shmem.h,DRIVER_OPS) \
	$(call tftdrm-has,HAVE_DRM_FB_HELPER_ALLOC_FBI,drm/drm_fb_helper.h,drm_fb_helper_alloc_fbi) \
	$(call tftdrm-has,HAVE_DRM_FB_HELPER_ALLOC_INFO,drm/drm_fb_helper.h,drm_fb_helper_alloc_info) \
	$(call tftdrm-has,HAVE_DRM_FB_HELPER_UNPREPARE,drm/drm_fb_helper.h,drm_fb_helper_unprepare) \
	$(call tftdrm-has,HAVE_DRM_GEM_SHMEM_IMPORT_NO_MAP,drm/drm_gem_shmem_helper.h,import_no_map) \
	$(call tftdrm-has,HAVE_DRM_GEM_SHMEM_PAGES_LOCK,drm/drm_gem_shmem_helper.h,mutex pages_lock) \
	$(call tftdrm-has,HAVE_FB_CREATE_FORMAT_INFO,drm/drm_gem_framebuffer_helper.h,drm_format_info *info) \
	$(call tftdrm-has,HAVE_HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup) \
	$(call tftdrm-has,HAVE_PLATFORM_REGISTER_MOD_NAME,linux/platform_device.h,KBUILD_MODNAME) \
	$(call tftdrm-has,HAVE_PLATFORM_REMOVE_INT,linux/platform_device.h,int (*remove))

ccflags-y += $(tftdrm-features)
