/* SPDX-License-Identifier: GPL-2.0 */
/* The parts of an LSP's view. */
#ifndef RSVP_LSP_H
#define RSVP_LSP_H

#include "lib/objects.h"
#include "lib/output.h"

#define SENTENCE_SIZE	512

/* Both show nothing of what is not set. @remark is the agent's, or NULL. */
void lsp_show_error(struct out *out, const struct lsp_event *error, const char *remark);
void lsp_show_sender(struct out *out, const char *key, const struct session *sender);

char *protection_describe(char buf[SENTENCE_SIZE], const struct lsp *lsp);
void protection_show(struct out *out, const struct lsp *lsp);

char *segments_describe(char buf[SENTENCE_SIZE], const struct lsp *lsp);
void segments_show(struct out *out, const struct lsp *lsp);

#endif
