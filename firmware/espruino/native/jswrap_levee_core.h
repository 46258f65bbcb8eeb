#ifndef JSWRAP_LEVEE_CORE_H
#define JSWRAP_LEVEE_CORE_H

#include "jsvar.h"

JsVar *jswrap_levee_core_digest(void);
JsVarInt jswrap_levee_core_capacity(void);
JsVarInt jswrap_levee_core_start(JsVar *host);
void jswrap_levee_core_listen(JsVar *deliver, JsVar *notify);
void jswrap_levee_core_stop(void);
bool jswrap_levee_core_idle(void);
void jswrap_levee_core_turn(void);
void jswrap_levee_core_input(JsVar *piece);
JsVarInt jswrap_levee_core_post(JsVarInt to, JsVar *text, JsVarInt options);
JsVarInt jswrap_levee_core_ticket(void);
void jswrap_levee_core_report(JsVar *event, JsVar *text);

#endif
