#pragma once

#include "driver/uart.h"

STAND_IN_BEGIN
void uart_vfs_dev_use_driver(int);
STAND_IN_END
