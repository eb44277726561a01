// SPDX-License-Identifier: GPL-2.0
/*
 * The use of each quota. A tunnel is one head-end's part of a session. It counts
 * as one LSP however many senders it has, and those that ask for a shared
 * reservation count as the largest of them, so make-before-break is free.
 * Each sender of an IP flow is a tunnel of its own.
 */
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <sys/param.h>

#include "rsvpd/agent.h"
#include "rsvpd/log.h"
#include "rsvpd/values.h"

/* The kernel makes an admitted Path's state at once, or after one more question. */
#define PROMISE_TIME	2000
#define FLAG_SE_STYLE	0x04

struct tunnel_key {
	struct in6_addr destination, extended_id, source;
	uint16_t id, proto, dport, sport;
};

struct sender {
	LIST_ENTRY(sender) sibling;
	struct tunnel *tunnel;
	struct policy_rule *rule;
	uint64_t bandwidth;
	uint32_t lsp_id;
	bool shared;
	uint64_t promised_until;	/* zero once the kernel has reported it */

	TAILQ_ENTRY(sender) promise;
};

struct tunnel {
	struct tunnel_key key;		/* first, for the tree */
	LIST_HEAD(, sender) senders;
};

static int compare_keys(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct tunnel_key));
}

static struct tunnel_key key_of(const struct session *path)
{
	return (struct tunnel_key){
		ip_of(&path->destination), ip_of(&path->extended_tunnel_id),
		ip_of(&path->source), path->tunnel_id.v, path->proto.v, path->dport.v,
		path->sport.v,
	};
}

static struct tunnel *find_tunnel(const struct policy *policy, const struct session *path)
{
	struct tunnel_key key = key_of(path);
	struct tunnel **found = tfind(&key, &policy->tunnels, compare_keys);

	return found ? *found : NULL;
}

static struct sender *find_sender(const struct policy *policy, const struct session *path)
{
	struct tunnel *tunnel = find_tunnel(policy, path);
	struct sender *sender = tunnel ? LIST_FIRST(&tunnel->senders) : NULL;

	while (sender && sender->lsp_id != path->lsp_id.v)
		sender = LIST_NEXT(sender, sibling);
	return sender;
}

static struct sender describe(struct policy_rule *rule, const struct session *path)
{
	return (struct sender){
		.rule = rule,
		.bandwidth = MIN(path->bandwidth.v, BANDWIDTH_MAX),
		.lsp_id = path->lsp_id.v,
		.shared = path->attribute_flags.v & FLAG_SE_STYLE,
	};
}

/* What a tunnel takes of a rule's quota; with @extra in place of its namesake. */
static struct usage charge(const struct tunnel *tunnel, const struct policy_rule *rule,
			   const struct sender *extra)
{
	uint64_t shared = 0, apart = 0;
	const struct sender *sender;
	bool any = extra;

	if (extra)
		*(extra->shared ? &shared : &apart) = extra->bandwidth;
	for (sender = tunnel ? LIST_FIRST(&tunnel->senders) : NULL; sender;
	     sender = LIST_NEXT(sender, sibling)) {
		if (sender->rule != rule || (extra && sender->lsp_id == extra->lsp_id))
			continue;
		any = true;
		if (sender->shared)
			shared = MAX(shared, sender->bandwidth);
		else
			apart += sender->bandwidth;
	}
	return (struct usage){ any, shared + apart };
}

static void count(const struct tunnel *tunnel, struct policy_rule *rule, int sign)
{
	struct usage usage = charge(tunnel, rule, NULL);

	rule->lsps.v += sign * usage.lsps;
	rule->bandwidth.v += sign * usage.bandwidth;
}

struct usage quota_try(const struct policy *policy, struct policy_rule *rule,
		       const struct session *path)
{
	const struct tunnel *tunnel = find_tunnel(policy, path);
	struct sender extra = describe(rule, path);
	struct usage now = charge(tunnel, rule, NULL), then = charge(tunnel, rule, &extra);

	return (struct usage){
		rule->lsps.v - now.lsps + then.lsps,
		rule->bandwidth.v - now.bandwidth + then.bandwidth,
	};
}

static void remove_sender(struct policy *policy, struct sender *sender)
{
	struct tunnel *tunnel = sender->tunnel;

	count(tunnel, sender->rule, -1);
	LIST_REMOVE(sender, sibling);
	count(tunnel, sender->rule, 1);
	if (sender->promised_until)
		TAILQ_REMOVE(&policy->promised, sender, promise);
	free(sender);
	if (LIST_EMPTY(&tunnel->senders)) {
		tdelete(tunnel, &policy->tunnels, compare_keys);
		free(tunnel);
	}
}

