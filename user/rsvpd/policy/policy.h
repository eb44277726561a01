/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Ordered rules on the Paths, and flows' Resvs, that neighbours send. Quotas need
 * the senders that exist, so those are followed only while a rule has one.
 */
#ifndef RSVPD_POLICY_H
#define RSVPD_POLICY_H

#include "lib/agent_objects.h"
#include "lib/objects.h"
#include "rsvpd/config/config.h"
#include "rsvpd/kernel.h"

#define POLICY_RULES_MAX 4096

struct usage {
	uint64_t lsps, bandwidth;
};

struct policy {
	struct policy_rule *rules;	/* in order; they hold their own use */
	unsigned int n_rules;

	struct channel sessions;	/* open while there are quotas */
	void *tunnels;			/* a tsearch() tree */

	TAILQ_HEAD(, sender) promised;	/* admitted, but not yet seen; oldest first */
};

/* The rules of @config in order, to be freed or handed on; or NULL. */
struct policy_rule *policy_compile(const struct config *config, unsigned int *n,
				   struct fault *fault);
/* Takes over @rules. One that has not changed keeps its counters. */
void policy_configure(struct policy *policy, struct policy_rule *rules, unsigned int n);
struct policy_rule *policy_match(const struct policy *policy, const struct session *path,
				 enum policy_message message);

/* Counts the kernel's senders anew, or stops if no rule has a quota. */
void quota_restart(struct policy *policy);
void quota_catch_up(struct policy *policy);
/* What the rule's use would be with @path admitted. */
struct usage quota_try(const struct policy *policy, struct policy_rule *rule,
		       const struct session *path);
/* Counts @path until the kernel reports it, or clearly never will. */
int quota_promise(struct policy *policy, struct policy_rule *rule, const struct session *path);

static inline bool rule_has_quota(const struct policy_rule *rule)
{
	return rule && (rule->quota_lsps.set || rule->quota_bandwidth.set);
}

#endif
