/*
 * This folder stands in for as much of ESP-IDF as Levee and a small application use, on POSIX. It keeps upstream's
 * rules and error codes, and stops the program where a chip would panic. A test may choose another version.
 */
#pragma once

#ifndef IDF_MAJOR
#define IDF_MAJOR 5
#define IDF_MINOR 3
#define IDF_PATCH 1
#endif

#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) * 65536 + (minor) * 256 + (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(IDF_MAJOR, IDF_MINOR, IDF_PATCH)
