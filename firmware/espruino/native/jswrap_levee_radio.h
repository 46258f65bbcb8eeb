#ifndef JSWRAP_LEVEE_RADIO_H
#define JSWRAP_LEVEE_RADIO_H

#include "jsvar.h"

bool jswrap_levee_radio_idle(void);
JsVarInt jswrap_levee_radio_start(JsVarInt channel);
void jswrap_levee_radio_listen(JsVar *frame, JsVar *source, JsVar *on_frame, JsVar *on_result);
JsVarInt jswrap_levee_radio_send(JsVar *addresses, JsVarInt at, JsVar *frame, JsVarInt length);
bool jswrap_levee_radio_add_peer(JsVar *addresses, JsVarInt at);
void jswrap_levee_radio_remove_peer(JsVar *addresses, JsVarInt at);
void jswrap_levee_radio_restart(void);
void jswrap_levee_radio_stop(void);
JsVarInt jswrap_levee_radio_overflows(void);
JsVarInt jswrap_levee_random_below(JsVarInt bound);

#endif
