/* What Espruino's port and the native one share, beside the port's functions in levee_port_radio.c. */
#ifndef LEVEE_PORT_RADIO_H
#define LEVEE_PORT_RADIO_H

#include "levee_core.h"

/* Gives the core the oldest frame or send result. False if none was waiting. */
bool levee_pass_on_radio(void);

/* How a port's function returns a string: its length, or 0 if `into` cannot hold it. */
int32_t levee_return_text(const char *text, LeveeBytes into);

#endif
