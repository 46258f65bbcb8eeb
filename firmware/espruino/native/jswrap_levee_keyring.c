/* The platform contract's `Keyring`, in the module `levee`. src/platform/contract.ts says what each call does. */
#include "jswrap_levee_keyring.h"

#include "levee_arguments.h"
#include "levee_keyring.h"

/*JSON{
  "type" : "kill",
  "generate" : "jswrap_levee_keyring_kill"
}*/
void jswrap_levee_keyring_kill(void) {
  levee_forget_keys();
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "setKeys",
  "generate" : "jswrap_levee_set_keys",
  "params" : [
    ["node", "int", "This board's id"],
    ["keys", "JsVar", "A string: the network's key, then one for each id"],
    ["hashes", "JsVar", "A string: a revocation hash for each id"]
  ]
}
Keeps a copy until the next call or `reset()`.
*/
void jswrap_levee_set_keys(JsVarInt node, JsVar *keys, JsVar *hashes) {
  LeveeView key_view, hash_view;
  levee_open(&key_view, keys, false);
  levee_open(&hash_view, hashes, false);
  levee_require(levee_set_keys(node, &key_view.span, &hash_view.span), "setKeys");
  levee_close(&hash_view);
  levee_close(&key_view);
}

/* Unpacks `rest`, which starts with a frame and keeps it locked. */
static void open_frame(LeveeView *view, JsVar *rest, int32_t *numbers, int count, bool is_written) {
  JsVar *frame = levee_unpack(rest, numbers, count, 0);
  levee_open(view, frame, is_written);
  jsvUnLock(frame);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "sign",
  "generate" : "jswrap_levee_sign",
  "params" : [
    ["peer", "int", "An id, or -1 for the network"],
    ["label", "int", "One byte"],
    ["context", "int", "Four bytes"],
    ["rest", "JsVarArray", "frame, from, to, tagAt"]
  ]
}
*/
void jswrap_levee_sign(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest) {
  int32_t numbers[4];
  LeveeView view;
  open_frame(&view, rest, numbers, 4, true);
  LeveeMessage message = {label, context, &view.span, numbers[1], numbers[2]};
  levee_require(levee_sign(peer, &message, numbers[3]), "sign");
  levee_close(&view);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "verify",
  "generate" : "jswrap_levee_verify",
  "params" : [
    ["peer", "int", "An id, or -1 for the network"],
    ["label", "int", "One byte"],
    ["context", "int", "Four bytes"],
    ["rest", "JsVarArray", "frame, from, to, tagAt"]
  ],
  "return" : ["bool", "Whether the tag is right"]
}
*/
bool jswrap_levee_verify(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest) {
  int32_t numbers[4], valid = false;
  LeveeView view;
  open_frame(&view, rest, numbers, 4, false);
  LeveeMessage message = {label, context, &view.span, numbers[1], numbers[2]};
  levee_require(levee_verify(peer, &message, numbers[3], &valid), "verify");
  levee_close(&view);
  return valid;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "signListed",
  "generate" : "jswrap_levee_sign_listed",
  "params" : [
    ["label", "int", "One byte"],
    ["context", "int", "Four bytes"],
    ["frame", "JsVar", "A typed array"],
    ["rest", "JsVarArray", "to, peers, first, count"]
  ]
}
*/
void jswrap_levee_sign_listed(JsVarInt label, JsVarInt context, JsVar *frame, JsVar *rest) {
  int32_t numbers[4];
  LeveeView view, ids;
  JsVar *peers = levee_unpack(rest, numbers, 4, 1);
  levee_open(&view, frame, true);
  levee_open(&ids, peers, false);
  LeveeMessage message = {label, context, &view.span, 0, numbers[0]};
  levee_require(levee_sign_listed(&message, &ids.span, numbers[2], numbers[3]), "signListed");
  levee_close(&ids);
  levee_close(&view);
  jsvUnLock(peers);
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "verifyListed",
  "generate" : "jswrap_levee_verify_listed",
  "params" : [
    ["peer", "int", "An id, or -1 for the network"],
    ["label", "int", "One byte"],
    ["context", "int", "Four bytes"],
    ["rest", "JsVarArray", "frame, to, count"]
  ],
  "return" : ["bool", "Whether this board's entry is right"]
}
*/
bool jswrap_levee_verify_listed(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest) {
  int32_t numbers[3], valid = false;
  LeveeView view;
  open_frame(&view, rest, numbers, 3, false);
  LeveeMessage message = {label, context, &view.span, 0, numbers[1]};
  levee_require(levee_verify_listed(peer, &message, numbers[2], &valid), "verifyListed");
  levee_close(&view);
  return valid;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "digest",
  "generate" : "jswrap_levee_digest",
  "params" : [
    ["label", "int", "One byte"],
    ["context", "int", "Four bytes"],
    ["frame", "JsVar", "A typed array"],
    ["rest", "JsVarArray", "from, to"]
  ],
  "return" : ["int", "The first 32 bits of a tag under the network's key"]
}
*/
JsVarInt jswrap_levee_digest(JsVarInt label, JsVarInt context, JsVar *frame, JsVar *rest) {
  int32_t numbers[2], digest = 0;
  LeveeView view;
  levee_unpack(rest, numbers, 2, -1);
  levee_open(&view, frame, false);
  LeveeMessage message = {label, context, &view.span, numbers[0], numbers[1]};
  levee_require(levee_digest(&message, &digest), "digest");
  levee_close(&view);
  return digest;
}

/*JSON{
  "type" : "staticmethod",
  "class" : "levee",
  "name" : "revokes",
  "generate" : "jswrap_levee_revokes",
  "params" : [
    ["node", "int", "An id"],
    ["frame", "JsVar", "A typed array"],
    ["at", "int", "An offset in bytes"]
  ],
  "return" : ["bool", "Whether those bytes revoke that id"]
}
*/
bool jswrap_levee_revokes(JsVarInt node, JsVar *frame, JsVarInt at) {
  int32_t valid = false;
  LeveeView view;
  levee_open(&view, frame, false);
  levee_require(levee_revokes(node, &view.span, at, &valid), "revokes");
  levee_close(&view);
  return valid;
}
