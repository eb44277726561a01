// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netinet/ip.h>
#include <netlink/route/addr.h>
#include <unistd.h>

#include "rsvpd/agent.h"
#include "rsvpd/echo/verdict.h"
#include "rsvpd/log.h"
#include "rsvpd/values.h"

#define REPLY_TTL	255
/* What a reply may add to the TLVs that it copies. */
#define REPLY_EXTRA	512

/* One request. */
struct visit {
	struct echo_arrival arrival;
	struct agent *agent;
	struct echo_packet packet;
	uint32_t ifindex;
	struct echo_link link;
};

/* The copy borrows the list, and only numbers have defaults. */
static struct echo_settings settings_of(const struct agent *agent)
{
	const struct statement *line = TAILQ_FIRST(&agent->config->statements[SUBJECT_ECHO]);
	struct echo_settings settings = {};

	if (line)
		settings = *(const struct echo_settings *)line->record;
	record_fill_defaults(echo_object.schema, &settings);
	return settings;
}

void responder_listen(struct responder *responder)
{
	struct agent *agent = agent_of(responder, responder);
	struct echo_call call = { .rate = settings_of(agent).rate };
	struct request request = {
		.cmd = RSVP_CMD_ECHO_LISTEN, .schema = &echo_call_schema, .record = &call,
	};
	struct fault fault;

	if (agent->kernel.attached && channel_request(&agent->kernel.upcalls, &request, &fault))
		log_error("cannot answer LSP ping: %s", fault.text);
}

int show_responder(struct call *call)
{
	const struct responder *responder = &call->agent->responder;
	struct echo_settings settings = settings_of(call->agent);

	settings.answered = VAL_NUM(responder->answered);
	settings.refused = VAL_NUM(responder->refused);
	settings.unreadable = VAL_NUM(responder->unreadable);
	settings.failed = VAL_NUM(responder->failed);
	out_list(call->out, NULL, OUT_BLOCK);
	out_record(call->out, NULL, OUT_BLOCK);
	record_show(echo_object.schema, &settings, 0, 0, call->out);
	out_end(call->out);
	out_end(call->out);
	return 0;
}

static struct val_addr router_id(const struct agent *agent, int family)
{
	const struct in6_addr *id = &agent->network.ids[family == AF_INET6];

	return ip_is_set(id) ? val_of(id) : (struct val_addr){};
}

/* Finds @wanted, or with NULL any global address of the request's family. */
static struct val_addr find_address(const struct visit *visit, const struct val_addr *wanted,
				    bool on_link)
{
	struct nl_object *object = nl_cache_get_first(visit->agent->system.addresses);

	for (; object; object = nl_cache_get_next(object)) {
		struct rtnl_addr *address = (struct rtnl_addr *)object;
		struct nl_addr *local = rtnl_addr_get_local(address);
		struct val_addr found;

		if (!local || (on_link && rtnl_addr_get_ifindex(address) != (int)visit->ifindex) ||
		    addr_from_bytes(&found, nl_addr_get_binary_addr(local), nl_addr_get_len(local)))
			continue;
		if (wanted ? addr_equal(&found, wanted) :
			     found.family == visit->packet.source.family &&
			     rtnl_addr_get_scope(address) < RT_SCOPE_LINK)
			return found;
	}
	return (struct val_addr){};
}

/* A link without an address of its own borrows the router id. */
static bool is_ours(const struct echo_arrival *arrival, const struct val_addr *addr, bool on_link)
{
	const struct visit *visit = container_of(arrival, struct visit, arrival);
	struct val_addr id = router_id(visit->agent, addr->family);

	return (id.set && addr_equal(addr, &id)) ||
	       (visit->link.address.set && addr_equal(addr, &visit->link.address)) ||
	       find_address(visit, addr, on_link).set;
}

