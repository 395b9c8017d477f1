// SPDX-License-Identifier: GPL-2.0-only
/*
 * Buffers: cached shmem, which the CPU reads fast.
 *
 * Mesa has v3d, lima and panfrost render straight into them. Those GPUs do not
 * snoop the caches, and the shmem helpers maintain none. So this exporter keeps
 * its importers' DMA mappings, and syncs them before each read.
 */

#include <linux/dma-mapping.h>
#include <linux/math64.h>

#include <drm/drm_prime.h>

#include "compat/drm.h"
#include "kms/kms.h"

/* An importer's mapping of a buffer. */
struct importer {
	struct list_head link;
	struct device *dev;
	struct sg_table *sgt;
};

/**
 * struct tftdrm_gem - a buffer
 * @shmem: the helpers'; first, since they free it
 * @lock: guards @importers; taken inside the reservation lock
 * @importers: those that have mapped it. An export alone means nothing: wlroots
 *	exports buffers that only the CPU draws.
 */
struct tftdrm_gem {
	struct drm_gem_shmem_object shmem;
	struct mutex lock;	/* see above */
	struct list_head importers;
};

static struct tftdrm_gem *to_tftdrm_gem(struct drm_gem_object *obj)
{
	return container_of(obj, struct tftdrm_gem, shmem.base);
}

/*
 * Make the CPU see what importers wrote. That invalidates the caches, and so would
 * discard what a program draws after they were written back. Programs therefore lose
 * their mappings first, and their page faults wait for the reservation lock, which
 * the caller holds.
 */
static void sync_for_cpu(struct tftdrm_gem *gem)
{
	struct drm_gem_object *obj = &gem->shmem.base;
	struct importer *importer;

	tftdrm_shmem_lock_pages(&gem->shmem);
	drm_vma_node_unmap(&obj->vma_node, obj->dev->anon_inode->i_mapping);

	mutex_lock(&gem->lock);
	list_for_each_entry(importer, &gem->importers, link) {
		dma_sync_sgtable_for_device(importer->dev, importer->sgt, DMA_BIDIRECTIONAL);
		dma_sync_sgtable_for_cpu(importer->dev, importer->sgt, DMA_BIDIRECTIONAL);
	}
	mutex_unlock(&gem->lock);

	tftdrm_shmem_unlock_pages(&gem->shmem);
}

/* In both directions, whatever was asked: on 32-bit ARM, DMA_FROM_DEVICE never writes back. */
static struct sg_table *gem_map_dma_buf(struct dma_buf_attachment *attachment,
					enum dma_data_direction direction)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(attachment->dmabuf->priv);
	struct importer *importer = kzalloc(sizeof(*importer), GFP_KERNEL);
	struct sg_table *sgt;

	if (!importer)
		return ERR_PTR(-ENOMEM);

	sgt = drm_gem_map_dma_buf(attachment, DMA_BIDIRECTIONAL);
	if (IS_ERR(sgt)) {
		kfree(importer);
		return sgt;
	}

	/* The pages' zeroing could otherwise be written back later, over the GPU's first frame. */
	dma_sync_sgtable_for_device(attachment->dev, sgt, DMA_BIDIRECTIONAL);

	importer->dev = attachment->dev;
	importer->sgt = sgt;
	mutex_lock(&gem->lock);
	list_add(&importer->link, &gem->importers);
	mutex_unlock(&gem->lock);

	return sgt;
}

static void gem_unmap_dma_buf(struct dma_buf_attachment *attachment, struct sg_table *sgt,
			      enum dma_data_direction direction)
{
	struct tftdrm_gem *gem = to_tftdrm_gem(attachment->dmabuf->priv);
	struct importer *importer, *next;

	sync_for_cpu(gem);

	mutex_lock(&gem->lock);
	list_for_each_entry_safe(importer, next, &gem->importers, link) {
		if (importer->sgt == sgt) {
			list_del(&importer->link);
			kfree(importer);
		}
	}
	mutex_unlock(&gem->lock);

	drm_gem_unmap_dma_buf(attachment, sgt, DMA_BIDIRECTIONAL);
}

static const struct dma_buf_ops gem_dma_buf_ops = {
	.attach = drm_gem_map_attach,
	.detach = drm_gem_map_detach,
	.map_dma_buf = gem_map_dma_buf,
	.unmap_dma_buf = gem_unmap_dma_buf,
	.release = drm_gem_dmabuf_release,
	.mmap = drm_gem_dmabuf_mmap,
	.vmap = drm_gem_dmabuf_vmap,
	.vunmap = drm_gem_dmabuf_vunmap,
};

static struct dma_buf *gem_export(struct drm_gem_object *obj, int flags)
{
	DEFINE_DMA_BUF_EXPORT_INFO(info);

	info.ops = &gem_dma_buf_ops;
	info.size = obj->size;
	info.flags = flags;
	info.priv = obj;
	info.resv = obj->resv;

	return drm_gem_dmabuf_export(obj->dev, &info);
}

/* Only the CPU reads an import. Mapped for DMA, it would bounce behind a Pi 4's SMI. */
struct drm_gem_object *tftdrm_gem_prime_import(struct drm_device *drm, struct dma_buf *dma_buf)
{
	struct drm_gem_object *own = dma_buf->ops == &gem_dma_buf_ops ? dma_buf->priv : NULL;

	if (!own || own->dev != drm)
		return drm_gem_shmem_prime_import_no_map(drm, dma_buf);

	drm_gem_object_get(own);

	return own;
}

static const struct drm_gem_object_funcs gem_funcs = {
	.free = drm_gem_shmem_object_free,
	.print_info = drm_gem_shmem_object_print_info,
	.export = gem_export,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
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
	INIT_LIST_HEAD(&gem->importers);
	gem->shmem.base.funcs = &gem_funcs;

	return &gem->shmem.base;
}

int tftdrm_gem_fb_begin_reading(struct drm_framebuffer *fb)
{
	struct drm_gem_object *obj = drm_gem_fb_get_obj(fb, 0);
	struct tftdrm_gem *gem = to_tftdrm_gem(obj);

	/* An importer that comes just now has drawn nothing yet. */
	if (!list_empty(&gem->importers)) {
		dma_resv_lock(obj->resv, NULL);
		sync_for_cpu(gem);
		dma_resv_unlock(obj->resv);
	}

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
