// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "lib/text.h"
#include "rsvp/echo/probe.h"

#define US_PER_SECOND	1000000
#define TLV_HEADER_LEN	4
#define CLASS_SHIFT	5

static volatile sig_atomic_t interrupted;

static void on_interrupt(int signal)
{
	interrupted = true;
}

bool prober_interrupted(void)
{
	return interrupted;
}

uint64_t prober_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * US_PER_SECOND + now.tv_nsec / 1000;
}

/* Whether @fd can be read before @deadline and before an interrupt. */
static bool await(int fd, uint64_t deadline)
{
	struct pollfd wanted = { .fd = fd, .events = POLLIN };
	uint64_t now;

	while (!interrupted && (now = prober_now()) < deadline)
		if (poll(&wanted, 1, (deadline - now + 999) / 1000) > 0)
			return true;
	return false;
}

void prober_sleep_until(uint64_t when)
{
	await(-1, when);
}

struct first_hop {
	struct prober *prober;
	uint32_t ifindex;
	struct val_addr address;
	const char *obstacle;
};

static int take_lsp(void *record, void *arg)
{
	const struct lsp *lsp = record;
	const struct session *active = &lsp->active;
	struct first_hop *hop = arg;

	if (switching_is_circuit(lsp->switching.v))
		hop->obstacle = "is a circuit, and carries no labels";
	else if (!active->head.set || !active->label_out.set)
		hop->obstacle = "is not up; \"rsvp lsp show\" says why";
	if (hop->obstacle)
		return 0;

	hop->ifindex = active->ifname_out.ifindex;
	hop->address = active->next_hop;
	hop->prober->fec = (struct echo_fec){
		.type = active->destination.family == AF_INET ? ECHO_FEC_RSVP4 : ECHO_FEC_RSVP6,
		.endpoint = active->destination,
		.tunnel_id = active->tunnel_id.v,
		.extended_id = active->extended_tunnel_id,
		.sender = active->source,
		.lsp_id = active->lsp_id.v,
	};
	hop->prober->first_hop = (struct echo_mapping){};
	echo_stack_add(&hop->prober->first_hop.stack, active->label_out.v, ECHO_PROTOCOL_RSVP);
	return 0;
}

int prober_follow(struct prober *prober)
{
	struct lsp key = { .name = prober->options.name };
	struct first_hop hop = { prober };
	struct tool *tool = prober->tool;
	struct echo_link link;
	int err;

	err = client_get(tool->client, &lsp_object, &key, take_lsp, &hop, &tool->fault);
	if (err == -ENOENT)
		return fault_set(&tool->fault, ENOENT,
				 "no LSP \"%s\" starts here; \"rsvp lsp show\" lists them",
				 key.name.s);
	if (!err && hop.obstacle)
		return fault_set(&tool->fault, ENETDOWN, "%s %s", key.name.s, hop.obstacle);
	err = err ?: echo_link_get(tool->client, hop.ifindex, &link, &tool->fault);
	if (err)
		return err;
	prober->first_hop.mtu = link.mtu;
	prober->first_hop.end = echo_link_end(&link, &hop.address);
	return 0;
}