static struct tunnel *add_tunnel(struct policy *policy, const struct session *path)
{
	struct tunnel *tunnel = calloc(1, sizeof(*tunnel));

	if (!tunnel)
		return NULL;
	tunnel->key = key_of(path);
	if (tsearch(tunnel, &policy->tunnels, compare_keys))
		return tunnel;
	free(tunnel);
	return NULL;
}

/* Replaces what is known of the sender. Without a quota in @rule, that is nothing. */
static int put_sender(struct policy *policy, struct policy_rule *rule,
		      const struct session *path, bool promised)
{
	struct sender *sender = find_sender(policy, path);
	struct tunnel *tunnel;

	/* One that exists stays, whatever the kernel makes of a change to it. */
	if (sender) {
		promised &= !!sender->promised_until;
		remove_sender(policy, sender);
	}
	if (!rule_has_quota(rule))
		return 0;
	sender = malloc(sizeof(*sender));
	tunnel = sender ? find_tunnel(policy, path) ?: add_tunnel(policy, path) : NULL;
	if (!tunnel) {
		free(sender);
		return -ENOMEM;
	}
	*sender = describe(rule, path);
	sender->tunnel = tunnel;
	count(tunnel, rule, -1);
	LIST_INSERT_HEAD(&tunnel->senders, sender, sibling);
	count(tunnel, rule, 1);
	if (promised) {
		sender->promised_until = loop_now() + PROMISE_TIME;
		TAILQ_INSERT_TAIL(&policy->promised, sender, promise);
	}
	return 0;
}

int quota_promise(struct policy *policy, struct policy_rule *rule, const struct session *path)
{
	return put_sender(policy, rule, path, true);
}

static int take_sender(void *record, void *policy)
{
	const struct session *sender = record;

	/* Our own LSPs are never asked about. */
	if (sender->role.v == RSVP_ROLE_INGRESS)
		return 0;
	return put_sender(policy, policy_match(policy, sender, POLICY_PATH), sender, false);
}

static void free_tunnel(void *arg)
{
	struct tunnel *tunnel = arg;
	struct sender *sender;

	while ((sender = LIST_FIRST(&tunnel->senders))) {
		LIST_REMOVE(sender, sibling);
		free(sender);
	}
	free(tunnel);
}

/* Returns whether any rule has a quota. */
static bool forget_all(struct policy *policy)
{
	bool any = false;

	tdestroy(policy->tunnels, free_tunnel);
	policy->tunnels = NULL;
	TAILQ_INIT(&policy->promised);
	for (unsigned int i = 0; i < policy->n_rules; i++) {
		struct policy_rule *rule = &policy->rules[i];

		rule->lsps = (struct val_num){ .set = rule_has_quota(rule) };
		rule->bandwidth = rule->lsps;
		any |= rule->lsps.set;
	}
	return any;
}

static void count_all(struct policy *policy)
{
	struct fault fault;
	struct client *client = client_open(&fault);
	int err = client ? client_dump(client, &session_object, take_sender, policy, &fault) : -EIO;

	if (err && err != -ENOPROTOOPT)
		log_error("quotas: cannot count the senders: %s", fault.text);
	client_close(client);
}

static void on_event(const struct event *event, void *arg)
{
	struct policy *policy = &((struct agent *)arg)->policy;
	struct session sender = {};
	int err;

	if (event->kind != EVENT_MESSAGE) {
		forget_all(policy);
		if (event->kind == EVENT_LOST)
			count_all(policy);
		return;
	}
	err = event_decode(event, &session_schema, &sender);
	if (!err && event->cmd == RSVP_CMD_SESSION_DEL_NTF)
		err = put_sender(policy, NULL, &sender, false);
	else if (!err)
		err = take_sender(&sender, policy);
	if (err)
		log_error("quotas: cannot use an event: %s", strerror(-err));
	record_clear(&session_schema, &sender);
}

void quota_restart(struct policy *policy)
{
	static const char * const groups[] = { RSVP_MCGRP_SESSION, NULL };
	struct fault fault;

	channel_close(&policy->sessions);
	if (!forget_all(policy))
		return;
	policy->sessions.handle = on_event;
	policy->sessions.agent = agent_of(policy, policy);
	if (channel_open(&policy->sessions, groups, &fault))
		log_error("quotas: %s", fault.text);
	count_all(policy);
}

void quota_catch_up(struct policy *policy)
{
	struct sender *oldest;

	channel_read(&policy->sessions);
	while ((oldest = TAILQ_FIRST(&policy->promised)) && oldest->promised_until < loop_now())
		remove_sender(policy, oldest);
}
