/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The recovery schemes of RFC 4872, between the node where two paths part and
 * the node where they meet. Each of the two has a junction:
 *
 *                     working leg (1:N has several)
 *   --- part junction ============================= meet junction ---
 *                     \_______ protecting leg _____/
 *
 * The owner of a junction signals the LSPs and makes their senders members of
 * its legs. The junction decides which leg carries the traffic, agrees on that
 * with its peer, and programs forwarding in both directions.
 *
 * A working sender may have any role and any session. The protecting one starts
 * at the part and ends at the meet. A sender can be in several junctions, and a
 * leg can have several senders, of which the newest that works is used.
 *
 * The part decides. Notify is the fast way to the peer, but is routed, perhaps
 * into the failure. So the decision is also soft state of the protecting LSP:
 * its Path has the O or the S bit, and its Resv has what the meet made of that.
 *
 * No call here removes a sender or tells the owner of a change: a timer does.
 */
#ifndef _RSVP_RECOVERY_JUNCTION_H
#define _RSVP_RECOVERY_JUNCTION_H

#include "proto/state/fault.h"
#include "proto/state/model.h"

#define RSVP_WORKING_LEGS_MAX	16
/* The junctions of one sender. */
#define RSVP_MEMBERSHIPS_MAX	8

enum rsvp_junction_side {
	RSVP_PART,
	RSVP_MEET,
};

enum rsvp_phase {
	RSVP_PHASE_IDLE,
	RSVP_PHASE_ASKING,	/* for the protecting leg, which is not ready yet */
	RSVP_PHASE_SWITCHED,
	RSVP_PHASE_RETURNING,	/* RFC 4872 12 */
};

struct rsvp_junction;

/* The owner may read it, and writes none of it. */
struct rsvp_leg {
	struct list_head node;
	struct rsvp_junction *junction;
	struct list_head members;	/* newest first */
	struct rsvp_sender *sender;	/* the one in use; NULL while none works */
	/* Of the sender that was last in use. Its C-Type is zero before the first. */
	struct rsvp_sender_key key;
	bool has_worked;
	bool has_failed;		/* no sender works, and it is not just being set up */
	bool relapsed;			/* it has worked, and has failed since */
	bool recalled, awaited;		/* after a restart: see resume.c */
	u64 since;			/* when it last failed or came back */
	/* A working leg's next-hop groups, and what each was last told to select. */
	struct rsvp_host_nexthop *bridge, *selector;
	u8 bridge_choice, selector_choice;
};

struct rsvp_junction_ops {
	/*
	 * Something may have changed: a leg's state, the one that is served, or what
	 * rsvp_junction_protection() gives. May do anything, and end the junction.
	 */
	void (*changed)(struct rsvp_router *r, struct rsvp_junction *junction);
	/* Its last member has gone. May be NULL, or end the junction and do no more. */
	void (*vacated)(struct rsvp_router *r, struct rsvp_junction *junction);
	/* End to end only: a circuit's client port. A NULL @leg means extra traffic. */
	u32 (*port)(const struct rsvp_junction *junction, const struct rsvp_leg *leg);
};

/* Only the last group may change later, with rsvp_junction_update() after it. */
struct rsvp_junction_config {
	const struct rsvp_junction_ops *ops;
	enum rsvp_junction_side side;
	enum rsvp_scheme scheme;
	bool circuit;
	/* The traffic starts and ends here, even while no working sender exists. */
	bool end_to_end;

	bool has_extra;			/* 1:N: there is a client for extra traffic */
	bool non_revertive;
	u32 hold_off, wait_to_restore;	/* or RSVP_TIME_DEFAULT, for the router's */
};

struct rsvp_junction {
	struct rsvp_junction_config config;
	struct rsvp_leg protecting;
	struct list_head working;
	u32 n_working;

	struct rsvp_leg *served;	/* the working leg that the protecting one is for */
	enum rsvp_phase phase;
	enum rsvp_switch_cause cause;	/* of that, or of its end */
	enum rsvp_recovery_command command;
	struct rsvp_leg *commanded;
	u64 restore_at;			/* the end of wait-to-restore */

	/* The rest is its own. */
	struct rsvp_timer timer;
	u64 due;			/* when to decide again */
	u64 deadline;			/* of an exchange with the peer */
	u64 unsure_until;		/* a switch has ended, and its O bit may be on the way */
	struct rsvp_host_nexthop *intake, *extra;
	/* What has been said by Notify, ahead of the Path. A NULL leg is a switchback. */
	struct rsvp_leg *hint;
	bool hinted;
	bool asked, confirmed;
	bool operational;		/* as we signal it */
	bool peer_operational;
	bool stale_entries, stale_resv, unannounced;
	/* The Notify that waits for cross-connects, and the last one from the peer. */
	u16 outgoing;
	struct rsvp_leg *outgoing_leg;
	bool has_id;
	u32 epoch, id;
};

