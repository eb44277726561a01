// SPDX-License-Identifier: GPL-2.0
#include <linux/rsvp.h>

#include "rsvp/reason.h"
#include "wire/codes.h"
#include "wire/print/names.h"

#define ANY_VALUE	-1

static const struct {
	const char *words;
	const char *advice;	/* if there is none, that of the error code */
} reasons[] = {
	[RSVP_REASON_ADDED] = { "added" },
	[RSVP_REASON_CHANGED] = { "settings changed" },
	[RSVP_REASON_SIGNALLED] = { "Path sent" },
	[RSVP_REASON_UP] = { "came up" },
	[RSVP_REASON_MOVED] = { "moved by make-before-break" },
	[RSVP_REASON_SHUTDOWN] = {
		"shut down by its settings",
		"bring it back with: rsvp lsp set NAME shutdown off",
	},
	[RSVP_REASON_PATH_ERROR] = { "refused" },
	[RSVP_REASON_LOCAL_ERROR] = { "refused by this router" },
	[RSVP_REASON_RESV_TEAR] = {
		"the next hop tore the reservation down",
		"a link or router further on has failed; follow \"rsvp session show\" downstream",
	},
	[RSVP_REASON_RESV_TIMEOUT] = {
		"the next hop stopped refreshing the reservation",
		"check that the next hop runs RSVP and that no filter drops IP protocol 46",
	},
	[RSVP_REASON_LINK_DOWN] = {
		"the outgoing link is down",
		"check it with \"rsvp interface show\"; the LSP returns when the link does",
	},
	[RSVP_REASON_NEIGHBOR_LOST] = {
		"the next hop stopped answering Hellos",
		"check the link and that router; see \"rsvp neighbor show\"",
	},
	[RSVP_REASON_NO_ANSWER] = {
		"no Resv came back",
		"each router on the way needs \"rsvp interface add\" on both links, and the same keys; look at \"rsvp stats\" there",
	},
	[RSVP_REASON_NO_ROUTER_ID] = {
		"this router has no id of the endpoint's address family",
		"give the loopback an address, or use: rsvp router set id ADDR",
	},
	[RSVP_REASON_NOT_ENABLED] = {
		"RSVP is not enabled on the outgoing interface",
		"find the device with \"ip route get\", then: rsvp interface add DEV",
	},
	[RSVP_REASON_NO_AGENT] = {
		"its path is dynamic and the agent is not running",
		"start rsvpd in this namespace, or give the hops: rsvp lsp set NAME path HOPS",
	},
	[RSVP_REASON_AGENT_TIMEOUT] = {
		"the agent did not answer in time",
		"look at the log of rsvpd, or raise upcall-timeout with \"rsvp router set\"",
	},
	[RSVP_REASON_NO_PATH] = {
		"the agent found no path",
		"\"rsvp path get\" tries constraints out, and \"rsvp topology show\" lists the links",
	},
	[RSVP_REASON_NO_MEMORY] = {
		"this router ran out of memory",
		"free some; the LSP is retried by itself",
	},
	[RSVP_REASON_LIMIT] = {
		"this router reached one of its limits",
		"the limit_ counters of \"rsvp stats\" say which; raise it with \"rsvp router set\"",
	},
	[RSVP_REASON_NOTICE] = { "notice" },
	[RSVP_REASON_REROUTE_REQUEST] = {
		"asked to move",
		"give it a path around that router, or make its path dynamic",
	},
	[RSVP_REASON_ADMIN_REQUEST] = { "another administrative status was asked for" },
	[RSVP_REASON_DELETED] = {
		"deleted",
		"bring it back with: rsvp lsp set NAME shutdown off",
	},
	[RSVP_REASON_LSP_FAILED] = { "a link or a router on the path failed" },
	[RSVP_REASON_SWITCHED] = { "switched to the backup" },
	[RSVP_REASON_REVERTED] = { "went back to the working path" },
	[RSVP_REASON_COMMAND] = { "a recovery command was given" },
	[RSVP_REASON_NO_BACKUP] = { "it cannot share that backup" },
};

