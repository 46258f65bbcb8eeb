/* The JavaScript that the compiled core calls: the `CoreHost` of core-module.ts, and the application's two handlers. */
#ifndef LEVEE_HOST_H
#define LEVEE_HOST_H

#include "jsvar.h"

void levee_take_host(JsVar *host);
void levee_take_application(JsVar *deliver, JsVar *notify);
/* Forgets the application too, and stops the radio if the core started it. It may be called from either. */
void levee_forget_host(void);
/* Whether a core has started and not stopped. Without a host, no function of the core may be called. */
bool levee_has_host(void);

void levee_set_timer(int32_t delay_ms);

#endif
