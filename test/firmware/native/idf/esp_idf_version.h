/*
 * This folder declares as much of ESP-IDF as the library uses. The test gives the version, as IDF_MAJOR, IDF_MINOR and
 * IDF_PATCH. docs/testing.md says which releases these declarations were checked against.
 */
#pragma once

#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) * 65536 + (minor) * 256 + (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(IDF_MAJOR, IDF_MINOR, IDF_PATCH)
