// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <string.h>

#include "base/util.h"
#include "kms/card.h"
#include "kms/output.h"
#include "kms/query.h"

static int suitability(const drmModeConnector *connector, const char *wanted)
{
	char name[32];

	if (!connector || connector->connection == DRM_MODE_DISCONNECTED || !connector->count_modes)
		return 0;
	if (wanted)
		return !strcasecmp(wanted, kms_connector_name(connector, name, sizeof(name)));
	if (!kms_is_panel(connector))
		return 1;
	return connector->connector_type == DRM_MODE_CONNECTOR_Unknown ? 2 : 3;
}

static drmModeConnector *choose_connector(int fd, const drmModeRes *resources, const char *wanted)
{
	drmModeConnector *best = NULL;

	for (int i = 0; i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);

		if (suitability(connector, wanted) > suitability(best, wanted)) {
			drmModeFreeConnector(best);
			best = connector;
		} else {
			drmModeFreeConnector(connector);
		}
	}
	return best;
}

static void note_state(struct output *output, int fd, const drmModeRes *resources)
{
	output->old_crtc = drmModeGetCrtc(fd, output->crtc);
	kms_property(fd, output->plane, "rotation", &output->old_plane_rotation);
	kms_property(fd, output->connector, "DPMS", &output->old_dpms);

	for (int i = 0; i < min_int(resources->count_connectors, MAX_CLONES); i++) {
		uint32_t id = resources->connectors[i];
		drmModeConnector *connector = drmModeGetConnectorCurrent(fd, id);

		if (connector && kms_current_crtc(fd, connector) == output->crtc)
			output->old_connectors[output->old_connector_count++] = id;
		drmModeFreeConnector(connector);
	}
}

static int choose_plane(struct output *output, int fd, const drmModeRes *resources,
			const struct format *format)
{
	drmModePlane *plane = kms_primary_plane(fd, resources, output->crtc);
	bool has_format = false;

	if (!plane)
		return fail(STATUS_NO_DEVICE, "%s has no primary plane", output->name);
	output->plane = plane->plane_id;
	for (uint32_t i = 0; i < plane->count_formats; i++)
		has_format |= plane->formats[i] == format->fourcc;
	drmModeFreePlane(plane);

	if (!has_format)
		return fail(STATUS_FAILED, "%s cannot show %s; choose another --format",
			    output->name, format->name);
	return STATUS_OK;
}

static const drmModeModeInfo *choose_mode(int fd, const drmModeConnector *connector, bool scaled)
{
	char driver[32];

	if (!scaled && !strcmp(card_driver(fd, driver, sizeof(driver)), "tftdrm"))
		for (int i = 0; i < connector->count_modes; i++)
			if (connector->modes[i].type == DRM_MODE_TYPE_DRIVER)
				return &connector->modes[i];
	return kms_preferred_mode(connector);
}

static int route(struct output *output, int fd, const drmModeRes *resources,
		 const drmModeConnector *connector, const struct display_request *request)
{
	int status;

	kms_connector_name(connector, output->name, sizeof(output->name));
	output->connector = connector->connector_id;
	output->is_panel = kms_is_panel(connector);
	output->mode = *choose_mode(fd, connector, request->scaled);
	output->rotation = request->rotation;
	if (output->rotation == ROTATION_FROM_CONNECTOR)
		output->rotation = kms_rotation(fd, connector);

	output->crtc = kms_crtc_for(fd, resources, connector);
	if (!output->crtc)
		return fail(STATUS_BUSY, "no CRTC is free for %s; turn another output off",
			    output->name);
	status = choose_plane(output, fd, resources, request->format);
	if (!status)
		note_state(output, fd, resources);
	return status;
}

int output_find(struct output *output, int fd, const char *path,
		const struct display_request *request)
{
	drmModeRes *resources = drmModeGetResources(fd);
	drmModeConnector *connector;
	int status;

	if (!resources)
		return fail(STATUS_NO_DEVICE, "%s drives no display; see 'tfttest list'", path);

	connector = choose_connector(fd, resources, request->connector);
	if (connector)
		status = route(output, fd, resources, connector, request);
	else
		status = fail(STATUS_NO_DEVICE, "%s has no connected %s; see 'tfttest list'", path,
			      request->connector ?: "display");
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);
	return status;
}

static void set_property(int fd, uint32_t object, const char *name, uint64_t value)
{
	uint64_t current = value;
	uint32_t id = kms_property(fd, object, name, &current);

	if (current != value)
		drmModeObjectSetProperty(fd, object, DRM_MODE_OBJECT_ANY, id, value);
}

int output_enable(struct output *output, int fd, uint32_t framebuffer)
{
	/* The console turns an upside-down panel's plane, and we have turned the picture. */
	set_property(fd, output->plane, "rotation", DRM_MODE_ROTATE_0);

	if (drmModeSetCrtc(fd, output->crtc, framebuffer, 0, 0, &output->connector, 1,
			   &output->mode))
		return errno;
	set_property(fd, output->connector, "DPMS", DRM_MODE_DPMS_ON);
	return 0;
}

void output_restore(struct output *output, int fd)
{
	drmModeCrtc *old = output->old_crtc;

	/* Off is also the best that can be done if the old picture's owner has gone. */
	if (!old || !old->mode_valid ||
	    drmModeSetCrtc(fd, output->crtc, old->buffer_id, old->x, old->y, output->old_connectors,
			   output->old_connector_count, &old->mode))
		drmModeSetCrtc(fd, output->crtc, 0, 0, 0, NULL, 0, NULL);
	else
		set_property(fd, output->connector, "DPMS", output->old_dpms);
	set_property(fd, output->plane, "rotation", output->old_plane_rotation);
}

void output_free(struct output *output)
{
	drmModeFreeCrtc(output->old_crtc);
}
