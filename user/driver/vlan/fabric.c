// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "driver/vlan/fabric.h"
#include "driver/vlan/rtnl.h"

struct end {
	uint32_t port;
	uint16_t vlan;
	uint32_t device;	/* the port itself, or its VLAN's */
};

/* One channel of a cross-connect. */
struct patch {
	LIST_ENTRY(patch) entry;
	uint32_t id;
	struct end in, out;
	bool bridge;
};

static LIST_HEAD(, patch) patches;

/* The name is what marks a VLAN device as ours. */
static char *name_channel(char name[IF_NAMESIZE], uint32_t port, uint16_t vlan)
{
	snprintf(name, IF_NAMESIZE, "xc%x.%u", port, vlan & 0xfffU);
	return name;
}

/* The first with that device, after @from unless that is NULL. */
static const struct patch *find_patch(const struct patch *from, uint32_t device, bool input)
{
	const struct patch *patch = from ? LIST_NEXT(from, entry) : LIST_FIRST(&patches);

	while (patch && (input ? patch->in.device : patch->out.device) != device)
		patch = LIST_NEXT(patch, entry);
	return patch;
}

/* Undoes what no patch needs of a device. */
static void release(const struct end *end)
{
	const struct patch *fed = find_patch(NULL, end->device, true);

	if (!end->device)
		return;
	if (fed) {
		if (!find_patch(fed, end->device, true))
			rtnl_redirect_only(end->device, fed->out.device);
	} else if (end->vlan != WHOLE_PORT && !find_patch(NULL, end->device, false)) {
		rtnl_del_device(end->device);
	} else {
		rtnl_unredirect(end->device);
	}
}

static int open_channel(struct end *end)
{
	char name[IF_NAMESIZE];
	int err = 0;

	if (!if_nametoindex(name_channel(name, end->port, end->vlan)))
		err = rtnl_add_vlan(name, end->port, end->vlan);
	end->device = if_nametoindex(name);
	return err ?: rtnl_raise_silently(end->device);
}

static int open_end(struct end *end, const char *port, uint16_t vlan, bool input, bool bridge,
		    struct fault *fault)
{
	const struct patch *other;
	int err = 0;

	end->port = if_nametoindex(port);
	end->device = end->port;
	end->vlan = vlan;
	if (!end->port)
		return fault_set(fault, ENODEV, "there is no device %s", port);
	if (vlan != WHOLE_PORT)
		err = open_channel(end);
	if (!err && input)
		err = rtnl_set_promiscuous(end->device);
	if (err)
		return fault_set(fault, -err, "%s, VLAN %u: %s", port, vlan, strerror(-err));
	other = find_patch(NULL, end->device, input);
	/* A bridge has two ways out, and no more. */
	if (other && input && (bridge || other->bridge))
		other = find_patch(other, end->device, true);
	if (other)
		return fault_set(fault, EBUSY, "%s, VLAN %u: in use by cross-connect %u",
				 port, vlan, other->id);
	return 0;
}

static int add_patch(uint32_t id, const struct request *request, unsigned int i,
		     struct fault *fault)
{
	struct patch *patch = calloc(1, sizeof(*patch));
	const struct patch *twin;
	int err;

	if (!patch)
		return fault_no_memory(fault);
	patch->id = id;
	patch->bridge = request->bridge;
	err = open_end(&patch->in, request->in.port, request->in.vlans[i], true, patch->bridge,
		       fault) ?:
	      open_end(&patch->out, request->out.port, request->out.vlans[i], false, false, fault);
	LIST_INSERT_HEAD(&patches, patch, entry);
	if (err)
		return err;
	twin = find_patch(patch, patch->in.device, true);
	err = rtnl_redirect(patch->in.device, patch->out.device, twin ? twin->out.device : 0);
	if (err)
		fault_set(fault, -err, "%s: cannot add a filter: %s", request->in.port,
			  strerror(-err));
	return err;
}

int fabric_connect(uint32_t id, const struct request *request, struct fault *fault)
{
	int err = 0;

	if (!request->in.port || !request->out.port)
		return 0;
	for (unsigned int i = 0; !err && i < request->in.width; i++)
		err = add_patch(id, request, i, fault);
	if (err)
		fabric_disconnect(id);
	return err;
}

void fabric_disconnect(uint32_t id)
{
	for (struct patch *next, *patch = LIST_FIRST(&patches); patch; patch = next) {
		next = LIST_NEXT(patch, entry);
		if (patch->id != id)
			continue;
		LIST_REMOVE(patch, entry);
		release(&patch->in);
		release(&patch->out);
		free(patch);
	}
}

void fabric_forget(void)
{
	for (struct patch *next, *patch = LIST_FIRST(&patches); patch; patch = next) {
		next = LIST_NEXT(patch, entry);
		free(patch);
	}
	LIST_INIT(&patches);
}

static void note_device(const struct device *device, void *list)
{
	struct end end = { .device = device->ifindex };
	char name[IF_NAMESIZE];

	if (device->parent &&
	    !strcmp(device->name, name_channel(name, device->parent, device->vlan)))
		end.vlan = device->vlan;
	fwrite(&end, sizeof(end), 1, list);
}

int fabric_sweep(void)
{
	char *ends = NULL;
	size_t size = 0;
	FILE *list = open_memstream(&ends, &size);
	int err;

	if (!list)
		return -ENOMEM;
	err = rtnl_each_device(note_device, list);
	if (fclose(list))
		err = -ENOMEM;
	for (size_t i = 0; !err && i < size / sizeof(struct end); i++)
		release((struct end *)ends + i);
	free(ends);
	return err;
}
