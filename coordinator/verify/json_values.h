/* Labels and values as members of JSON objects, written without building the JSON in memory. */
#pragma once

#include <stdio.h>

#include "verify/values.h"

/* Writes `"name": "text"`. */
void json_write_text(FILE *out, const char *name, const char *text);
/* Writes `, "name": VALUE`. No value is null. JSON has no word for infinity, so that is 1e999,
 * which Python and JavaScript read as infinity. */
void json_write_value(FILE *out, const char *name, output_value value);