static int take_binding(void *record, void *arg)
{
	const struct session *session = record;
	struct echo_binding *binding = arg;

	binding->count = 0;
	if (switching_is_circuit(session->switching.v))
		return 0;
	if (session->label_in.set)
		binding->labels[binding->count++] = session->label_in.v;
	if (long_label_length(&session->reverse.label_in))
		binding->labels[binding->count++] = long_label_word(&session->reverse.label_in, 0);
	return 0;
}

static struct echo_binding find(const struct echo_arrival *arrival, const struct echo_fec *fec)
{
	const struct visit *visit = container_of(arrival, struct visit, arrival);
	struct session key = {
		.destination = fec->endpoint,
		.tunnel_id = VAL_NUM(fec->tunnel_id),
		.extended_tunnel_id = fec->extended_id,
		.source = fec->sender,
		.lsp_id = VAL_NUM(fec->lsp_id),
	};
	struct echo_binding binding = {};
	struct request request = {
		.cmd = RSVP_CMD_SESSION_FIND,
		.schema = &session_schema,
		.record = &key,
		.reply_schema = &session_schema,
		.reply = take_binding,
		.arg = &binding,
	};
	struct fault fault;

	client_request(visit->agent->kernel.requests, &request, &fault);
	return binding;
}

static struct echo_entry entry_of(struct agent *agent, const struct echo_label *label)
{
	struct echo_entry entry = { .action = label->known.v ? ECHO_ENTRY_POP : ECHO_ENTRY_NONE };
	struct echo_link link;
	struct fault fault;

	if (!label->labels_out.n)
		return entry;
	if (!label->ifindex.set || !label->next_hop.set ||
	    echo_link_get(agent->kernel.requests, label->ifindex.v, &link, &fault) || !link.up)
		return (struct echo_entry){ .action = ECHO_ENTRY_DEAD };

	entry.action = ECHO_ENTRY_SWITCH;
	entry.downstream.mtu = link.mtu;
	entry.downstream.end = echo_link_end(&link, &label->next_hop);
	for (uint32_t i = 0; i < label->labels_out.n; i++)
		echo_stack_add(&entry.downstream.stack,
			       list_item(&label->labels_out, struct val_num, i)->v,
			       ECHO_PROTOCOL_RSVP);
	return entry;
}

static void describe_arrival(struct visit *visit, const struct echo_call *call)
{
	struct echo_arrival *arrival = &visit->arrival;
	struct echo_end *end = &arrival->end;
	struct fault fault;

	echo_link_get(visit->agent->kernel.requests, visit->ifindex, &visit->link, &fault);
	end->interface = visit->link.address.set ? visit->link.address :
						   find_address(visit, NULL, true);
	end->router = end->interface.set ? end->interface :
					   router_id(visit->agent, visit->packet.source.family);
	end->index = visit->ifindex;

	for (uint32_t i = 0; i < call->labels.n && i < ECHO_DEPTH_MAX; i++) {
		const struct echo_label *label = list_item(&call->labels, struct echo_label, i);

		arrival->stack.entries[arrival->stack.depth++] = label->entry.v;
		arrival->entries[i] = entry_of(visit->agent, label);
	}
}

