/* JSON without spaces, in which a real number has no more digits than it needs. jansson would write
 * 0.1 as 0.10000000000000001, and --congest would count those digits. */
#pragma once

#include <jansson.h>

#include "support/buffer.h"

void compact_append(buffer *out, json_t *value);
