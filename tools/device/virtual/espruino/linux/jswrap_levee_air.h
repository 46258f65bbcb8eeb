#ifndef JSWRAP_LEVEE_AIR_H
#define JSWRAP_LEVEE_AIR_H

#include "jsvar.h"

void jswrap_levee_air_kill(void);
void jswrap_levee_air_join(JsVar *driver);
void jswrap_levee_air_frame(JsVar *source, JsVar *frame, JsVarInt length);
void jswrap_levee_air_result(bool is_acknowledged);
void jswrap_levee_air_clock(JsVarInt now_ms);

#endif
