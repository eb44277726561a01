# SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR BSD-3-Clause)
#
# After a change, run tools/gen-uapi and commit what it writes.

name: rsvp

protocol: genetlink-legacy

doc: |
  RSVP-TE signalling, per network namespace.

  Times are milliseconds and rates bits a second, unless an attribute says
  otherwise. An address is 4 or 16 bytes in network order. A switch is a u8
  that is 0 or 1. What has no value is left out of a reply.

  An add gives each setting that it leaves out its default. A set changes only
  the settings that it names; a repeated attribute replaces its whole list.

kernel-family:
  headers: [host/compat.h]

definitions:
  - name: lsp-name-max
    type: const
    value: 63
    doc: The longest name of an LSP. That of a device has at most 15 bytes.
  - name: hops-max
    type: const
    value: 255
    doc: The most entries in a list of hops or of excluded addresses.
  - name: segments-max
    type: const
    value: 16
    doc: The most segments of an LSP.
  - name: secret-max
    type: const
    value: 256
    doc: The longest secret of a key.
  - name: text-max
    type: const
    value: 255
    doc: The longest explanation that the agent can give.
  - name: echo-rate-max
    type: const
    value: 10000
    doc: The most MPLS echo requests that the agent can get in a second.
  - name: nlmsg-max
    type: const
    value: 65536
    doc: No message from the kernel is larger.
  - name: policy-data-max
    type: const
    value: 1024
    doc: The most bytes of one POLICY_DATA that can be given or are shown.
  - name: role
    type: enum
    doc: What this router is to a sender.
    entries:
      - name: ingress
        doc: the head-end
      - name: transit
        doc: a router on the way
      - name: egress
        doc: the tail-end
  - name: state
    type: enum
    doc: How far signalling has come.
    entries:
      - name: down
        doc: not signalled, or waiting to try again
      - name: signalling
        doc: waiting for a path, a verdict or a Resv
      - name: up
        doc: reserved and forwarding
  - name: egress-label
    type: enum
    doc: The label that an egress advertises.
    entries:
      - name: implicit-null
        doc: 3, so that the router before it pops
      - name: explicit-null
        doc: 0 or 2
      - name: allocate
        doc: one from the label range
  - name: verdict
    type: enum
    doc: An answer to an upcall.
    entries:
      - name: admit
        doc: go on, over the hops given if a path was asked for
      - name: refuse
        doc: deny it, or there is no path
      - name: abstain
        doc: leave a loose hop to IP routing
  - name: resv-style
    type: enum
    doc: A reservation style.
    entries:
      - name: se
        doc: shared explicit
      - name: ff
        doc: fixed filter
      - name: wf
        doc: wildcard filter
  - name: owner
    type: enum
    doc: Who made an object. It is recorded, and restricts nobody.
    entries:
      - name: user
        doc: an operator, or any other program
      - name: agent
        doc: the agent, from its configuration file
      - name: kernel
        doc: the kernel, for a bypass that the agent is to compute
  - name: admin-status
    type: enum
    doc: Whether an LSP is in service.
    entries:
      - name: up
        doc: it carries its client's traffic
      - name: down
        doc: it keeps its labels and bandwidth, and no router forwards on it
      - name: testing
        doc: its ends keep the client's traffic out, and the routers between forward
  - name: upcall-kind
    type: enum
    doc: A question to the agent.
    entries:
      - name: lsp-path
        doc: a path for a dynamic LSP of this router
      - name: loose-hop
        doc: the strict hops that lead to a loose one
      - name: policy
        doc: whether to admit a new Path, or a flow's Resv
      - name: connect
        doc: make a cross-connect, and say when it is made
      - name: segment
        doc: a merge node for an LSP, and a route there that avoids its own
      - name: detour
        doc: the strict hops that lead round a next hop, and back to its LSP
  - name: fast-reroute
    type: enum
    doc: What each router on an LSP is asked to have a way round (RFC 4090).
    entries:
      - name: none
        doc: nothing
      - name: link
        doc: the link to its next hop
      - name: node
        doc: its next hop, or the link where that cannot be done
  - name: repair-method
    type: enum
    doc: A kind of backup path for fast reroute.
    entries:
      - name: any
        doc: whichever each router prefers
      - name: facility
        doc: a bypass tunnel, which many LSPs share
      - name: one-to-one
        doc: a detour for this LSP alone
  - name: detour
    type: enum
    doc: How this router tells its detours from the LSPs that they protect.
    entries:
      - name: sender-template
        doc: by an address of its own as the sender
      - name: path-specific
        doc: by a DETOUR object
      - name: none
        doc: it makes no detours
  - name: key-algo
    type: enum
    doc: The digest of an INTEGRITY key.
    entries:
      - name: hmac-md5
        doc: HMAC with MD5
      - name: hmac-sha1
        doc: HMAC with SHA-1
      - name: hmac-sha256
        doc: HMAC with SHA-256
  - name: reason
    type: enum
    doc: An entry of an LSP's history.
    entries:
      - name: added
        doc: the LSP was made
      - name: changed
        doc: its settings changed
      - name: signalled
        doc: a Path was sent
      - name: up
        doc: a Resv brought it up
      - name: moved
        doc: make-before-break moved it to a new path or bandwidth
      - name: shutdown
        doc: it was shut down
      - name: path-error
        doc: a router refused it; has code, value and node
      - name: local-error
        doc: this router refused it; has code and value
      - name: resv-tear
        doc: the next hop tore the reservation down
      - name: resv-timeout
        doc: the next hop stopped refreshing the reservation
      - name: link-down
        doc: the outgoing link failed
      - name: neighbor-lost
        doc: Hello lost the next hop
      - name: no-answer
        doc: no Resv came in time
      - name: no-router-id
        doc: there is no router id of the endpoint's family
      - name: not-enabled
        doc: the route leads over an interface without RSVP
      - name: no-agent
        doc: it needs a computed path, and no agent is attached
      - name: agent-timeout
        doc: the agent did not answer in time
      - name: no-path
        doc: the agent found no path
      - name: no-memory
        doc: memory ran out
      - name: limit
        doc: one of the router's limits was reached
      - name: notice
        doc: a PathErr that leaves the LSP up; has code, value and node
      - name: reroute-request
        doc: a router asked for the LSP to be moved
      - name: admin-request
        doc: a router asked for another administrative status; has node
      - name: deleted
        doc: a router asked for its deletion, so it was shut down; has node
      - name: lsp-failed
        doc: a router found a path of a protected LSP broken; has code, value and node
      - name: switched
        doc: the traffic went to the backup
      - name: reverted
        doc: the traffic went back to the working path
      - name: command
        doc: the operator gave a recovery command
      - name: no-backup
        doc: the backup that it is to share is not to be had
  - name: recovery
    type: enum
    doc: How an LSP recovers from a failure (RFC 4872).
    entries:
      - name: none
        doc: it is signalled again
      - name: one-plus-one
        doc: both paths carry the traffic, and each receiver selects by itself
      - name: one-plus-one-bidir
        doc: both paths carry the traffic, and the two ends select together
      - name: one-to-n
        doc: the backup serves one working LSP at a time, or else extra traffic
      - name: reroute
        doc: the backup is reserved, and is cross-connected after a failure
      - name: shared-mesh
        doc: likewise, and it shares bandwidth with the backups of disjoint LSPs
      - name: full-reroute
        doc: the backup is signalled after a failure
  - name: recovery-command
    type: enum
    doc: What an operator can tell a protected LSP (RFC 4872 13).
    entries:
      - name: clear
        doc: no command is in effect
      - name: lockout-backup
        doc: the backup carries neither normal nor extra traffic
      - name: lockout-normal
        doc: the backup carries no normal traffic
      - name: force
        doc: use the backup, whatever the state of the other paths
      - name: switch
        doc: use the backup, unless there is a fault
      - name: revert
        doc: go back to the working path now, unless it has a fault
  - name: switch-cause
    type: enum
    doc: Why the traffic of a protected LSP is where it is.
    entries:
      - name: none
        doc: it has never moved
      - name: failure
        doc: the working path has failed
      - name: wait-to-restore
        doc: the working path is back, and must stay so for a while
      - name: non-revertive
        doc: the working path is back, and the traffic is set to stay
      - name: command
        doc: the operator said so
      - name: restored
        doc: the working path is back
      - name: backup-failure
        doc: the backup has failed
      - name: displaced
        doc: another LSP needs the backup more
      - name: peer
        doc: the node at the other end said so
  - name: recovery-flag
    type: flags
    doc: A sender's part in recovery. The first four are PROTECTION's bits.
    entries:
      - name: secondary
        doc: it is reserved, but not yet activated
      - name: protecting
        doc: it protects another LSP
      - name: notification
        doc: signalling only reports a switch, and does not cause it
      - name: operational
        doc: it protects, and is carrying the normal traffic
      - name: dormant
        doc: it is not cross-connected here
      - name: junction
        doc: the two paths part or meet here
      - name: selected
        doc: at a junction, it carries the normal traffic
      - name: failed
        doc: at a junction, it is known to be broken
  - name: obstacle
    type: flags
    doc: A system setting that stands in the way of an interface's LSPs.
    entries:
      - name: no-address
        doc: the interface has no address to signal from
      - name: ipv4-forwarding
        doc: net.ipv4.conf.DEV.forwarding is off
      - name: ipv6-forwarding
        doc: net.ipv6.conf.all.forwarding is off
      - name: rp-filter
        doc: strict rp_filter, on DEV or on all, drops what leaves an LSP
  - name: hello-state
    type: enum
    doc: What Hello knows of a neighbour.
    entries:
      - name: 'off'
        doc: no Hellos are sent to it
      - name: init
        doc: it has never answered
      - name: up
        doc: it answers
      - name: down
        doc: it has stopped answering
  - name: restart-mode
    type: enum
    doc: The part that a router takes in graceful restart (RFC 3473 9).
    entries:
      - name: 'off'
        doc: none
      - name: helper
        doc: it waits for a neighbour that restarts, and helps it to recover
      - name: 'on'
        doc: it helps, and keeps forwarding through a restart of its own
  - name: restart-phase
    type: enum
    doc: How far a router or a neighbour is with a restart.
    entries:
      - name: normal
        doc: there is none under way
      - name: waiting
        doc: the neighbour is silent, and its state is kept for its restart time
      - name: synchronizing
        doc: this router has restarted, and Hellos have yet to pass both ways
      - name: recovering
        doc: it has restarted, and its state is being signalled again
  - name: flow-excess
    type: enum
    doc: What happens to the packets that exceed a reservation.
    entries:
      - name: best-effort
        doc: they go on without priority
      - name: drop
        doc: they are dropped
  - name: flow-service
    type: enum
    doc: An integrated service.
    entries:
      - name: controlled-load
        doc: RFC 2211
      - name: guaranteed
        doc: RFC 2212
  - name: region
    type: enum
    doc: On which side of an aggregation region's edge a link is (RFC 3175).
    entries:
      - name: exterior
        doc: flows are reserved on it one by one
      - name: interior
        doc: flows cross it in aggregates

