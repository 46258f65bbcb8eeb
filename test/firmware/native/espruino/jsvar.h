/* Stands in for as much of Espruino as the library's radio uses. idle.c has the functions. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t JsVarInt;
typedef struct JsVar JsVar;

extern volatile bool jshHadEventDuringSleep;
void jshHadEvent(void);
JsVar *jspExecuteFunction(JsVar *function, JsVar *self, int count, JsVar **values);

static inline JsVar *jsvLockAgain(JsVar *var) { return var; }
#define jsvUnLock3(a, b, c) ((void)(a), (void)(b), (void)(c))
#define jsvUnLock4(a, b, c, d) (jsvUnLock3(a, b, c), (void)(d))
#define jsvIsFunction(var) ((var) != NULL)
#define jsvNewFromInteger(value) ((void)(value), NULL)
#define jsvNewFromBool(value) ((void)(value), NULL)
#define jsiCheckErrors(unused) ((void)0)
