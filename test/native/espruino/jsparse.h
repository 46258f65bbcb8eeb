#include "jsvar.h"
