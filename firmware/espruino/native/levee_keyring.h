/* The `Keyring` of the platform contract (src/platform/contract.ts), in plain C. No call gives a key back. */
#ifndef LEVEE_KEYRING_H
#define LEVEE_KEYRING_H

#include "levee_memory.h"

/* What a tag covers: the label, the context, and frame[from..to). */
typedef struct {
  int32_t label;
  int32_t context;
  LeveeSpan *frame;
  int32_t from;
  int32_t to;
} LeveeMessage;

/* `keys` is the network's key and then one for each id, and `hashes` a revocation hash for each id. Copies both. */
bool levee_set_keys(int32_t node, const LeveeSpan *keys, const LeveeSpan *hashes);
void levee_forget_keys(void);

/* Each of these returns false, and changes nothing, if an argument is out of range or there are no keys. */
bool levee_sign(int32_t peer, const LeveeMessage *message, int32_t tag_at);
bool levee_verify(int32_t peer, const LeveeMessage *message, int32_t tag_at, int32_t *valid);
/* `peers` holds signed 16-bit ids. */
bool levee_sign_listed(const LeveeMessage *message, const LeveeSpan *peers, int32_t first, int32_t count);
bool levee_verify_listed(int32_t peer, const LeveeMessage *message, int32_t count, int32_t *valid);
bool levee_digest(const LeveeMessage *message, int32_t *digest);
bool levee_revokes(int32_t node, const LeveeSpan *frame, int32_t at, int32_t *valid);

#endif
