#include "levee_keyring.h"

#include <stdlib.h>
#include <string.h>

#include "levee_hash.h"

/* The contract gives the reasons for these. */
#define TAG_BYTES 8
#define ID_BYTES 2
#define LISTED_TAG_BYTES 4
#define LISTED_ENTRY_BYTES (ID_BYTES + LISTED_TAG_BYTES)
#define KEY_BYTES 16
#define REVOCATION_SECRET_BYTES 16
#define NETWORK_KEY (-1)
#define PREFIX_BYTES 5

/* RFC 2104 section 2. */
#define BLOCK_BYTES 64
#define INNER_PAD 0x36
#define OUTER_PAD 0x5c

/* The keys and then the revocation hashes, outside the interpreter's variables. */
static LeveeSpan row;
static int32_t capacity;
static int32_t own_id;

/* A compiler may drop a `memset` of memory that is not read again, unless it cannot tell what is called. */
static void *(*const volatile wipe)(void *, int, size_t) = memset;

void levee_forget_keys(void) {
  if (row.bytes != NULL) wipe(row.bytes, 0, (size_t)row.length);
  free(row.bytes);
  row = (LeveeSpan){0};
  capacity = 0;
}

bool levee_set_keys(int32_t node, const LeveeSpan *keys, const LeveeSpan *hashes) {
  int32_t ids = hashes->length / KEY_BYTES;
  if (hashes->length % KEY_BYTES != 0 || keys->length - KEY_BYTES != hashes->length) return false;
  if (node < 0 || node >= ids || ids > INT16_MAX) return false;
  LeveeSpan fresh = {malloc((size_t)(keys->length + hashes->length)), keys->length + hashes->length, 1, false};
  if (fresh.bytes == NULL) return false;
  levee_copy(&fresh, 0, keys, 0, keys->length);
  levee_copy(&fresh, keys->length, hashes, 0, hashes->length);
  levee_forget_keys();
  row = fresh;
  capacity = ids;
  own_id = node;
  return true;
}

static bool has_key(int32_t peer) { return capacity > 0 && peer >= NETWORK_KEY && peer < capacity; }

static bool is_whole(const LeveeMessage *message) {
  return message->from >= 0 && message->from <= message->to && message->to <= message->frame->length;
}

static bool holds_entries(const LeveeMessage *message, int32_t count) {
  return is_whole(message) && count >= 0 && count <= (message->frame->length - message->to) / LISTED_ENTRY_BYTES;
}

static void pad_key(uint8_t *block, int32_t peer, uint8_t pad) {
  const uint8_t *key = row.bytes + (peer - NETWORK_KEY) * KEY_BYTES;
  memset(block, pad, BLOCK_BYTES);
  for (int i = 0; i < KEY_BYTES; i++) block[i] ^= key[i];
}

/* The result is valid until the next call. */
static const LeveeSpan *mac_of(int32_t peer, const LeveeMessage *message) {
  static uint8_t hash[LEVEE_HASH_BYTES];
  static const LeveeSpan mac = {hash, sizeof hash, 1, false};
  uint8_t block[BLOCK_BYTES + PREFIX_BYTES];
  LeveeSpan head = {block, sizeof block, 1, false};
  pad_key(block, peer, INNER_PAD);
  block[BLOCK_BYTES] = (uint8_t)message->label;
  levee_write(&head, BLOCK_BYTES + 1, 4, message->context);
  levee_sha256(block, sizeof block, message->frame->bytes + message->from, (size_t)(message->to - message->from), hash);
  pad_key(block, peer, OUTER_PAD);
  levee_sha256(block, BLOCK_BYTES, hash, sizeof hash, hash);
  wipe(block, 0, KEY_BYTES);
  return &mac;
}

bool levee_sign(int32_t peer, const LeveeMessage *message, int32_t tag_at) {
  return has_key(peer) && is_whole(message) && levee_copy(message->frame, tag_at, mac_of(peer, message), 0, TAG_BYTES);
}

bool levee_verify(int32_t peer, const LeveeMessage *message, int32_t tag_at, int32_t *valid) {
  return has_key(peer) && is_whole(message) &&
         levee_equal(message->frame, tag_at, mac_of(peer, message), 0, TAG_BYTES, valid);
}

static int32_t id_at(const LeveeSpan *peers, int32_t index) {
  int16_t id;
  memcpy(&id, peers->bytes + index * ID_BYTES, ID_BYTES);
  return id;
}

bool levee_sign_listed(const LeveeMessage *message, const LeveeSpan *peers, int32_t first, int32_t count) {
  if (!holds_entries(message, count) || peers->width != ID_BYTES) return false;
  if (first < 0 || first > peers->length / ID_BYTES - count) return false;
  for (int32_t i = 0; i < count; i++)
    if (!has_key(id_at(peers, first + i))) return false;
  for (int32_t i = 0; i < count; i++) {
    int32_t peer = id_at(peers, first + i);
    int32_t at = message->to + i * LISTED_ENTRY_BYTES;
    /* Checked again, since the ids may lie in the very bytes that are being written. */
    if (!has_key(peer)) return false;
    levee_write(message->frame, at, ID_BYTES, peer);
    levee_copy(message->frame, at + ID_BYTES, mac_of(peer, message), 0, LISTED_TAG_BYTES);
  }
  return true;
}

bool levee_verify_listed(int32_t peer, const LeveeMessage *message, int32_t count, int32_t *valid) {
  if (!has_key(peer) || !holds_entries(message, count)) return false;
  *valid = false;
  for (int32_t at = message->to; count > 0; count--, at += LISTED_ENTRY_BYTES) {
    int32_t id;
    if (levee_read(message->frame, at, ID_BYTES, &id) && id == own_id)
      return levee_equal(message->frame, at + ID_BYTES, mac_of(peer, message), 0, LISTED_TAG_BYTES, valid);
  }
  return true;
}

bool levee_digest(const LeveeMessage *message, int32_t *digest) {
  return has_key(NETWORK_KEY) && is_whole(message) && levee_read(mac_of(NETWORK_KEY, message), 0, 4, digest);
}

bool levee_revokes(int32_t node, const LeveeSpan *frame, int32_t at, int32_t *valid) {
  if (node < 0 || node >= capacity || !levee_holds(frame, at, REVOCATION_SECRET_BYTES)) return false;
  uint8_t hash[LEVEE_HASH_BYTES];
  LeveeSpan found = {hash, sizeof hash, 1, false};
  levee_sha256(frame->bytes + at, REVOCATION_SECRET_BYTES, frame->bytes, 0, hash);
  return levee_equal(&found, 0, &row, (capacity + 1 + node) * KEY_BYTES, KEY_BYTES, valid);
}
