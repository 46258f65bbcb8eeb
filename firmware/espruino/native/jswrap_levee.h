#ifndef JSWRAP_LEVEE_H
#define JSWRAP_LEVEE_H

#include "jsvar.h"

void jswrap_levee_copy(JsVar *to, JsVarInt to_at, JsVar *from, JsVar *rest);
bool jswrap_levee_equal(JsVar *a, JsVarInt a_at, JsVar *b, JsVar *rest);
JsVarInt jswrap_levee_find(JsVar *column, JsVarInt value, JsVarInt from);
JsVarInt jswrap_levee_find_least(JsVar *column);
JsVarInt jswrap_levee_read16(JsVar *from, JsVarInt at);
JsVarInt jswrap_levee_read32(JsVar *from, JsVarInt at);
void jswrap_levee_write16(JsVar *to, JsVarInt at, JsVarInt value);
void jswrap_levee_write32(JsVar *to, JsVarInt at, JsVarInt value);
void jswrap_levee_store(JsVar *slots, JsVarInt slot, JsVar *from, JsVarInt length);
JsVarInt jswrap_levee_load(JsVar *slots, JsVarInt slot, JsVar *to);

#endif
