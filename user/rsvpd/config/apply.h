/* SPDX-License-Identifier: GPL-2.0 */
/* Brings the kernel into line with a configuration. Errors go to the log. */
#ifndef RSVPD_CONFIG_APPLY_H
#define RSVPD_CONFIG_APPLY_H

#include "lib/client.h"
#include "rsvpd/config/config.h"

/*
 * Sends only the difference. If the kernel refuses any of it, what was sent is
 * undone. @before is the configuration that was applied last, or NULL.
 */
int apply_config(struct client *client, struct config *config,
		 const struct config *before);
/* For a module that has just been loaded: what the kernel takes, it keeps. */
void apply_afresh(struct client *client, struct config *config);
/* Enables the interfaces that have appeared since, and adds their keys. */
void apply_new_devices(struct client *client, struct config *config);
void apply_forget_device(struct config *config, uint32_t ifindex);

#endif
