// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buffers: cached shmem, which the CPU reads fast.
 *
 * Mesa has v3d, lima and panfrost render straight into them. Those GPUs do not
 * snoop the caches, and the shmem helpers maintain none, so that is done here
 * for as long as another device is attached.
 */

#include <linux/dma-mapping.h>
#include <linux/math64.h>

#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_prime.h>

#include "kms/kms.h"

/**
 * struct cache_mapping - a DMA mapping that exists for its cache maintenance
 * @dev: stands in for the GPU. Being on no bus, it is taken not to snoop and
 *	reaches all memory. The panel's own device might bounce, over the picture.
 * @dma_parms: @dev's
 * @sgt: the buffer's pages
 */
struct cache_mapping {
	struct device dev;
	struct device_dma_parameters dma_parms;
	struct sg_table *sgt;
};

/**
 * struct tftdrm_gem - a buffer
 * @shmem: the helpers'; first, since they free it
 * @lock: guards the rest
 * @exported: it has been a dma-buf, so that a pin can mean an attachment
 * @pins: how often its pages are pinned
 * @mapping: while another device may write it
 */
struct tftdrm_gem {
	struct drm_gem_shmem_object shmem;
	struct mutex lock;	/* see above */
	bool exported;
	unsigned int pins;
	struct cache_mapping *mapping;
};

static struct tftdrm_gem *to_tftdrm_gem(struct drm_gem_object *obj)
{
	return container_of(obj, struct tftdrm_gem, shmem.base);
}

static void release_mapping(struct device *dev)
{
	struct cache_mapping *mapping = container_of(dev, struct cache_mapping, dev);

	if (!IS_ERR(mapping->sgt)) {
		sg_free_table(mapping->sgt);
		kfree(mapping->sgt);
	}
	kfree(mapping);
}

/* This also writes back the pages' zeroing, which could later land on the GPU's first frame. */
static int map_for_caches(struct tftdrm_gem *gem)
{
	struct cache_mapping *mapping = kzalloc(sizeof(*mapping), GFP_KERNEL);
	int ret;

	if (!mapping)
		return -ENOMEM;

	device_initialize(&mapping->dev);
	mapping->dev.init_name = KBUILD_MODNAME;
	mapping->dev.release = release_mapping;
	mapping->dev.dma_parms = &mapping->dma_parms;
	dma_coerce_mask_and_coherent(&mapping->dev, DMA_BIT_MASK(64));
	dma_set_max_seg_size(&mapping->dev, UINT_MAX);

	mapping->sgt = drm_gem_shmem_get_sg_table(&gem->shmem);
	ret = PTR_ERR_OR_ZERO(mapping->sgt);
	if (!ret)
		ret = dma_map_sgtable(&mapping->dev, mapping->sgt, DMA_BIDIRECTIONAL, 0);

	if (ret)
		put_device(&mapping->dev);
	else
		gem->mapping = mapping;

	return ret;
}

/* Write back first: invalidating alone would discard what the CPU has drawn. */
static void sync_caches(struct cache_mapping *mapping)
{
	dma_sync_sgtable_for_device(&mapping->dev, mapping->sgt, DMA_BIDIRECTIONAL);
	dma_sync_sgtable_for_cpu(&mapping->dev, mapping->sgt, DMA_BIDIRECTIONAL);
}

static void unmap_for_caches(struct tftdrm_gem *gem)
{
	struct cache_mapping *mapping = gem->mapping;

	sync_caches(mapping);
	dma_unmap_sgtable(&mapping->dev, mapping->sgt, DMA_BIDIRECTIONAL, DMA_ATTR_SKIP_CPU_SYNC);
	put_device(&mapping->dev);
	gem->mapping = NULL;
}

/* An export alone means nothing: wlroots exports buffers that only the CPU draws. */
static struct dma_buf *gem_export(struct drm_gem_object *obj, int flags)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(obj);

	mutex_lock(&gem->lock);
	gem->exported = true;
	mutex_unlock(&gem->lock);

	return drm_gem_prime_export(obj, flags);
}

static int gem_pin(struct drm_gem_object *obj)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(obj);
	int ret;

	ret = drm_gem_shmem_object_pin(obj);
	if (ret)
		return ret;

	mutex_lock(&gem->lock);
	if (gem->exported && !gem->mapping)
		ret = map_for_caches(gem);
	if (!ret)
		gem->pins++;
	mutex_unlock(&gem->lock);

	if (ret)
		drm_gem_shmem_object_unpin(obj);

	return ret;
}

static void gem_unpin(struct drm_gem_object *obj)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(obj);

	mutex_lock(&gem->lock);
	if (!--gem->pins && gem->mapping)
		unmap_for_caches(gem);
	mutex_unlock(&gem->lock);

	drm_gem_shmem_object_unpin(obj);
}

static const struct drm_gem_object_funcs gem_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.export = gem_export,
	.pin = gem_pin,
	.unpin = gem_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *tftdrm_gem_create_object(struct drm_device *drm, size_t size)
{
	struct tftdrm_gem *gem = kzalloc(sizeof(*gem), GFP_KERNEL);

	if (!gem)
		return ERR_PTR(-ENOMEM);

	mutex_init(&gem->lock);
	gem->shmem.base.funcs = &gem_funcs;

	return &gem->shmem.base;
}

int tftdrm_gem_fb_begin_reading(struct drm_framebuffer *fb)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(drm_gem_fb_get_obj(fb, 0));

	mutex_lock(&gem->lock);
	if (gem->mapping)
		sync_caches(gem->mapping);
	mutex_unlock(&gem->lock);

	/* An imported buffer is its exporter's to look after. */
	return drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
}

/*
 * Rows are whole 32-bit words. With any other pitch the console's drawing runs
 * off the end of the buffer, and pixman, and so Xorg, shears the picture.
 */
int tftdrm_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			   struct drm_mode_create_dumb *args)
{
	struct drm_mode_create_dumb words = {
		.width = DIV_ROUND_UP_ULL((u64)args->width * args->bpp, 32),
		.height = args->height,
		.bpp = 32,
	};
	int ret;

	ret = drm_gem_shmem_dumb_create(file, drm, &words);
	if (ret)
		return ret;

	args->handle = words.handle;
	args->pitch = words.pitch;
	args->size = words.size;

	return 0;
}