/* The sender chooses where the reply goes, which must be no group and not this host. */
static bool is_allowed(const struct visit *visit)
{
	static const char * const never[] = {
		"0.0.0.0/8", "127.0.0.0/8", "224.0.0.0/3", "::/8", "ff00::/8",
	};
	const struct val_list allow = settings_of(visit->agent).allow;
	const struct val_addr *source = &visit->packet.source;
	struct val_addr prefix;

	for (size_t i = 0; i < ARRAY_SIZE(never); i++)
		if (!prefix_parse(never[i], &prefix) && prefix_contains(&prefix, source))
			return false;
	if (!visit->packet.port || find_address(visit, source, false).set)
		return false;
	for (uint32_t i = 0; i < allow.n; i++)
		if (prefix_contains(list_item(&allow, struct val_addr, i), source))
			return true;
	return !allow.n;
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

/* IPv6's Router Alert needs CAP_NET_RAW. Without that, the reply goes plain. */
static void shape_reply(int fd, int family, const struct echo_message *reply)
{
	static const uint8_t alert4[] = { IPOPT_RA, 4, 0, 0 };
	static const uint8_t alert6[] = { 0, 0, 5, 2, 0, 69, 1, 0 };
	int tos = reply->has_tos ? reply->tos : IPTOS_CLASS_CS6;
	bool alert = reply->reply_mode == ECHO_MODE_ROUTER_ALERT;

	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (family == AF_INET) {
		set_option(fd, IPPROTO_IP, IP_TTL, REPLY_TTL);
		set_option(fd, IPPROTO_IP, IP_TOS, tos);
		if (alert)
			setsockopt(fd, IPPROTO_IP, IP_OPTIONS, alert4, sizeof(alert4));
	} else {
		set_option(fd, IPPROTO_IPV6, IPV6_UNICAST_HOPS, REPLY_TTL);
		set_option(fd, IPPROTO_IPV6, IPV6_TCLASS, tos);
		if (alert)
			setsockopt(fd, IPPROTO_IPV6, IPV6_HOPOPTS, alert6, sizeof(alert6));
	}
}

/* From the router id, which is the name that traceroute prints, if that is an address here. */
static int bind_source(int fd, const struct visit *visit)
{
	struct val_addr any = { .family = visit->packet.source.family };
	struct val_addr id = router_id(visit->agent, any.family);
	union echo_sockaddr from;

	from = echo_sockaddr(id.set && find_address(visit, &id, false).set ? &id : &any, ECHO_PORT);
	return bind(fd, &from.any, sizeof(from));
}

/* A socket for each reply leaves no port open, and no options to undo. */
static int send_reply(const struct visit *visit, const struct echo_message *reply)
{
	static uint8_t buf[ECHO_PACKET_MAX + REPLY_EXTRA];
	union echo_sockaddr to = echo_sockaddr(&visit->packet.source, visit->packet.port);
	struct sink sink = { .data = buf, .size = sizeof(buf) };
	int fd, err = 0;

	echo_write(&sink, reply);
	if (sink.overrun)
		return -EMSGSIZE;
	fd = socket(to.any.sa_family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (to.any.sa_family == AF_INET6)
		to.v6.sin6_scope_id = visit->ifindex;
	shape_reply(fd, to.any.sa_family, reply);
	if (bind_source(fd, visit) || sendto(fd, buf, sink.len, 0, &to.any, sizeof(to)) < 0)
		err = -errno;
	close(fd);
	return err;
}

/* Returns the counter of the outcome. */
static uint64_t *serve(struct responder *responder, const struct echo_call *call)
{
	struct span bytes = { (const uint8_t *)call->packet.s, call->packet.len };
	struct visit visit = {
		.arrival = { .time = echo_timestamp(), .is_ours = is_ours, .find = find },
		.agent = agent_of(responder, responder),
		.ifindex = call->ifindex.v,
	};
	struct echo_message reply;
	char source[VALUE_SIZE];
	int err;

	if (!echo_packet_read(&visit.packet, bytes) || visit.packet.payload.len < ECHO_HEADER_LEN)
		return &responder->unreadable;
	if (!is_allowed(&visit))
		return &responder->refused;
	describe_arrival(&visit, call);
	if (!echo_judge(&reply, visit.packet.payload, &visit.arrival))
		return NULL;
	err = send_reply(&visit, &reply);
	if (!err)
		return &responder->answered;
	log_limited("cannot answer the LSP ping of %s: %s",
		    addr_format(source, &visit.packet.source), strerror(-err));
	return &responder->failed;
}

void responder_handle(struct responder *responder, const struct event *event)
{
	struct echo_call call = {};
	uint64_t *counter;

	counter = event_decode(event, &echo_call_schema, &call) ? &responder->failed :
								  serve(responder, &call);
	if (counter)
		++*counter;
	record_clear(&echo_call_schema, &call);
}