/* The first row that matches counts. */
static const struct {
	int code, value;
	const char *advice;
} errors[] = {
	{
		RSVP_ERR_ADMISSION, RSVP_ADMISSION_MTU,
		"raise the MTU of that router's outgoing link",
	},
	{
		RSVP_ERR_ADMISSION, RSVP_ADMISSION_LSP,
		"the bandwidth that backups share there is in use or too small; give the backup another path",
	},
	{
		RSVP_ERR_ADMISSION, ANY_VALUE,
		"ask for less bandwidth, a stronger priority or another path; \"rsvp -d interface show\" on that router says what is left",
	},
	{
		RSVP_ERR_POLICY, RSVP_POLICY_PREEMPTED,
		"a stronger LSP took its bandwidth; give it another path or a stronger holding priority",
	},
	{
		RSVP_ERR_PREEMPTED, ANY_VALUE,
		"a stronger LSP took its bandwidth; give it another path or a stronger holding priority",
	},
	{
		RSVP_ERR_POLICY, ANY_VALUE,
		"look at that router's policy rules, its agent's log, and its policy-default",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_STRICT,
		"the next hop of the path must be a neighbour of that router, on a link that is up and has RSVP enabled; mark a distant hop loose",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_LOOSE,
		"that router needs a route to the next loose hop, over a link with RSVP enabled",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_INITIAL,
		"the path reached a router that it does not name; check the addresses of its hops",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_NO_ROUTE,
		"that router needs a route onward, over a link that is up, has RSVP enabled and fits the affinities",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_SEGMENT_FAILED,
		"that router could not set up a required segment; check the segment's hops and their bandwidth",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_LOOP,
		"the route passes one router twice; check the path and the routing tables",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_NON_RSVP_HOP,
		"a router before that one does not run RSVP; use \"rsvp interface add\" on its links",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_NO_LABEL,
		"that router is out of labels (rsvp router set labels MIN-MAX) or, for a circuit, has no free channel or could not make the cross-connect; see its \"rsvp -d interface show\" and the log of its rsvpd",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_LABEL,
		"a label that was offered is in use there or not one of the link's; check the labels of the path, and that both ends of the link have the same channels",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_BAD_L3PID,
		"the last link does not take that payload; compare the LSP's gpid with the interface's",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_LABEL_SET,
		"no label of the set is free there; widen the label-set, free a channel, take another path, or allow label-conversion on the way",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_SWITCHING,
		"take another path, or give that router's link the type: rsvp interface set DEV switching TYPE...",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_ENCODING,
		"that router's link needs the LSP's switching type and encoding: rsvp interface set DEV switching TYPE... encoding TYPE...",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_LINK_PROTECTION,
		"accept more kinds of link-protection, or take a path whose links offer one of them",
	},
	{
		RSVP_ERR_ROUTING, RSVP_ROUTING_UNKNOWN_INTERFACE,
		"the two ends of a TE link disagree; each remote-address, remote-router, remote-id and remote-component must be the other end's own, and control its router id unless both are on one subnet",
	},
	{
		RSVP_ERR_ROUTING, ANY_VALUE,
		"check the hops of the path against that router's links",
	},
	{
		RSVP_ERR_NOTIFY, ANY_VALUE,
		"give it a path around that router, or make its path dynamic",
	},
	{
		RSVP_ERR_REROUTE, ANY_VALUE,
		"give it a path around that router, or make its path dynamic",
	},
	{
		RSVP_ERR_SYSTEM, ANY_VALUE,
		"that router is at a limit or out of memory; see its \"rsvp stats\"",
	},
	{
		RSVP_ERR_UNKNOWN_CTYPE, ANY_VALUE,
		"that router lacks a form of an object; try without affinities, or over IPv4",
	},
};

/* A cross-connect that is never made is signalled as a lack of labels. */
static bool lacks_driver(uint64_t reason, uint8_t code, uint16_t value)
{
	return reason == RSVP_REASON_NO_AGENT && code == RSVP_ERR_ROUTING &&
	       value == RSVP_ROUTING_NO_LABEL;
}

const char *reason_words(uint64_t reason, uint8_t code, uint16_t value)
{
	if (lacks_driver(reason, code, value))
		return "it is a circuit, and no agent with a cross-connect driver is running";
	if (reason < ARRAY_SIZE(reasons) && reasons[reason].words)
		return reasons[reason].words;
	return "something that this version of the tool does not know";
}

const char *reason_error_words(uint8_t code, uint16_t value)
{
	return rsvp_error_text(code, value);
}

const char *reason_advice(uint64_t reason, uint8_t code, uint16_t value)
{
	if (lacks_driver(reason, code, value))
		return "start rsvpd in this namespace with a driver in its file; see rsvpd.conf(5)";
	if (reason < ARRAY_SIZE(reasons) && reasons[reason].advice)
		return reasons[reason].advice;
	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (errors[i].code == code &&
		    (errors[i].value == ANY_VALUE || errors[i].value == value))
			return errors[i].advice;
	return code ? "look at that router's log and counters" : NULL;
}
