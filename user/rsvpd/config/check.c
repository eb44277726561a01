// SPDX-License-Identifier: GPL-2.0
/* What is wrong between the lines of a file, or between it and this machine. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "lib/agent_objects.h"
#include "lib/objects.h"
#include "lib/secret.h"
#include "rsvpd/config/config.h"
#include "rsvpd/policy/policy.h"
#include "rsvpd/system.h"
#include "rsvpd/te/ted.h"

/* The kernel never gives a secret back, so its file stands in for it. */
static int check_key(const struct config *config, struct statement *statement,
		     struct fault *fault)
{
	const struct key *key = statement->record;
	struct interface interface = { .ifname = key->ifname };
	struct secret secret;
	struct stat st;
	int err;

	if (!config_match(config, SUBJECT_INTERFACE, &interface))
		return fault_set(fault, EINVAL, "\"%s\" has no \"interface add\" line",
				 key->ifname.name);
	if (!stat(key->secret_file.s, &st))
		statement->secret_stamp = (st.st_ctim.tv_sec * 1000000000ULL +
					   st.st_ctim.tv_nsec) ^ st.st_ino << 32;
	err = secret_read(&secret, key->secret_file.s, fault);
	secret_wipe(&secret);
	return err;
}

static int check_device_name(const char *name, struct fault *fault)
{
	if (system_name_is_taken(name))
		return fault_set(fault, EEXIST, "\"%s\" is the name of another device", name);
	return 0;
}

static int check_lsp(const struct config *config, struct statement *statement,
		     struct fault *fault)
{
	const struct lsp *lsp = statement->record;

	if (!lsp->nodev.v)
		return check_device_name(lsp->name.s, fault);
	if (lsp->auto_bandwidth_max.v)
		return fault_set(fault, EINVAL,
				 "\"auto-bandwidth\" needs a device's counters; drop \"nodev\"");
	return 0;
}

static int check_tail(const struct config *config, struct statement *statement,
		      struct fault *fault)
{
	const struct tail *tail = statement->record;

	return tail->port.set ? 0 : check_device_name(tail->name.s, fault);
}

static int check_route(const struct config *config, struct statement *statement,
		       struct fault *fault)
{
	struct tunnel_route *route = statement->record;
	struct lsp wanted = { .name = { .set = true, .s = route->dev.name } };
	const struct statement *found;

	wanted.name.len = strlen(wanted.name.s);
	found = config_match(config, SUBJECT_LSP, &wanted);
	if (found && ((const struct lsp *)found->record)->nodev.v)
		return fault_set(fault, EINVAL, "\"%s\" is nodev, from line %u",
				 route->dev.name, found->line);
	return 0;
}

static int (*const checks[SUBJECTS])(const struct config *config,
				     struct statement *statement, struct fault *fault) = {
	[SUBJECT_KEY]	= check_key,
	[SUBJECT_LSP]	= check_lsp,
	[SUBJECT_TAIL]	= check_tail,
	[SUBJECT_ROUTE]	= check_route,
};

void config_check(struct config *config)
{
	struct statement *statement;
	struct fault fault;
	struct policy_rule *rules;
	unsigned int line, n;
	struct ted *ted;

	for (int subject = 0; subject < SUBJECTS; subject++) {
		config_for_each(statement, config, subject) {
			if (!checks[subject] || !checks[subject](config, statement, &fault))
				continue;
			fault_prefix(&fault, 0, "%s: ", statement->key);
			config_error(config, statement->line, &fault);
		}
	}
	ted = config_topology(config, &line, &fault);
	if (!ted)
		config_error(config, line, &fault);
	ted_free(ted);
	rules = policy_compile(config, &n, &fault);
	if (!rules)
		config_error(config, 0, &fault);
	free(rules);
}