/* Fails with -ENOMEM. Exit takes the working legs out too. */
int rsvp_junction_init(struct rsvp_router *r, struct rsvp_junction *junction,
		       const struct rsvp_junction_config *config);
void rsvp_junction_exit(struct rsvp_router *r, struct rsvp_junction *junction);
/* Decides again, and has the owner called soon. */
void rsvp_junction_update(struct rsvp_router *r, struct rsvp_junction *junction);

/* Adds a working leg. Fails with -ENOMEM, or -ENOSPC at the limit. */
int rsvp_leg_add(struct rsvp_router *r, struct rsvp_junction *junction, struct rsvp_leg *leg);
void rsvp_leg_del(struct rsvp_router *r, struct rsvp_leg *leg);

/*
 * A sender is a member until it goes or leaves, and its label entries follow with
 * no gap. A tunnel follows at the next rsvp_sender_reserved(). Fails as above.
 */
int rsvp_leg_join(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender);
void rsvp_leg_leave(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender);
/*
 * A sender that goes down, or goes, has failed by that. This is for one that stays
 * up, and holds until it is mended or goes down. A Notify holds for ten seconds.
 */
void rsvp_leg_fail(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender);
void rsvp_leg_mend(struct rsvp_router *r, struct rsvp_leg *leg, struct rsvp_sender *sender);
/* Setting it up has failed, so a leg that has never worked now counts as failed. */
void rsvp_leg_give_up(struct rsvp_router *r, struct rsvp_leg *leg);

/* The sender in use, or NULL. */
static inline struct rsvp_sender *rsvp_leg_sender(const struct rsvp_leg *leg)
{
	return leg->sender;
}

/* Whether a working leg's traffic gets through, either way. */
bool rsvp_leg_carries(const struct rsvp_leg *leg);
/* It does not, but is expected to within seconds. */
bool rsvp_leg_is_recovering(const struct rsvp_router *r, const struct rsvp_leg *leg);

static inline bool rsvp_leg_is_switched(const struct rsvp_leg *leg)
{
	return leg->junction->served == leg && leg->junction->phase >= RSVP_PHASE_SWITCHED;
}

/*
 * At the part: the scheme and the S, P, N and O bits for a leg's Path. Full
 * rerouting has a protecting LSP only while a leg is served.
 */
struct rsvp_protection rsvp_junction_protection(const struct rsvp_leg *leg);
/* RFC 4872 13, at the part. @leg is a working one. */
int rsvp_junction_command(struct rsvp_router *r, struct rsvp_leg *leg,
			  enum rsvp_recovery_command command, struct rsvp_why *why);
bool rsvp_junction_carries_extra(const struct rsvp_junction *junction);

/*
 * What a working leg's junction has decided, to last through a graceful restart. A
 * member that was kept brings its own, but at a head-end.
 */
u32 rsvp_leg_memo(const struct rsvp_leg *leg);
void rsvp_leg_recall(struct rsvp_router *r, struct rsvp_leg *leg, u32 memo);
/* It waits for the LSPs that it had, and their Paths should stay as they were. */
bool rsvp_junction_is_resuming(const struct rsvp_junction *junction);

/* A tunnel device that sends into an end-to-end junction. All zeroes is a dark one. */
struct rsvp_feed {
	bool live;		/* its traffic gets through, or is about to again */
	bool lit;		/* the device has a carrier */
	u32 mtu;
	u64 police_rate;
};

/*
 * Brings the device in line with @leg or, for NULL, with the extra traffic. It
 * keeps its carrier while the leg recovers. @tunnel may be NULL too.
 */
void rsvp_junction_feed(struct rsvp_router *r, struct rsvp_junction *junction,
			const struct rsvp_leg *leg, struct rsvp_feed *feed,
			struct rsvp_host_tunnel *tunnel, u64 police_rate);

/* Has the carriers of a sender's links polled, for as long as it lasts. */
int rsvp_recovery_watch(struct rsvp_router *r, struct rsvp_sender *sender);

/* A PRIMARY_PATH_ROUTE of @working's route from here, up to @end, for shared mesh. */
void rsvp_put_primary_route(struct rsvp_router *r, struct rsvp_writer *w,
			    const struct rsvp_sender *working, const struct rsvp_addr *end);

#endif