static int open_socket(struct prober *prober)
{
	struct val_addr any = { .family = prober->fec.sender.family };
	union echo_sockaddr local = echo_sockaddr(&any, 0);
	socklen_t len = sizeof(local);
	int err;

	prober->fd = socket(any.family, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (prober->fd >= 0 && !bind(prober->fd, &local.any, len) &&
	    !getsockname(prober->fd, &local.any, &len) &&
	    getrandom(&prober->handle, sizeof(prober->handle), 0) > 0) {
		prober->port = ntohs(local.v4.sin_port);
		return 0;
	}
	err = errno;
	if (prober->fd >= 0)
		close(prober->fd);
	return fault_set(&prober->tool->fault, err, "cannot listen for replies: %s", strerror(err));
}

static void show_addr(struct out *out, const char *key, const struct val_addr *addr)
{
	out_addr(out, key, addr->bytes, addr_size(addr));
}

static void show_heading(const struct prober *prober, const char *verb, const char *key)
{
	const struct echo_fec *fec = &prober->fec;
	char to[VALUE_SIZE], from[VALUE_SIZE];
	struct out *out = prober->tool->out;

	if (!out_is_json(out)) {
		prober_print("%s %s to %s from %s, tunnel %u, LSP %u", verb, prober->options.name.s,
			     addr_format(to, &fec->endpoint), addr_format(from, &fec->sender),
			     fec->tunnel_id, fec->lsp_id);
		return;
	}
	out_record(out, NULL, OUT_BLOCK);
	out_str(out, "name", prober->options.name.s);
	show_addr(out, "destination", &fec->endpoint);
	show_addr(out, "source", &fec->sender);
	out_num(out, "tunnel_id", fec->tunnel_id);
	out_num(out, "lsp_id", fec->lsp_id);
	out_list(out, key, OUT_BLOCK);
}

int prober_open(struct prober *prober, struct tool *tool, const struct command *command,
		const char *key)
{
	struct sigaction action = { .sa_handler = on_interrupt };
	int err;

	*prober = (struct prober){ tool, *(const struct probe_options *)command->record };
	record_fill_defaults(command->object->schema, &prober->options);
	err = prober_follow(prober) ?: open_socket(prober);
	if (err)
		return err;
	interrupted = false;
	sigaction(SIGINT, &action, &prober->old_action);
	show_heading(prober, command->object->name, key);
	return 0;
}

void prober_close(struct prober *prober)
{
	sigaction(SIGINT, &prober->old_action, NULL);
	close(prober->fd);
}

/* A Pad TLV makes up the size, rounded down to four bytes. */
static void write_request(const struct prober *prober, struct echo_message *request,
			  struct sink *sink)
{
	static const uint8_t pad[ECHO_PACKET_MAX] = { ECHO_PAD_DROP };
	size_t size = prober->options.size.v & ~3, least;

	echo_write(sink, request);
	least = echo_packet_overhead(prober->fec.sender.family) + sink->len + TLV_HEADER_LEN;
	if (size <= least)
		return;
	request->pad = (struct span){ pad, size - least };
	sink->len = 0;
	echo_write(sink, request);
}

static int transmit(const struct prober *prober, struct echo_message *request, uint8_t ttl)
{
	static uint8_t payload[ECHO_PACKET_MAX], bytes[ECHO_PACKET_MAX];
	struct sink inner = { .data = payload, .size = sizeof(payload) };
	struct sink outer = { .data = bytes, .size = sizeof(bytes) };
	struct echo_call call = { .name = prober->options.name, .ttl = VAL_NUM(ttl) };
	struct echo_packet packet = {
		.source = prober->fec.sender,
		.port = prober->port,
		.tos = prober->options.traffic_class.v << CLASS_SHIFT,
	};
	struct request send = {
		.cmd = RSVP_CMD_ECHO_SEND, .schema = &echo_call_schema, .record = &call,
	};

	write_request(prober, request, &inner);
	packet.payload = (struct span){ payload, inner.len };
	echo_packet_write(&outer, &packet);
	call.packet = (struct val_text){ .set = true, .s = (char *)bytes, .len = outer.len };
	return client_request(prober->tool->client, &send, &prober->tool->fault);
}

/* RFC 8029 4.6, and 5 for the time stamp. */
static bool receive(int fd, const struct echo_message *request, struct probe *probe)
{
	static uint8_t bytes[UINT16_MAX];
	struct echo_message *reply = &probe->reply;
	union echo_sockaddr from = {};
	socklen_t from_len = sizeof(from);
	ssize_t len = recvfrom(fd, bytes, sizeof(bytes), 0, &from.any, &from_len);

	if (len < 0 || echo_read(reply, (struct span){ bytes, len }) == ECHO_MALFORMED ||
	    reply->type != ECHO_REPLY || reply->handle != request->handle ||
	    reply->sequence != request->sequence || reply->sent != request->sent)
		return false;

	probe->rtt = prober_now() - probe->start;
	probe->len = len;
	if (from.any.sa_family == AF_INET)
		addr_from_bytes(&probe->from, &from.v4.sin_addr, sizeof(from.v4.sin_addr));
	else
		addr_from_bytes(&probe->from, &from.v6.sin6_addr, sizeof(from.v6.sin6_addr));
	if (reply->code == ECHO_SEE_MAPPING && reply->mapping.code) {
		reply->code = reply->mapping.code;
		reply->subcode = reply->mapping.subcode;
	}
	return true;
}

int prober_send(struct prober *prober, struct probe *probe)
{
	struct echo_message request = {
		.type = ECHO_REQUEST,
		.reply_mode = ECHO_MODE_UDP,
		.handle = prober->handle,
		.sequence = ++prober->sequence,
		.sent = echo_timestamp(),
		.n_fecs = 1,
		.fecs = { prober->fec },
		.mapping = probe->mapping,
	};
	int err;

	/* RFC 8029 4.8: not while we cannot tell the router which label to expect. */
	if (!probe->mapping.form || probe->mapping.stack.depth)
		request.flags = ECHO_F_VALIDATE;
	probe->answered = false;
	probe->start = prober_now();
	err = transmit(prober, &request, probe->ttl);
	while (!err && !probe->answered &&
	       await(prober->fd, probe->start + 1000 * prober->options.timeout.v))
		probe->answered = receive(prober->fd, &request, probe);
	return err;
}

const char *probe_words(const struct probe *probe)
{
	static const char * const words[] = {
		[ECHO_MALFORMED]	= "it calls the request malformed",
		[ECHO_NOT_UNDERSTOOD]	= "it does not understand a TLV",
		[ECHO_EGRESS]		= "egress",
		[ECHO_NO_MAPPING]	= "it does not know the LSP",
		[ECHO_MISMATCH]		= "not the link or label that the router before it named",
		[ECHO_UNKNOWN_UPSTREAM]	= "switched, from an unknown interface",
		[ECHO_SWITCHED]		= "switched",
		[ECHO_NO_FORWARDING]	= "its outgoing link cannot forward",
		[ECHO_WRONG_LABEL]	= "not the label that it gave the LSP",
		[ECHO_NO_ENTRY]		= "no entry for the label",
		[ECHO_WRONG_PROTOCOL]	= "RSVP does not run on the interface",
		[ECHO_PREMATURE]	= "the label stack ended early",
		[ECHO_FEC_CHANGE]	= "switched into or out of a tunnel",
	};
	uint8_t code = probe->reply.code;

	if (!probe->answered)
		return "no reply";
	return code < ARRAY_SIZE(words) && words[code] ? words[code] : "an unknown return code";
}

void probe_show(struct out *out, const struct probe *probe)
{
	out_bool(out, "answered", probe->answered);
	out_str(out, "text", probe_words(probe));
	if (!probe->answered)
		return;
	show_addr(out, "from", &probe->from);
	out_num(out, "code", probe->reply.code);
	out_num(out, "subcode", probe->reply.subcode);
	out_num(out, "rtt_us", probe->rtt);
}

void prober_print(const char *fmt, ...)
{
	char raw[512], text[TEXT_ESCAPED_SIZE(sizeof(raw))];
	va_list args;

	va_start(args, fmt);
	vsnprintf(raw, sizeof(raw), fmt, args);
	va_end(args);
	text_escape(text, sizeof(text), raw, strlen(raw));
	puts(text);
	fflush(stdout);
}