attribute-sets:
  - name: router
    doc: The namespace's settings, and what it holds.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: id4
        type: binary
        doc: The IPv4 router id. By default, the loopback's address.
      - name: id6
        type: binary
        doc: The IPv6 router id. By default, the loopback's address.
      - name: label-min
        type: u32
        doc: The lowest label to allocate, 16 or more.
      - name: label-max
        type: u32
        doc: The highest label to allocate, 1048575 or less.
      - name: egress-label
        type: u32
        enum: egress-label
        doc: What to advertise as an egress.
      - name: policy-default
        type: u32
        enum: verdict
        doc: Whether to admit or refuse a Path on which the agent is silent.
      - name: upcall-timeout
        type: u32
        doc: How long to wait for the agent's answer.
      - name: soft-preemption-time
        type: u32
        doc: >-
          How long a softly preempted LSP has to move. 0 always preempts hard.
      - name: drain-timeout
        type: u32
        doc: How long an LSP has to leave what is drained. 0 never forces it.
      - name: drain
        type: u8
        checks: {max: 1}
        doc: Ask head-ends to move their LSPs off this router.
      - name: ttl-propagate
        type: u8
        checks: {max: 1}
        doc: Copy the TTL between IP and label (RFC 3443's uniform model).
      - name: resv-confirm
        type: u8
        checks: {max: 1}
        doc: Ask for a ResvConf as the egress.
      - name: max-states
        type: u32
        doc: The most senders in the namespace.
      - name: max-neighbor-states
        type: u32
        doc: The most Path and Resv states from one neighbour.
      - name: max-neighbors
        type: u32
        doc: The most neighbours.
      - name: max-session-senders
        type: u32
        doc: The most senders in one session.
      - name: max-input-queue
        type: u32
        doc: The most packets from one neighbour that wait to be read.
      - name: max-output-queue
        type: u32
        doc: The most one-off messages that wait for one neighbour.
      - name: max-upcalls
        type: u32
        doc: The most questions that wait for the agent.
      - name: max-message-size
        type: u32
        doc: The largest message that is accepted, in bytes.
      - name: max-route-length
        type: u32
        doc: The most subobjects in an explicit or recorded route.
      - name: max-error-rate
        type: u32
        doc: The most error messages a second to one neighbour.
      - name: max-nack-rate
        type: u32
        doc: The most NACKs a second to one neighbour.
      - name: active-id4
        type: binary
        doc: The IPv4 router id in use.
      - name: active-id6
        type: binary
        doc: The IPv6 router id in use.
      - name: interfaces
        type: u32
        doc: How many interfaces are enabled.
      - name: neighbors
        type: u32
        doc: How many neighbours there are.
      - name: sessions
        type: u32
        doc: How many senders there are, in every role.
      - name: lsps
        type: u32
        doc: How many LSPs this router heads.
      - name: labels
        type: u32
        doc: How many labels are allocated.
      - name: upcalls
        type: u32
        doc: How many questions wait for the agent.
      - name: agent-kinds
        type: u32
        enum: upcall-kind
        enum-as-flags: true
        doc: What the agent answers. Present only while one is attached.
      - name: label-conversion
        type: u8
        checks: {max: 1}
        doc: A circuit may leave on another channel than it came on.
      - name: notify-send
        type: u8
        checks: {max: 1}
        doc: Send Notify to the routers that ask for it.
      - name: notify-egress
        type: u8
        checks: {max: 1}
        doc: Ask for Notify about the LSPs that end here.
      - name: notify-interval
        type: u32
        doc: How long notifications wait to be combined.
      - name: deletion-timeout
        type: u32
        doc: How long a graceful deletion waits for the other routers.
      - name: graceful-restart
        type: u32
        enum: restart-mode
        doc: The part that this router takes in graceful restart.
      - name: restart-time
        type: u32
        doc: >-
          How long neighbours are to wait for this router, and forwarding lasts
          without rsvp.ko. 0xffffffff is for ever.
      - name: recovery-time
        type: u32
        doc: How long the kept state has to be signalled again after a restart.
      - name: restart-phase
        type: u32
        enum: restart-phase
        doc: How far its own restart is.
      - name: restart-time-left
        type: u32
        doc: Until the recovery period ends.
      - name: recovered
        type: u32
        doc: How many senders have been recovered since the last restart.
      - name: unrecovered
        type: u32
        doc: How many more are kept.
      - name: hold-off
        type: u32
        doc: How long a failure must last before recovery begins.
      - name: wait-to-restore
        type: u32
        doc: How long a working path must be back before traffic returns.
      - name: flow-priority
        type: u32
        doc: >-
          The priority, as qdiscs see it, of the packets that keep within a
          reservation.
      - name: flow-excess
        type: u32
        enum: flow-excess
        doc: What happens to the others.
      - name: blockade
        type: u32
        doc: >-
          For how many refresh periods a refused request is kept out of merging
          (RFC 2205 3.5).
      - name: auto-bypass
        type: u8
        checks: {max: 1}
        doc: Have the agent compute the bypasses that protected LSPs lack.
      - name: detour
        type: u32
        enum: detour
        doc: Whether and how it signals detours.
      - name: dscp-controlled-load
        type: u8
        checks: {max: 63}
        doc: The DSCP of controlled load's aggregates, or zero for none.
      - name: dscp-guaranteed
        type: u8
        checks: {max: 63}
        doc: The same for guaranteed service.
      - name: aggregate-block
        type: u64
        doc: The rate of which an aggregate reserves a multiple.
      - name: aggregate-hold
        type: u32
        doc: The time before one shrinks, or zero for two refresh periods.
      - name: aggregate-turnaround
        type: u8
        checks: {max: 1}
        doc: Reserve all that an aggregate offers, if that has a limit.
  - name: label-range
    doc: Labels from first to last, both included.
    attributes:
      - name: first
        type: u32
        doc: The lowest label.
      - name: last
        type: u32
        doc: The highest. By default, the first.
      - name: exclude
        type: flag
        doc: A label set leaves these out.
  - name: interface
    doc: An interface on which RSVP is enabled.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: ifindex
        type: u32
        checks: {min: 1}
        doc: The device.
      - name: ifname
        type: string
        doc: The device's name.
      - name: owner
        type: u32
        enum: owner
        doc: Who enabled it.
      - name: bandwidth
        type: u64
        doc: The configured bandwidth. By default, the link's speed.
      - name: subscription
        type: u32
        doc: How much of the bandwidth can be reserved, in per cent.
      - name: admin-group
        type: u32
        doc: The resource classes that affinities are matched against.
      - name: refresh
        type: u32
        doc: The refresh period.
      - name: long-refresh
        type: u32
        doc: The refresh period with neighbours that follow RFC 8370. 0 is off.
      - name: hello
        type: u32
        doc: The Hello interval. 0 is off.
      - name: hello-node-id
        type: u8
        checks: {max: 1}
        doc: Send Hellos from the router id (RFC 4558).
      - name: refresh-reduction
        type: u8
        checks: {max: 1}
        doc: Use RFC 2961 with the neighbours that can.
      - name: bundle
        type: u8
        checks: {max: 1}
        doc: Send Bundle messages to the neighbours that take them.
      - name: retransmit-interval
        type: u32
        doc: The wait before the first retransmission (Rf).
      - name: retransmit-increase
        type: u32
        doc: How much each later wait grows, in per cent (Delta).
      - name: retransmit-limit
        type: u32
        doc: The most rapid transmissions of a message (Rl).
      - name: summary-check
        type: u32
        doc: >-
          Look for an unnoticed change to a state after this many summary
          refreshes (RFC 2961 5.5). 0 is never.
      - name: summary-limit
        type: u32
        doc: >-
          Send a full refresh after this many summary refreshes (RFC 2961 5.5).
          0 is never.
      - name: window
        type: u32
        doc: The most unacknowledged messages to one neighbour.
      - name: drain
        type: u8
        checks: {max: 1}
        doc: Ask head-ends to move their LSPs off this link.
      - name: up
        type: u8
        checks: {max: 1}
        doc: Whether the device is running and has a carrier.
      - name: mtu
        type: u32
        doc: The device's MTU.
      - name: active-bandwidth
        type: u64
        doc: The bandwidth in use. Left out if unlimited.
      - name: reservable
        type: u64
        doc: The bandwidth after subscription. Left out if unlimited.
      - name: reserved
        type: u64
        doc: The sum of the reservations.
      - name: unreserved
        type: u64
        multi-attr: true
        doc: What is left at each priority, from 0 to 7. Left out if unlimited.
      - name: obstacles
        type: u32
        enum: obstacle
        doc: >-
          The system settings that are in the way. Add and set also name one in
          the text of their extended ack.
      - name: control
        type: binary
        doc: >-
          The neighbour's address on the control network. It makes this a TE
          link, which carries data and no signalling (RFC 3473 8).
      - name: address
        type: binary
        doc: This end of a numbered TE link.
      - name: remote-address
        type: binary
        doc: Its far end.
      - name: remote-router
        type: binary
        doc: The neighbour's IPv4 router id.
      - name: id
        type: u32
        doc: This end of an unnumbered TE link. By default, the ifindex.
      - name: remote-id
        type: u32
        doc: Its far end.
      - name: component
        type: u32
        doc: This link's id in a bundle (RFC 4201).
      - name: remote-component
        type: u32
        doc: The neighbour's id for it.
      - name: switching
        type: u8
        multi-attr: true
        doc: Up to 16 switching types (RFC 3471). By default, packets.
      - name: encoding
        type: u8
        multi-attr: true
        doc: Up to 16 encodings. By default, the switching types' own.
      - name: gpid
        type: u16
        multi-attr: true
        doc: Up to 16 payloads that can end here. By default, any.
      - name: link-protection
        type: u8
        doc: The link flags that it offers (RFC 3471 7.1).
      - name: channels
        type: nest
        multi-attr: true
        nested-attributes: label-range
        doc: The labels of circuits, ascending, and at most 1024 in all.
      - name: mirror
        type: u8
        checks: {max: 1}
        doc: Wavebands that arrive here are mirrored.
      - name: channels-in
        type: u32
        doc: How many channels are in use towards this router.
      - name: channels-out
        type: u32
        doc: How many are in use away from it.
      - name: signal-lost
        type: flag
        doc: A loss of signal has been reported.
      - name: channel
        type: u32
        doc: The one channel that a report is about.
      - name: reserved-secondary
        type: u64
        doc: The part of reserved that is for secondary LSPs, if any.
      - name: latency
        type: u32
        doc: >-
          The least time that a packet takes, in microseconds, for a flow's
          ADSPEC.
      - name: guaranteed-delay
        type: u32
        doc: >-
          The link's part of guaranteed service's error term D, in microseconds,
          beyond the time for one packet.
      - name: region
        type: u32
        enum: region
        doc: Whether it lies inside an aggregation region.
      - name: region-level
        type: u8
        doc: How deeply that region is nested, from 1 to 32.
  - name: hop
    doc: A hop of an explicit route.
    attributes:
      - name: address
        type: binary
        doc: The address or prefix.
      - name: prefix-len
        type: u8
        checks: {max: 128}
        doc: By default, the whole address.
      - name: loose
        type: flag
        doc: Other routers may come before this one.
      - name: interface
        type: u32
        doc: An unnumbered interface of the router whose id is the address.
      - name: label
        type: u32
        doc: The label to use on the link (RFC 3473 5.1).
      - name: upstream-label
        type: u32
        doc: The same for the reverse direction.
  - name: generalized-label
    doc: A label of any length (RFC 3471 3.2).
    attributes:
      - name: words
        type: binary
        sub-type: u32
        doc: Its first 1024 words, in host order.
      - name: waveband
        type: flag
        doc: >-
          The words are a waveband's id, start and end. It is mirrored if the
          start is the higher.
  - name: route-hop
    doc: A hop of an explicit or recorded route that came from the wire.
    attributes:
      - name: address
        type: binary
        doc: The address or prefix.
      - name: prefix-len
        type: u8
        doc: The prefix length.
      - name: loose
        type: flag
        doc: Other routers may come before this one.
      - name: interface
        type: u32
        doc: An unnumbered interface of the router whose id is the address.
      - name: label
        type: u32
        doc: The label that follows the address.
      - name: upstream-label
        type: u32
        doc: The label of the reverse direction.
      - name: flags
        type: u8
        doc: The flags of a recorded address (RFC 3209 4.4.1, RFC 4561).
      - name: as-number
        type: u32
        doc: An autonomous system, in place of an address.
      - name: unknown-type
        type: u8
        doc: The type of a subobject that is none of these.
      - name: long-label
        type: nest
        nested-attributes: generalized-label
        doc: In place of label, one that is not a single word.
      - name: long-upstream-label
        type: nest
        nested-attributes: generalized-label
        doc: The same in place of upstream-label.
  - name: sonet
    doc: SONET/SDH traffic parameters (RFC 4606 2.1).
    attributes:
      - name: signal-type
        type: u8
        doc: The elementary signal.
      - name: rcc
        type: u8
        doc: The kinds of contiguous concatenation that are asked for.
      - name: ncc
        type: u16
        doc: How many components are contiguous.
      - name: nvc
        type: u16
        doc: How many are virtually concatenated.
      - name: multiplier
        type: u16
        doc: How many such signals there are. By default, 1.
      - name: transparency
        type: u32
        doc: The layers of overhead that must pass unchanged.
      - name: profile
        type: u32
        doc: The profile.
  - name: way
    doc: One direction of a generalized LSP through this router.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: ifindex-in
        type: u32
        doc: >-
          Where its traffic arrives. At a circuit's end, that may be the port.
      - name: ifindex-out
        type: u32
        doc: Where it leaves, likewise.
      - name: label-in
        type: nest
        nested-attributes: generalized-label
        doc: The label that it arrives with. A port has none.
      - name: label-out
        type: nest
        nested-attributes: generalized-label
        doc: The label that it leaves with.
      - name: connect-id
        type: u32
        doc: >-
          Names a circuit's cross-connect. The agent takes one apart when no
          sender shows its id any more.
      - name: connected
        type: flag
        doc: The agent has said that the cross-connect is made.
      - name: packets
        type: u64
        doc: How many packets came with a packet LSP's reverse label.
      - name: bytes
        type: u64
        doc: How many bytes came with it.
  - name: record
    doc: Something that happened to an LSP.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: age
        type: u64
        doc: How long ago.
      - name: reason
        type: u32
        enum: reason
        doc: What happened.
      - name: lsp-id
        type: u32
        doc: The LSP id of the attempt.
      - name: code
        type: u8
        doc: The error code, if it is an RSVP error.
      - name: value
        type: u16
        doc: The error value, if it is an RSVP error.
      - name: node
        type: binary
        doc: The router that reported it.
      - name: link
        type: binary
        doc: The link that the error names, or the router id of its end.
      - name: link-id
        type: u32
        doc: That end, if the link is unnumbered or a component.
  - name: lsp-path
    doc: The working path of a protected LSP, or its backup.
    attributes:
      - name: state
        type: u32
        enum: state
        doc: Its state.
      - name: hop
        type: nest
        multi-attr: true
        nested-attributes: hop
        doc: Its route, as configured or as the agent last computed it.
      - name: sender
        type: nest
        nested-attributes: nested-session
        doc: The sender that is up, or else the one that is being signalled.
      - name: error
        type: nest
        nested-attributes: record
        doc: Its last failure, until an attempt succeeds.
      - name: error-text
        type: string
        doc: The agent's explanation of that failure.
  - name: protection
    doc: Where the traffic of a protected LSP is, and why.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: on-backup
        type: flag
        doc: The backup carries the traffic.
      - name: ready
        type: flag
        doc: The backup could take the traffic now.
      - name: cause
        type: u32
        enum: switch-cause
        doc: Why the traffic is where it is.
      - name: age
        type: u64
        doc: How long it has been there.
      - name: revert-in
        type: u64
        doc: How long until it goes back, while it waits to restore.
      - name: switches
        type: u32
        doc: How often it has moved, either way.
      - name: command
        type: u32
        enum: recovery-command
        doc: The operator's command that is in effect, if any.
      - name: working
        type: nest
        nested-attributes: lsp-path
        doc: The working path. Extra traffic has none.
      - name: backup
        type: nest
        nested-attributes: lsp-path
        doc: The backup, its own or a shared one, if it has any.
  - name: segment
    doc: A part of an LSP that is to be protected (RFC 4873).
    attributes:
      - name: type
        type: u32
        enum: recovery
        doc: How it recovers.
      - name: hop
        type: nest
        nested-attributes: hop
        multi-attr: true
        doc: >-
          The route of its recovery LSP, from the branch node to the merge node.
          Without any, the LSP's routers choose their segments themselves.
      - name: required
        type: flag
        doc: The LSP fails if this segment does.
  - name: recorded-segment
    doc: A segment, as a SECONDARY_RECORD_ROUTE tells of it.
    attributes:
      - name: type
        type: u32
        enum: recovery
        doc: How it recovers, if that is recorded. Shared mesh reads as reroute.
      - name: active
        type: flag
        doc: Its recovery LSP carries the traffic.
      - name: hop
        type: nest
        nested-attributes: route-hop
        multi-attr: true
        doc: Its route, from the end that is nearer to this router.
  - name: lsp
    doc: An LSP that this router heads.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: name
        type: string
        checks: {max-len: lsp-name-max}
        doc: Its name, and that of its device.
      - name: nodev
        type: flag
        doc: It has no device. Only add can choose this.
      - name: owner
        type: u32
        enum: owner
        doc: Who made it.
      - name: to
        type: binary
        doc: The endpoint.
      - name: from
        type: binary
        doc: The sender's address. By default, the router id.
      - name: bandwidth
        type: u64
        doc: What to reserve.
      - name: setup-priority
        type: u8
        checks: {max: 7}
        doc: Whom it may preempt. 0 is the strongest.
      - name: hold-priority
        type: u8
        checks: {max: 7}
        doc: Who may preempt it. 0 is the strongest.
      - name: hop
        type: nest
        multi-attr: true
        nested-attributes: hop
        doc: >-
          The explicit route, in order. With neither this nor dynamic, the LSP
          follows IP routing.
      - name: dynamic
        type: u8
        checks: {max: 1}
        doc: The agent computes the route.
      - name: record-route
        type: u8
        checks: {max: 1}
        doc: Record the route and its labels.
      - name: soft-preemption
        type: u8
        checks: {max: 1}
        doc: Ask for time to move when preempted (RFC 5712).
      - name: police
        type: u8
        checks: {max: 1}
        doc: Drop what exceeds the bandwidth.
      - name: shutdown
        type: u8
        checks: {max: 1}
        doc: Keep the LSP, but do not signal it.
      - name: style
        type: u32
        enum: resv-style
        doc: The style to ask for, se or ff.
      - name: exclude-any
        type: u32
        doc: Use no link that is in any of these groups.
      - name: include-any
        type: u32
        doc: Use only links that are in one of these groups.
      - name: include-all
        type: u32
        doc: Use only links that are in all of these groups.
      - name: exclude-node
        type: binary
        multi-attr: true
        doc: For the agent. Routers to avoid.
      - name: exclude-link
        type: binary
        multi-attr: true
        doc: For the agent. Links to avoid, by either end's address.
      - name: hop-limit
        type: u32
        doc: For the agent. The most hops, or 0.
      - name: reoptimize
        type: u32
        doc: >-
          For the agent. How often to look for a better path. 0 is only on
          command.
      - name: auto-bandwidth-min
        type: u64
        doc: For the agent. The least that auto-bandwidth reserves.
      - name: auto-bandwidth-max
        type: u64
        doc: For the agent. The most that it reserves. 0 is off.
      - name: auto-bandwidth-interval
        type: u32
        doc: For the agent. How often it adjusts.
      - name: auto-bandwidth-threshold
        type: u32
        doc: For the agent. The least change that it makes, in per cent.
      - name: state
        type: u32
        enum: state
        doc: Its state.
      - name: state-age
        type: u64
        doc: How long it has been in that state.
      - name: retry-in
        type: u64
        doc: How long until the next attempt.
      - name: ifindex
        type: u32
        doc: Its device.
      - name: tunnel-id
        type: u32
        doc: The tunnel id in its SESSION.
      - name: mtu
        type: u32
        doc: The path MTU that is left for IP.
      - name: active
        type: nest
        nested-attributes: nested-session
        doc: The sender that carries the traffic.
      - name: pending
        type: nest
        nested-attributes: nested-session
        doc: The sender that is being signalled, without its routes.
      - name: computed-hop
        type: nest
        multi-attr: true
        nested-attributes: hop
        doc: The route that the agent last computed.
      - name: error
        type: nest
        nested-attributes: record
        doc: The last failure, until an attempt succeeds.
      - name: error-text
        type: string
        doc: The agent's explanation of that failure.
      - name: history
        type: nest
        multi-attr: true
        nested-attributes: record
        doc: The latest events, oldest first.
      - name: packets
        type: u64
        doc: How many packets its device has sent.
      - name: bytes
        type: u64
        doc: How many bytes its device has sent.
      - name: bidirectional
        type: u8
        checks: {max: 1}
        doc: It carries traffic both ways (RFC 3473 3).
      - name: switching
        type: u8
        doc: >-
          The switching type (RFC 3471). Any but 1 to 4, which switch packets,
          makes it a circuit, and that has no device.
      - name: encoding
        type: u8
        doc: The encoding. By default, the switching type's own.
      - name: gpid
        type: u16
        doc: The payload. By default, one that suits the switching type.
      - name: link-protection
        type: u8
        doc: Link flags, one of which each link must offer.
      - name: waveband
        type: u8
        checks: {max: 1}
        doc: A circuit's channels are neighbours, switched as one.
      - name: width
        type: u16
        doc: How many channels a circuit takes. By default, 1.
      - name: label-set
        type: nest
        multi-attr: true
        nested-attributes: label-range
        doc: The labels that the first hop may choose from.
      - name: suggested-label
        type: u32
        doc: The label to suggest to the first hop.
      - name: port
        type: u32
        doc: The ifindex of the device where a circuit begins.
      - name: sonet
        type: nest
        nested-attributes: sonet
        doc: The signal of a TDM circuit, in place of a bandwidth.
      - name: notify
        type: u8
        checks: {max: 1}
        doc: Ask the routers on its way to report its failures by Notify.
      - name: notify-address
        type: binary
        doc: Whom they notify. By default, the sender's address.
      - name: admin-status
        type: u32
        enum: admin-status
        doc: >-
          Whether it is in service. Setting it also drops the status that other
          routers have asked for.
      - name: admin-flags
        type: u32
        doc: >-
          The bits of ADMIN_STATUS that are set here or asked for by others, if
          any.
      - name: graceful
        type: u8
        checks: {max: 1}
        doc: >-
          Announce the deletion to its routers before the tear. By default, only
          a circuit does.
      - name: recovery
        type: u32
        enum: recovery
        doc: How it recovers from a failure.
      - name: backup-hop
        type: nest
        multi-attr: true
        nested-attributes: hop
        doc: The backup's explicit route. Without it, the agent computes one.
      - name: share
        type: string
        checks: {max-len: lsp-name-max}
        doc: For one-to-n, the LSP whose backup this one uses too.
      - name: extra-traffic
        type: u8
        checks: {max: 1}
        doc: >-
          With share. It has no path of its own, and uses that backup while no
          other traffic needs it.
      - name: non-revertive
        type: u8
        checks: {max: 1}
        doc: Traffic stays on the backup when the working path is back.
      - name: hold-off
        type: u32
        doc: As the router's, which is the default.
      - name: wait-to-restore
        type: u32
        doc: As the router's, which is the default.
      - name: protection
        type: nest
        nested-attributes: protection
        doc: The state of its recovery, if it has any.
      - name: command
        type: u32
        enum: recovery-command
        doc: For lsp-switchover, what to do.
      - name: segment
        type: nest
        nested-attributes: segment
        multi-attr: true
        doc: Its segments, which have at most 255 hops together.
      - name: failed-segments
        type: u32
        doc: >-
          A bit for each of those, from the lowest, whose failure has been
          reported. One that the active sender has recorded is up again.
      - name: fast-reroute
        type: u32
        enum: fast-reroute
        doc: The local protection that it asks for.
      - name: repair-method
        type: u32
        enum: repair-method
        doc: The kind of backup paths that it asks for.
      - name: repair-bandwidth
        type: u64
        doc: What each of them is to guarantee, or 0.
      - name: repair-hop-limit
        type: u32
        doc: The most routers between the two ends of each, or 0 for any number.
      - name: bypass
        type: u32
        doc: The interface whose LSPs it carries when that fails, if any.
      - name: bypass-users
        type: u32
        doc: How many LSPs it stands by for, if it is a bypass.
  - name: tail
    doc: What a bidirectional LSP or a circuit gets where it ends.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: name
        type: string
        checks: {max-len: lsp-name-max}
        doc: Its name, and that of its device.
      - name: owner
        type: u32
        enum: owner
        doc: Who made it.
      - name: from
        type: binary
        doc: The sender's address of the LSP that it is for.
      - name: lsp
        type: string
        checks: {max-len: lsp-name-max}
        doc: The head-end's name for that LSP. By default, any.
      - name: port
        type: u32
        checks: {min: 1}
        doc: >-
          The ifindex of the device where a circuit ends. Without it, the tail
          is for packets and has a device of its own.
      - name: ifindex
        type: u32
        doc: Its device.
      - name: active
        type: nest
        nested-attributes: nested-session
        doc: The sender that it serves, without its routes.
      - name: packets
        type: u64
        doc: How many packets its device has sent.
      - name: bytes
        type: u64
        doc: How many bytes its device has sent.
      - name: extra-traffic
        type: flag
        doc: It is for the extra traffic of a one-to-n LSP, not for its own.
  - name: traffic
    doc: A TSPEC or FLOWSPEC from the wire (RFC 2210).
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: service
        type: u32
        enum: flow-service
        doc: The service of a FLOWSPEC.
      - name: rate
        type: u64
        doc: The token rate.
      - name: bucket
        type: u64
        doc: The depth of the bucket, in bytes.
      - name: peak-rate
        type: u64
        doc: The peak rate. Left out if unlimited.
      - name: min-unit
        type: u32
        doc: The minimum policed unit, in bytes.
      - name: max-size
        type: u32
        doc: The largest packet, in bytes.
      - name: guaranteed-rate
        type: u64
        doc: Guaranteed service's rate R.
      - name: slack
        type: u32
        doc: Its slack term, in microseconds.
  - name: adspec
    doc: What the path up to this router offers (RFC 2210, RFC 2215).
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: hops
        type: u32
        doc: How many routers on it have integrated services.
      - name: bandwidth
        type: u64
        doc: That of its narrowest link, if known.
      - name: latency
        type: u32
        doc: The least time that a packet takes, in microseconds.
      - name: mtu
        type: u32
        doc: The path MTU.
      - name: broken
        type: u8
        checks: {max: 1}
        doc: Some router on it does not speak RSVP.
      - name: controlled-load
        type: u8
        checks: {max: 1}
        doc: Each router that does offers controlled load.
      - name: guaranteed
        type: u8
        checks: {max: 1}
        doc: Each offers guaranteed service.
      - name: c-total
        type: u32
        doc: Guaranteed service's error term C, in bytes.
      - name: d-total
        type: u32
        doc: Its error term D, in microseconds.
      - name: c-sum
        type: u32
        doc: C since the last point of reshaping.
      - name: d-sum
        type: u32
        doc: D since then.
  - name: branch
    doc: A link that the packets of a flow's sender leave by.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: ifindex
        type: u32
        doc: The interface.
      - name: next-hop
        type: binary
        doc: The neighbour, unless the flow goes to a group.
      - name: requests
        type: u32
        doc: How many next hops there have reserved.
      - name: reserved
        type: u64
        doc: >-
          What is booked. In a shared style, this and what follows are for all
          the senders that share it.
      - name: flowspec
        type: nest
        nested-attributes: traffic
        doc: The requests, merged.
      - name: packets
        type: u64
        doc: How many packets have conformed.
      - name: bytes
        type: u64
        doc: How many bytes have.
      - name: excess-packets
        type: u64
        doc: How many packets have not.
      - name: excess-bytes
        type: u64
        doc: How many bytes have not.
  - name: flow-filter
    doc: A sender that a reservation names.
    attributes:
      - name: address
        type: binary
        doc: Its address.
      - name: port
        type: u16
        doc: Its port, or 0.
  - name: flow
    doc: >-
      A sender or a reservation of this host, for an IP flow (RFC 2205). In each
      setting but the rate, 0 selects the default too.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: destination
        type: binary
        doc: The receiver, or a multicast group.
      - name: protocol
        type: u8
        doc: The IP protocol.
      - name: port
        type: u16
        doc: The destination port, or 0 for none.
      - name: source
        type: binary
        doc: A sender's address.
      - name: source-port
        type: u16
        doc: A sender's port, or 0 for any.
      - name: filter
        type: nest
        multi-attr: true
        nested-attributes: flow-filter
        doc: >-
          Up to 256 senders that a reservation is for. By default, each that
          announces itself.
      - name: owner
        type: u32
        enum: owner
        doc: Who made it.
      - name: socket
        type: u32
        doc: >-
          The port id of the netlink socket that it ends with. Add takes only
          the requester's own. That socket gets its notifications without
          joining a group.
      - name: rate
        type: u64
        doc: The token rate, IP headers included.
      - name: bucket
        type: u64
        doc: >-
          The largest burst, in bytes. By default, 100 ms at the rate and at
          least 16 KB.
      - name: peak-rate
        type: u64
        doc: The rate within a burst. By default, unlimited.
      - name: min-unit
        type: u32
        doc: A smaller packet counts as this many bytes. By default, 64.
      - name: max-size
        type: u32
        doc: The largest packet, in bytes. By default, the path's MTU.
      - name: policy-data
        type: binary
        doc: >-
          The contents of a POLICY_DATA object, in whole words, and at most
          policy-data-max bytes.
      - name: ifindex
        type: u32
        doc: Where a sender's packets to a group leave.
      - name: ttl
        type: u8
        doc: The TTL of a sender's packets. By default, 64.
      - name: style
        type: u32
        enum: resv-style
        doc: A reservation's style. If it is left out, ff.
      - name: service
        type: u32
        enum: flow-service
        doc: A reservation's service.
      - name: guaranteed-rate
        type: u64
        doc: Guaranteed service's rate R. By default, the token rate.
      - name: slack
        type: u32
        doc: Its slack term, in microseconds.
      - name: confirm
        type: u8
        checks: {max: 1}
        doc: A reservation asks for a ResvConf, and is not up before it.
      - name: state
        type: u32
        enum: state
        doc: Its state.
      - name: error
        type: nest
        nested-attributes: record
        doc: The code, value and node of the error that stands against it.
      - name: reserved
        type: u64
        doc: What is reserved for a sender.
      - name: confirmed
        type: flag
        doc: A reservation's ResvConf has come.
      - name: senders
        type: u32
        doc: How many senders' Paths a reservation has answered.
  - name: proxy
    doc: A prefix on whose behalf this router answers Paths.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: prefix
        type: binary
        doc: Its address.
      - name: prefix-len
        type: u8
        checks: {max: 128}
        doc: By default, the whole address.
      - name: service
        type: u32
        enum: flow-service
        doc: What to ask for. By default, controlled load.
      - name: owner
        type: u32
        enum: owner
        doc: Who made it.
      - name: socket
        type: u32
        doc: >-
          The port id of the netlink socket that it ends with. Add takes only
          the requester's own.
  - name: session
    doc: One sender of a session, in any role.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: destination
        type: binary
        doc: The endpoint.
      - name: tunnel-id
        type: u32
        doc: The tunnel id.
      - name: extended-tunnel-id
        type: binary
        doc: The extended tunnel id.
      - name: source
        type: binary
        doc: The sender's address.
      - name: lsp-id
        type: u32
        doc: The LSP id.
      - name: name
        type: binary
        doc: >-
          The session's name as it came from the wire. It may hold any bytes,
          and has no terminator.
      - name: bandwidth
        type: u64
        doc: What the sender asks for.
      - name: setup-priority
        type: u8
        doc: The set-up priority.
      - name: hold-priority
        type: u8
        doc: The holding priority.
      - name: attribute-flags
        type: u8
        doc: The flags of the SESSION_ATTRIBUTE.
      - name: exclude-any
        type: u32
        doc: An affinity, as for an LSP.
      - name: include-any
        type: u32
        doc: An affinity, as for an LSP.
      - name: include-all
        type: u32
        doc: An affinity, as for an LSP.
      - name: role
        type: u32
        enum: role
        doc: What this router is to it.
      - name: state
        type: u32
        enum: state
        doc: Its state.
      - name: style
        type: u32
        enum: resv-style
        doc: The style of its reservation.
      - name: label-in
        type: u32
        doc: The label that this router gave.
      - name: label-out
        type: u32
        doc: The label that the next hop gave.
      - name: ifindex-in
        type: u32
        doc: The interface towards the sender.
      - name: ifindex-out
        type: u32
        doc: The interface towards the endpoint.
      - name: previous-hop
        type: binary
        doc: The neighbour towards the sender.
      - name: next-hop
        type: binary
        doc: The neighbour towards the endpoint.
      - name: reserved
        type: u64
        doc: What is reserved for it.
      - name: mtu
        type: u32
        doc: The path MTU.
      - name: age
        type: u64
        doc: How long the state has existed, to the second.
      - name: path-lifetime
        type: u32
        doc: How long the Path state lasts without a refresh.
      - name: resv-lifetime
        type: u32
        doc: How long the Resv state lasts without a refresh.
      - name: confirmed
        type: flag
        doc: A ResvConf has come.
      - name: soft-preempted
        type: flag
        doc: It has lost its bandwidth, and has been asked to move.
      - name: explicit-hop
        type: nest
        multi-attr: true
        nested-attributes: route-hop
        doc: The rest of the explicit route.
      - name: upstream-hop
        type: nest
        multi-attr: true
        nested-attributes: route-hop
        doc: The route recorded in the Path, nearest router first.
      - name: downstream-hop
        type: nest
        multi-attr: true
        nested-attributes: route-hop
        doc: The route recorded in the Resv, nearest router first.
      - name: packets
        type: u64
        doc: How many packets came with its label.
      - name: bytes
        type: u64
        doc: How many bytes came with its label.
      - name: ifindex
        type: u32
        checks: {min: 1}
        doc: A filter that matches either interface.
      - name: neighbor
        type: binary
        doc: A filter that matches either neighbour.
      - name: label
        type: u32
        doc: A filter that matches either label.
      - name: switching
        type: u8
        doc: The switching type of a generalized label request.
      - name: encoding
        type: u8
        doc: Its encoding.
      - name: gpid
        type: u16
        doc: Its payload.
      - name: bidirectional
        type: flag
        doc: It carries traffic both ways.
      - name: link-protection
        type: u8
        doc: The link flags that it asks for.
      - name: sonet
        type: nest
        nested-attributes: sonet
        doc: Its SONET/SDH signal.
      - name: forward
        type: nest
        nested-attributes: way
        doc: >-
          A circuit's way from the sender. Label-in and label-out then hold only
          the first channel of each label.
      - name: reverse
        type: nest
        nested-attributes: way
        doc: The way back, if it is bidirectional.
      - name: tail
        type: string
        doc: The tail that serves it.
      - name: suggested-label-in
        type: nest
        nested-attributes: generalized-label
        doc: What the previous hop suggests.
      - name: suggested-label-out
        type: nest
        nested-attributes: generalized-label
        doc: What this router suggests to the next.
      - name: label-set-in
        type: nest
        multi-attr: true
        nested-attributes: label-range
        doc: The label set from the previous hop.
      - name: label-set-out
        type: nest
        multi-attr: true
        nested-attributes: label-range
        doc: The label set for the next.
      - name: truncated
        type: flag
        doc: A route or label set was cut short for the message to fit.
      - name: admin-status
        type: u32
        enum: admin-status
        doc: The status to ask its head-end for.
      - name: admin-flags
        type: u32
        doc: >-
          The bits of its ADMIN_STATUS, if any: 1 is deleting, 2 down and 4
          testing.
      - name: notify-upstream
        type: binary
        doc: Whom its Path asks to notify.
      - name: notify-downstream
        type: binary
        doc: Whom its Resv asks to notify.
      - name: notified-by
        type: binary
        doc: The router that reported the error of the last Notify about it.
      - name: notified-code
        type: u8
        doc: That error's code.
      - name: notified-value
        type: u16
        doc: That error's value.
      - name: recovery-scheme
        type: u32
        doc: The LSP flags of its PROTECTION (RFC 4872 14.1).
      - name: recovery-flags
        type: u32
        enum: recovery-flag
        doc: Its part in recovery.
      - name: association-id
        type: u32
        doc: The LSP id that its recovery ASSOCIATION names.
      - name: switch-cause
        type: u32
        enum: switch-cause
        doc: At a junction, why the traffic is where it is.
      - name: protocol
        type: u8
        doc: >-
          The IP protocol of a flow, which has this and the next two in place of
          a tunnel id and an LSP id.
      - name: port
        type: u16
        doc: Its destination port.
      - name: source-port
        type: u16
        doc: Its source port.
      - name: tspec
        type: nest
        nested-attributes: traffic
        doc: The traffic that its sender announces.
      - name: flowspec
        type: nest
        nested-attributes: traffic
        doc: What its receivers ask for, merged.
      - name: adspec
        type: nest
        nested-attributes: adspec
        doc: What the path up to here offers.
      - name: non-rsvp-hop
        type: flag
        doc: Its Path has just crossed a router that does not speak RSVP.
      - name: blockaded
        type: flag
        doc: A request that was refused upstream is kept out of the merge.
      - name: proxied
        type: flag
        doc: A proxy answers it here.
      - name: local-only
        type: flag
        doc: >-
          It goes no further, since multicast routing expects it on another
          link.
      - name: branch
        type: nest
        multi-attr: true
        nested-attributes: branch
        doc: The links that its packets leave by.
      - name: policy-data
        type: binary
        multi-attr: true
        doc: The contents of each POLICY_DATA, cut to policy-data-max bytes.
      - name: upstream-segment
        type: nest
        nested-attributes: recorded-segment
        multi-attr: true
        doc: The segments that end at this router or before it.
      - name: downstream-segment
        type: nest
        nested-attributes: recorded-segment
        multi-attr: true
        doc: The segments that start at this router or after it.
      - name: kept-alive
        type: flag
        doc: A segment carries it round a failure, and this router holds its state.
      - name: segment-error
        type: nest
        nested-attributes: record
        doc: Why a segment that starts here is not up.
      - name: repair-flags
        type: u32
        doc: >-
          If it asks this router for local protection, what it has. 1 is
          available, 2 in use, 4 with its bandwidth and 8 round the next node.
      - name: repair-method
        type: u32
        enum: repair-method
        doc: The kind of backup path that it has here, if any.
      - name: bypass
        type: string
        doc: The name of that bypass.
      - name: merge-point
        type: binary
        doc: Where that backup path joins it again.
      - name: local-backup
        type: flag
        doc: It is a detour, or a Path through a bypass.
      - name: merged
        type: flag
        doc: That backup goes on from here as a part of another sender.
      - name: dscp
        type: u8
        doc: That of an aggregate, which has no protocol and no ports.
  - name: neighbor
    doc: An address on a link that this router exchanges messages with.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: ifindex
        type: u32
        checks: {min: 1}
        doc: The interface.
      - name: address
        type: binary
        doc: The neighbour's address.
      - name: local-address
        type: binary
        doc: This router's address towards it.
      - name: node-id
        type: binary
        doc: The address that its node-id Hellos come from.
      - name: on-link
        type: u8
        checks: {max: 1}
        doc: Whether it is reached without a gateway.
      - name: uptime
        type: u64
        doc: How long since it was first seen, or since hello-state changed.
      - name: last-heard
        type: u64
        doc: How long since its last message.
      - name: hello-state
        type: u32
        enum: hello-state
        doc: What Hello knows of it.
      - name: hello-interval
        type: u32
        doc: The Hello interval in use.
      - name: local-instance
        type: u32
        doc: This router's Hello instance.
      - name: remote-instance
        type: u32
        doc: Its Hello instance.
      - name: flaps
        type: u32
        doc: How often Hello has lost it.
      - name: refresh-reduction
        type: u8
        checks: {max: 1}
        doc: Whether it announces RFC 2961.
      - name: reliable
        type: u8
        checks: {max: 1}
        doc: Whether it acknowledges messages.
      - name: ri-rsvp
        type: u8
        checks: {max: 1}
        doc: Whether it has RFC 8370's refresh-interval independence.
      - name: flow-control
        type: u8
        checks: {max: 1}
        doc: Whether it has RFC 8370's flow control.
      - name: authenticated
        type: u8
        checks: {max: 1}
        doc: Whether a key covers it.
      - name: epoch
        type: u32
        doc: The epoch of its MESSAGE_IDs.
      - name: refresh
        type: u32
        doc: The refresh period that it is told.
      - name: rx-states
        type: u32
        doc: How many Path and Resv states it keeps alive here.
      - name: tx-states
        type: u32
        doc: How many states this router keeps alive there.
      - name: waiting
        type: u32
        doc: How many messages wait to be sent to it.
      - name: unacknowledged
        type: u32
        doc: How many messages it has yet to acknowledge.
      - name: rx-messages
        type: u64
        doc: How many messages came from it.
      - name: tx-messages
        type: u64
        doc: How many messages were sent to it.
      - name: retransmissions
        type: u64
        doc: How many of those were sent again.
      - name: auth-failures
        type: u64
        doc: How many of its messages failed authentication.
      - name: restart-time
        type: u32
        doc: The Restart Time of its Hellos, if they have one.
      - name: recovery-time
        type: u32
        doc: Their Recovery Time.
      - name: recovery-path
        type: u8
        checks: {max: 1}
        doc: Whether it sends RecoveryPath messages (RFC 5063).
      - name: restart-phase
        type: u32
        enum: restart-phase
        doc: How far a restart is.
      - name: restart-time-left
        type: u32
        doc: Until the wait or its recovery ends. Absent if there is no end.
      - name: recovered
        type: u32
        doc: How many states it has signalled again since it last restarted.
      - name: unrecovered
        type: u32
        doc: How many more are kept for it.
  - name: label
    doc: An entry of the label table.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: label-in
        type: u32
        doc: The incoming label.
      - name: label-out
        type: u32
        doc: The outgoing label; 3 pops. Left out if the packet ends here.
      - name: ifindex
        type: u32
        checks: {min: 1}
        doc: The outgoing interface.
      - name: next-hop
        type: binary
        doc: The neighbour that gets the packets.
      - name: packets
        type: u64
        doc: How many packets were sent on or delivered.
      - name: bytes
        type: u64
        doc: How many bytes were sent on or delivered.
      - name: discard
        type: flag
        doc: Its packets are a spare copy, and are dropped for now.
      - name: copies
        type: u32
        doc: >-
          How many neighbours get each packet, if more than one. The other
          attributes tell of the first.
      - name: outer-label
        type: u32
        multi-attr: true
        doc: Labels that go on top of label-out, innermost first.
  - name: key
    doc: An INTEGRITY key, known by its id, interface and neighbour.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: id
        type: u64
        doc: The key identifier, of 48 bits.
      - name: ifindex
        type: u32
        checks: {min: 1}
        doc: The interface.
      - name: neighbor
        type: binary
        doc: The one neighbour that it is for. By default, all on the link.
      - name: owner
        type: u32
        enum: owner
        doc: Who added it.
      - name: algo
        type: u32
        enum: key-algo
        doc: The digest.
      - name: secret
        type: binary
        doc: From 1 to secret-max bytes. The kernel never sends it.
      - name: send-start
        type: u64
        doc: When sending with it begins, since 1970. By default, at once.
      - name: send-end
        type: u64
        doc: When sending with it ends, since 1970. By default, never.
      - name: accept-start
        type: u64
        doc: When accepting it begins, since 1970. By default, at once.
      - name: accept-end
        type: u64
        doc: When accepting it ends, since 1970. By default, never.
      - name: window
        type: u32
        doc: The replay window, in messages.
      - name: handshake
        type: u8
        checks: {max: 1}
        doc: Challenge a sender whose sequence number is not known.
      - name: sending
        type: u8
        checks: {max: 1}
        doc: Whether it is used for sending now.
      - name: accepting
        type: u8
        checks: {max: 1}
        doc: Whether it is accepted now.
      - name: expired
        type: u8
        checks: {max: 1}
        doc: Whether it is in use past its end, for want of another key.
      - name: signed-messages
        type: u64
        doc: How many messages it has signed.
      - name: verified-messages
        type: u64
        doc: How many messages it has verified.
  - name: counter
    doc: One counter.
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: name
        type: string
        doc: Its name, in snake_case.
      - name: value
        type: u64
        doc: Its value.
  - name: stats
    doc: The namespace's counters.
    attributes:
      - name: counter
        type: nest
        multi-attr: true
        nested-attributes: counter
        doc: Every counter. Later versions may have more.
  - name: agent
    doc: The agent and its upcalls.
    attributes:
      - name: kinds
        type: u32
        enum: upcall-kind
        enum-as-flags: true
        doc: A bit for each kind of upcall that it answers.
      - name: id
        type: u32
        doc: Ties an answer to its upcall.
      - name: kind
        type: u32
        enum: upcall-kind
        doc: What is asked.
      - name: path
        type: nest
        nested-attributes: nested-session
        doc: >-
          What the Path asks for, from destination to include-all. For a Path
          from a neighbour, also ifindex-in and previous-hop. For connect, the
          sender as session-get gives it, without routes and label sets.
      - name: lsp
        type: nest
        nested-attributes: nested-lsp
        doc: For lsp-path, the LSP as lsp-get gives it.
      - name: loose-hop
        type: nest
        nested-attributes: hop
        doc: For loose-hop, the hop to reach.
      - name: verdict
        type: u32
        enum: verdict
        doc: The answer.
      - name: hop
        type: nest
        multi-attr: true
        nested-attributes: hop
        doc: The route, in order, if one was asked for.
      - name: text
        type: string
        checks: {max-len: text-max}
        doc: Why there is no path, for the operator.
      - name: reverse
        type: flag
        doc: For connect, the way to make is reverse and not forward.
      - name: backup
        type: flag
        doc: For lsp-path, the route is wanted for that LSP's backup.
      - name: resv
        type: flag
        doc: >-
          For policy, a flow's Resv asks and not a Path. Path then has its first
          sender, its style, the bandwidth of all its flows, and where it came
          from.
      - name: merge-point
        type: binary
        multi-attr: true
        doc: >-
          For detour, the routers downstream, from the next hop on. The answer's
          last hop is one of these addresses, and it passes no other of those
          routers. The path has any upstream-hop too.
      - name: avoid-link
        type: binary
        doc: For detour, our address on the link to the next hop.
      - name: avoid-node
        type: flag
        doc: For detour, a way round the next hop itself is better.
      - name: detour-hop-limit
        type: u32
        doc: For detour, the most routers between here and the merge point.
      - name: dscp
        type: u8
        checks: {max: 63}
        doc: With the admission of a flow, the DSCP of its aggregate.
  - name: echo-label
    doc: A label of an MPLS echo request, and what the label table does with it.
    attributes:
      - name: entry
        type: u32
        doc: The label stack entry as it arrived, in host order.
      - name: known
        type: flag
        doc: It has an entry, or is an explicit null. Without label-out it is popped.
      - name: label-out
        type: u32
        multi-attr: true
        doc: The labels that replace it, the top one first; 3 stands for none.
      - name: ifindex
        type: u32
        doc: The outgoing interface. Left out if its packets go nowhere.
      - name: next-hop
        type: binary
        doc: The neighbour that gets the packets.
  - name: echo
    doc: MPLS echo requests (RFC 8029).
    attributes:
      - name: rate
        type: u32
        checks: {max: 10000}
        doc: How many to hand up in a second; 0 for none.
      - name: ifindex
        type: u32
        doc: The interface that it arrived by.
      - name: stack
        type: nest
        multi-attr: true
        nested-attributes: echo-label
        doc: The labels that it arrived with, the top one first.
      - name: packet
        type: binary
        doc: The request from its IP header on, of up to 16000 bytes.
      - name: name
        type: string
        checks: {max-len: lsp-name-max}
        doc: The LSP to send it into.
      - name: ttl
        type: u32
        checks: {min: 1, max: 255}
        doc: The TTL of the LSP's label.
  - name: aggregate
    doc: A reservation for many flows across a region (RFC 3175).
    attributes:
      - name: pad
        type: pad
        doc: Aligns a 64-bit attribute.
      - name: reset
        type: u32
        multi-attr: true
        doc: >-
          The number of an attribute of this set, whose setting returns to its
          default before the others are applied. A list becomes empty.
      - name: aggregator
        type: binary
        doc: Where it starts.
      - name: deaggregator
        type: binary
        doc: Where it ends, or its multicast group.
      - name: dscp
        type: u8
        checks: {max: 63}
        doc: What its packets are marked with.
      - name: role
        type: u32
        enum: role
        doc: What this router is to it.
      - name: state
        type: u32
        enum: state
        doc: It is up while it has a size.
      - name: error
        type: nest
        nested-attributes: record
        doc: The code, value and node of its last refusal.
      - name: bandwidth
        type: u64
        doc: Its size; or the size that a static one is given.
      - name: used
        type: u64
        doc: What its flows have of that. Only the edges know.
      - name: flows
        type: u32
        doc: How many reservations it carries.
      - name: waiting
        type: u32
        doc: How many more wait for it to grow.
      - name: resizes
        type: u32
        doc: How often its size has changed.
      - name: floor
        type: u64
        doc: The least that its deaggregator keeps reserved.
      - name: static
        type: flag
        doc: It is configured here.
      - name: prefix
        type: binary
        doc: The destinations behind a static one's deaggregator.
      - name: prefix-len
        type: u8
        doc: The length of that prefix.
      - name: lsp
        type: string
        checks: {max-len: lsp-name-max}
        doc: The LSP that a static one's packets take.
      - name: owner
        type: u32
        enum: owner
        doc: Who has configured it.
  - name: nested-session
    doc: The session attributes, inside a nest.
    subset-of: session
    attributes: [
      {name: pad}, {name: destination}, {name: tunnel-id},
      {name: extended-tunnel-id}, {name: source}, {name: lsp-id}, {name: name},
      {name: bandwidth}, {name: setup-priority}, {name: hold-priority},
      {name: attribute-flags}, {name: exclude-any}, {name: include-any},
      {name: include-all}, {name: role}, {name: state}, {name: style},
      {name: label-in}, {name: label-out}, {name: ifindex-in},
      {name: ifindex-out}, {name: previous-hop}, {name: next-hop},
      {name: reserved}, {name: mtu}, {name: age}, {name: path-lifetime},
      {name: resv-lifetime}, {name: confirmed}, {name: soft-preempted},
      {name: explicit-hop}, {name: upstream-hop}, {name: downstream-hop},
      {name: packets}, {name: bytes}, {name: switching}, {name: encoding},
      {name: gpid}, {name: bidirectional}, {name: link-protection},
      {name: sonet}, {name: forward}, {name: reverse}, {name: tail},
      {name: suggested-label-in}, {name: suggested-label-out},
      {name: label-set-in}, {name: label-set-out}, {name: truncated},
      {name: recovery-scheme}, {name: recovery-flags}, {name: association-id},
      {name: switch-cause}, {name: protocol}, {name: port}, {name: source-port},
      {name: policy-data}, {name: upstream-segment}, {name: downstream-segment},
      {name: kept-alive}, {name: segment-error},
      {name: repair-flags}, {name: repair-method}, {name: bypass},
      {name: merge-point}, {name: local-backup}, {name: merged}]
  - name: nested-lsp
    doc: The lsp attributes, inside a nest.
    subset-of: lsp
    attributes: [
      {name: pad}, {name: name}, {name: nodev}, {name: owner}, {name: to},
      {name: from}, {name: bandwidth}, {name: setup-priority},
      {name: hold-priority}, {name: hop}, {name: dynamic},
      {name: record-route}, {name: soft-preemption}, {name: police},
      {name: shutdown}, {name: style}, {name: exclude-any},
      {name: include-any}, {name: include-all}, {name: exclude-node},
      {name: exclude-link}, {name: hop-limit}, {name: reoptimize},
      {name: auto-bandwidth-min}, {name: auto-bandwidth-max},
      {name: auto-bandwidth-interval}, {name: auto-bandwidth-threshold},
      {name: state}, {name: state-age}, {name: retry-in}, {name: ifindex},
      {name: tunnel-id}, {name: mtu}, {name: active}, {name: pending},
      {name: computed-hop}, {name: error}, {name: error-text}, {name: history},
      {name: packets}, {name: bytes}, {name: bidirectional}, {name: switching},
      {name: encoding}, {name: gpid}, {name: link-protection},
      {name: waveband}, {name: width}, {name: label-set},
      {name: suggested-label}, {name: port}, {name: sonet},
      {name: recovery}, {name: backup-hop}, {name: share},
      {name: extra-traffic}, {name: non-revertive}, {name: hold-off},
      {name: wait-to-restore}, {name: protection},
      {name: segment}, {name: failed-segments},
      {name: fast-reroute}, {name: repair-method}, {name: repair-bandwidth},
      {name: repair-hop-limit}, {name: bypass}, {name: bypass-users}]

operations:
  list:
    - name: router-get
      doc: Read the namespace's settings.
      attribute-set: router
      do:
        reply:
          attributes: [
            id4, id6, label-min, label-max, egress-label, policy-default,
            upcall-timeout, soft-preemption-time, drain-timeout, drain,
            ttl-propagate, resv-confirm, max-states, max-neighbor-states,
            max-neighbors, max-session-senders, max-input-queue,
            max-output-queue, max-upcalls, max-message-size, max-route-length,
            max-error-rate, max-nack-rate, active-id4, active-id6, interfaces,
            neighbors, sessions, lsps, labels, upcalls, agent-kinds,
            label-conversion, notify-send, notify-egress, notify-interval,
            deletion-timeout, graceful-restart, restart-time, recovery-time,
            restart-phase, restart-time-left, recovered, unrecovered, hold-off,
            wait-to-restore, flow-priority, flow-excess, blockade,
            auto-bypass, detour,
            dscp-controlled-load, dscp-guaranteed, aggregate-block,
            aggregate-hold, aggregate-turnaround]
    - name: router-set
      doc: Change the namespace's settings.
      attribute-set: router
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, id4, id6, label-min, label-max, egress-label, policy-default,
            upcall-timeout, soft-preemption-time, drain-timeout, drain,
            ttl-propagate, resv-confirm, max-states, max-neighbor-states,
            max-neighbors, max-session-senders, max-input-queue,
            max-output-queue, max-upcalls, max-message-size, max-route-length,
            max-error-rate, max-nack-rate, label-conversion, notify-send,
            notify-egress, notify-interval, deletion-timeout, graceful-restart,
            restart-time, recovery-time, hold-off, wait-to-restore,
            flow-priority, flow-excess, blockade,
            auto-bypass, detour,
            dscp-controlled-load, dscp-guaranteed, aggregate-block,
            aggregate-hold, aggregate-turnaround]
    - name: router-change-ntf
      doc: The settings or the restart phase changed, or an agent came or went.
      notify: router-get
      mcgrp: router
    - name: interface-get
      doc: Read one enabled interface, or all.
      attribute-set: interface
      do:
        request:
          attributes: [
            ifindex]
        reply: &interface-reply
          attributes: [
            ifindex, ifname, owner, bandwidth, subscription, admin-group,
            refresh, long-refresh, hello, hello-node-id, refresh-reduction,
            bundle, retransmit-interval, retransmit-increase, retransmit-limit,
            summary-check, summary-limit, window, drain, up, mtu,
            active-bandwidth, reservable, reserved, unreserved, obstacles,
            control, address, remote-address, remote-router, id, remote-id,
            component, remote-component, switching, encoding, gpid,
            link-protection, channels, mirror, channels-in, channels-out,
            signal-lost, reserved-secondary, latency, guaranteed-delay,
            region, region-level]
      dump:
        request:
          attributes: [
            ifindex]
        reply: *interface-reply
    - name: interface-add
      doc: Enable an interface.
      attribute-set: interface
      flags: [admin-perm]
      do:
        request:
          attributes: [
            ifindex, owner, bandwidth, subscription, admin-group, refresh,
            long-refresh, hello, hello-node-id, refresh-reduction, bundle,
            retransmit-interval, retransmit-increase, retransmit-limit,
            summary-check, summary-limit, window, drain, control, address,
            remote-address, remote-router, id, remote-id, component,
            remote-component, switching, encoding, gpid, link-protection,
            channels, mirror, latency, guaranteed-delay,
            region, region-level]
    - name: interface-set
      doc: Change an interface's settings.
      attribute-set: interface
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, ifindex, owner, bandwidth, subscription, admin-group,
            refresh, long-refresh, hello, hello-node-id, refresh-reduction,
            bundle, retransmit-interval, retransmit-increase, retransmit-limit,
            summary-check, summary-limit, window, drain, control, address,
            remote-address, remote-router, id, remote-id, component,
            remote-component, switching, encoding, gpid, link-protection,
            channels, mirror, latency, guaranteed-delay,
            region, region-level]
    - name: interface-del
      doc: Disable an interface. Its keys and states go with it.
      attribute-set: interface
      flags: [admin-perm]
      do:
        request:
          attributes: [
            ifindex]
    - name: interface-add-ntf
      doc: An interface was enabled.
      notify: interface-get
      mcgrp: interface
    - name: interface-change-ntf
      doc: An interface's settings, status or reservations changed.
      notify: interface-get
      mcgrp: interface
    - name: interface-del-ntf
      doc: An interface was disabled.
      notify: interface-get
      mcgrp: interface
    - name: lsp-get
      doc: Read one LSP by its name, or all that match the filters.
      attribute-set: lsp
      do:
        request:
          attributes: [
            name]
        reply: &lsp-reply
          attributes: [
            name, nodev, owner, to, from, bandwidth, setup-priority,
            hold-priority, hop, dynamic, record-route, soft-preemption, police,
            shutdown, style, exclude-any, include-any, include-all,
            exclude-node, exclude-link, hop-limit, reoptimize,
            auto-bandwidth-min, auto-bandwidth-max, auto-bandwidth-interval,
            auto-bandwidth-threshold, state, state-age, retry-in, ifindex,
            tunnel-id, mtu, active, pending, computed-hop, error, error-text,
            history, packets, bytes, bidirectional, switching, encoding, gpid,
            link-protection, waveband, width, label-set, suggested-label, port,
            sonet, notify, notify-address, admin-status, admin-flags, recovery,
            backup-hop, share, extra-traffic, non-revertive, hold-off,
            wait-to-restore, protection,
            segment, failed-segments,
            fast-reroute, repair-method, repair-bandwidth, repair-hop-limit,
            bypass, bypass-users]
      dump:
        request:
          attributes: [
            name, owner, to, state]
        reply: *lsp-reply
    - name: lsp-add
      doc: Make an LSP and signal it. Needs name and to.
      attribute-set: lsp
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name, nodev, owner, to, from, bandwidth, setup-priority,
            hold-priority, hop, dynamic, record-route, soft-preemption, police,
            shutdown, style, exclude-any, include-any, include-all,
            exclude-node, exclude-link, hop-limit, reoptimize,
            auto-bandwidth-min, auto-bandwidth-max, auto-bandwidth-interval,
            auto-bandwidth-threshold, bidirectional, switching, encoding, gpid,
            link-protection, waveband, width, label-set, suggested-label, port,
            sonet, notify, notify-address, admin-status, recovery, backup-hop,
            share, extra-traffic, non-revertive, hold-off, wait-to-restore,
            segment,
            fast-reroute, repair-method, repair-bandwidth, repair-hop-limit,
            bypass]
    - name: lsp-set
      doc: Change an LSP, by make-before-break if it is up.
      attribute-set: lsp
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, name, owner, to, from, bandwidth, setup-priority,
            hold-priority, hop, dynamic, record-route, soft-preemption, police,
            shutdown, style, exclude-any, include-any, include-all,
            exclude-node, exclude-link, hop-limit, reoptimize,
            auto-bandwidth-min, auto-bandwidth-max, auto-bandwidth-interval,
            auto-bandwidth-threshold, bidirectional, switching, encoding, gpid,
            link-protection, waveband, width, label-set, suggested-label, port,
            sonet, notify, notify-address, admin-status, recovery, backup-hop,
            share, extra-traffic, non-revertive, hold-off, wait-to-restore,
            segment,
            fast-reroute, repair-method, repair-bandwidth, repair-hop-limit,
            bypass]
    - name: lsp-del
      doc: Tear an LSP down, and delete it and its device.
      attribute-set: lsp
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name, graceful]
    - name: lsp-reoptimize
      doc: Move a dynamic LSP if there is a better path, or signal another anew.
      attribute-set: lsp
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name]
    - name: lsp-add-ntf
      doc: An LSP was made.
      notify: lsp-get
      mcgrp: lsp
    - name: lsp-change-ntf
      doc: An LSP's settings, state or history changed.
      notify: lsp-get
      mcgrp: lsp
    - name: lsp-del-ntf
      doc: An LSP was deleted.
      notify: lsp-get
      mcgrp: lsp
    - name: session-get
      doc: Read all senders that match the filters.
      attribute-set: session
      dump:
        request:
          attributes: [
            destination, tunnel-id, source, lsp-id, name, role, state, ifindex,
            neighbor, label, protocol, port, source-port]
        reply:
          attributes: [
            destination, tunnel-id, extended-tunnel-id, source, lsp-id, name,
            bandwidth, setup-priority, hold-priority, attribute-flags,
            exclude-any, include-any, include-all, role, state, style, label-in,
            label-out, ifindex-in, ifindex-out, previous-hop, next-hop,
            reserved, mtu, age, path-lifetime, resv-lifetime, confirmed,
            soft-preempted, explicit-hop, upstream-hop, downstream-hop, packets,
            bytes, switching, encoding, gpid, bidirectional, link-protection,
            sonet, forward, reverse, tail, suggested-label-in,
            suggested-label-out, label-set-in, label-set-out, truncated,
            admin-flags, notify-upstream, notify-downstream, notified-by,
            notified-code, notified-value, recovery-scheme, recovery-flags,
            association-id, switch-cause, protocol, port, source-port, tspec,
            flowspec, adspec, non-rsvp-hop, blockaded, proxied, local-only,
            dscp,
            branch, policy-data, upstream-segment, downstream-segment,
            kept-alive, segment-error,
            repair-flags, repair-method, bypass, merge-point, local-backup,
            merged]
    - name: session-add-ntf
      doc: A sender appeared.
      notify: session-get
      mcgrp: session
    - name: session-change-ntf
      doc: A sender's state, labels or hops changed.
      notify: session-get
      mcgrp: session
    - name: session-del-ntf
      doc: A sender went.
      notify: session-get
      mcgrp: session
    - name: neighbor-get
      doc: Read all neighbours that match the filters.
      attribute-set: neighbor
      dump:
        request:
          attributes: [
            ifindex, address]
        reply:
          attributes: [
            ifindex, address, local-address, node-id, on-link, uptime,
            last-heard, hello-state, hello-interval, local-instance,
            remote-instance, flaps, refresh-reduction, reliable, ri-rsvp,
            flow-control, authenticated, epoch, refresh, rx-states, tx-states,
            waiting, unacknowledged, rx-messages, tx-messages, retransmissions,
            auth-failures,
            restart-time, recovery-time, recovery-path, restart-phase,
            restart-time-left, recovered, unrecovered]
    - name: neighbor-add-ntf
      doc: A neighbour appeared.
      notify: neighbor-get
      mcgrp: neighbor
    - name: neighbor-change-ntf
      doc: A neighbour's state or capabilities changed.
      notify: neighbor-get
      mcgrp: neighbor
    - name: neighbor-del-ntf
      doc: A neighbour was forgotten.
      notify: neighbor-get
      mcgrp: neighbor
    - name: label-get
      doc: Read all label entries that match the filters.
      attribute-set: label
      dump:
        request:
          attributes: [
            label-in, ifindex, next-hop]
        reply:
          attributes: [
            label-in, label-out, ifindex, next-hop, packets, bytes, discard,
            copies, outer-label]
    - name: key-get
      doc: Read all keys, or those of one interface, without their secrets.
      attribute-set: key
      dump:
        request:
          attributes: [
            ifindex]
        reply:
          attributes: [
            id, ifindex, neighbor, owner, algo, send-start, send-end,
            accept-start, accept-end, window, handshake, sending, accepting,
            expired, signed-messages, verified-messages]
    - name: key-add
      doc: Add a key. Needs id, ifindex, algo and secret.
      attribute-set: key
      flags: [admin-perm]
      do:
        request:
          attributes: [
            id, ifindex, neighbor, owner, algo, secret, send-start, send-end,
            accept-start, accept-end, window, handshake]
    - name: key-set
      doc: Change a key. A new algo needs the secret too.
      attribute-set: key
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, id, ifindex, neighbor, owner, algo, secret, send-start,
            send-end, accept-start, accept-end, window, handshake]
    - name: key-del
      doc: Delete a key, and wipe its secret.
      attribute-set: key
      flags: [admin-perm]
      do:
        request:
          attributes: [
            id, ifindex, neighbor]
    - name: stats-get
      doc: Read the counters of both modules.
      attribute-set: stats
      do:
        reply:
          attributes: [
            counter]
    - name: agent-attach
      doc: >-
        Make this socket the namespace's one agent, until it closes. Sent again,
        it changes the kinds.
      attribute-set: agent
      flags: [admin-perm]
      do:
        request:
          attributes: [
            kinds]
    - name: agent-upcall
      doc: A question, sent only to the agent's socket, with sequence number 0.
      attribute-set: agent
      event:
        attributes: [
          id, kind, path, lsp, loose-hop, reverse, backup, resv,
          merge-point, avoid-link, avoid-node, detour-hop-limit]
    - name: agent-answer
      doc: Answer an upcall, from the agent's socket. Needs id and verdict.
      attribute-set: agent
      flags: [admin-perm]
      do:
        request:
          attributes: [
            id, verdict, hop, text, dscp]
    - name: interface-signal
      doc: >-
        Report that the signal which arrives on a link is lost, or else that it
        is back. The loss of one channel fails only the circuit that has it.
      attribute-set: interface
      flags: [admin-perm]
      do:
        request:
          attributes: [
            ifindex, signal-lost, channel]
    - name: tail-get
      doc: Read all tails.
      attribute-set: tail
      dump:
        reply:
          attributes: [
            name, owner, from, lsp, port, ifindex, active, packets, bytes,
            extra-traffic]
    - name: tail-add
      doc: Make a tail. Needs name and from.
      attribute-set: tail
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name, owner, from, lsp, port, extra-traffic]
    - name: tail-del
      doc: Delete a tail and its device. The LSP stays.
      attribute-set: tail
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name]
    - name: session-set
      doc: >-
        Ask a head-end for an administrative status, by Notify. The filters must
        match one sender, which starts elsewhere.
      attribute-set: session
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, tunnel-id, source, lsp-id, name, role, state, ifindex,
            neighbor, label, admin-status]
    - name: session-del
      doc: Ask a head-end to delete an LSP, which is chosen likewise.
      attribute-set: session
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, tunnel-id, source, lsp-id, name, role, state, ifindex,
            neighbor, label]
    - name: lsp-switchover
      doc: Give a protected LSP an operator's command. Needs name and command.
      attribute-set: lsp
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name, command]
    - name: session-find
      doc: >-
        Read the sender of an LSP that has all these keys, without a walk over
        the others. The reply is a session-get message.
      attribute-set: session
      do:
        request:
          attributes: [
            destination, tunnel-id, extended-tunnel-id, source, lsp-id]
    - name: echo-listen
      doc: Have echo requests sent to the agent's socket, until it closes.
      attribute-set: echo
      flags: [admin-perm]
      do:
        request:
          attributes: [
            rate]
    - name: echo-request
      doc: An echo request that has expired or ended here, sent only to the agent.
      attribute-set: echo
      event:
        attributes: [
          ifindex, stack, packet]
    - name: echo-send
      doc: Send an echo request into an LSP that starts here. Needs all three.
      attribute-set: echo
      flags: [admin-perm]
      do:
        request:
          attributes: [
            name, ttl, packet]
    - name: sender-get
      doc: Read this host's senders of IP flows.
      attribute-set: flow
      dump:
        reply:
          attributes: [
            destination, protocol, port, source, source-port, socket, owner,
            rate, bucket, peak-rate, min-unit, max-size, policy-data, ifindex,
            ttl, state, error, reserved]
    - name: sender-add
      doc: Announce a flow. Needs destination, protocol, source and rate.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, protocol, port, source, source-port, socket, owner,
            rate, bucket, peak-rate, min-unit, max-size, policy-data, ifindex,
            ttl]
    - name: sender-set
      doc: Change a sender's settings.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, destination, protocol, port, source, source-port, owner,
            rate, bucket, peak-rate, min-unit, max-size, policy-data, ifindex,
            ttl]
    - name: sender-del
      doc: Withdraw a flow.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, protocol, port, source, source-port]
    - name: sender-add-ntf
      doc: A sender was made.
      notify: sender-get
      mcgrp: sender
    - name: sender-change-ntf
      doc: A sender's settings or state changed.
      notify: sender-get
      mcgrp: sender
    - name: sender-del-ntf
      doc: A sender was deleted.
      notify: sender-get
      mcgrp: sender
    - name: reservation-get
      doc: Read this host's reservations.
      attribute-set: flow
      dump:
        reply:
          attributes: [
            destination, protocol, port, filter, socket, owner, rate, bucket,
            peak-rate, min-unit, max-size, policy-data, style, service,
            guaranteed-rate, slack, confirm, state, error, confirmed, senders]
    - name: reservation-add
      doc: >-
        Reserve as a receiver. Needs destination, protocol and rate. A session's
        reservations are merged.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, protocol, port, filter, socket, owner, rate, bucket,
            peak-rate, min-unit, max-size, policy-data, style, service,
            guaranteed-rate, slack, confirm]
    - name: reservation-set
      doc: >-
        Change the reservation of that session and socket which names the first
        filter, or without one the oldest.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, destination, protocol, port, filter, socket, owner, rate,
            bucket, peak-rate, min-unit, max-size, policy-data, style, service,
            guaranteed-rate, slack, confirm]
    - name: reservation-del
      doc: Release a reservation, which is chosen likewise.
      attribute-set: flow
      flags: [admin-perm]
      do:
        request:
          attributes: [
            destination, protocol, port, filter, socket]
    - name: reservation-add-ntf
      doc: A reservation was made.
      notify: reservation-get
      mcgrp: reservation
    - name: reservation-change-ntf
      doc: A reservation's settings or state changed.
      notify: reservation-get
      mcgrp: reservation
    - name: reservation-del-ntf
      doc: A reservation was deleted.
      notify: reservation-get
      mcgrp: reservation
    - name: proxy-get
      doc: Read all receiver proxies.
      attribute-set: proxy
      dump:
        reply:
          attributes: [
            prefix, prefix-len, service, owner, socket]
    - name: proxy-add
      doc: End the Paths to a prefix here, and reserve what each offers.
      attribute-set: proxy
      flags: [admin-perm]
      do:
        request:
          attributes: [
            prefix, prefix-len, service, owner, socket]
    - name: proxy-set
      doc: Change a proxy's settings.
      attribute-set: proxy
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset, prefix, prefix-len, service, owner]
    - name: proxy-del
      doc: Delete a proxy.
      attribute-set: proxy
      flags: [admin-perm]
      do:
        request:
          attributes: [
            prefix, prefix-len]
    - name: router-restart
      doc: >-
        Drop the namespace's protocol state, as a reload of the module would. The
        settings stay and, with graceful restart on, so does forwarding.
      attribute-set: router
      flags: [admin-perm]
      do: {}
    - name: aggregate-get
      doc: Read all aggregates.
      attribute-set: aggregate
      dump:
        reply:
          attributes: [
            aggregator, deaggregator, dscp, role, state, error, bandwidth, used,
            flows, waiting, resizes, floor, static, lsp]
    - name: aggregate-set
      doc: Set an aggregate's floor, which lasts until an agent leaves.
      attribute-set: aggregate
      flags: [admin-perm]
      do:
        request:
          attributes: [
            aggregator, deaggregator, dscp, floor]
    - name: static-aggregate-get
      doc: Read the settings of the aggregates that are configured here.
      attribute-set: aggregate
      dump:
        reply:
          attributes: [
            deaggregator, dscp, bandwidth, prefix, prefix-len, lsp, owner]
    - name: static-aggregate-add
      doc: Start an aggregate without waiting to be asked for it.
      attribute-set: aggregate
      flags: [admin-perm]
      do:
        request:
          attributes: [
            deaggregator, dscp, bandwidth, prefix, prefix-len, lsp, owner]
    - name: static-aggregate-set
      doc: Change its settings.
      attribute-set: aggregate
      flags: [admin-perm]
      do:
        request:
          attributes: [
            reset,
            deaggregator, dscp, bandwidth, prefix, prefix-len, lsp, owner]
    - name: static-aggregate-del
      doc: Delete it, or leave it to its flows if it has any.
      attribute-set: aggregate
      flags: [admin-perm]
      do:
        request:
          attributes: [
            deaggregator, dscp]

mcast-groups:
  list:
    - name: router
    - name: interface
    - name: lsp
    - name: session
    - name: neighbor
    - name: sender
    - name: reservation
