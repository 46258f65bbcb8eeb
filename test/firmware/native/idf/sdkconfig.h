#pragma once

#define CONFIG_BT_ENABLED 1
