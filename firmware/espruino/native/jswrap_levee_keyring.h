#ifndef JSWRAP_LEVEE_KEYRING_H
#define JSWRAP_LEVEE_KEYRING_H

#include "jsvar.h"

void jswrap_levee_keyring_kill(void);
void jswrap_levee_set_keys(JsVarInt node, JsVar *keys, JsVar *hashes);
void jswrap_levee_sign(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest);
bool jswrap_levee_verify(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest);
void jswrap_levee_sign_listed(JsVarInt label, JsVarInt context, JsVar *frame, JsVar *rest);
bool jswrap_levee_verify_listed(JsVarInt peer, JsVarInt label, JsVarInt context, JsVar *rest);
JsVarInt jswrap_levee_digest(JsVarInt label, JsVarInt context, JsVar *frame, JsVar *rest);
bool jswrap_levee_revokes(JsVarInt node, JsVar *frame, JsVarInt at);

#endif
