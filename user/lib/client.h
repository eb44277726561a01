/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's generic netlink family, in terms of records. An event's handler
 * may make requests; a reply's handler may not, on the same client.
 */
#ifndef RSVP_LIB_CLIENT_H
#define RSVP_LIB_CLIENT_H

#include "lib/grammar.h"

struct client;
struct nlmsghdr;

/* @record lasts for the call. A negative errno ends the request with it. */
typedef int (*record_fn)(void *record, void *arg);

/* Succeeds without the module too. Requests then fail with -ENOPROTOOPT. */
struct client *client_open(struct fault *fault);
void client_close(struct client *client);
int client_fd(const struct client *client);
/* Looks the family up anew. Requests do so by themselves the first time. */
int client_resolve(struct client *client, struct fault *fault);

struct request {
	uint8_t cmd;
	bool dump;
	const struct schema *schema;	/* of @record; both may be NULL */
	const void *record;		/* all that is set in it is sent */
	unsigned int only;		/* or only the fields with these flags */
	bool resets;			/* and what returns to its default */
	const struct schema *reply_schema;
	record_fn reply;		/* or NULL */
	void *arg;
};

/* Waits for the outcome. A refusal's fault has the kernel's own words. */
int client_request(struct client *client, const struct request *request,
		   struct fault *fault);
/* Carries out an add, set, del or other change. */
int client_do(struct client *client, const struct command *command,
	      struct fault *fault);
/* What the kernel remarked on the last request that it granted, or NULL. */
const char *client_warning(const struct client *client);
/* Calls @fn with each of the kernel's records of @object, as they arrive. */
int client_dump(struct client *client, const struct object *object,
		record_fn fn, void *arg, struct fault *fault);
/* The same for the records that match @key. It may have keys and filters. */
int client_get(struct client *client, const struct object *object,
	       const void *key, record_fn fn, void *arg, struct fault *fault);

/*
 * Pipelining: queued commands travel many to a system call, in order, and one
 * that is refused does not stop those behind it. Each failure is reported to
 * the handler with its @tag; the handler may not use the client. Any other
 * request flushes the queue first.
 */
typedef void (*refusal_fn)(unsigned long tag, int err, const struct fault *fault,
			   void *arg);
void client_on_refusal(struct client *client, refusal_fn fn, void *arg);
void client_queue(struct client *client, const struct command *command,
		  unsigned long tag);
void client_flush(struct client *client);

enum event_kind {
	EVENT_MESSAGE,
	EVENT_LOST,		/* the socket overran: read the state anew */
	EVENT_FAMILY_UP,	/* the module was loaded, and we listen again */
	EVENT_FAMILY_DOWN,
};

struct event {
	enum event_kind kind;
	uint8_t cmd;			/* of a message */
	const struct nlmsghdr *message;
};

typedef void (*event_fn)(const struct event *event, void *arg);

/*
 * Joins the multicast group, now if the module is there (else -ENOPROTOOPT) and
 * whenever it comes back. With a NULL @group, only follows the module.
 */
int client_listen(struct client *client, const char *group, struct fault *fault);
/* Handles what waits on the socket, unicast too, without blocking. */
int client_read_events(struct client *client, event_fn fn, void *arg,
		       struct fault *fault);
/* Whether a request set events aside, for which poll() will not wake. */
bool client_has_events(const struct client *client);
/* Fills a zeroed record, for record_clear() to release even after a failure. */
int event_decode(const struct event *event, const struct schema *schema,
		 void *record);

#endif
