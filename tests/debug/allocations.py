# SPDX-License-Identifier: GPL-2.0-only
"""Which allocations an attempt counts, and so can fail."""

from debug.support import HERE

# The checkers' own records, which would double the count.
SPARED_CACHES = ("kmemleak_object", "debug_objects_cache")
# Mainline functions that have a fault of their own when an allocation in them fails.
SPARED_FUNCTIONS = (
    "drm_sysfs_minor_alloc",        # its caller keeps the error pointer, and later frees that
    "drm_modeset_register_all",     # the device stays marked as registered, so its release warns
    "drm_client_modeset_probe",     # returns without ending its walk over the connectors
    "register_framebuffer",         # the fbdev helpers then forget their buffer
    "devtmpfs_create_node",         # its failure is ignored, and leaves nothing to open
    "devlink_remove_symlinks",      # warns, and leaves links that get in the next bind's way
)


def let_fail(board, kind):
    """kind is "slab" or "page".

    Whether a slab needs a new page differs from one attempt to the next. In a common count
    the Nth allocation would not always be the same one, and some would be missed.
    """
    spare = board.guest_path(board.kernel.build_folder(HERE / "spare") / "spare.ko")
    board.run(f"""
        set -e
        [ -e /sys/module/spare ] || insmod {spare} functions={','.join(SPARED_FUNCTIONS)}
        cd /sys/kernel/slab
        for cache in *; do echo {int(kind == "slab")} >$cache/failslab; done
        for cache in {' '.join(SPARED_CACHES)}; do echo 0 >$cache/failslab; done
        cd /sys/kernel/debug
        echo Y >failslab/cache-filter
        echo {0 if kind == "page" else 99} >fail_page_alloc/min-order
        echo N >fail_page_alloc/ignore-gfp-highmem
        for each in failslab fail_page_alloc; do
            echo 0 >$each/verbose; echo N >$each/ignore-gfp-wait
        done""")
