/* Between the stand-ins and what lies outside the chip: air.c on a virtual board, or a test. */
#pragma once

#include "esp_err.h"

/* The outside supplies these. Channel 0 is off. */
extern uint8_t world_mac[6];
void world_tune(int channel);
void world_send(unsigned serial, const uint8_t *destination, const uint8_t *frame, size_t length);
void world_drive(int pin, bool high);

/* It calls these from a thread of its own, which plays the Wi-Fi task. */
void stand_in_hear(const uint8_t *source, const uint8_t *destination, const uint8_t *frame, size_t length);
void stand_in_sent(unsigned serial, bool is_acknowledged);
void stand_in_hold(int pin, bool high);

/* For main.c. */
void air_join(const char *launch);
/* Carries standard input to the UART, until it ends. */
void stand_in_run_uart(void);
/* The outputs that a sketch's constructors have set, before there was anyone to tell. */
void stand_in_report_pins(void);
void stand_in_open_stdout(void);

/* Among the stand-ins. */
void stand_in_post_event(const char *base, int32_t id);
void stand_in_use_heap(uint32_t bytes);
